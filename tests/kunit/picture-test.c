// SPDX-License-Identifier: GPL-2.0-only
/* The picture reader. */
#include <kunit/test.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "compat.h"
#include "protocol/picture.h"
#include "vectors.h"

#define LIMIT	100000

static int picture_init(struct kunit *test)
{
	test->priv = kunit_kzalloc(test, sizeof(struct edip_picture), GFP_KERNEL);

	return test->priv ? 0 : -ENOMEM;
}

static enum edip_scan_result read_picture(struct kunit *test, enum edip_picture_format format,
					  struct bytes in, size_t step, size_t *total)
{
	enum edip_scan_result result = EDIP_SCAN_MORE;
	size_t used;

	edip_picture_start(test->priv, format, LIMIT);
	for (*total = 0; *total < in.len && result == EDIP_SCAN_MORE; *total += used)
		result = edip_picture_read(test->priv, in.data + *total,
					   min(step, in.len - *total), &used);

	return result;
}

/* @in is read in pieces of every size up to 64; @result must come with byte number @len. */
static void expect_result(struct kunit *test, enum edip_picture_format format, struct bytes in,
			  enum edip_scan_result result, size_t len)
{
	size_t total;

	for (size_t step = 1; step <= 64; step++) {
		KUNIT_ASSERT_EQ(test, read_picture(test, format, in, step, &total), result);
		KUNIT_ASSERT_EQ(test, total, len);
	}
}

static void picture_g16_ends(struct kunit *test)
{
	static const struct bytes files[] = {
		BYTES(G16_RAW_16BPP "!"),
		BYTES(G16_RLE_1BPP "!"),
		BYTES(G16_RLE_16BPP "!"),
		BYTES(G16_TWO_FRAMES "!"),
		/* Rows are padded to whole bytes. */
		BYTES(G16_SINGLE("\1", "\x09\0\2\0", RAW) "1122!"),
		/* A row of 130 pixels needs two runs. */
		BYTES(G16_SINGLE("\x10", "\x82\0\1\0", RLE) "\xffPP\x81QQ!"),
	};

	for (size_t i = 0; i < ARRAY_SIZE(files); i++)
		expect_result(test, EDIP_PICTURE_G16, files[i], EDIP_SCAN_DONE, files[i].len - 1);
}

/* 256 colours and 256 frames, each of one pixel. */
static void picture_g16_largest_tables(struct kunit *test)
{
	static const char header[] = G16_HEADER("\x08", "\0", "\3", "\xff", "\1\0\1\0");
	const size_t directory = EDIP_G16_HEADER_LEN + 512, pixels = directory + 2048;
	u8 *file = kunit_kzalloc(test, pixels + 300, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, file);
	memcpy(file, header, EDIP_G16_HEADER_LEN);
	for (size_t i = 0; i < 256; i++) {
		u8 *entry = file + directory + 8 * i;

		entry[0] = 1;
		entry[2] = 1;
		put_unaligned_le24(EDIP_G16_LEAD_IN + pixels + i, entry + 4);
	}

	expect_result(test, EDIP_PICTURE_G16, (struct bytes){ file, pixels + 300 }, EDIP_SCAN_DONE,
		      pixels + 256);
}

static void picture_g16_refused(struct kunit *test)
{
	static const struct {
		struct bytes in;
		size_t at;
		const char *cause;
	} cases[] = {
		{ BYTES("G17"), 3, "not a G16" },
		{ BYTES(G16_SINGLE("\2", "\1\0\1\0", RAW)), 15, "depth" },
		{ BYTES(G16_SINGLE("\0", "\1\0\1\0", RAW)), 15, "depth" },
		{ BYTES(G16_HEADER("\4", "\x11", "\3", "\0", "\1\0\1\0")), 15, "palette" },
		{ BYTES(G16_HEADER("\4", "\0", "\3", "\0", "\1\0\1\0")), 15, "palette" },
		{ BYTES("G16\1\0\0\0\0\3\2\1\1\0\1\0"), 15, "backwards" },
		{ BYTES(G16_SINGLE("\1", "\0\0\1\0", RAW)), 23, "no pixels" },
		{ BYTES(G16_SINGLE("\1", "\1\0\0\0", RLE)), 23, "no pixels" },
		{ BYTES(G16_HEADER("\1", "\0", "\0", "\0", "\1\0\1\0")
			G16_ENTRY("\2\0\1\0", "\x1e", RAW)), 23, "size" },
		{ BYTES(G16_HEADER("\1", "\0", "\2", "\0", "\1\0\2\0")
			G16_ENTRY("\1\0\1\0", "\x1e", RAW)), 23, "size" },
		{ BYTES(G16_HEADER("\1", "\0", "\3", "\0", "\1\0\1\0")
			G16_ENTRY("\1\0\1\0", "\x1f", RAW)), 23, "offset" },
		{ BYTES(G16_TWO_FRAMES_AT("\x2e")), 40, "offset" },
		{ BYTES(G16_TWO_FRAMES_AT("\x30")), 40, "offset" },
		{ BYTES(G16_SINGLE("\x10", "\2\0\2\0", RLE) "\x83PP"), 24, "end of its row" },
		{ BYTES(G16_SINGLE("\x10", "\2\0\2\0", RLE) "\0PP\1"), 27, "end of its row" },
	};
	const struct edip_picture *picture = test->priv;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		expect_result(test, EDIP_PICTURE_G16, cases[i].in, EDIP_SCAN_INVALID, cases[i].at);
		KUNIT_EXPECT_TRUE_MSG(test, strstr(picture->error, cases[i].cause), "case %zu: %s",
				      i, picture->error);
	}
}

