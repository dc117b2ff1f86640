// SPDX-License-Identifier: GPL-2.0-only
/* Two things that come at the same moment. */
#include "faults.h"

#include <kselftest_harness.h>

#define STALL_MS	200
/* Answers to try, from the start of a picture. */
#define FIRST_ANSWERS	10

static pid_t ask_for_buffers(void)
{
	pid_t child = spawn();

	if (!child)
		_exit(ioctl(open_display(O_RDONLY), EDIP_IOC_BUFFERS, &(struct edip_buffers){ }));
	return child;
}

/* Keeps the driver busy for a moment, so that what follows waits for one turn. */
static void stall_driver(void)
{
	sim("inject out 1 delay %d", STALL_MS);
	ask_for_buffers();
	sim_reaches("faults-pending", 0);
}

FIXTURE(overlap) {
};

FIXTURE_SETUP(overlap)
{
	if (!dut.model->packet)
		SKIP(return, "needs packets");
	start_afresh(true);
}

FIXTURE_TEARDOWN(overlap)
{
}

TEST_F_TIMEOUT(overlap, owner_leaves_while_a_frame_waits, TEST_LIMIT)
{
	__u32 *frame = new_picture(BLACK);
	int fb = open_shown_fbdev(), owner;
	char *printed;

	write_fbdev(fb, frame);
	ASSERT_TRUE(shows(frame));
	owner = open_display(O_WRONLY | O_EXCL);
	write_all(owner, BYTES("\033AS\0"));
	fill_noise(frame, (struct box){ 0, 0, 64, 32 }, 1);
	write_fbdev(fb, frame);
	simctl_settle(500);

	ledger_start();
	ASSERT_EQ(0, close(owner));
	EXPECT_TRUE(shows(frame));
	printed = ledger("text ");
	EXPECT_EQ(count_of(printed, "text 0d"), count_of(printed, "text "));
}

/* The driver's first echo completes the picture, and its rest must be harmless. */
TEST_F_TIMEOUT(overlap, owner_leaves_just_before_the_end_of_a_picture, TEST_LIMIT)
{
	__u8 picture[256];
	size_t length = put_picture(picture, 16, 4, BYTES("\1")) - picture;

	for (int missing = 1; missing < 8; missing++) {
		int owner = open_display(O_WRONLY | O_EXCL);

		write_all(owner, picture, length - missing);
		ASSERT_EQ(0, close(owner));
		catch_up();
		EXPECT_EQ(0, sim_get("violations"));
	}
}

/* Whichever wins, the driver must report what the display has. */
TEST_F_TIMEOUT(overlap, raw_command_meets_the_same_setting, TEST_LIMIT)
{
	int writer = open_display(O_WRONLY);
	pid_t setter;

	write_all(writer, BYTES("#YH1,"));
	ASSERT_EQ(0, fsync(writer));
	for (int level = 10; level < 18; level++)
		store(dut.backlight, "brightness", level);

	stall_driver();
	setter = spawn();
	if (!setter)
		_exit(try_store(dut.backlight, "brightness", "30"));
	await_blocked(setter);
	write_all(writer, BYTES("#YH70,"));
	ASSERT_EQ(0, fsync(writer));
	ASSERT_TRUE(succeeded(setter));
	EXPECT_EQ(sim_get("backlight"), read_number(dut.backlight, "actual_brightness"));
}

TEST_F_TIMEOUT(overlap, text_behind_a_command_is_shown, TEST_LIMIT)
{
	int writer = open_display(O_WRONLY);

	simctl_settle(200);
	ASSERT_EQ(0, sim_get("terminal"));
	stall_driver();
	write_all(writer, BYTES("#DL"));
	write_all(writer, BYTES("Hello"));
	ASSERT_EQ(0, fsync(writer));
	EXPECT_EQ(1, sim_get("terminal"));
}

TEST_F_TIMEOUT(overlap, ack_becomes_nak_with_the_buffer_full, TEST_LIMIT)
{
	struct audit audit;

	sim("set receive-buffer=%d", dut.model->packet);
	audit_open(&audit);
	for (int position = 1; position <= FIRST_ANSWERS; position++) {
		restart_display();
		simctl_settle(50);
		audit_skip(&audit);

		sim("macro 1b5803");
		sim("inject out %d corrupt 19", position);
		add_trap(audit.writers, position);
		send_batch(audit.writers);
		EXPECT_EQ(0, audit_check(&audit) & FLAW_FOREIGN)
			TH_LOG("answer %d: %s", position, audit.findings.text);
		sim("clear faults");
	}
}

TEST_F_TIMEOUT(overlap, pictures_wait_for_room, TEST_LIMIT)
{
	__u32 *frame = new_picture(BLACK);
	struct audit audit;

	sim("set receive-buffer=%d", dut.model->packet);
	fill_noise(frame, (struct box){ 0, 0, 64, 64 }, 1);
	sim("macro 1b5805");
	write_fbdev(open_shown_fbdev(), frame);
	EXPECT_TRUE(shows(frame));

	audit_open(&audit);
	sim("macro 1b5805");
	add_trap(audit.writers, 1);
	EXPECT_EQ(0, send_batch(audit.writers));
	EXPECT_TRUE(trap_is_shown(1));
}

