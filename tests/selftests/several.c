// SPDX-License-Identifier: GPL-2.0-only
/* More than one display: on an RS-485 line, or on two buses. */
#include <linux/fb.h>

#include "suite.h"

#define ROUNDS	20

static int display_count(void)
{
	return 1 + count_of(getenv("EDIP_ADDRESSES") ?: "", " ") + !rig_is("EDIP_SECOND", "");
}

/* For a loop over the displays. */
static bool selects(int index)
{
	if (index < display_count())
		select_display(index);
	return index < display_count();
}

/* Commands that each wait for the display, and whether exactly those ran. */
static bool takes_commands(void)
{
	char *expected = text("%s", "");
	bool same;

	ledger_start();
	for (int i = 0; i < ROUNDS; i++) {
		run("#GP%d,%d,", i, dut.index);
		expected = text("%scmd GP %d %d\n", expected, i, dut.index);
	}
	same = !strcmp(expected, ledger("cmd GP"));
	sim("ledger off");
	return same;
}

TEST(each_is_its_declared_model)
{
	ASSERT_LT(1, display_count());
	for (int n = 0; selects(n); n++) {
		EXPECT_STREQ(dut.model->name, read_text(dut.sysfs, "model"));
		EXPECT_EQ(dut.model->width, sim_get("width"));
	}
}

TEST(aliases_give_the_numbers)
{
	const char *tree = "/sys/firmware/devicetree/base";

	if (!exists(tree, "aliases/edip0"))
		SKIP(return, "no aliases");
	for (int n = 0; selects(n); n++)
		EXPECT_STREQ(text("%s%s", tree, read_text(tree, text("aliases/edip%d", n))),
			     realpath(text("%s/device/of_node", dut.sysfs), NULL));
}

TEST(all_work_at_once)
{
	pid_t children[8];

	for (int n = 0; selects(n); n++) {
		children[n] = spawn();
		if (!children[n]) {
			__u32 *card = test_card(n);
			bool commands = takes_commands();

			write_fbdev(open_fbdev(), card);
			if (!commands || !shows(card))
				die("%s has lost %s", dut.node, commands ? "a frame" : "commands");
			_exit(0);
		}
	}
	for (int n = 0; n < display_count(); n++)
		EXPECT_TRUE(succeeded(children[n]));
}

TEST(touches_reach_their_own_device)
{
	struct libevdev *screens[8];

	for (int n = 0; selects(n); n++)
		screens[n] = open_input("eDIP touchscreen");
	for (int n = 0; selects(n); n++)
		sim_tap(10 + n, 5);
	for (int n = 0; selects(n); n++) {
		EXPECT_EQ(10 + n, next_report(screens[n]).x);
		EXPECT_EQ(0, next_report(screens[n]).value);
		EXPECT_TRUE(input_is_quiet(screens[n]));
	}
}

TEST(blanking_darkens_only_its_own)
{
	for (int blanked = 0; selects(blanked); blanked++) {
		int fb = open_fbdev();

		ASSERT_EQ(0, ioctl(fb, FBIOBLANK, FB_BLANK_POWERDOWN));
		EXPECT_TRUE(sim_reaches("backlight", 0));
		for (int n = 0; selects(n); n++) {
			drain();
			EXPECT_EQ(n == blanked ? 0 : 100, sim_get("backlight"));
		}
		select_display(blanked);
		ASSERT_EQ(0, ioctl(fb, FBIOBLANK, FB_BLANK_UNBLANK));
		EXPECT_TRUE(sim_reaches("backlight", 100));
	}
}

static bool is_offline(void)
{
	return !strcmp(read_text(dut.sysfs, "link/state"), "offline");
}

TEST(dead_one_does_not_stall_the_rest)
{
	int fd;

	select_display(0);
	sim("unplug");
	fd = open_display(O_WRONLY);
	write_all(fd, BYTES("#GP1,1,"));

	/* While the driver finds out, and once it knows. */
	for (int round = 0; round < 2; round++) {
		for (int n = 0; selects(n); n++)
			EXPECT_TRUE(!n || takes_commands());
		select_display(0);
		ASSERT_TRUE(eventually(is_offline()));
	}
	EXPECT_NE(0, error_of(close(fd)));

	sim("plug");
	ASSERT_TRUE(eventually(!is_offline()));
	EXPECT_TRUE(takes_commands());
}
