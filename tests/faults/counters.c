// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each kind of trouble shows in its files in sysfs and in its tracepoint. That it moves no
 * other counter is for tests/link to show: here a stall of the host is trouble too.
 */
#include "faults.h"

#include <kselftest_harness.h>

static void send_command(void)
{
	ping();
}

static void send_picture(void)
{
	int fd = open_display(O_WRONLY);
	__u8 picture[4096];

	write_all(fd, picture, put_picture(picture, 64, 24, BYTES("pixels")) - picture);
	close(fd);
}

static void fill_buffer(void)
{
	int fd = open_display(O_WRONLY);
	char commands[2048];

	for (size_t i = 0; i < sizeof(commands); i += 4)
		memcpy(commands + i, "\033AS", 4);
	memcpy(commands, "#X9,", 4);
	write_all(fd, commands, sizeof(commands));
	close(fd);
}

static void send_strays(void)
{
	sim("emit 010203");
	catch_up();
}

static void pull_cable(void)
{
	sim("unplug");
	ping();
}

FIXTURE(counters) {
};

/* Under @noise, @cause goes on until the faults have hit what @traced shows. */
FIXTURE_VARIANT(counters) {
	void (*cause)(void);
	const char *noise, *counters[3], *traced, *state;
};

FIXTURE_VARIANT_ADD(counters, traffic) {
	send_command, NULL, { "tx_packets", "rx_packets", "requests" }, " ok: 1b 41 53 00",
};

FIXTURE_VARIANT_ADD(counters, damaged_packet) {
	send_command, "corrupt,in", { "naks", "retries" }, "edip_retry: edip0 C after nak", "noisy",
};

FIXTURE_VARIANT_ADD(counters, damaged_reply) {
	send_command, "corrupt,out", { "bad_replies" }, "edip_retry: edip0 R after garbled",
	"noisy",
};

FIXTURE_VARIANT_ADD(counters, lost_ack_in_picture) {
	send_picture, "drop,out", { "timeouts", "uncertain", "resyncs" },
	"edip_recovery: edip0 uncertain", "noisy",
};

FIXTURE_VARIANT_ADD(counters, full_buffer) {
	fill_buffer, NULL, { "buffer_full", "tx_bytes" }, " nak: ",
};

FIXTURE_VARIANT_ADD(counters, strays) {
	send_strays, NULL, { "stray_bytes", "rx_bytes" }, "DC2 len=1 ok: 53",
};

FIXTURE_VARIANT_ADD(counters, restart) {
	restart_display, NULL, { "resets" }, "edip_recovery: edip0 reset",
};

FIXTURE_VARIANT_ADD(counters, outage) {
	pull_cable, NULL, { "disconnects" }, "edip_recovery: edip0 disconnect", "offline",
};

FIXTURE_SETUP(counters)
{
	if (!dut.model->packet)
		SKIP(return, "needs packets");
	start_afresh(false);
	trace_start();
	/* For all of a picture. */
	store(TRACING, "buffer_size_kb", 64);
}

FIXTURE_TEARDOWN(counters)
{
	sim("clear faults");
	sim("plug");
}

static bool have_moved(const char *const counters[3], const long long *before)
{
	for (int i = 0; i < 3 && counters[i]; i++)
		if (link_counter(counters[i]) <= before[i])
			return false;
	return true;
}

TEST_F_TIMEOUT(counters, move, TEST_LIMIT)
{
	long long before[3], resets = link_counter("resets");

	for (int i = 0; i < 3 && variant->counters[i]; i++)
		before[i] = link_counter(variant->counters[i]);
	trace_mark();

	if (variant->noise) {
		sim("fault 40 1 %s", variant->noise);
		eventually((variant->cause(), have_moved(variant->counters, before) &&
			    strstr(trace_since_mark(), variant->traced)));
	} else {
		variant->cause();
	}

	EXPECT_TRUE(have_moved(variant->counters, before));
	EXPECT_NE(NULL, strstr(trace_since_mark(), variant->traced))
		comment(trace_since_mark());
	EXPECT_TRUE(!variant->state || link_is(variant->state));
	EXPECT_EQ(resets + (variant->cause == restart_display), link_counter("resets"));
}

TEST_HARNESS_MAIN
