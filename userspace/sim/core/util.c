// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <err.h>
#include <errno.h>

#include "util.h"

void *allocate(size_t size)
{
	void *memory = calloc(1, size);

	if (!memory)
		err(EXIT_FAILURE, "no memory for %zu bytes", size);
	return memory;
}

bool parse_number(const char *text, long long low, long long high, long long *value)
{
	char *end;

	errno = 0;
	*value = strtoll(text, &end, strncasecmp(text, "0x", 2) ? 10 : 16);
	return !errno && end != text && !*end && *value >= low && *value <= high;
}

int find_word(const char *list, const char *word)
{
	for (int i = 0; *list; i++) {
		size_t length = strcspn(list, "|");

		if (length == strlen(word) && !memcmp(list, word, length))
			return i;
		list += length + (list[length] == '|');
	}
	return -1;
}

const char *nth_word(const char *list, int index, int *length)
{
	while (index--)
		list = strchr(list, '|') + 1;
	*length = strcspn(list, "|");
	return list;
}

u16 crc16(u16 crc, const u8 *bytes, size_t length)
{
	while (length--) {
		crc ^= *bytes++ << 8;
		for (int bit = 0; bit < 8; bit++)
			crc = crc << 1 ^ (crc & 0x8000 ? 0x1021 : 0);
	}
	return crc;
}

u8 *buffer_extend(struct buffer *buffer, size_t length)
{
	u8 *room;

	/* A queue that never runs empty is moved back, as long as that frees half its memory. */
	if (buffer->start + buffer->length + length >= buffer->capacity &&
	    2 * (buffer->length + length) < buffer->capacity) {
		memmove(buffer->memory, buffer_data(buffer), buffer->length);
		buffer->start = 0;
	} else if (buffer->start + buffer->length + length >= buffer->capacity) {
		size_t capacity = 2 * (buffer->length + length) + 1024;
		u8 *memory = allocate(capacity);

		memcpy(memory, buffer_data(buffer), buffer->length);
		free(buffer->memory);
		*buffer = (struct buffer){ memory, 0, buffer->length, capacity };
	}
	room = buffer_data(buffer) + buffer->length;
	room[length] = 0;
	buffer->length += length;
	return room;
}

void buffer_add(struct buffer *buffer, const void *bytes, size_t length)
{
	memcpy(buffer_extend(buffer, length), bytes, length);
}

void buffer_add_le(struct buffer *buffer, u32 value, int bytes)
{
	for (u8 *room = buffer_extend(buffer, bytes); bytes--; value >>= 8)
		*room++ = value;
}

void buffer_add_hex(struct buffer *buffer, const u8 *bytes, size_t length)
{
	static const char digits[] = "0123456789abcdef";

	for (u8 *room = buffer_extend(buffer, 2 * length); length--; bytes++) {
		*room++ = digits[*bytes >> 4];
		*room++ = digits[*bytes & 15];
	}
}

static bool add_digit_pair(struct buffer *buffer, const char *pair)
{
	if (!isxdigit((u8)pair[0]) || !isxdigit((u8)pair[1]))
		return false;
	buffer_add_le(buffer, strtol((char[]){ pair[0], pair[1], 0 }, NULL, 16), 1);
	return true;
}

bool buffer_add_unhexed(struct buffer *buffer, const char *hex)
{
	while (add_digit_pair(buffer, hex))
		hex += 2;
	return !*hex;
}

void buffer_add_unescaped(struct buffer *buffer, const char *text)
{
	for (; *text; text++) {
		if (*text == '%' && add_digit_pair(buffer, text + 1))
			text += 2;
		else
			buffer_add(buffer, text, 1);
	}
}

void buffer_vprintf(struct buffer *buffer, const char *format, va_list arguments)
{
	char *text;
	int length = vasprintf(&text, format, arguments);

	if (length < 0)
		err(EXIT_FAILURE, "cannot format a message");
	buffer_add(buffer, text, length);
	free(text);
}

void buffer_printf(struct buffer *buffer, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	buffer_vprintf(buffer, format, arguments);
	va_end(arguments);
}

void buffer_drop(struct buffer *buffer, size_t length)
{
	buffer->start += length;
	buffer->length -= length;
	if (!buffer->length && buffer->memory) {
		buffer->start = 0;
		buffer->memory[0] = 0;
	}
}

void buffer_truncate(struct buffer *buffer, size_t length)
{
	if (buffer->length > length) {
		buffer->length = length;
		buffer_data(buffer)[length] = 0;
	}
}

void buffer_clear(struct buffer *buffer)
{
	buffer_drop(buffer, buffer->length);
}

void buffer_free(struct buffer *buffer)
{
	free(buffer->memory);
	*buffer = (struct buffer){ 0 };
}

bool refuse(struct buffer *error, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	buffer_vprintf(error, format, arguments);
	va_end(arguments);
	return false;
}
