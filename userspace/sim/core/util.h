/* SPDX-License-Identifier: GPL-2.0-only */
/* Types, small helpers and a growing byte queue. */
#ifndef EDIP_SIM_UTIL_H
#define EDIP_SIM_UTIL_H

#include <linux/types.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

typedef __u8 u8;
typedef __u16 u16;
typedef __u32 u32;
typedef __u64 u64;

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#define BIT(n)			(1U << (n))
#define __printf(f, a)		__attribute((format(__printf__, f, a)))

/* Times are nanoseconds. */
#define US	1000ULL
#define MS	(1000 * US)
#define SECOND	(1000 * MS)
#define NEVER	(~0ULL)

#define MIB	((size_t)1024 * 1024)

static inline int clamp(int value, int low, int high)
{
	return MAX(low, MIN(value, high));
}

static inline unsigned int get16(const u8 *bytes)
{
	return bytes[0] | bytes[1] << 8;
}

static inline unsigned int get24(const u8 *bytes)
{
	return get16(bytes) | bytes[2] << 16;
}

static inline u8 reverse_bits(u8 byte)
{
	byte = byte >> 4 | byte << 4;
	byte = (byte & 0xcc) >> 2 | (byte & 0x33) << 2;
	return (byte & 0xaa) >> 1 | (byte & 0x55) << 1;
}

/* Zeroed memory; ends the program if there is none. */
void *allocate(size_t size);

/* Whether all of @text is a decimal or 0x number from @low to @high. */
bool parse_number(const char *text, long long low, long long high, long long *value);

/* The position of @word in a list such as "a|b|c", or -1. */
int find_word(const char *list, const char *word);

/* The word at @index in such a list, for "%.*s". */
const char *nth_word(const char *list, int index, int *length);

/* CRC-16/XMODEM, going on from @crc. */
u16 crc16(u16 crc, const u8 *bytes, size_t length);

/* All zeros is an empty buffer. The contents are always followed by a NUL. */
struct buffer {
	u8 *memory;
	size_t start, length, capacity;
};

static inline u8 *buffer_data(const struct buffer *buffer)
{
	return buffer->memory ? buffer->memory + buffer->start : (u8 *)"";
}

/* Returns room for @length more bytes, which already count as contents. */
u8 *buffer_extend(struct buffer *buffer, size_t length);
void buffer_add(struct buffer *buffer, const void *bytes, size_t length);
void buffer_add_le(struct buffer *buffer, u32 value, int bytes);
void buffer_add_hex(struct buffer *buffer, const u8 *bytes, size_t length);
/* The reverse; returns whether all of @hex was pairs of digits. */
bool buffer_add_unhexed(struct buffer *buffer, const char *hex);
/* In @text, % and two hexadecimal digits stand for a byte. */
void buffer_add_unescaped(struct buffer *buffer, const char *text);
void buffer_vprintf(struct buffer *buffer, const char *format, va_list arguments) __printf(2, 0);
void buffer_printf(struct buffer *buffer, const char *format, ...) __printf(2, 3);
void buffer_drop(struct buffer *buffer, size_t length);
void buffer_truncate(struct buffer *buffer, size_t length);
void buffer_clear(struct buffer *buffer);
void buffer_free(struct buffer *buffer);

/* Adds a message to @error and returns false. */
bool refuse(struct buffer *error, const char *format, ...) __printf(2, 3);

#endif
