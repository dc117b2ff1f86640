// SPDX-License-Identifier: GPL-2.0-only
/* Unbind, rmmod, USB unplug and suspend, with every node in use. */
#include "faults.h"

#include <kselftest_harness.h>

#define WAKE_ALARM	"/sys/class/rtc/rtc0"

static bool on_usb(void)
{
	return !strcmp(dut.bus, "usb");
}

static void unplug_adapter(void)
{
	shell("usb-adapter unplug");
	await_node(false);
}

static void plug_adapter(void)
{
	shell("usb-adapter plug && edipctl attach /dev/ttyUSB0 2>&1");
	await_node(true);
}

static void take_away(void)
{
	if (on_usb())
		unplug_adapter();
	else
		unbind();
}

static void bring_back(void)
{
	if (on_usb())
		plug_adapter();
	else
		rebind();
}

/* It dies if anything is wrong. */
static void expect_working_display(void)
{
	struct scene scene;

	shell("udevadm settle");
	set_scene(&scene);
	if (*ledger("cmd YW 4 2"))
		die("pixels have run as a command");
}

/*
 * Suspends until the alarm, and has the emulator do @meanwhile before that. A
 * wakeup that comes while a busy host is still suspending calls it off, so each
 * try allows more time. Returns whether it was something else that woke it.
 */
static bool freeze(const char *meanwhile, int alarm_margin)
{
	for (int seconds = 1; seconds <= 16; seconds *= 2) {
		int alarm = seconds + alarm_margin, error;
		long long start = sim_get("time-us");

		/* Without this, an alarm that comes too early would not call the suspend off. */
		try_store("/sys/power", "wakeup_count", read_text("/sys/power", "wakeup_count"));
		store(WAKE_ALARM, "wakealarm", 0);
		try_store(WAKE_ALARM, "wakealarm", text("+%d", alarm));
		if (meanwhile)
			sim("after %d %s", 1000 * seconds, meanwhile);
		error = try_store("/sys/power", "state", "freeze");
		if (!error)
			return sim_get("time-us") - start < (alarm - 1) * 1000000LL;
		if (error != EBUSY)
			die("cannot suspend: %s", strerror(error));
		printf("# a suspend was called off\n");
		sim_reaches("events-pending", 0);
	}
	die("every suspend is called off");
}

FIXTURE(removal) {
};

FIXTURE_SETUP(removal)
{
	if (on_usb() && access(dut.node, F_OK))
		plug_adapter();
	start_afresh(true);
}

FIXTURE_TEARDOWN(removal)
{
	stop_users();
}

/*
 * A requested GPIO line holds the bus's module, and an open file the core. This goes
 * first: Linux 6.1 never lets go of the module once it is unbound with a line requested.
 */
TEST_F_TIMEOUT(removal, rmmod, TEST_LIMIT)
{
	const char *module = strcmp(dut.bus, "uart") ? dut.bus : "serdev";

	if (on_usb())
		SKIP(return, "an attached port holds its module");

	/* udev loads every module that knows the compatible string. */
	shell(text("for bus in serdev spi i2c; do [ $bus = %s ] || rmmod edip-$bus 2>&1; done; :",
		   module));
	start_sleepers();
	EXPECT_FALSE(succeeded(spawn_shell(text("rmmod edip-%s 2>/dev/null", module))));
	stop_user("input line");
	stop_user("output line");
	shell(text("rmmod edip-%s", module));
	EXPECT_FALSE(succeeded(spawn_shell("rmmod edip 2>/dev/null")));
	EXPECT_TRUE(sleepers_leave());
	EXPECT_TRUE(eventually(succeeded(spawn_shell("rmmod edip 2>/dev/null"))));

	shell(text("modprobe edip-%s", module));
	await_node(true);
	expect_working_display();
}

TEST_F_TIMEOUT(removal, with_every_node_in_use, TEST_LIMIT)
{
	start_sleepers();
	take_away();
	EXPECT_TRUE(sleepers_leave());
	bring_back();
	expect_working_display();
}

static int request_falling_edges(void)
{
	return request_lines(1, GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_EDGE_FALLING, 0);
}

/* The old request must not free an interrupt whose number the new one has been given. */
TEST_F_TIMEOUT(removal, a_line_is_closed_after_the_next_probe, TEST_LIMIT)
{
	int log = open_log(false), old, new;

	if (!dut.free_inputs)
		SKIP(return, "no inputs");
	sim("inputs 255");
	old = request_falling_edges();
	take_away();
	bring_back();
	new = request_falling_edges();
	catch_up();

	close(old);
	EXPECT_STREQ("", read_log(log, 4, "IRQ"));
	sim("inputs 254");
	EXPECT_EQ(POLLIN, ready(new, POLLIN, PATIENCE_MS));
	sim("inputs 255");
}

TEST_F_TIMEOUT(removal, while_the_display_is_dead, TEST_LIMIT)
{
	start_sleepers();
	sim("power off");
	take_away();
	EXPECT_TRUE(sleepers_leave());
	sim("power on");
	sim_reaches("ready", 1);
	bring_back();
	expect_working_display();
}

