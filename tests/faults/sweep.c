// SPDX-License-Identifier: GPL-2.0-only
/*
 * One fault at every position of each kind of exchange, on a clean link and on
 * one that the driver knows to be noisy, and a reset after every packet.
 *
 * STRIDE=N tries only every Nth case.
 */
#include "faults.h"

#include <kselftest_harness.h>

#define BRIGHTNESS	37
#define MAX_BYTES	2048
#define FAILURES_SHOWN	3
#define FIRST_ANSWERS	4

/* ACK is 0x06, NAK 0x15, DC1 0x11, DC2 0x12 and ESC 0x1b. */
#define ACK_TO_NAK	"corrupt 19"
#define EXTRA_NAK	"insert 21"

static const char *const corruptions[] = {
	"corrupt 3", "corrupt 1", "corrupt 128", "corrupt 23", "corrupt 10",
};

static const char *const intrusions[] = {
	EXTRA_NAK, "insert 6", "insert 17", "delay 30", "delay 300",
};

struct sweep {
	const struct exchange *exchange;
	struct audit audit;
	__u32 *frame;
	int fb;
	bool noisy, resetting;
	unsigned int seed;
	long stride, offered, tried, missed, undetectable, failed;
};

struct exchange {
	void (*perform)(struct sweep *sweep);
	/* Looks at the outcome once the link is back. */
	bool (*is_shown)(struct sweep *sweep);
	/* What a NAK that noise has made may do on a clean link, where bulk data has no echo. */
	enum flaw forgeable;
};

static void send_command(struct sweep *sweep)
{
	struct writer *writer = sweep->audit.writers;

	add_invert(writer);
	add_numbered(writer);
	send_batch(writer);
}

/* A full packet without an output, one with, and a short one. */
static void send_full_packets(struct sweep *sweep)
{
	struct writer *writer = sweep->audit.writers;

	while (writer->length <= dut.model->packet)
		add_numbered(writer);
	add_invert(writer);
	while (writer->length < 2 * dut.model->packet)
		add_numbered(writer);
	send_batch(writer);
}

static void send_picture(struct sweep *sweep)
{
	add_trap(sweep->audit.writers, sweep->seed);
	send_command(sweep);
}

/* A writer that is told of an error or a restart draws again. */
static bool picture_is_shown(struct sweep *sweep)
{
	struct writer *writer = &sweep->audit.writers[1];

	if (sweep->audit.writers[0].error || sweep->resetting) {
		catch_up();
		add_trap(writer, sweep->seed);
		if (send_batch(writer))
			return false;
	}
	return trap_is_shown(sweep->seed);
}

static void send_frame(struct sweep *sweep)
{
	int size = dut.model->depth == 1 ? 32 : 16;

	fill_noise(sweep->frame, (struct box){ 16, 8, size, size }, sweep->seed);
	write_fbdev(sweep->fb, sweep->frame);
	shows(sweep->frame);
}

static bool frame_is_shown(struct sweep *sweep)
{
	return shows(sweep->frame);
}

/* A touch at 17,17 spells an empty packet, and key 6 an ACK. */
static void fetch_events(struct sweep *sweep)
{
	int key = 1 + sweep->seed % 200;

	if (dut.model->depth == 1)
		sim("emit 1b48030111111b4101061b4101%02x1b4803001111", key);
	else
		sim("emit 1b480501110011001b4d01061b4101%02x1b48050011001100", key);
	if (!ready(sweep->audit.reader, POLLIN, PATIENCE_MS))
		add_line(&sweep->audit.findings, "the events do not come by themselves");
}

static void query(struct sweep *sweep)
{
	int expected = set_queried_input(sweep->seed), got = try_query();

	if (got != expected && !(sweep->resetting && (got == -ECONNRESET || got == -ETIMEDOUT)))
		add_line(&sweep->audit.findings, "the reading is %d, not %d", got, expected);
}

