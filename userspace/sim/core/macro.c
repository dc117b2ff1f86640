// SPDX-License-Identifier: GPL-2.0-only
/*
 * Runs macros, a byte at a time and on the display's clock. One that has begun
 * runs to its end. Between macros, those of events go first, then processes,
 * then the host's bytes, and automatic macros last.
 */
#include "commands.h"

#define MAX_WAITING	64
/* A pause of 0 must still let time pass. */
#define SHORTEST_PAUSE	MS

/* In the order of enum macro_kind. */
static const char kind_letters[] = "NTMPBXVC";

static void enqueue(struct display *d, enum macro_kind kind, u8 number)
{
	struct macro_name name = { .kind = kind, .number = number };

	if (d->runner.waiting.length < MAX_WAITING * sizeof(name))
		buffer_add(&d->runner.waiting, &name, sizeof(name));
	else
		d->count.macros_lost++;
}

void macros_reset(struct display *d, enum macro_kind cause)
{
	struct macro_state *s = &d->state.macros;
	bool kit = d->model->bit & KIT;

	for (int input = 0; input < 8; input++) {
		s->of_edge[input][kit] = 1 + input;
		s->of_edge[input][!kit] = 9 + input;
	}
	for (size_t i = 0; i < sizeof(s->of_key); i++)
		s->of_key[i] = i;
	for (size_t i = 0; i < sizeof(s->of_analogue); i++)
		s->of_analogue[i] = i;
	s->processes_on = 1;

	d->runner.depth = 0;
	parser_reset(d->macro_parser);
	buffer_clear(&d->runner.waiting);
	buffer_clear(&d->macro);
	if (d->settings.start_macros)
		enqueue(d, cause, 0);
}

void macros_destroy(struct display *d)
{
	for (int i = 0; i < MACRO_LEVELS; i++)
		buffer_free(&d->runner.levels[i]);
	buffer_free(&d->runner.waiting);
	buffer_free(&d->macro);
	macros_erase(d);
}

static bool is_defined(const struct display *d, enum macro_kind kind, u8 number)
{
	size_t length;

	return macro_find(d, kind, number, &length);
}

bool macro_trigger(struct display *d, enum macro_kind kind, u8 number)
{
	if (!is_defined(d, kind, number))
		return false;
	enqueue(d, kind, number);
	return true;
}

static void push(struct display *d, const u8 *bytes, size_t length)
{
	struct buffer *level = &d->runner.levels[d->runner.depth++];

	buffer_clear(level);
	buffer_add(level, bytes, length);
}

void macro_call(struct display *d, enum macro_kind kind, u8 number)
{
	struct macro_runner *runner = &d->runner;
	size_t length;
	const u8 *bytes = macro_find(d, kind, number, &length);

	if (!bytes)
		return;
	if (kind < NUMBERED_KINDS && d->state.macros.disabled[kind][number / 8] & BIT(number % 8))
		return;
	if (runner->depth == MACRO_LEVELS) {
		command_violation(d, "macros are nested more than %d deep", MACRO_LEVELS);
		return;
	}
	if (!runner->depth) {
		runner->timed = false;
		runner->pause_follows = false;
		runner->unstored = false;
	}
	d->count.macros_run++;
	display_log_macro(d, kind, number);
	push(d, bytes, length);
}

void macros_stop_automatic(struct display *d)
{
	d->state.macros.automatic.type = SEQUENCE_OFF;
}

bool macros_have_work(const struct display *d)
{
	const struct macro_runner *runner = &d->runner;

	if (runner->depth && !runner->timed)
		return true;
	return (runner->waiting.length || d->macro.length) &&
	       (d->settings.macro_interrupts || parser_idle(d->parser));
}

