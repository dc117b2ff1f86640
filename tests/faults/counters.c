// SPDX-License-Identifier: GPL-2.0-only
/* Each kind of trouble moves the counters and tracepoints that are documented for it. */
#include "faults.h"

#include <kselftest_harness.h>

static const char *const troubles[] = {
	"naks", "buffer_full", "timeouts", "bad_replies", "retries", "uncertain", "resyncs",
	"resets", "disconnects", "stray_bytes",
};

static void do_ping(void)
{
	ping();
}

static void damage_packet(void)
{
	sim("inject in 4 corrupt 1");
	ping();
}

static void lose_ack(void)
{
	sim("inject out 1 drop");
	ping();
}

static void damage_reply(void)
{
	sim("inject out 5 corrupt 1");
	ping();
}

/* Once it is under way, since a check for a restart may come before its first packet. */
static void lose_ack_in_picture(void)
{
	long long payload = sim_get("payload-in");
	int fd = open_display(O_WRONLY);
	__u8 picture[16384];

	write_all(fd, picture, put_picture(picture, 120, 60, BYTES("pixels")) - picture);
	eventually(sim_get("payload-in") > payload + 200);
	sim("inject out 1 drop");
	close(fd);
}

static void fill_buffer(void)
{
	struct writer writer = { .fd = open_display(O_WRONLY) };

	write_all(writer.fd, BYTES("#X15,"));
	while (writer.length < 1000)
		add_numbered(&writer);
	send_batch(&writer);
}

static void send_strays(void)
{
	sim("emit 010203");
}

static void pull_cable(void)
{
	sim("unplug");
	ping();
	sim("plug");
}

FIXTURE(counters) {
};

/* Counters that are in neither list must stand still. */
struct trouble {
	void (*cause)(void);
	const char *must_move, *may_move, *traced, *state;
};

FIXTURE_VARIANT(counters) {
	struct trouble trouble;
};

FIXTURE_VARIANT_ADD(counters, no_fault) {
	{ do_ping, "", "", "DC1 len=12 ok: 1b 41 53 00", "online" },
};

FIXTURE_VARIANT_ADD(counters, damaged_packet) {
	{ damage_packet, "naks retries", "", "edip_retry: edip0 C after nak", "noisy" },
};

FIXTURE_VARIANT_ADD(counters, lost_ack) {
	{ lose_ack, "timeouts", "retries", "DC1 len=12 timeout", "noisy" },
};

FIXTURE_VARIANT_ADD(counters, damaged_reply) {
	{ damage_reply, "bad_replies retries", "", "edip_retry: edip0 R after garbled", "noisy" },
};

FIXTURE_VARIANT_ADD(counters, lost_ack_in_picture) {
	{ lose_ack_in_picture, "timeouts uncertain resyncs", "retries",
	  "edip_recovery: edip0 uncertain", "noisy" },
};

FIXTURE_VARIANT_ADD(counters, full_buffer) {
	{ fill_buffer, "buffer_full", "retries", " nak: ", "online" },
};

FIXTURE_VARIANT_ADD(counters, strays) {
	{ send_strays, "stray_bytes", "", "DC2 len=1 ok: 53", "online" },
};

FIXTURE_VARIANT_ADD(counters, restart) {
	{ restart_display, "resets", "timeouts retries", "edip_recovery: edip0 reset", "online" },
};

FIXTURE_VARIANT_ADD(counters, outage) {
	{ pull_cable, "disconnects", "timeouts retries resyncs",
	  "edip_recovery: edip0 disconnect" },
};

FIXTURE_SETUP(counters)
{
	if (!dut.sbuf)
		SKIP(return, "polls would take the faults");
	start_afresh(false);
	trace_start();
	/* For all of a long picture. */
	store(TRACING, "buffer_size_kb", 64);
}

FIXTURE_TEARDOWN(counters)
{
}

/* Returns what is not as documented, or "". */
static char *try_cause(const struct trouble *trouble)
{
	long long before[ARRAY_SIZE(troubles)];
	char *wrong = text("%s", "");

	await_silence();
	for (size_t i = 0; i < ARRAY_SIZE(troubles); i++)
		before[i] = link_counter(troubles[i]);
	trace_mark();
	trouble->cause();
	catch_up();

	for (size_t i = 0; i < ARRAY_SIZE(troubles); i++) {
		bool moved = link_counter(troubles[i]) > before[i];

		if (!strstr(trouble->may_move, troubles[i]) &&
		    moved != !!strstr(trouble->must_move, troubles[i]))
			wrong = text("%s %s", wrong, troubles[i]);
	}
	if (!strstr(trace_since_mark(), trouble->traced))
		wrong = text("%s trace", wrong);
	if (trouble->state && !link_is(trouble->state))
		wrong = text("%s state", wrong);
	return wrong;
}

TEST_F_TIMEOUT(counters, move, TEST_LIMIT)
{
	char *wrong = try_cause(&variant->trouble);

	/* A stall of the host is a fault too, and a late request may take the injected one. */
	for (int tries = 1; *wrong && tries < 5; tries++) {
		printf("# tried again because of%s\n", wrong);
		restart_display();
		wrong = try_cause(&variant->trouble);
	}
	EXPECT_STREQ("", wrong)
		comment(trace_since_mark());
}

FIXTURE(damage) {
};

FIXTURE_SETUP(damage)
{
	start_afresh(false);
}

FIXTURE_TEARDOWN(damage)
{
}

TEST_F_TIMEOUT(damage, of_short_packets_does_not_add_up, TEST_LIMIT)
{
	long long disconnects = link_counter("disconnects"), naks = link_counter("naks");

	/* More than the driver puts up with in a row. */
	for (int i = 0; i < 80; i++) {
		sim("inject in 6 corrupt 1");
		EXPECT_EQ(0, ping());
		await_silence();
	}
	EXPECT_LT(naks + 50, link_counter("naks"));
	EXPECT_EQ(disconnects, link_counter("disconnects"));
}

static bool agree(const long long *offsets, long long *now)
{
	static const char *const names[][2] = {
		{ "tx_packets", "data-packets" }, { "tx_bytes", "payload-in" },
		{ "requests", "requests" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		now[i] = link_counter(names[i][0]) - sim_get(names[i][1]);
	return !memcmp(offsets, now, ARRAY_SIZE(names) * sizeof(*now));
}

static bool one_record_is_counted(void)
{
	long long packets = link_counter("rx_packets"), bytes = link_counter("rx_bytes");

	sim("emit 1b410107");
	return eventually(link_counter("rx_bytes") >= bytes + 4) &&
	       link_counter("rx_bytes") == bytes + 4 && link_counter("rx_packets") == packets + 1;
}

TEST(traffic_is_what_the_display_counts)
{
	long long offsets[3] = { }, now[3];

	start_afresh(false);
	/* Long enough for a packet that only one side has counted to end. */
	do {
		memcpy(now, offsets, sizeof(now));
		usleep(400000);
	} while (!agree(now, offsets));

	/* The driver may still be asking questions after the restart. */
	EXPECT_TRUE(eventually(one_record_is_counted()));
	EXPECT_TRUE(eventually(agree(offsets, now)));
}

TEST_HARNESS_MAIN
