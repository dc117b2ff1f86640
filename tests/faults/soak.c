// SPDX-License-Identifier: GPL-2.0-only
/*
 * Two writers, all kinds of events, readings, raw pictures and frames at once,
 * under random faults, in rounds that are each checked against the ledger. This
 * is for the real pump, buses and functions; tests/link is for the engine.
 *
 * OPERATIONS=N is the number of commands and events, and SEED=N chooses them
 * and the faults.
 */
#include "faults.h"

#include <kselftest_harness.h>

#define ROUNDS_PER_FRAME	8
#define ROUNDS_PER_SCREENSHOT	(4 * ROUNDS_PER_FRAME)
#define FAILURES_SHOWN		3
#define FAULTS_PER_MILLE	2

/* OUT4, which the pixels of a trap would invert. */
#define GPIO_OUTPUT		BIT(3)

struct soak {
	struct audit audit;
	unsigned int random;
	__u32 *frame;
	int fb, edges, output;
	long rounds, others, edge_count;
	/* The emulator's count after the last round, and at the last screenshot. */
	long long undetected, undetected_on_glass;
	long excused, failed;
};

static int below(struct soak *soak, int limit)
{
	return rand_r(&soak->random) % limit;
}

/* Together less than the send buffer holds, so that the display loses none. */
static void start_events(struct soak *soak)
{
	sim("burst touch %d %d", 2 * (3 + below(soak, 3)), below(soak, 8000));
	sim("burst key %d %d", 4 + below(soak, 5), below(soak, 8000));
	sim("burst inputs %d %d", 4 + below(soak, 8), below(soak, 8000));
}

static void compose(struct soak *soak, struct writer *writer)
{
	for (int i = 20 + below(soak, 40); i; i--) {
		int choice = below(soak, 32);

		if (choice < 8)
			add_invert(writer);
		else if (choice == 8 && !writer->index)
			add_echo(writer);
		else if (choice == 9 && !writer->index)
			add_question(writer);
		else
			add_numbered(writer);
	}
}

/* A raw picture spoils the frame, so one is drawn only in the round before a new frame. */
static void draw(struct soak *soak)
{
	int size = 8 + below(soak, 16);
	struct box box = {
		below(soak, dut.width - size), below(soak, dut.height - size), size, size,
	};

	if (soak->rounds % ROUNDS_PER_SCREENSHOT == ROUNDS_PER_FRAME - 1)
		add_trap(soak->audit.writers, soak->random);
	if (soak->rounds % ROUNDS_PER_FRAME)
		return;

	/* Wipes older noise, to keep a full repaint short. */
	if (soak->rounds % ROUNDS_PER_SCREENSHOT == ROUNDS_PER_FRAME) {
		free(soak->frame);
		soak->frame = test_card(soak->random);
	}
	fill_noise(soak->frame, box, soak->random);
	write_fbdev(soak->fb, soak->frame);
	soak->others++;
}

/* The driver's own commands and questions, among the writers'. */
static enum flaw use_functions(struct soak *soak)
{
	int level = below(soak, 2), brightness = 1 + below(soak, 100);
	int expected = set_queried_input(soak->rounds), got = try_query();
	struct lines *findings = &soak->audit.findings;
	enum flaw flaws = 0;

	if (got >= 0 && got != expected) {
		add_line(findings, "the reading is %d, not %d", got, expected);
		flaws |= FLAW_REPLY;
	}
	soak->audit.errors += got < 0;

	set_lines(soak->output, 1, level);
	try_store(dut.backlight, "brightness", text("%d", brightness));
	if (!eventually(!!(sim_get("outputs") & GPIO_OUTPUT) == level &&
			sim_get("backlight") == brightness)) {
		add_line(findings, "an output or the brightness is not as it was set");
		flaws |= FLAW_STATE;
	}
	soak->others += 3;
	return flaws;
}

static bool edges_have_come(struct soak *soak)
{
	struct gpio_v2_line_event events[32];

	while (ready(soak->edges, POLLIN, 0))
		soak->edge_count += read(soak->edges, events, sizeof(events)) / sizeof(*events);
	return soak->edge_count >= soak->audit.input_changes;
}

static enum flaw check_edges(struct soak *soak)
{
	eventually(edges_have_come(soak));
	if (soak->edge_count == soak->audit.input_changes)
		return 0;
	add_line(&soak->audit.findings, "%ld edges of %ld", soak->edge_count,
		 soak->audit.input_changes);
	return FLAW_INPUT;
}

static enum flaw play_round(struct soak *soak)
{
	struct audit *audit = &soak->audit;
	enum flaw flaws;