/* Of the sequences that are due by @now, the one that goes first; failing that, the next. */
static const struct sequence *next_sequence(const struct display *d, u64 now)
{
	const struct macro_state *s = &d->state.macros;
	const struct sequence *first = NULL;
	unsigned int running = s->processes_on ? s->processes_running : 0;

	if (d->received.length && d->runner.hosts_turn)
		return NULL;
	for (int i = 0; running >> i; i++)
		if (running & BIT(i) && (!first || MAX(s->processes[i].due, now) < first->due))
			first = &s->processes[i];
	if (s->automatic.type != SEQUENCE_OFF && !d->received.length &&
	    (!first || MAX(s->automatic.due, now) < first->due))
		first = &s->automatic;
	return first;
}

u64 macros_next_event(const struct display *d)
{
	const struct sequence *sequence;

	if (d->runner.depth || macros_have_work(d))
		return 0;
	sequence = next_sequence(d, d->now);
	if (!sequence || !(d->settings.macro_interrupts || parser_idle(d->parser)))
		return NEVER;
	return sequence->due;
}

static void advance(struct sequence *sequence)
{
	if (sequence->next == sequence->to && sequence->type == SEQUENCE_PING_PONG) {
		sequence->to = sequence->from;
		sequence->from = sequence->next;
	}
	if (sequence->next != sequence->to)
		sequence->next += sequence->next < sequence->to ? 1 : -1;
	else if (sequence->type == SEQUENCE_ONCE)
		sequence->type = SEQUENCE_OFF;
	else
		sequence->next = sequence->from;
}

static void update_running(struct macro_state *s, int process)
{
	s->processes_running &= ~BIT(process);
	if (s->processes[process].type != SEQUENCE_OFF && s->processes[process].pause)
		s->processes_running |= BIT(process);
}

/* A process keeps its period, but does not make up for runs that it missed. */
static void start_timed(struct display *d)
{
	struct macro_state *s = &d->state.macros;
	struct sequence *sequence = (struct sequence *)next_sequence(d, d->now);
	bool automatic = sequence == &s->automatic;
	u8 number = sequence->next;

	advance(sequence);
	sequence->due += sequence->pause;
	if (sequence->due <= d->now)
		sequence->due = d->now + sequence->pause;
	if (!automatic)
		update_running(s, sequence - s->processes);

	macro_call(d, automatic || d->model->bit & MONO ? MACRO_NORMAL : MACRO_PROCESS, number);
	d->runner.timed = true;
	d->runner.pause_follows = automatic;
	d->runner.hosts_turn = true;
}

static void start_waiting(struct display *d)
{
	struct macro_name name;

	memcpy(&name, buffer_data(&d->runner.waiting), sizeof(name));
	buffer_drop(&d->runner.waiting, sizeof(name));

	if (name.kind >= MACRO_RESET && name.kind <= MACRO_BROWN_OUT &&
	    d->settings.power_on_stands_in && !is_defined(d, name.kind, 0))
		name.kind = MACRO_POWER_ON;
	if (name.kind == MACRO_POWER_ON && d->model->bit & KIT && !is_defined(d, name.kind, 0))
		name.kind = MACRO_NORMAL;
	if (name.kind >= MACRO_TOUCH && name.kind <= MACRO_MATRIX)
		macros_stop_automatic(d);
	macro_call(d, name.kind, name.number);
}

static void start_unstored(struct display *d)
{
	push(d, buffer_data(&d->macro), d->macro.length);
	buffer_clear(&d->macro);
	d->runner.timed = false;
	d->runner.pause_follows = false;
	d->runner.unstored = true;
}

/* A command that the end of its macro cuts short is dropped. */
static void leave_level(struct display *d)
{
	struct sequence *automatic = &d->state.macros.automatic;

	parser_reset(d->macro_parser);
	if (!--d->runner.depth && d->runner.pause_follows)
		automatic->due = d->now + automatic->pause;
}

/* What the clock starts may never end, so it does not count as work that is under way. */
static void run_byte(struct display *d, struct buffer *level)
{
	u64 worked_at = d->worked_at;
	bool timed = d->runner.timed;
	u8 byte = *buffer_data(level);

	buffer_drop(level, 1);
	parser_feed(d, d->macro_parser, byte);
	if (timed)
		d->worked_at = worked_at;
}

