// SPDX-License-Identifier: GPL-2.0-only
/* A display that is dead, one that is only busy, and the waits for either. */
#include "faults.h"

#include <kselftest_harness.h>

/* Several times what the driver takes on a quiet machine. */
#define ERROR_WITHIN_MS		10000
#define SIGNAL_WITHIN_MS	5000

#define WATCH_MS		1500
/* A loop without a sleep makes thousands, or else takes a whole processor. */
#define WAKEUPS_PER_SECOND	1000
#define CPU_PERCENT		50

/* The kernel's default rate limit. */
#define LOG_BURST		10
#define LOG_INTERVAL_MS		5000

struct usage {
	long long at, wakeups, ticks;
};

static struct usage usage_of(const char *thread)
{
	char *switches = strstr(read_text(thread, "status"), "voluntary_ctxt_switches:");
	struct usage usage = { .at = now_us(), .wakeups = atoll(strchr(switches, ':') + 1) };
	char *field = strrchr(read_text(thread, "stat"), ')');

	/* The time in the kernel is the thirteenth field behind the name. */
	for (int i = 0; i < 13; i++)
		field = strchr(field + 1, ' ');
	usage.ticks = atoll(field);
	return usage;
}

static bool rests_for_a_while(void)
{
	char *thread = shell("dirname $(grep -lx edip0 /proc/[0-9]*/comm 2>/dev/null)");
	struct usage before = usage_of(thread), after;
	long long ms, wakeups, percent;

	usleep(WATCH_MS * 1000);
	after = usage_of(thread);
	ms = (after.at - before.at) / 1000;
	wakeups = (after.wakeups - before.wakeups) * 1000 / ms;
	percent = (after.ticks - before.ticks) * 100 * 1000 / sysconf(_SC_CLK_TCK) / ms;
	printf("# the driver's thread: %lld wakeups a second, %lld%% of a processor\n", wakeups,
	       percent);
	return wakeups < WAKEUPS_PER_SECOND && percent < CPU_PERCENT;
}