	draw(soak);
	start_events(soak);
	for (int i = 0; i < WRITERS; i++) {
		compose(soak, &audit->writers[i]);
		start_batch(&audit->writers[i]);
	}
	flaws = use_functions(soak);
	for (int i = 0; i < WRITERS; i++)
		finish_batch(&audit->writers[i]);

	sim_reaches("events-pending", 0);
	flaws |= audit_check(audit);
	if (audit->finger_down) {
		add_line(&audit->findings, "the finger is stuck down");
		flaws |= FLAW_INPUT;
	}
	return flaws | check_edges(soak);
}

/*
 * Noise that passes the checksum can change what was on the wire at the time, and
 * a NAK that it makes can repeat a packet. Neither switches an output twice.
 */
static void judge(struct soak *soak, enum flaw flaws, long long undetected_before)
{
	soak->undetected = sim_get("undetected");
	if (!flaws)
		return;

	if (soak->undetected > undetected_before && !(flaws & FLAW_SURPLUS)) {
		printf("# round %ld, with an undetectable corruption:\n", soak->rounds);
		comment(soak->audit.findings.text);
		soak->excused++;
	} else {
		printf("# round %ld:\n", soak->rounds);
		comment(soak->audit.findings.text);
		comment(trace_since_mark());
		soak->failed++;
	}

	/* Damage must not pass for that of later rounds. */
	restart_display();
	audit_skip(&soak->audit);
	edges_have_come(soak);
	soak->audit.input_changes = soak->edge_count;
}

/* Under heavy noise a repaint takes long, so time counts only while nothing is drawn. */
static void check_glass(struct soak *soak)
{
	long long before = soak->undetected_on_glass;
	bool right;

	simctl_settle(100);
	right = shows(soak->frame);
	if (!right)
		add_line(&soak->audit.findings, "the picture is wrong");
	judge(soak, right ? 0 : FLAW_PIXELS, before);
	soak->undetected_on_glass = soak->undetected;
}

static long operations(const struct soak *soak)
{
	return soak->audit.commands + soak->audit.records + soak->others;
}

FIXTURE(soak) {
	struct soak soak;
};

FIXTURE_SETUP(soak)
{
	struct soak *soak = &self->soak;

	if (!dut.model->packet || !dut.columns)
		SKIP(return, "needs a TFT with a key matrix");

	start_afresh(true);
	trace_start();
	*soak = (struct soak){
		.random = knob("SEED", 1),
		.frame = test_card(0),
		.fb = open_shown_fbdev(),
		.edges = request_lines(BIT(0), GPIO_V2_LINE_FLAG_INPUT |
				       GPIO_V2_LINE_FLAG_EDGE_RISING |
				       GPIO_V2_LINE_FLAG_EDGE_FALLING, 0),
		.output = request_lines(output_lines(GPIO_OUTPUT), GPIO_V2_LINE_FLAG_OUTPUT, 0),
		.undetected = sim_get("undetected"),
	};
	soak->undetected_on_glass = soak->undetected;
	audit_open(&soak->audit);
}

FIXTURE_TEARDOWN(soak)
{
	sim("clear faults");
}

TEST_F_TIMEOUT(soak, keeps_the_promises, LONG_TEST_LIMIT)
{
	struct soak *soak = &self->soak;
	long wanted = knob("OPERATIONS", 1500);
	long long faults = sim_get("faults"), undetected = soak->undetected;
	struct audit *audit = &soak->audit;

	sim("fault %d %u all", FAULTS_PER_MILLE, soak->random);
	do {
		trace_mark();
		judge(soak, play_round(soak), soak->undetected);
		if (++soak->rounds % ROUNDS_PER_SCREENSHOT == 1)
			check_glass(soak);
	} while ((operations(soak) < wanted ||
		  soak->rounds % ROUNDS_PER_SCREENSHOT == ROUNDS_PER_FRAME) &&
		 soak->failed < FAILURES_SHOWN);
	check_glass(soak);
	faults = sim_get("faults") - faults;

	printf("# %ld operations (%ld commands, %ld records) in %ld rounds, %lld faults\n",
	       operations(soak), audit->commands, audit->records, soak->rounds, faults);
	printf("# %ld errors returned; %lld undetectable corruptions, of which %ld did harm\n",
	       audit->errors, soak->undetected - undetected, soak->excused);

	EXPECT_EQ(0, soak->failed);
	EXPECT_LT(0, faults);
	EXPECT_EQ(0, audit->overflows);
	/* A driver that fails every write keeps the promises too. */
	EXPECT_LT(audit->errors, WRITERS * soak->rounds);
}

TEST_HARNESS_MAIN
