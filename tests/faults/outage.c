// SPDX-License-Identifier: GPL-2.0-only
/* What the functions and their users make of a dead display, and the waits for a busy one. */
#include "faults.h"

#include <kselftest_harness.h>

#define WATCH_MS		1500
/* A loop with short sleeps makes thousands. */
#define WAKEUPS_PER_SECOND	1000

/* The kernel's default rate limit. */
#define LOG_BURST		10
#define LOG_INTERVAL_MS		5000

static long long sleeps_of(const char *thread)
{
	return atoll(strchr(strstr(read_text(thread, "status"), "voluntary_ctxt_switches:"), ':') +
		     1);
}

/* It sleeps, and not for moments only. A busy host can only make the sleeps fewer. */
static bool driver_rests(void)
{
	char *thread = shell("dirname $(grep -lx edip0 /proc/[0-9]*/comm 2>/dev/null)");
	long long start = now_us(), before = sleeps_of(thread), rate;

	usleep(WATCH_MS * 1000);
	if (!eventually(sleeps_of(thread) > before))
		return false;
	rate = (sleeps_of(thread) - before) * 1000 / elapsed_ms(start);
	printf("# the driver's thread sleeps %lld times a second\n", rate);
	return rate < WAKEUPS_PER_SECOND;
}

FIXTURE(dead) {
	struct scene scene;
};

FIXTURE_SETUP(dead)
{
	start_afresh(true);
	set_scene(&self->scene);
}

FIXTURE_TEARDOWN(dead)
{
}

TEST_F_TIMEOUT(dead, errors_then_recovery, TEST_LIMIT)
{
	struct scene *scene = &self->scene;
	int log = open_log(false);

	sim("touch down 9 9");
	ASSERT_EQ(1, next_report(scene->touch).value);

	sim("unplug");
	for (int i = 0; i < 100; i++)
		ASSERT_EQ(ETIMEDOUT, ping());
	if (dut.model->inputs)
		EXPECT_EQ(-ETIMEDOUT, try_query());
	EXPECT_EQ(ETIMEDOUT, try_store(dut.backlight, "brightness",
				       text("%d", dut.model->max_brightness)));

	EXPECT_EQ(EDIP_NOTICE_OFFLINE, next_notice(scene->reader, PATIENCE_MS));
	EXPECT_EQ(0, next_report(scene->touch).value);
	EXPECT_TRUE(link_is("offline"));
	EXPECT_TRUE(driver_rests());
	EXPECT_EQ(1, count_of(read_log(log, 7, "edip"), "\n"));

	/* What was asked for meanwhile takes effect. */
	scene->brightness = 100;
	fill(scene->frame, (struct box){ 5, 5, 30, 30 }, WHITE);
	write_fbdev(scene->fb, scene->frame);
	sim("plug");
	EXPECT_EQ(EDIP_NOTICE_ONLINE, next_notice(scene->reader, PATIENCE_MS));
	sim("touch up 9 9");
	catch_up();
	while (report_within(scene->touch, &(struct report){ }, 0))
		;
	EXPECT_TRUE(scene_works(scene));
}

TEST_F_TIMEOUT(dead, sbuf_stuck_low, TEST_LIMIT)
{
	if (!dut.sbuf)
		SKIP(return, "SBUF is not wired");
	sim("sbuf low");
	EXPECT_TRUE(driver_rests());
	EXPECT_TRUE(scene_works(&self->scene));

	/* As when the display loses its supply and drags the line down. */
	sim("power off");
	EXPECT_EQ(ETIMEDOUT, ping());
	EXPECT_TRUE(driver_rests());
	sim("power on");
	sim("sbuf free");
	EXPECT_TRUE(scene_works(&self->scene));
}

/* The functions come with the display's first answer. */
TEST_F_TIMEOUT(dead, at_probe, TEST_LIMIT)
{
	int log = open_log(false);

	if (!strcmp(dut.bus, "usb"))
		SKIP(return, "attach waits as long as it takes");
	unbind();
	sim("unplug");
	set_bound(device_path(), true);
	EXPECT_TRUE(eventually(*read_log(log, 4, "edip")));
	sim("plug");
	await_node(true);
	catch_up();
}

static bool is_rate_limited(void (*cause)(void), const char *message)
{
	int log = open_log(false);
	long long start = now_us();

	for (int i = 0; i < 3 * LOG_BURST; i++)
		cause();
	return count_of(read_log(log, 7, message), "\n") <=
	       LOG_BURST * (2 + elapsed_ms(start) / LOG_INTERVAL_MS);
}

static void write_nonsense(void)
{
	int writer = open_display(O_WRONLY);

	if (error_of(write(writer, BYTES("\033~~"))) != EINVAL)
		die("nonsense is not refused");
	close(writer);
}

FIXTURE(log) {
};

FIXTURE_SETUP(log)
{
	start_afresh(false);
}

FIXTURE_TEARDOWN(log)
{
}

TEST_F_TIMEOUT(log, is_rate_limited, TEST_LIMIT)
{
	EXPECT_TRUE(is_rate_limited(write_nonsense, "refused"));

	/* Where it takes an echo to notice, restarts cannot come fast enough. */
	if (dut.model->packet && dut.firmware >= 15)
		EXPECT_TRUE(is_rate_limited(restart_display, "restarted"));
}