TEST_F_TIMEOUT(removal, probe_finds_half_a_picture, TEST_LIMIT)
{
	int owner;

	if (!dut.model->packet)
		SKIP(return, "the KIT takes no pictures");
	owner = start_long_picture(O_EXCL, false);
	ASSERT_EQ(0, fsync(owner));
	take_away();
	close(owner);
	ASSERT_EQ(1, sim_get("in-command"));

	bring_back();
	expect_working_display();
}

TEST_F_TIMEOUT(removal, suspend_with_every_node_in_use, TEST_LIMIT)
{
	if (on_usb())
		SKIP(return, "QEMU's adapter does not survive a suspend");
	start_sleepers();
	freeze(NULL, 2);
	EXPECT_TRUE(sleepers_are_alive());
	stop_users();
	expect_working_display();
}

FIXTURE(suspend) {
	struct scene scene;
};

FIXTURE_SETUP(suspend)
{
	if (on_usb())
		SKIP(return, "QEMU's adapter does not survive a suspend");
	start_afresh(true);
	set_scene(&self->scene);
}

FIXTURE_TEARDOWN(suspend)
{
}

TEST_F_TIMEOUT(suspend, keeps_outputs_and_darkens, TEST_LIMIT)
{
	char *commands;

	start_long_frame(&self->scene);
	ledger_start();
	freeze(NULL, 2);
	EXPECT_TRUE(scene_works(&self->scene));

	commands = ledger("cmd Y");
	EXPECT_LT(0, count_of(commands, "cmd YL 0\n"));
	EXPECT_EQ(0, count_of(commands, "cmd YW 1 0\n"));
}

TEST_F_TIMEOUT(suspend, wakes_the_display_by_its_reset_line, TEST_LIMIT)
{
	if (strcmp(dut.model->name, "edip128") || !has_property("reset-gpios"))
		SKIP(return, "needs an eDIP128 with a reset line");
	freeze(NULL, 2);
	EXPECT_TRUE(scene_works(&self->scene));
	EXPECT_STREQ("cmd PD 0 0\n", ledger("cmd PD"));
}

TEST_F_TIMEOUT(suspend, power_is_lost_meanwhile, TEST_LIMIT)
{
	freeze("power-cycle", 2);
	sim_reaches("events-pending", 0);
	EXPECT_TRUE(scene_works(&self->scene));
}

/* Only a picture that outlasts the driver's wait is cut by a suspend. */
TEST_F_TIMEOUT(suspend, power_is_lost_inside_a_picture, TEST_LIMIT)
{
	int baud = atoi(getenv("EDIP_BAUD"));

	if (!dut.model->packet || strcmp(dut.bus, "uart") || baud > 9600)
		SKIP(return, "needs a slow UART");
	start_long_picture(O_NONBLOCK, true);
	sim("after 4000 power-cycle");
	freeze(NULL, 6);
	EXPECT_TRUE(scene_works(&self->scene));
	EXPECT_EQ(0, count_pixels_run());
}

TEST_F_TIMEOUT(suspend, does_not_sit_out_a_pause, TEST_LIMIT)
{
	long long start = sim_get("time-us");

	/* A reading that waits behind the pause would make the kernel call the suspend off. */
	if (dut.model->steps_per_mv)
		store(child_path("iio:device*"), "buffer/enable", 0);
	sim("set answer=after-drawing");
	write_all(open_display(O_WRONLY | O_NONBLOCK), BYTES("#X255,#X255,#X255,"));
	usleep(500000);
	freeze(NULL, 5);
	EXPECT_LT(sim_get("time-us") - start, 60 * 1000000LL);
}

TEST_F_TIMEOUT(suspend, with_sbuf_stuck_low, TEST_LIMIT)
{
	if (!has_property("wakeup-source") || !strcmp(dut.model->name, "edip128"))
		SKIP(return, "needs a wakeup-source that stays powered");
	sim("sbuf low");
	EXPECT_FALSE(freeze(NULL, 3));
	sim("sbuf free");
	EXPECT_TRUE(scene_works(&self->scene));
}

TEST_F_TIMEOUT(suspend, a_touch_wakes, TEST_LIMIT)
{
	bool powers_down = !strcmp(dut.model->name, "edip128");

	if (!has_property("wakeup-source"))
		SKIP(return, "not a wakeup-source");

	/* A slow suspend sees the first taps as input, and an eDIP128 takes one to wake itself. */
	EXPECT_TRUE(freeze("burst touch 16 250000", 30));
	EXPECT_EQ(powers_down, !!*ledger("cmd PD 0 1"));
	EXPECT_TRUE(sim_reaches("powered-down", 0));

	sim_reaches("events-pending", 0);
	catch_up();
	while (report_within(self->scene.touch, &(struct report){ }, 0))
		;
	EXPECT_TRUE(scene_works(&self->scene));
}

TEST_HARNESS_MAIN
