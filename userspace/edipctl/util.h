/* SPDX-License-Identifier: GPL-2.0-only */
/* Errors, memory, files, time and signals. */
#ifndef EDIPCTL_UTIL_H
#define EDIPCTL_UTIL_H

#include <linux/kernel.h>
#include <linux/types.h>
#include <stdio.h>
#include <stdnoreturn.h>

#define __printf(text, first)	__attribute((format(printf, text, first)))

#define MIB	(1024 * 1024)

/* Exit codes; edipctl.1 documents them. */
enum status {
	STATUS_OK,
	STATUS_FAILED,
	STATUS_USAGE,
	STATUS_NO_DISPLAY,
	STATUS_BAD_INPUT,
	STATUS_LINK,
	STATUS_DENIED,
	STATUS_DISAGREES,
};

/* All zeroes is an empty buffer. */
struct buffer {
	u8 *data;
	size_t len;
	size_t room;
};

__printf(1, 2) void note(const char *format, ...);
__printf(2, 3) noreturn void die(enum status status, const char *format, ...);
enum status status_of(int error);

void *xcalloc(size_t count, size_t size);
__printf(1, 2) char *xasprintf(const char *format, ...);

void buffer_add(struct buffer *buffer, const void *data, size_t len);
void buffer_add_le(struct buffer *buffer, u32 value, unsigned int size);
void buffer_add_u8(struct buffer *buffer, u8 value);
void buffer_drop(struct buffer *buffer, size_t len);
void buffer_free(struct buffer *buffer);
u32 get_le(const u8 *data, unsigned int size);
u32 get_be(const u8 *data, unsigned int size);

struct buffer file_read(const char *path, size_t limit);
void file_write(const char *path, const struct buffer *content);
void file_check_writable(const char *path);
bool file_has_extension(const char *path, const char *extension);
__printf(1, 2) char *read_attribute(const char *path_format, ...);

unsigned int parse_number(const char *what, const char *text, unsigned int lowest,
			  unsigned int highest);
s64 now_ms(void);

int signal_descriptor(void);
void catch_interrupts(void);
bool interrupted(void);
void exit_if_interrupted(void);

#endif /* EDIPCTL_UTIL_H */