static void await_heartbeat(struct sweep *sweep)
{
	long long bytes = sim_get("bytes-in");

	if (!eventually((usleep(30000), sim_get("bytes-in") != bytes)))
		add_line(&sweep->audit.findings, "there is no heartbeat");
}

static bool state_is_back(void)
{
	return sim_get("backlight") == BRIGHTNESS && sim_get("touch-areas") == 1;
}

/* A restart is the quick way to have the driver forget a fault. */
static void prepare_link(struct sweep *sweep)
{
	if (sweep->noisy && link_is("online")) {
		sim("inject out 1 corrupt 128");
		audit_skip(&sweep->audit);
	} else if (!sweep->noisy && !link_is("online")) {
		restart_display();
		audit_skip(&sweep->audit);
		if (sweep->frame)
			shows(sweep->frame);
	}
	await_silence();
	sweep->seed++;
	trace_mark();
}

static enum flaw conclude(struct sweep *sweep, long long resets)
{
	struct audit *audit = &sweep->audit;
	enum flaw flaws = audit->findings.length ? FLAW_REPLY : 0;

	/* The fault may be meant for the requests that follow. */
	if (sim_get("faults-pending") && (catch_up(), sim_get("faults-pending"))) {
		sweep->missed++;
		sim("clear faults");
	}
	if (sweep->resetting) {
		resets += sim_get("resets");
		eventually((catch_up(), link_counter("resets") >= resets));
	}
	if (sweep->resetting && !eventually(state_is_back())) {
		add_line(&audit->findings, "brightness or touch area are not as they were");
		flaws |= FLAW_STATE;
	}
	if (sweep->exchange->is_shown && !sweep->exchange->is_shown(sweep)) {
		add_line(&audit->findings, "the picture is wrong");
		flaws |= FLAW_PIXELS;
	}
	flaws |= audit_check(audit);
	if (audit->finger_down) {
		add_line(&audit->findings, "the finger is stuck down");
		flaws |= FLAW_INPUT;
	}
	return flaws;
}

/*
 * Noise can make a NAK. And after a changed count, or a lost or extra byte, some
 * other byte is taken for the sum, which is right once in 256 times.
 */
static enum flaw undetectable_harm(const struct sweep *sweep, const char *fault)
{
	enum flaw harm = FLAW_RECORDS | FLAW_INPUT | FLAW_REPLY;

	if (strstr(fault, " in "))
		return FLAW_COMMANDS | FLAW_PIXELS | FLAW_FOREIGN | harm;
	if (!sweep->noisy && (strstr(fault, ACK_TO_NAK) || strstr(fault, EXTRA_NAK)))
		harm |= sweep->exchange->forgeable;
	return harm;
}

static void try_fault(struct sweep *sweep, const char *fault)
{
	enum flaw flaws, excusable = 0;
	long long undetected, resets = 0;

	if (sweep->offered++ % sweep->stride || sweep->failed >= FAILURES_SHOWN)
		return;

	prepare_link(sweep);
	undetected = sim_get("undetected");
	if (sweep->resetting)
		resets = link_counter("resets") - sim_get("resets");
	sim("%s", fault);
	sweep->exchange->perform(sweep);
	flaws = conclude(sweep, resets);
	sweep->tried++;
	if (!flaws)
		return;

	if (sim_get("undetected") > undetected)
		excusable = undetectable_harm(sweep, fault);
	if (flaws & ~excusable) {
		printf("# after '%s':\n", fault);
		comment(sweep->audit.findings.text);
		comment(trace_since_mark());
		sweep->failed++;
	} else {
		printf("# undetectable: '%s': %.*s\n", fault,
		       (int)strcspn(sweep->audit.findings.text, ";\n"), sweep->audit.findings.text);
		sweep->undetectable++;
	}
	restart_display();
	audit_skip(&sweep->audit);
}

/* The exchange without a fault. */
struct shape {
	int in, out, packets;
	/* Toward the display: a start byte, a count, the first and last of the payload, a sum. */
	bool framing[MAX_BYTES];
};