static int wait_in_read(void)
{
	char record[8];

	return error_of(read(open_display(O_RDONLY), record, sizeof(record)));
}

static int wait_in_write(void)
{
	int fd = open_display(O_WRONLY);
	char commands[4096];

	for (size_t i = 0; i < sizeof(commands); i += 4)
		memcpy(commands + i, "\033AS", 4);
	while (write(fd, commands, sizeof(commands)) > 0)
		;
	return errno;
}

static int wait_in_fsync(void)
{
	int fd = open_display(O_WRONLY);

	return error_of(write(fd, BYTES("\033AS\0"))) ?: error_of(fsync(fd));
}

static int wait_in_close(void)
{
	int fd = open_display(O_WRONLY);

	return error_of(write(fd, BYTES("\033AS\0"))) ?: error_of(close(fd));
}

static int wait_in_query(void)
{
	return dut.model->inputs ? -try_query() : wait_in_fsync();
}

static int wait_in_backlight(void)
{
	return try_store(dut.backlight, "brightness", "1");
}

static int wait_in_output(void)
{
	if (!dut.free_outputs)
		return wait_in_backlight();
	return -try_lines(output_lines(1), GPIO_V2_LINE_FLAG_OUTPUT, 1);
}

static const struct {
	const char *name;
	int (*call)(void);
	int signal;
} waits[] = {
	{ "read", wait_in_read, SIGUSR1 },
	{ "write", wait_in_write, SIGUSR1 },
	{ "fsync", wait_in_fsync, SIGUSR1 },
	{ "close", wait_in_close, SIGUSR1 },
	{ "reading", wait_in_query, SIGUSR1 },
	{ "write", wait_in_write, SIGKILL },
	{ "reading", wait_in_query, SIGKILL },
	{ "brightness", wait_in_backlight, SIGKILL },
	{ "output", wait_in_output, SIGKILL },
};

static void interrupt(int signal)
{
}

FIXTURE(waits) {
};

FIXTURE_SETUP(waits)
{
	start_afresh(true);
}

FIXTURE_TEARDOWN(waits)
{
}

/* The display pauses for longer than the test takes, so only the signal can end a wait. */
TEST_F_TIMEOUT(waits, end_on_a_signal, TEST_LIMIT)
{
	write_all(open_display(O_WRONLY | O_NONBLOCK), BYTES("#X255,#X255,#X255,#X255,#X255,"));
	sigaction(SIGUSR1, &(struct sigaction){ .sa_handler = interrupt }, NULL);

	for (size_t i = 0; i < ARRAY_SIZE(waits); i++) {
		pid_t child = spawn();
		int status = 0;

		if (!child)
			raise(waits[i].call() == EINTR ? SIGTERM : SIGHUP);
		await_blocked(child);
		kill(child, waits[i].signal);
		EXPECT_TRUE(ends_within(child, PATIENCE_MS, &status))
			TH_LOG("%s", waits[i].name);
		EXPECT_EQ(waits[i].signal == SIGKILL ? SIGKILL : SIGTERM, WTERMSIG(status))
			TH_LOG("%s", waits[i].name);
	}

	/* Nor does an unbind sit out the pause. */
	if (strcmp(dut.bus, "usb")) {
		long long start = now_us();

		unbind();
		EXPECT_LT(elapsed_ms(start), PATIENCE_MS);
		sim("power-cycle");
		rebind();
	}
}

/* The child fails unless it gets the display's answer. */
static pid_t start_asking_for_buffers(void)
{
	struct edip_buffers buffers;
	pid_t child = spawn();

	if (!child)
		_exit(ioctl(open_display(O_RDONLY), EDIP_IOC_BUFFERS, &buffers) ||
		      buffers.max_packet != dut.model->packet);
	await_blocked(child);
	return child;
}

static bool ends_when_killed(pid_t child)
{
	int status;

	kill(child, SIGKILL);
	return ends_within(child, PATIENCE_MS, &status) && WIFSIGNALED(status);
}

/* The first waits for the display, and the others for their turn. Its request outlives it. */
TEST_F_TIMEOUT(waits, for_the_buffers_end_on_a_kill, TEST_LIMIT)
{
	pid_t first, second, third;

	if (!dut.model->packet || (!strcmp(dut.model->name, "edip240") && dut.firmware < 15))
		SKIP(return, "the display does not tell its packet size");
	sim("set answer=after-drawing");
	write_all(open_display(O_WRONLY | O_NONBLOCK), BYTES("#X255,#X255,#X255,"));
	ASSERT_TRUE(eventually(*ledger("cmd X")));
	first = start_asking_for_buffers();
	second = start_asking_for_buffers();
	third = start_asking_for_buffers();

	EXPECT_TRUE(ends_when_killed(second));
	EXPECT_TRUE(ends_when_killed(first));
	ASSERT_EQ(0, waitpid(third, NULL, WNOHANG));

	sim("set answer=at-once");
	EXPECT_TRUE(succeeded(third));
	sim("power-cycle");
	catch_up();
}

TEST_HARNESS_MAIN