/* Time that the host takes from the guest counts as the thread's. */
static bool driver_rests(void)
{
	return rests_for_a_while() || rests_for_a_while() || rests_for_a_while();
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
	long long start;

	sim("touch down 9 9");
	ASSERT_EQ(1, next_report(scene->touch).value);

	sim("unplug");
	start = now_us();
	EXPECT_EQ(ETIMEDOUT, ping());
	printf("# the first error came after %lld ms\n", elapsed_ms(start));
	for (int i = 0; i < 100; i++)
		ASSERT_EQ(ETIMEDOUT, ping());
	if (dut.model->inputs)
		EXPECT_EQ(-ETIMEDOUT, try_query());
	EXPECT_EQ(ETIMEDOUT, try_store(dut.backlight, "brightness",
				       text("%d", dut.model->max_brightness)));
	EXPECT_LT(elapsed_ms(start), ERROR_WITHIN_MS);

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

TEST_F_TIMEOUT(dead, mid_picture, TEST_LIMIT)
{
	int writer, error;

	if (!dut.model->packet)
		SKIP(return, "the KIT takes no pictures");
	writer = start_long_picture(0, true);
	sim("unplug");
	error = error_of(fsync(writer));
	EXPECT_TRUE(error == EIO || error == ETIMEDOUT);
	ASSERT_EQ(EDIP_NOTICE_OFFLINE, next_notice(self->scene.reader, PATIENCE_MS));

	sim("plug");
	EXPECT_TRUE(scene_works(&self->scene));
	EXPECT_STREQ("", ledger("cmd YW 4 2"));
}

/* Its events wait in the display while the cable is out. */
TEST_F_TIMEOUT(dead, events_survive, TEST_LIMIT)
{
	struct scene *scene = &self->scene;

	if (!dut.model->packet)
		SKIP(return, "the KIT sends unasked");
	sim("unplug");
	sim_tap(7, 8);
	ASSERT_EQ(EDIP_NOTICE_OFFLINE, next_notice(scene->reader, PATIENCE_MS));
	sim("plug");
	EXPECT_EQ(1, next_report(scene->touch).value);
	EXPECT_EQ(0, next_report(scene->touch).value);
	catch_up();
	EXPECT_TRUE(input_is_quiet(scene->touch));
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

TEST_F_TIMEOUT(dead, sbuf_stuck_high, TEST_LIMIT)
{
	if (!dut.sbuf)
		SKIP(return, "SBUF is not wired");
	sim("sbuf high");
	EXPECT_EQ(0, ping());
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

FIXTURE(busy) {
	struct audit audit;
	long long disconnects;
};

/* The datasheets do not say how a busy display behaves. */
FIXTURE_VARIANT(busy) {
	const char *bus, *settings[3];
};

FIXTURE_VARIANT_ADD(busy, small_buffers) {
	NULL, { "receive-buffer=64", "send-buffer=64" },
};

FIXTURE_VARIANT_ADD(busy, answers_late) {
	NULL, { "answer=after-drawing", "busy-byte=0" },
};

FIXTURE_VARIANT_ADD(busy, i2c_refuses) {
	"i2c", { "answer=after-drawing", "i2c-busy=nack" },
};

FIXTURE_VARIANT_ADD(busy, i2c_stretches) {
	"i2c", { "answer=after-drawing", "i2c-busy=stretch" },
};

FIXTURE_SETUP(busy)
{
	if (variant->bus && strcmp(variant->bus, dut.bus))
		SKIP(return, "not on this bus");
	start_afresh(true);
	for (const char *const *setting = variant->settings; *setting; setting++)
		sim("set %s", *setting);
	self->disconnects = link_counter("disconnects");
	audit_open(&self->audit);
}

FIXTURE_TEARDOWN(busy)
{
}

/*
 * Follows @slow with more than any buffer holds. All must run once, without an
 * error. A packet that switches no output goes without a token.
 */
static bool waits_for(struct audit *audit, const char *slow, bool switching)
{
	struct writer *writer = audit->writers;
	enum flaw flaws;

	/* In the middle, so that a packet of commands meets the silence and not a fetch. */
	while (writer->length < 600)
		add_numbered(writer);
	writer->length += sprintf((char *)writer->bytes + writer->length, "%s", slow);
	while (writer->length < 1800) {
		if (switching)
			add_invert(writer);
		add_numbered(writer);
	}
	start_batch(writer);
	sim_tap(7, 8);
	if (finish_batch(writer))
		printf("# the writer gets '%s'\n", strerror(writer->error));
	flaws = audit_check(audit);
	if (flaws)
		comment(audit->findings.text);
	return !flaws && !audit->errors;
}

/* Twice as long as the driver waits for a dead display. */
TEST_F_TIMEOUT(busy, pause, TEST_LIMIT)
{
	EXPECT_TRUE(waits_for(&self->audit, "#X32,", true));
	EXPECT_EQ(self->disconnects, link_counter("disconnects"));
}

/* Three fills of the screen, of 0.8 s each. */
TEST_F_TIMEOUT(busy, slow_drawing, TEST_LIMIT)
{
	if (!dut.free_outputs)
		SKIP(return, "needs outputs, which get a token");
	sim("set pixel-ns=%d", 800000000 / dut.width / dut.height);
	EXPECT_TRUE(waits_for(&self->audit, "#DS#DL#DS", true));
	EXPECT_EQ(self->disconnects, link_counter("disconnects"));
}

TEST_F_TIMEOUT(busy, pause_in_bulk, TEST_LIMIT)
{
	EXPECT_TRUE(waits_for(&self->audit, "#X32,", false));
}

TEST_F_TIMEOUT(busy, slow_drawing_in_bulk, TEST_LIMIT)
{
	sim("set pixel-ns=%d", 700000000 / dut.width / dut.height);
	EXPECT_TRUE(waits_for(&self->audit, "#DS", false));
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
	write_all(open_display(O_WRONLY | O_NONBLOCK), BYTES("#X255,#X255,#X255,"));
	sigaction(SIGUSR1, &(struct sigaction){ .sa_handler = interrupt }, NULL);

	for (size_t i = 0; i < ARRAY_SIZE(waits); i++) {
		pid_t child = spawn();
		int status = 0;

		if (!child)
			raise(waits[i].call() == EINTR ? SIGTERM : SIGHUP);
		await_blocked(child);
		kill(child, waits[i].signal);
		EXPECT_TRUE(ends_within(child, SIGNAL_WITHIN_MS, &status))
			TH_LOG("%s", waits[i].name);
		EXPECT_EQ(waits[i].signal == SIGKILL ? SIGKILL : SIGTERM, WTERMSIG(status))
			TH_LOG("%s", waits[i].name);
	}

	/* Nor does an unbind sit out the pause. */
	if (strcmp(dut.bus, "usb")) {
		long long start = now_us();

		unbind();
		EXPECT_LT(elapsed_ms(start), ERROR_WITHIN_MS);
		sim("power-cycle");
		rebind();
	}
}

TEST_HARNESS_MAIN
