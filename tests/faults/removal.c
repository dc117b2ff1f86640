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

	sim("set answer=after-drawing");
	write_all(open_display(O_WRONLY | O_NONBLOCK), BYTES("#X255,#X255,#X255,"));
	usleep(500000);
	freeze(NULL, 5);
	EXPECT_LT(sim_get("time-us") - start, 60 * 1000000LL);
}

/* Returns a child that is blocked in @call, and exits with what that returns. */
static pid_t start_waiter(int (*call)(void))
{
	pid_t child = spawn();

	if (!child)
		_exit(call());
	await_blocked(child);
	return child;
}

static int set_brightness(void)
{
	return try_store(dut.backlight, "brightness", "1");
}

static int set_contrast(void)
{
	return has(HAS_CONTRAST) ? try_store(dut.sysfs, "contrast", "7") : 0;
}

static int pulse_output(void)
{
	int line = dut.free_outputs & BIT(2) ?
		   request_lines(output_lines(BIT(2)), GPIO_V2_LINE_FLAG_OUTPUT, ~0ULL) : -1;

	if (line >= 0)
		set_lines(line, 1, 0);
	return 0;
}

static int take_reading(void)
{
	return dut.model->steps_per_mv && try_analogue() < 0;
}

static int reopen_touchscreen(void)
{
	if (dut.touch)
		close_input(open_input("eDIP touchscreen"));
	return 0;
}

static void set_adc_buffer(bool on)
{
	const char *adc = child_path("iio:device*");

	if (!adc)
		return;
	store(adc, "buffer/enable", 0);
	store(adc, "scan_elements/in_voltage0_en", 1);
	store(adc, "buffer/enable", on);
}

/* The pause outlasts the freezer's patience, so any wait that ignores it calls the suspend off. */
TEST_F_TIMEOUT(removal, no_wait_blocks_the_freezer, TEST_LIMIT)
{
	/* The second brightness waits for the first one's lock. */
	int (*const calls[])(void) = {
		set_brightness, set_brightness, set_contrast, pulse_output, take_reading,
		reopen_touchscreen,
	};
	pid_t waiters[ARRAY_SIZE(calls)];

	if (on_usb())
		SKIP(return, "QEMU's adapter does not survive a suspend");
	set_adc_buffer(true);
	ledger_start();
	write_all(open_display(O_WRONLY | O_NONBLOCK), BYTES("#X250,"));
	ASSERT_TRUE(eventually(*ledger("cmd X")));
	for (size_t i = 0; i < ARRAY_SIZE(calls); i++)
		waiters[i] = start_waiter(calls[i]);

	store("/sys/power", "pm_freeze_timeout", 8000);
	store(WAKE_ALARM, "wakealarm", 0);
	try_store(WAKE_ALARM, "wakealarm", "+12");
	EXPECT_EQ(0, try_store("/sys/power", "state", "freeze"));
	store("/sys/power", "pm_freeze_timeout", 20000);

	for (size_t i = 0; i < ARRAY_SIZE(calls); i++) {
		EXPECT_TRUE(succeeded(waiters[i]))
			TH_LOG("waiter %zu", i);
	}
	set_adc_buffer(false);
	catch_up();
	EXPECT_TRUE(sim_reaches("backlight", 100 / dut.model->max_brightness));
	if (has(HAS_CONTRAST))
		EXPECT_EQ(7, sim_get("contrast"));
	if (dut.free_outputs & BIT(2))
		EXPECT_TRUE(strstr(strstr(ledger("cmd YW 3"), "YW 3 1") ?: "", "YW 3 0"));
}

static int attach_to_nothing(void)
{
	struct edip_attach attach = { .model = "ediptft43" };
	int master = must_open("/dev/ptmx", O_RDWR | O_NOCTTY), ldisc = EDIP_LDISC_DEFAULT, tty;

	unlockpt(master);
	tty = must_open(ptsname(master), O_RDWR | O_NOCTTY);
	if (ioctl(tty, TIOCSETD, &ldisc))
		die("TIOCSETD: %m");
	return error_of(ioctl(tty, EDIP_IOC_ATTACH, &attach));
}

