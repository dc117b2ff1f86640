// SPDX-License-Identifier: GPL-2.0-only
/* After a silent reset the functions' state and the picture come back, and readers are told. */
#include "faults.h"

#include <kselftest_harness.h>

static bool is_told_of_reset(const struct scene *scene)
{
	int notice;

	while ((notice = next_notice(scene->reader, PATIENCE_MS)))
		if (notice == EDIP_NOTICE_RESET)
			return true;
	return false;
}

static bool comes_back(struct scene *scene, void (*lose_power)(struct scene *scene))
{
	lose_power(scene);
	if (!is_told_of_reset(scene))
		die("readers are not told");
	return scene_works(scene);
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

FIXTURE(power) {
	struct scene scene;
};

FIXTURE_SETUP(power)
{
	start_afresh(true);
	if (!dut.model->packet)
		sim("set boot-ms=%d", KIT_BOOT_MS);
	set_scene(&self->scene);
}

FIXTURE_TEARDOWN(power)
{
}

TEST_F_TIMEOUT(power, idle, TEST_LIMIT)
{
	EXPECT_TRUE(comes_back(&self->scene, while_idle));
}

TEST_F_TIMEOUT(power, mid_frame, TEST_LIMIT)
{
	EXPECT_TRUE(comes_back(&self->scene, in_a_frame));
}

TEST_F_TIMEOUT(power, mid_picture, TEST_LIMIT)
{
	if (!dut.model->packet)
		SKIP(return, "the KIT takes no pictures");
	EXPECT_TRUE(comes_back(&self->scene, in_a_raw_picture));
}

TEST_F_TIMEOUT(power, long_outage, TEST_LIMIT)
{
	EXPECT_TRUE(comes_back(&self->scene, for_long));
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

TEST_HARNESS_MAIN