static void measure_once(struct sweep *sweep, struct shape *shape)
{
	long long out;
	char *trace;

	prepare_link(sweep);
	out = sim_get("bytes-out");
	sweep->exchange->perform(sweep);
	await_silence();
	*shape = (struct shape){ .out = sim_get("bytes-out") - out };

	for (trace = trace_since_mark(); (trace = strstr(trace, " len=")); trace++) {
		int size = atoi(trace + strlen(" len=")) + 3;

		if (shape->in + size > MAX_BYTES)
			die("the exchange is longer than %d bytes", MAX_BYTES);
		for (int i = 0; i < size; i++)
			shape->framing[shape->in++] = i < 3 || i >= size - 2;
		shape->packets++;
	}
	if (conclude(sweep, 0) || !shape->in || !shape->out)
		die("the exchange fails without a fault: %s", sweep->audit.findings.text);
}

static int by_length(const void *a, const void *b)
{
	return ((const struct shape *)a)->in - ((const struct shape *)b)->in;
}

/* The median, since a heartbeat or a retry adds to an exchange and a stall cuts it short. */
static void measure(struct sweep *sweep, struct shape *shape)
{
	struct shape shapes[3];

	for (size_t i = 0; i < ARRAY_SIZE(shapes); i++)
		measure_once(sweep, &shapes[i]);
	qsort(shapes, ARRAY_SIZE(shapes), sizeof(*shapes), by_length);
	*shape = shapes[1];
}

static void try_at(struct sweep *sweep, const char *direction, int position, const char *fault)
{
	try_fault(sweep, text("inject %s %d %s", direction, position + 1, fault));
}

/* Most masks only spoil the sum, so they take turns. */
static void lose_and_corrupt(struct sweep *sweep, const char *direction, int position, bool framing)
{
	try_at(sweep, direction, position, "drop");
	try_at(sweep, direction, position, corruptions[position % ARRAY_SIZE(corruptions)]);
	if (!strcmp(direction, "out"))
		try_at(sweep, direction, position, ACK_TO_NAK);
}

/* The ACKs of the data packets come first. */
static void forge_nak(struct sweep *sweep, const char *direction, int position, bool framing)
{
	if (!strcmp(direction, "out") && position < FIRST_ANSWERS)
		try_at(sweep, direction, position, ACK_TO_NAK);
}

/* Every fault where a byte has a meaning for the link; in the payload, one now and then. */
static void try_the_rest(struct sweep *sweep, const char *direction, int position, bool framing)
{
	for (size_t i = 0; i < ARRAY_SIZE(corruptions); i++)
		if (framing && i != position % ARRAY_SIZE(corruptions))
			try_at(sweep, direction, position, corruptions[i]);
	if (framing && strcmp(direction, "out"))
		try_at(sweep, direction, position, ACK_TO_NAK);
	for (size_t i = 0; i < ARRAY_SIZE(intrusions); i++)
		if (framing || 4 * i == position % (4 * ARRAY_SIZE(intrusions)))
			try_at(sweep, direction, position, intrusions[i]);
}

static void summarise(const struct sweep *sweep, const struct shape *shape)
{
	printf("# %d packets, %d bytes in, %d out: tried %ld of %ld cases, %ld past the end; "
	       "%ld write errors, %ld undetectable, %ld failed\n",
	       shape->packets, shape->in, shape->out, sweep->tried, sweep->offered, sweep->missed,
	       sweep->audit.errors, sweep->undetectable, sweep->failed);
}

/* Returns whether all went well, and nearly every fault came about. */
static bool sweep_bytes(struct sweep *sweep, bool noisy,
			void (*try_position)(struct sweep *sweep, const char *direction,
					     int position, bool framing))
{
	struct shape shape;

	sweep->noisy = noisy;
	measure(sweep, &shape);
	for (int i = 0; i < shape.out; i++)
		try_position(sweep, "out", i, true);
	for (int i = 0; i < shape.in; i++)
		try_position(sweep, "in", i, shape.framing[i]);
	summarise(sweep, &shape);
	return !sweep->failed && sweep->missed <= (sweep->tried + 2) / 4;
}

