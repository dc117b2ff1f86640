// SPDX-License-Identifier: GPL-2.0-only
/* Touch keys and switches, the key matrix and the beeper. */
#include <endian.h>

#include "suite.h"

#define MATRIX_SCAN	0x100

static bool reports(struct libevdev *keys, int scan, int key, int value)
{
	struct report report = next_report(keys);

	if ((scan < 0 || report.scan == scan) && report.key == key && report.value == value)
		return true;
	printf("# scan %d, key %d, value %d; expected %d, %d, %d\n", report.scan, report.key,
	       report.value, scan, key, value);
	return false;
}

static bool reports_stroke(struct libevdev *keys, int scan, int key)
{
	return reports(keys, scan, key, 1) && reports(keys, -1, key, 0);
}

static int remap(int fd, unsigned int scan, unsigned int key)
{
	return error_of(ioctl(fd, EVIOCSKEYCODE, (unsigned int[]){ scan, key }));
}

FIXTURE(touch_key) {
	struct libevdev *keys;
};

FIXTURE_SETUP(touch_key)
{
	if (!dut.touch)
		SKIP(return, "no touch panel");
	self->keys = open_input("eDIP keys");
}

FIXTURE_TEARDOWN(touch_key)
{
	run("#AL0,0,");
	EXPECT_TRUE(input_is_quiet(self->keys));
}

TEST_F(touch_key, without_an_up_code_is_a_stroke)
{
	run("#AT0,0,30,20,40,0,CA\r#AT40,0,70,20,255,0,CB\r");
	sim_tap(5, 5);
	EXPECT_TRUE(reports_stroke(self->keys, 40, BTN_TRIGGER_HAPPY40));
	sim_tap(45, 5);
	EXPECT_TRUE(reports_stroke(self->keys, 255, KEY_UNKNOWN));
}

TEST_F(touch_key, with_an_up_code_is_held)
{
	run("#AT0,0,30,20,1,2,CA\r");
	sim("touch down 5 5");
	EXPECT_TRUE(reports(self->keys, 1, BTN_TRIGGER_HAPPY1, 1));
	EXPECT_TRUE(input_is_quiet(self->keys));
	sim("touch up 5 5");
	EXPECT_TRUE(reports(self->keys, 2, BTN_TRIGGER_HAPPY1, 0));
}

TEST_F(touch_key, deleted_while_held_is_released)
{
	run("#AT0,0,30,20,1,2,CA\r");
	sim("touch down 5 5");
	EXPECT_TRUE(reports(self->keys, 1, BTN_TRIGGER_HAPPY1, 1));
	run("#AL1,0,");
	sim("touch up 5 5");
	EXPECT_TRUE(reports(self->keys, -1, BTN_TRIGGER_HAPPY1, 0));
}

TEST_F(touch_key, switch_gives_a_stroke_each_way)
{
	int fd = open_display(O_RDONLY);

	run("#AK0,0,30,20,3,4,CS\r");
	for (int code = 3; code <= 4; code++) {
		sim_tap(5, 5);
		EXPECT_TRUE(reports_stroke(self->keys, code, BTN_TRIGGER_HAPPY1 + code - 1));
		EXPECT_STREQ(text("1b4101%02x", code), next_record(fd));
	}
}

TEST_F(touch_key, can_be_remapped)
{
	int fd = libevdev_get_fd(self->keys);
	unsigned int entry[2] = { 7 };

	ASSERT_EQ(0, remap(fd, 7, KEY_PROG1));
	ASSERT_EQ(0, ioctl(fd, EVIOCGKEYCODE, entry));
	EXPECT_EQ(KEY_PROG1, entry[1]);
	EXPECT_EQ(EINVAL, remap(fd, MATRIX_SCAN + 65, KEY_PROG1));

	/* libevdev drops keys that the device did not have when it was opened. */
	self->keys = open_input("eDIP keys");
	run("#AT0,0,30,20,7,0,CA\r");
	sim_tap(5, 5);
	EXPECT_TRUE(reports_stroke(self->keys, 7, KEY_PROG1));
	EXPECT_EQ(0, remap(fd, 7, BTN_TRIGGER_HAPPY7));
}

/* Key numbers run along the rows, from 1. */
static int declared_key(int number)
{
	int fd = must_open(child_path("of_node/linux,keymap"), O_RDONLY), key = KEY_UNKNOWN;
	__u32 entry;

	while (read(fd, &entry, sizeof(entry)) > 0) {
		entry = be32toh(entry);
		if ((int)(entry >> 24) * dut.columns + (__u8)(entry >> 16) + 1 == number)
			key = (__u16)entry;
	}
	close(fd);
	return key;
}

TEST(matrix_follows_the_device_tree)
{
	int count = dut.columns * MAX(dut.rows, 1);
	struct libevdev *keys;

	EXPECT_EQ(dut.columns, sim_get("matrix-inputs"));
	EXPECT_EQ(dut.rows, sim_get("matrix-outputs"));
	if (!count)
		SKIP(return, "no key matrix");

	/* The console must not act on the keys. */
	keys = open_input("eDIP keys");
	ASSERT_EQ(0, libevdev_grab(keys, LIBEVDEV_GRAB));
	for (int number = 1; number <= count; number++) {
		sim("key %d", number);
		ASSERT_TRUE(reports_stroke(keys, MATRIX_SCAN + number, declared_key(number)));
	}
	EXPECT_TRUE(input_is_quiet(keys));
}

static void sound(struct libevdev *beeper, int code, int value)
{
	struct input_event event = { .type = EV_SND, .code = code, .value = value };

	write_all(libevdev_get_fd(beeper), &event, sizeof(event));
}

TEST(beeper_sounds_and_stops)
{
	struct libevdev *beeper = open_input("eDIP beeper");
	const int codes[] = { SND_BELL, SND_TONE };

	for (size_t i = 0; i < ARRAY_SIZE(codes); i++) {
		EXPECT_TRUE(libevdev_has_event_code(beeper, EV_SND, codes[i]));
		ASSERT_TRUE(sim_reaches("tone", 0));
		sound(beeper, codes[i], codes[i] == SND_TONE ? 440 : 1);
		EXPECT_TRUE(sim_reaches("tone", 1));
		sound(beeper, codes[i], 0);
	}
	EXPECT_TRUE(sim_reaches("tone", 0));
}
