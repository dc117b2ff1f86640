/* SPDX-License-Identifier: GPL-2.0-only */
/* Byte strings that several suites use. */
#ifndef EDIP_TEST_VECTORS_H
#define EDIP_TEST_VECTORS_H

#include <linux/types.h>

struct bytes {
	const u8 *data;
	size_t len;
};

/* From a string literal, which may hold NULs. */
#define BYTES(literal)	{ (const u8 *)(literal), sizeof(literal) - 1 }

#define ESC		"\033"

#define G16_LEAD_IN	ESC "UL\1\0\2\0"

/* Arguments are literals: one byte each, but two for @size's width and height. */
#define G16_HEADER(depth, colours, same, last, size) \
	"G16" depth "\0\0" colours "\0" same "\0" last size

#define G16_ENTRY(size, offset, flags)	size offset "\0\0" flags
#define RAW		"\0"
#define RLE		"\x80"

/* One frame, under a header that allows it any size. */
#define G16_SINGLE(depth, size, flags) \
	"G16" depth "\0\0\0\0\0\0\0\xff\xff\xff\xff" size "\x1e\0\0" flags

/* Pixels that spell a command. */
#define G16_RAW_16BPP	G16_SINGLE("\x10", "\3\0\1\0", RAW) ESC "YW\1\1\0"

/* The vendor's two examples of compression. */
#define G16_RLE_1BPP	G16_SINGLE("\1", "\x80\0\1\0", RLE) \
			"\x84\x00\x03\x12\x34\x56\x78\x86\xff"
#define G16_RLE_16BPP	G16_SINGLE("\x10", "\x10\0\1\0", RLE) \
			"\x84\x00\x00\x02\x34\x12\x78\x56\xcd\xab\x87\xff\xff"

/* Two colours; a compressed frame of 3x2, then a plain one of 5x1 at @second. */
#define G16_TWO_FRAMES_AT(second) \
	G16_HEADER("\4", "\2", "\0", "\1", "\5\0\2\0") "\0\0\xff\xff" \
	G16_ENTRY("\3\0\2\0", "\x2a", RLE) G16_ENTRY("\5\0\1\0", second, RAW) \
	"\x81\x11\x01\x10\x00\x01\x01\x00"
#define G16_TWO_FRAMES	G16_TWO_FRAMES_AT("\x2f")

#endif /* EDIP_TEST_VECTORS_H */
