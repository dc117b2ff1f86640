// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writes the fuzzers' first inputs into the current folder. Mutation alone would
 * take long to find a sound picture header.
 */
#include <err.h>
#include <linux/kernel.h>
#include <stdio.h>
#include <stdlib.h>

#include "vectors.h"

#define G16_8BPP	G16_HEADER("\x08", "\1", "\3", "\0", "\2\0\1\0") "PP" \
			G16_ENTRY("\2\0\1\0", "\x20", RLE) "\1\0\0"

static const struct bytes seeds[] = {
	/* Seven bytes of options for the G16 reader; two, and five of text, for the others. */
	BYTES("\1\0text:" G16_RAW_16BPP),
	BYTES("\3\0text:" G16_RLE_16BPP),
	BYTES("\0\0text:" G16_RLE_1BPP),
	BYTES("\1\0text:" G16_TWO_FRAMES),
	BYTES("\0\0text:" G16_8BPP),
	BYTES("\0\0" G16_LEAD_IN G16_RLE_16BPP G16_LEAD_IN G16_RAW_16BPP),
	BYTES("\0\0" G16_LEAD_IN G16_TWO_FRAMES G16_LEAD_IN G16_8BPP),
	BYTES("\2\0" ESC "UL\1\2\x09\2abcd" ESC "H\3txy\xec\xd0\xc0\xc1"),
	BYTES("\0\0#ZL117, 32,Test\r#GX1,2,30,40,#ML N,1,2,##" ESC "SB\2ab" ESC "GY\1\1yy"),
	BYTES("\3\0EA KIT320F\0" ESC "I\2abBM\x36\x30\1\0"),
	BYTES("\x06\x11\x02" ESC "X\x86\x15\x12\x01\x53\x66"),
};

int main(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(seeds); i++) {
		char name[16];
		FILE *file;

		snprintf(name, sizeof(name), "seed-%zu", i);
		file = fopen(name, "wb");
		if (!file || fwrite(seeds[i].data, seeds[i].len, 1, file) != 1 || fclose(file))
			err(EXIT_FAILURE, "%s", name);
	}

	return EXIT_SUCCESS;
}