void macros_step(struct display *d)
{
	struct macro_runner *runner = &d->runner;

	/* What is not stored runs at a stroke, and takes its time afterward. */
	do {
		if (runner->depth && runner->levels[runner->depth - 1].length)
			run_byte(d, &runner->levels[runner->depth - 1]);
		else if (runner->depth)
			leave_level(d);
		else if (runner->waiting.length)
			start_waiting(d);
		else if (d->macro.length)
			start_unstored(d);
		else
			start_timed(d);
	} while (runner->depth && !in_stored_macro(d));
}

void op_macro_call(struct display *d, const struct call *call)
{
	macro_call(d, strchr(kind_letters, call->letter) - kind_letters, call->arg[0]);
}

void op_macro_enable(struct display *d, const struct call *call)
{
	int letter = call->arg[0];

	if (letter != 'A' && (!letter || !strchr(kind_letters, letter) ||
			      (letter == 'M' && d->model->bit & TFT))) {
		command_violation(d, "command M%c: 0x%02x is no kind of macro", call->letter,
				  letter);
		return;
	}
	for (int kind = 0; kind < NUMBERED_KINDS; kind++) {
		u8 *disabled = d->state.macros.disabled[kind];

		if (letter != 'A' && letter != kind_letters[kind])
			continue;
		for (int number = call->arg[1]; number <= call->arg[2]; number++) {
			disabled[number / 8] &= ~BIT(number % 8);
			disabled[number / 8] |= (call->letter == 'L') << number % 8;
		}
	}
}

void op_macro_page(struct display *d, const struct call *call)
{
	struct macro_state *s = &d->state.macros;

	if (call->letter == 'W')
		s->saved_page = s->page;
	else
		s->page = s->saved_page;
}

/* @range is the first macro, the last, and tenths of a second. */
static struct sequence sequence_of(const struct display *d, enum sequence_type type,
				   const int *range)
{
	u64 pause = range[2] * TENTH;

	return (struct sequence){
		.type = type, .from = range[0], .to = range[1], .next = range[0], .pause = pause,
		.due = d->now + (d->settings.sequence_pauses_first ? pause : 0),
	};
}

void op_macro_automatic(struct display *d, const struct call *call)
{
	static const char types[] = { [SEQUENCE_ONCE] = 'E', 'A', 'J' };
	struct sequence *automatic = &d->state.macros.automatic;
	const int *arg = call->arg;

	if (call->letter == 'G') {
		*automatic = sequence_of(d, SEQUENCE_ONCE, (int[]){ arg[0], arg[0], arg[1] });
		automatic->due = d->now + automatic->pause;
	} else {
		const char *type = memchr(types, call->letter, sizeof(types));

		*automatic = sequence_of(d, type - types, arg);
	}
	automatic->pause = MAX(automatic->pause, SHORTEST_PAUSE);
	automatic->due = MAX(automatic->due, d->now + SHORTEST_PAUSE);
	d->runner.pause_follows = false;
}

void op_macro_process(struct display *d, const struct call *call)
{
	struct macro_state *s = &d->state.macros;
	struct sequence *process = &s->processes[call->arg[0] - 1];

	if (call->letter == 'D') {
		*process = sequence_of(d, call->arg[1], call->arg + 2);
		process->due = MAX(process->due, d->now + SHORTEST_PAUSE);
	} else {
		process->pause = call->arg[1] * TENTH;
		process->due = d->now + process->pause;
	}
	update_running(s, call->arg[0] - 1);
}

/* ESC Y D, ESC Y X and ESC V M give an event another macro. */
void op_macro_assign(struct display *d, const struct call *call)
{
	struct macro_state *s = &d->state.macros;
	const int *arg = call->arg;

	if (call->letter == 'D')
		s->of_edge[arg[0] - 1][arg[1]] = arg[2];
	else if (call->letter == 'X')
		s->of_key[arg[0]] = arg[1];
	else
		s->of_analogue[arg[0]] = arg[1];
}
