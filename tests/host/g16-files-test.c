// SPDX-License-Identifier: GPL-2.0-only
/* The scanner against G16 files from the vendor's tools, found in $G16_DIR. */
#include <glob.h>
#include <kunit/test.h>
#include <limits.h>
#include <linux/minmax.h>
#include <stdlib.h>

#include "protocol/scan.h"
#include "protocol/syntax.h"

static void expect_one_command(struct kunit *test, const char *path)
{
	static struct edip_scanner scanner;
	static u8 data[EDIP_COMMAND_MAX];
	FILE *file = fopen(path, "rb");
	size_t len;

	KUNIT_ASSERT_NOT_NULL(test, file);
	len = fread(data, 1, sizeof(data), file);
	fclose(file);

	edip_scan_init(&scanner, &edip_syntax_tft43);
	for (size_t step = 1; step <= sizeof(data); step *= 2) {
		enum edip_scan_result result = EDIP_SCAN_MORE;
		size_t at, used;

		for (at = 0; at < len && result == EDIP_SCAN_MORE; at += used)
			result = edip_scan(&scanner, data + at, min(step, len - at), &used);

		KUNIT_ASSERT_EQ_MSG(test, result, EDIP_SCAN_DONE, "%s", path);
		KUNIT_ASSERT_EQ_MSG(test, at, len, "%s", path);
	}
}

static void g16_file_is_one_command(struct kunit *test)
{
	const char *dir = getenv("G16_DIR") ?: ".";
	char pattern[PATH_MAX];
	glob_t found;

	snprintf(pattern, sizeof(pattern), "%s/*.[Gg]16", dir);
	if (glob(pattern, 0, NULL, &found))
		kunit_skip(test, "no G16 files in $G16_DIR (../shared/g16)");

	for (size_t i = 0; i < found.gl_pathc; i++)
		expect_one_command(test, found.gl_pathv[i]);
}

static struct kunit_case g16_cases[] = {
	KUNIT_CASE(g16_file_is_one_command),
	{ }
};

static struct kunit_suite g16_suite = {
	.name = "edip-g16-files",
	.test_cases = g16_cases,
};

kunit_test_suite(g16_suite);
