// SPDX-License-Identifier: GPL-2.0-only
/* The touchscreen. Coordinates are the user's, so they also test "rotation". */
#include "suite.h"

/* The area, and the switch that marks it where it cannot be removed. */
#define MARKED_AREA	2
#define OWN_AREAS	(dut.framebuffer ? 1 : MARKED_AREA)

FIXTURE(touch) {
	struct libevdev *input;
};

FIXTURE_SETUP(touch)
{
	if (!dut.touch)
		SKIP(return, "no touch panel");
	self->input = open_input("eDIP touchscreen");
}

FIXTURE_TEARDOWN(touch)
{
	EXPECT_TRUE(input_is_quiet(self->input));
}

/* The point of the glass that must be reported as @x, @y. */
static struct point under(int x, int y)
{
	return to_glass(has_property("touchscreen-inverted-x") ? dut.width - 1 - x : x, y);
}

/* Moves the finger, and whether exactly that is reported. */
static bool follows(struct libevdev *input, const char *action, int x, int y)
{
	int pressed = !strcmp(action, "move") ? -1 : !strcmp(action, "down");
	struct point glass = under(x, y);
	struct report report;

	sim("touch %s %d %d", action, glass.x, glass.y);
	report = next_report(input);
	if (report.x == x && report.y == y && report.value == pressed)
		return true;
	printf("# %s at %d,%d is reported as %d at %d,%d\n", action, x, y, report.value, report.x,
	       report.y);
	return false;
}

static bool follows_burst(struct libevdev *input, int taps)
{
	sim("burst touch %d 12000", 2 * taps);
	for (int i = 0; i < 2 * taps; i++) {
		struct report report = next_report(input);
		struct point glass = under(report.x, report.y);

		if (report.value != !(i % 2) || glass.x != i / 2 || glass.y)
			return false;
	}
	return true;
}

TEST_F(touch, is_a_touchscreen)
{
	const struct input_absinfo *x = libevdev_get_abs_info(self->input, ABS_X);
	const struct input_absinfo *y = libevdev_get_abs_info(self->input, ABS_Y);

	EXPECT_TRUE(libevdev_has_property(self->input, INPUT_PROP_DIRECT));
	EXPECT_TRUE(libevdev_has_event_code(self->input, EV_KEY, BTN_TOUCH));
	ASSERT_TRUE(x && y);
	EXPECT_EQ(0, x->minimum | y->minimum);
	EXPECT_EQ(dut.width - 1, x->maximum);
	EXPECT_EQ(dut.height - 1, y->maximum);
}

TEST_F(touch, area_follows_open_and_close)
{
	struct libevdev *second = open_input("eDIP touchscreen");

	EXPECT_EQ(OWN_AREAS, sim_get("touch-areas"));
	close_input(second);
	EXPECT_EQ(OWN_AREAS, sim_get("touch-areas"));
	close_input(self->input);
	EXPECT_TRUE(sim_reaches("touch-areas", dut.framebuffer ? 0 : MARKED_AREA));
	self->input = open_input("eDIP touchscreen");
	EXPECT_EQ(OWN_AREAS, sim_get("touch-areas"));
}

TEST_F(touch, down_drag_and_up)
{
	EXPECT_TRUE(follows(self->input, "down", 27, 35));
	EXPECT_TRUE(follows(self->input, "move", 50, 17));
	EXPECT_TRUE(follows(self->input, "up", 51, 18));
}

TEST_F(touch, reaches_the_corners)
{
	EXPECT_TRUE(follows(self->input, "down", 0, 0));
	EXPECT_TRUE(follows(self->input, "move", dut.width - 1, 0));
	EXPECT_TRUE(follows(self->input, "move", 0, dut.height - 1));
	EXPECT_TRUE(follows(self->input, "up", dut.width - 1, dut.height - 1));
}

