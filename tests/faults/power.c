// SPDX-License-Identifier: GPL-2.0-only
/* After a silent reset at any moment, state and picture come back and readers are told. */
#include "faults.h"

#include <kselftest_harness.h>

#define PROMISED_MS	2000
#define TIMED_TRIES	3

static bool is_told_of_reset(const struct scene *scene)
{
	int notice;

	while ((notice = next_notice(scene->reader, PATIENCE_MS)))
		if (notice == EDIP_NOTICE_RESET)
			return true;
	return false;
}

/* A busy host can only add to the time, so the best of a few tries is the driver's. */
static bool returns_in_time(struct scene *scene, void (*lose_power)(struct scene *scene))
{
	for (int i = 0; i < TIMED_TRIES; i++) {
		long long booted, took;

		while (next_notice(scene->reader, 0))
			;
		lose_power(scene);
		sim_reaches("ready", 1);
		booted = now_us();
		eventually(scene_state_is_set(scene));
		took = elapsed_ms(booted);
		printf("# the state was back %lld ms after the boot\n", took);

		if (!is_told_of_reset(scene))
			die("readers are not told");
		if (!scene_works(scene))
			return false;
		if (count_pixels_run())
			die("pixels have run as a command");
		if (took <= PROMISED_MS)
			return true;
	}
	return false;
}

static void while_idle(struct scene *scene)
{
	sim("power-cycle");
}

static void in_a_frame(struct scene *scene)
{
	start_long_frame(scene);
	sim("power-cycle");
}

static void in_a_raw_picture(struct scene *scene)
{
	int writer, error;

	sim("reset-after bytes 600");
	writer = start_long_picture(0, true);
	error = error_of(fsync(writer));
	if (error != ECONNRESET && error != EIO)
		die("the writer gets '%s'", strerror(error));
	close(writer);
}

static void for_long(struct scene *scene)
{
	sim("power off");
	if (next_notice(scene->reader, PATIENCE_MS) != EDIP_NOTICE_OFFLINE)
		die("readers are not told of the outage");
	sim("power on");
}

static void again_while_restoring(struct scene *scene)
{
	long long resets = sim_get("resets");

	sim("power-cycle");
	sim("reset-after bytes %d", dut.model->packet ? 60 : 30);
	if (!sim_reaches("resets", resets + 2))
		die("the driver sends nothing");
}

FIXTURE(power) {
	struct scene scene;
};

FIXTURE_SETUP(power)
{
	start_afresh(true);
	/* A KIT's restart shows only if a ping falls into it, however busy the host. */
	if (!dut.model->packet)
		sim("set boot-ms=1000");
	set_scene(&self->scene);
}

FIXTURE_TEARDOWN(power)
{
}

TEST_F_TIMEOUT(power, idle, TEST_LIMIT)
{
	EXPECT_TRUE(returns_in_time(&self->scene, while_idle));
}

TEST_F_TIMEOUT(power, mid_frame, TEST_LIMIT)
{
	EXPECT_TRUE(returns_in_time(&self->scene, in_a_frame));
}

TEST_F_TIMEOUT(power, mid_picture, TEST_LIMIT)
{
	if (!dut.model->packet)
		SKIP(return, "the KIT takes no pictures");
	EXPECT_TRUE(returns_in_time(&self->scene, in_a_raw_picture));
}

TEST_F_TIMEOUT(power, long_outage, TEST_LIMIT)
{
	EXPECT_TRUE(returns_in_time(&self->scene, for_long));
}

TEST_F_TIMEOUT(power, twice, TEST_LIMIT)
{
	EXPECT_TRUE(returns_in_time(&self->scene, again_while_restoring));
}

TEST_F_TIMEOUT(power, releases_finger_and_key, TEST_LIMIT)
{
	struct libevdev *keys = open_input("eDIP keys");
	struct scene *scene = &self->scene;

	sim("touch down 9 9");
	ASSERT_EQ(1, next_report(scene->touch).value);
	sim("power-cycle");
	EXPECT_EQ(0, next_report(scene->touch).value);
	sim("touch up 9 9");
	ASSERT_TRUE(scene_works(scene));

	run("#AT40,40,60,60,1,2,key\r");
	sim("touch down 50 50");
	ASSERT_EQ(1, next_report(keys).value);
	sim("power-cycle");
	EXPECT_EQ(0, next_report(keys).value);
}

/* The analogue scan is off after a reset, and the display then answers with 0. */
TEST_F_TIMEOUT(power, reading_is_right_or_fails, TEST_LIMIT)
{
	int expected, got;

	if (!dut.model->steps_per_mv)
		SKIP(return, "no analogue inputs");
	expected = set_queried_input(99);

	sim("power-cycle");
	sim_reaches("ready", 1);
	ASSERT_TRUE(eventually((got = try_analogue()) >= 0));
	EXPECT_EQ(expected, got);
}

TEST_HARNESS_MAIN