static void picture_g16_too_long_at_once(struct kunit *test)
{
	static const struct {
		struct bytes in;
		enum edip_scan_result result;
	} cases[] = {
		/* 30 + 2 * 49985 bytes are the limit. */
		{ BYTES(G16_SINGLE("\x10", "\x41\xc3\1\0", RAW)), EDIP_SCAN_MORE },
		{ BYTES(G16_SINGLE("\x10", "\x42\xc3\1\0", RAW)), EDIP_SCAN_TOO_LONG },
		/* Sizes that overflow 32 bits. */
		{ BYTES(G16_SINGLE("\x10", "\xff\xff\xff\xff", RAW)), EDIP_SCAN_TOO_LONG },
		{ BYTES(G16_SINGLE("\x10", "\x01\x80\xff\xff", RAW)), EDIP_SCAN_TOO_LONG },
		/* 33323 rows of one run fit, but not with a run more. */
		{ BYTES(G16_SINGLE("\x10", "\2\0\x2c\x82", RLE)), EDIP_SCAN_TOO_LONG },
		{ BYTES(G16_SINGLE("\x10", "\2\0\x2b\x82", RLE) "\x81"), EDIP_SCAN_MORE },
		{ BYTES(G16_SINGLE("\x10", "\2\0\x2b\x82", RLE) "\x80"), EDIP_SCAN_TOO_LONG },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		expect_result(test, EDIP_PICTURE_G16, cases[i].in, cases[i].result,
			      cases[i].in.len);
}

static void picture_blh(struct kunit *test)
{
	expect_result(test, EDIP_PICTURE_BLH, (struct bytes)BYTES("\x08\2ab!"), EDIP_SCAN_DONE, 4);
	expect_result(test, EDIP_PICTURE_BLH, (struct bytes)BYTES("\x09\2abcd!"), EDIP_SCAN_DONE,
		      6);
	expect_result(test, EDIP_PICTURE_BLH, (struct bytes)BYTES("\0\2"), EDIP_SCAN_INVALID, 1);
	expect_result(test, EDIP_PICTURE_BLH, (struct bytes)BYTES("\2\0"), EDIP_SCAN_INVALID, 2);
}

static void picture_pad(struct kunit *test)
{
	static const struct {
		struct bytes in;
		int pad;
	} cases[] = {
		{ BYTES("G1"), EDIP_PAD_ORIGINAL },
		{ BYTES(G16_HEADER("\4", "\1", "\3", "\0", "\1\0\1\0")), EDIP_PAD_ANY },
		{ BYTES(G16_HEADER("\4", "\1", "\3", "\0", "\1\0\1\0") "PP"), EDIP_PAD_ORIGINAL },
		{ BYTES(G16_SINGLE("\x10", "\x82\0\2\0", RAW)), EDIP_PAD_ANY },
		{ BYTES(G16_SINGLE("\x10", "\x82\0\2\0", RLE)), 0xff },
		{ BYTES(G16_SINGLE("\x10", "\x82\0\2\0", RLE) "\xffP"), EDIP_PAD_ANY },
		{ BYTES(G16_SINGLE("\x10", "\x82\0\2\0", RLE) "\xffPP"), 0x81 },
		{ BYTES(G16_SINGLE("\1", "\x11\0\2\0", RLE)), 0x82 },
		{ { (const u8 *)G16_TWO_FRAMES, 35 }, EDIP_PAD_ORIGINAL },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		expect_result(test, EDIP_PICTURE_G16, cases[i].in, EDIP_SCAN_MORE, cases[i].in.len);
		KUNIT_EXPECT_EQ_MSG(test, edip_picture_pad(test->priv), cases[i].pad, "case %zu",
				    i);
	}
}

static struct kunit_case picture_cases[] = {
	KUNIT_CASE(picture_g16_ends),
	KUNIT_CASE(picture_g16_largest_tables),
	KUNIT_CASE(picture_g16_refused),
	KUNIT_CASE(picture_g16_too_long_at_once),
	KUNIT_CASE(picture_blh),
	KUNIT_CASE(picture_pad),
	{ }
};

static struct kunit_suite picture_suite = {
	.name = "edip-picture",
	.init = picture_init,
	.test_cases = picture_cases,
};

kunit_test_suite(picture_suite);
