// SPDX-License-Identifier: GPL-2.0-only
/* An I2C controller that cannot follow a stretched clock; see "run". */
#include "suite.h"

#define LOG_WARNING	4
#define LOG_INFO	6

TEST(its_limit_is_named)
{
	EXPECT_TRUE(*read_log(open_log(true), LOG_INFO, "cannot follow a stretched clock"));
}

/* The display is deaf while it draws, in one way or the other. */
static char *draw_slowly(const char *busy)
{
	int log = open_log(false);

	sim("set answer=after-drawing");
	sim("set i2c-busy=%s", busy);
	run("#X5,");
	run("#GP0,0,");
	return read_log(log, LOG_WARNING, "edip");
}

TEST(a_refused_address_is_no_news)
{
	EXPECT_STREQ("", draw_slowly("nack"));
}

TEST(its_own_errors_are_logged)
{
	EXPECT_TRUE(strstr(draw_slowly("stretch"), ": -EIO"));
}