FIXTURE(sweep) {
	struct sweep sweep;
};

FIXTURE_VARIANT(sweep) {
	struct exchange exchange;
};

FIXTURE_VARIANT_ADD(sweep, command) {
	{ send_command },
};

FIXTURE_VARIANT_ADD(sweep, full_packets) {
	{ send_full_packets, .forgeable = FLAW_RAN_TWICE },
};

FIXTURE_VARIANT_ADD(sweep, picture) {
	{ send_picture, picture_is_shown },
};

FIXTURE_VARIANT_ADD(sweep, frame) {
	{ send_frame, frame_is_shown },
};

FIXTURE_VARIANT_ADD(sweep, events) {
	{ fetch_events },
};

FIXTURE_VARIANT_ADD(sweep, query) {
	{ query },
};

FIXTURE_VARIANT_ADD(sweep, heartbeat) {
	{ await_heartbeat },
};

FIXTURE_SETUP(sweep)
{
	struct sweep *sweep = &self->sweep;
	bool frames = variant->exchange.perform == send_frame;

	if (variant->exchange.perform == query && !dut.model->inputs)
		SKIP(return, "the driver has nothing to ask this model");

	start_afresh(frames);
	sim("set boot-ms=100");
	store(dut.backlight, "brightness", BRIGHTNESS);
	trace_start();

	*sweep = (struct sweep){ .exchange = &variant->exchange, .stride = knob("STRIDE", 1) };
	if (frames) {
		sweep->frame = new_picture(BLACK);
		sweep->fb = open_shown_fbdev();
	}
	audit_open(&sweep->audit);
	sweep->audit.strict_text = !frames;
}

FIXTURE_TEARDOWN(sweep)
{
}

TEST_F_TIMEOUT(sweep, clean_link, LONG_TEST_LIMIT)
{
	EXPECT_TRUE(sweep_bytes(&self->sweep, false, lose_and_corrupt));
}

TEST_F_TIMEOUT(sweep, noisy_link, LONG_TEST_LIMIT)
{
	EXPECT_TRUE(sweep_bytes(&self->sweep, true, lose_and_corrupt));
}

/* These few cases are always tried, since only they can make a packet run twice. */
TEST_F_TIMEOUT(sweep, ack_becomes_nak, LONG_TEST_LIMIT)
{
	self->sweep.stride = 1;
	EXPECT_TRUE(sweep_bytes(&self->sweep, false, forge_nak));
}

TEST_F_TIMEOUT(sweep, clean_link_more, LONG_TEST_LIMIT)
{
	EXPECT_TRUE(sweep_bytes(&self->sweep, false, try_the_rest));
}

TEST_F_TIMEOUT(sweep, noisy_link_more, LONG_TEST_LIMIT)
{
	EXPECT_TRUE(sweep_bytes(&self->sweep, true, try_the_rest));
}

/* Between packets, and in the middle of them. */
TEST_F_TIMEOUT(sweep, reset, LONG_TEST_LIMIT)
{
	struct sweep *sweep = &self->sweep;
	struct shape shape;

	measure(sweep, &shape);
	sweep->resetting = true;
	sweep->stride = MIN(sweep->stride, shape.packets) / 2 + 1;
	for (int i = 1; i <= shape.packets; i++)
		try_fault(sweep, text("reset-after packets %d", i));
	sweep->stride = knob("STRIDE", 1);
	for (int i = 0; i < shape.in; i++)
		if (shape.framing[i])
			try_fault(sweep, text("reset-after bytes %d", i + 1));
	summarise(sweep, &shape);

	EXPECT_EQ(0, sweep->failed);
	EXPECT_LT(0, sweep->audit.restarts);
}

TEST_HARNESS_MAIN