TEST_F_TIMEOUT(suspend, an_attach_freezes, TEST_LIMIT)
{
	pid_t waiter;

	shell("modprobe edip-ldisc");
	store(PARAMETERS, "boot_timeout_ms", 600000);
	waiter = start_waiter(attach_to_nothing);
	store(WAKE_ALARM, "wakealarm", 0);
	try_store(WAKE_ALARM, "wakealarm", "+6");
	EXPECT_EQ(0, try_store("/sys/power", "state", "freeze"));
	store(PARAMETERS, "boot_timeout_ms", 2000);
	EXPECT_EQ(0, waitpid(waiter, NULL, WNOHANG));
	stop(waiter);
}

#define CLOSED_COMMANDS	40

/* It is more than the display's buffer holds, so most of it waits in the driver. */
static int write_and_close(void)
{
	int fd = open_display(O_WRONLY);

	for (int i = 0; i < CLOSED_COMMANDS; i++)
		dprintf(fd, "#X1,#GP%d,0,#ZL0,0,%100s\r", i, "");
	return error_of(close(fd));
}

static void do_nothing(int signal)
{
}

TEST_F_TIMEOUT(suspend, a_close_loses_nothing, TEST_LIMIT)
{
	pid_t writer;

	ledger_start();
	writer = start_waiter(write_and_close);
	freeze(NULL, 3);

	/* A KIT has to be taken for restarted, so there the writer may be told instead. */
	if (!succeeded(writer)) {
		EXPECT_FALSE(dut.model->packet);
		return;
	}
	EXPECT_EQ(CLOSED_COMMANDS, count_of(ledger("cmd GP"), "\n"));
}

/* Neither of these is meant to interrupt anything. */
TEST_F_TIMEOUT(removal, a_stop_or_a_restarting_handler_loses_nothing, TEST_LIMIT)
{
	const struct sigaction restarting = { .sa_handler = do_nothing, .sa_flags = SA_RESTART };
	pid_t stopped, signalled;
	int ran = 0;

	sigaction(SIGUSR1, &restarting, NULL);
	stopped = start_waiter(write_and_close);
	kill(stopped, SIGSTOP);
	waitpid(stopped, NULL, WUNTRACED);
	kill(stopped, SIGCONT);
	signalled = start_waiter(write_and_close);
	kill(signalled, SIGUSR1);

	EXPECT_TRUE(succeeded(stopped));
	EXPECT_TRUE(succeeded(signalled));
	EXPECT_TRUE(eventually((ran += count_of(ledger("cmd GP"), "\n")) == 2 * CLOSED_COMMANDS));
}

TEST_F_TIMEOUT(suspend, while_pages_flip, TEST_LIMIT)
{
	struct pacer flips = start_pacer(PACE_BY_FLIPS), waits = start_pacer(PACE_BY_WAIT_VBLANK);

	freeze(NULL, 2);
	EXPECT_TRUE(keeps_pace(&flips));
	EXPECT_TRUE(keeps_pace(&waits));
	stop(waits.pid);
	stop(flips.pid);
	EXPECT_TRUE(scene_works(&self->scene));
}

/* Apart from the flips, since fbdev waits only while no program has the card. */
TEST_F_TIMEOUT(suspend, while_fbdev_waits_for_a_blank, TEST_LIMIT)
{
	struct pacer waits = start_pacer(PACE_BY_FBDEV);

	freeze(NULL, 2);
	EXPECT_TRUE(keeps_pace(&waits));
	stop(waits.pid);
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

	if (!has_property("wakeup-source") || !dut.sbuf)
		SKIP(return, "needs a wakeup-source with SBUF");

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