TEST_F(touch, readers_get_the_record_too)
{
	bool narrow = atoi(sim_setting("touch-record")) == 3;
	int fd = open_display(O_RDONLY);

	sim_tap(5, 6);
	EXPECT_STREQ(narrow ? "1b4803010506" : "1b48050105000600", next_record(fd));
	EXPECT_EQ(1, next_report(self->input).value);
	EXPECT_EQ(0, next_report(self->input).value);
}

TEST_F(touch, none_is_lost_during_a_bulk_write)
{
	__u8 points[3000], *end = points;
	int fd = open_display(O_WRONLY);

	while (end < points + sizeof(points) - 8)
		end = put_point(end, 1, 2);
	write_all(fd, points, end - points);
	EXPECT_TRUE(follows_burst(self->input, 10));
	EXPECT_EQ(0, close(fd));
}

TEST_F(touch, survives_raw_deletion_of_its_area)
{
	const char *const deletions[] = { "#AL0,0,", "#AV5,5,0," };

	for (size_t i = 0; i < ARRAY_SIZE(deletions); i++) {
		run("%s", deletions[i]);
		ASSERT_TRUE(sim_reaches("touch-areas", OWN_AREAS));
		EXPECT_TRUE(follows(self->input, "down", 10, 20));
		EXPECT_TRUE(follows(self->input, "up", 10, 20));
	}
}

TEST_F(touch, is_released_when_its_area_is_deleted)
{
	ASSERT_TRUE(follows(self->input, "down", 10, 20));
	run("#AL0,0,");
	EXPECT_EQ(0, next_report(self->input).value);
	sim("touch up 0 0");
}

TEST_F(touch, survives_a_macro_that_deletes_its_area)
{
	sim("store normal 5 #AL0,0,");
	run("#MN5,");
	ASSERT_TRUE(sim_reaches("touch-areas", MARKED_AREA));
	drain();
	EXPECT_TRUE(follows(self->input, "down", 10, 20));
	EXPECT_TRUE(follows(self->input, "up", 10, 20));
	sim("erase");
	run("#AL0,0,");
}

TEST_F(touch, covers_a_display_that_a_macro_has_turned)
{
	struct report first, second;

	if (!rig_is("EDIP_MODEL", "ediptft43") && !rig_is("EDIP_MODEL", "edip128"))
		SKIP(return, "it cannot be turned");

	sim("store normal 5 #AL0,0,#DO1,");
	run("#MN5,");
	ASSERT_TRUE(sim_reaches("touch-areas", MARKED_AREA));
	drain();

	/* Which way it turns is not known, but opposite corners stay opposite. */
	sim("touch down 0 0");
	first = next_report(self->input);
	sim("touch up %d %d", dut.model->width - 1, dut.model->height - 1);
	second = next_report(self->input);
	EXPECT_EQ(dut.width - 1, abs(first.x - second.x));
	EXPECT_EQ(dut.height - 1, abs(first.y - second.y));
	sim("erase");
	run("#DO0,#AL0,0,");
}

TEST_F(touch, closing_leaves_a_programs_keys_alone)
{
	struct libevdev *keys = open_input("eDIP keys");

	/* One in each corner, wherever the driver may aim to delete its own area. */
	for (int corner = 0; corner < 4; corner++) {
		int x = corner % 2 * (dut.model->width - 20);
		int y = corner / 2 * (dut.model->height - 20);

		run("#AT%d,%d,%d,%d,%d,0,\r", x, y, x + 19, y + 19, corner + 1);
	}
	close_input(self->input);
	drain();
	/* The area stays, so it covers the keys on firmware that lets it win. */
	if (!strcmp(sim_setting("touch-winner"), "key")) {
		sim_tap(5, 5);
		EXPECT_EQ(1, next_report(keys).scan);
	}
	EXPECT_LE(4, sim_get("touch-areas"));
	run("#AL0,0,");
	self->input = open_input("eDIP touchscreen");
}