/* The requests of a long silence are answered one by one, with a second silence among them. */
TEST_F_TIMEOUT(overlap, late_answers_trickle_in, TEST_LIMIT)
{
	int answer_size = dut.firmware < 15 ? 6 : 7;
	struct audit audit;

	audit_open(&audit);
	for (int silent = 3; silent < 6; silent++) {
		restart_display();
		simctl_settle(50);
		audit_skip(&audit);

		/* Any shorter, and too few requests pile up to mislead the driver. */
		sim("inject out 1 delay 1100");
		for (int i = 0; i < 8; i++)
			sim("inject out %d delay %d", 2 + i * answer_size, i == silent ? 300 : 25);
		add_invert(audit.writers);
		add_numbered(audit.writers);
		start_batch(audit.writers);
		sim_tap(7, 8);
		EXPECT_EQ(0, finish_batch(audit.writers));
		EXPECT_EQ(0, audit_check(&audit))
			TH_LOG("answer %d: %s", silent, audit.findings.text);
		sim("clear faults");
	}
}

/* Old firmware's replies are short enough to cut the token behind a record in two. */
TEST_F_TIMEOUT(overlap, fetch_is_lost_after_the_end_of_a_token, TEST_LIMIT)
{
	const int data_packet = 20, request = 4;
	struct audit audit;

	audit_open(&audit);
	for (int i = 2; i < 6; i++) {
		restart_display();
		simctl_settle(50);
		audit_skip(&audit);

		sim("inject in %d drop", data_packet + i * request + 1);
		add_echo(audit.writers);
		EXPECT_EQ(0, send_batch(audit.writers));
		EXPECT_EQ(0, audit_check(&audit))
			TH_LOG("request %d: %s", i, audit.findings.text);
		sim("clear faults");
	}
}

/* The restart takes the ACK and the token with it, as if the packet had been lost. */
TEST_F_TIMEOUT(overlap, restart_follows_a_command_at_once, TEST_LIMIT)
{
	long long resets = link_counter("resets");
	struct audit audit;

	simctl_settle(300);
	audit_open(&audit);
	sim("reset-after bytes 15");
	add_numbered(audit.writers);
	send_batch(audit.writers);
	ASSERT_TRUE(eventually(link_counter("resets") > resets));
	EXPECT_EQ(0, audit_check(&audit))
		TH_LOG("%s", audit.findings.text);
}

/* An ACK that is read late says nothing of the time since it was sent. */
TEST_F_TIMEOUT(overlap, restart_hides_behind_a_late_ack, TEST_LIMIT)
{
	struct audit audit;

	simctl_settle(300);
	audit_open(&audit);
	sim("set boot-ms=60");
	sim("set answer-us=150000");
	sim("reset-after data-packets 1");
	add_trap(audit.writers, 1);
	EXPECT_NE(0, send_batch(audit.writers));
	sim("set answer-us=0");
	EXPECT_EQ(0, audit_check(&audit) & FLAW_FOREIGN)
		TH_LOG("%s", audit.findings.text);
}

/* Only the one answer is late. A packet of pixels may get through, but no more. */
TEST_F_TIMEOUT(overlap, restart_hides_behind_any_late_answer, TEST_LIMIT)
{
	/* The room, the check, the first part and the room again. */
	static const int answer_starts[] = { 1, 7, 14, 15 };

	sim("set boot-ms=60");
	for (size_t i = 0; i < ARRAY_SIZE(answer_starts); i++) {
		restart_display();
		simctl_settle(200);
		ledger_start();

		sim("inject out %d delay 150", answer_starts[i]);
		sim("reset-after packets %zu", i + 1);
		close(start_long_picture(0, true));
		EXPECT_GE(dut.model->packet / 5, count_of(ledger("cmd YW 4 2"), "\n"))
			TH_LOG("answer %zu", i + 1);
		sim("clear faults");
	}
}

/* Each try at a check gets one answer, and then none. */
TEST_F_TIMEOUT(overlap, a_display_that_often_misses_a_request_stays_online, TEST_LIMIT)
{
	long long disconnects = link_counter("disconnects");

	simctl_settle(50);
	sim("inject out 1 drop");
	for (int i = 0; i < 7; i++)
		sim("inject out %d drop", 9 + 8 * i);
	EXPECT_EQ(0, ping());
	EXPECT_EQ(disconnects, link_counter("disconnects"));
}

TEST_F_TIMEOUT(overlap, ioctl_meets_a_pause, TEST_LIMIT)
{
	int writer = open_display(O_WRONLY | O_NONBLOCK), status;
	pid_t asker;

	sim("set answer=after-drawing");
	simctl_settle(200);
	asker = spawn();
	if (!asker) {
		write_all(writer, BYTES("#X255,#X255,"));
		usleep(20000);
		_exit(ioctl(writer, EDIP_IOC_BUFFERS, &(struct edip_buffers){ }));
	}
	usleep(500000);
	kill(asker, SIGKILL);
	EXPECT_TRUE(ends_within(asker, PATIENCE_MS, &status));
}

/* Slower than the probe waits at boot. */
TEST_F_TIMEOUT(overlap, probe_meets_a_slow_display, TEST_LIMIT)
{
	if (!strcmp(dut.bus, "usb"))
		SKIP(return, "attach waits as long as it takes");
	unbind();
	sim("set answer-us=35000");
	set_bound(device_path(), true);
	EXPECT_TRUE(eventually(!access(dut.node, F_OK)));
	sim("set answer-us=0");
}

TEST_HARNESS_MAIN
