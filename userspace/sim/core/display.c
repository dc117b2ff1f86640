// SPDX-License-Identifier: GPL-2.0-only
/* Power, time, the two buffers, violations and the ledger. */
#include "commands.h"

#define LEDGER_LIMIT		(64 * MIB)
#define LOGGED_BYTES		260
#define EVENTS_BEHIND_REPLY	64

static void restart(struct display *d, enum macro_kind cause)
{
	d->start_cause = cause;
	d->state = (struct state){
		.touch_on = 1, .key_inverts = 1, .key_beeps = 1, .gauge_reports = 1,
		.menu_opens = 1,
	};
	glass_reset(d);
	terminal_reset(d);
	ports_reset(d);
	analogue_reset(d);
	macros_reset(d, cause);

	parser_reset(d->parser);
	buffer_clear(&d->received);
	buffer_clear(&d->to_send);
	d->event_limit = 0;
	d->damaged_bytes = 0;
	d->address = d->settings.address;
	d->ready_at = d->now + d->settings.boot_ms * MS;
	d->busy_until = d->now;
	d->worked_at = d->ready_at;
}

struct display *display_create(const struct model *model, const struct settings *settings)
{
	static const u16 invert_masks[] = {
		[EDIPSIM_RGB565] = 0xffff, [EDIPSIM_MONO] = 1, [EDIPSIM_INDEXED] = 7,
	};
	struct display *d = allocate(sizeof(*d));

	d->model = model;
	d->settings = *settings;
	d->powered = true;
	d->lasting = (struct lasting){
		.input_pins = 0xff, .calibration = { 1, 1 }, .brightness = 100,
		.fade_tenths = model->bit & (TFT | E128) ? 5 : 0,
	};
	memset(d->lasting.eeprom, 0xff, sizeof(d->lasting.eeprom));
	memset(d->lasting.i2c_latches, 0xff, sizeof(d->lasting.i2c_latches));

	d->canvas.glass_width = model->width;
	d->canvas.glass_height = model->height;
	d->canvas.invert_mask = invert_masks[model->format];
	d->terminal_layer = d->canvas;
	d->canvas.pixels = allocate(layer_size(d));
	if (model->bit & MONO)
		d->terminal_layer.pixels = allocate(layer_size(d));

	d->parser = parser_create();
	d->macro_parser = parser_create();
	commands_index(d);
	restart(d, MACRO_POWER_ON);
	return d;
}

void display_destroy(struct display *d)
{
	for (size_t i = 0; i < ARRAY_SIZE(d->clipboards); i++)
		free(d->clipboards[i].pixels);
	free(d->canvas.pixels);
	free(d->terminal_layer.pixels);
	free(d->frozen);
	free(d->visible);
	free(d->parser);
	free(d->macro_parser);
	buffer_free(&d->received);
	buffer_free(&d->to_send);
	macros_destroy(d);
	image_erase(d);
	buffer_free(&d->ledger);
	buffer_free(&d->violations);
	free(d);
}

void display_restart(struct display *d, enum macro_kind cause)
{
	restart(d, cause);
	d->excuse = EXCUSE_RESET;
	display_log(d, "reset", NULL, 0);
	d->count.resets++;
}

void display_reset(struct display *d)
{
	display_restart(d, MACRO_RESET);
}

void display_set_power(struct display *d, bool powered, bool held_in_reset)
{
	bool ran = d->powered && !d->held_in_reset, runs = powered && !held_in_reset;

	d->powered = powered;
	d->held_in_reset = held_in_reset;
	if (ran && !runs)
		display_reset(d);
	else if (runs && !ran)
		restart(d, d->start_cause);
	if (!powered)
		d->start_cause = MACRO_POWER_ON;
}

void display_wake(struct display *d, enum macro_kind cause)
{
	if (!d->state.asleep)
		return;
	d->state.asleep = false;
	macro_trigger(d, cause, 0);
}

bool display_booted(const struct display *d)
{
	return d->powered && !d->held_in_reset && d->now >= d->ready_at;
}

bool display_awake(const struct display *d)
{
	return display_booted(d) && !d->state.asleep;
}

static bool can_run(const struct display *d)
{
	return d->powered && !d->held_in_reset && !d->state.asleep &&
	       d->to_send.length <= (size_t)d->settings.send_buffer;
}

/* This is asked several times for each byte, and mostly no macro is in sight. */
static u64 next_macro_step(const struct display *d)
{
	const struct macro_state *s = &d->state.macros;

	if (!d->runner.depth && !d->runner.waiting.length && !d->macro.length &&
	    !s->processes_running && s->automatic.type == SEQUENCE_OFF)
		return NEVER;
	return macros_next_event(d);
}

u64 display_next_event(const struct display *d)
{
	u64 next;

	if (!can_run(d))
		return NEVER;
	next = d->received.length ? 0 : next_macro_step(d);
	return MAX(next, MAX(d->busy_until, d->ready_at));
}

bool display_has_work(const struct display *d)
{
	return can_run(d) && (d->received.length || macros_have_work(d));
}

static void run_host_byte(struct display *d)
{
	u8 byte = *buffer_data(&d->received);

	if (d->settings.stops_automatic != STOPPED_BY_COMMAND ||
	    (parser_idle(d->parser) && (byte == ESC || byte == '#')))
		macros_stop_automatic(d);
	buffer_drop(&d->received, 1);
	parser_feed(d, d->parser, byte);
	d->damaged_bytes -= d->damaged_bytes > 0;
	d->runner.hosts_turn = false;
}

void display_advance(struct display *d, u64 now)
{
	u64 next;

	now = MAX(now, d->now);
	while ((next = display_next_event(d)) <= now) {
		d->now = MAX(d->now, next);
		if (next_macro_step(d) <= d->now)
			macros_step(d);
		else
			run_host_byte(d);
	}
	d->now = now;
}

void display_spend(struct display *d, u64 ns)
{
	d->busy_until = MAX(d->busy_until, d->now) + ns;
	d->count.busy_ns += ns;
}

size_t display_room(const struct display *d)
{
	size_t size = MAX(d->settings.receive_buffer, d->model->packet);

	return size - MIN(size, d->received.length);
}

void display_receive(struct display *d, const u8 *bytes, size_t length)
{
	buffer_add(&d->received, bytes, length);
	d->count.payload_in += length;
}

size_t display_pending(const struct display *d)
{
	return MIN(d->to_send.length, (size_t)d->settings.send_buffer);
}

size_t display_take(struct display *d, u8 *bytes, size_t size)
{
	size = MIN(size, display_pending(d));
	memcpy(bytes, buffer_data(&d->to_send), size);
	buffer_drop(&d->to_send, size);
	d->event_limit -= MIN(size, d->event_limit);
	return size;
}

void send_bytes(struct display *d, const void *bytes, size_t length)
{
	display_log(d, "rec", bytes, length);
	buffer_add(&d->to_send, bytes, length);
	d->event_limit = d->to_send.length + EVENTS_BEHIND_REPLY;
	if (d->to_send.length <= (size_t)d->settings.send_buffer)
		d->event_limit = 0;
}

static size_t make_record(u8 *record, char letter, const void *data, size_t length)
{
	record[0] = ESC;
	record[1] = letter;
	record[2] = length;
	memcpy(record + 3, data, length);
	return 3 + length;
}

void send_reply(struct display *d, char letter, const void *data, size_t length)
{
	u8 record[3 + UINT8_MAX];

	send_bytes(d, record, make_record(record, letter, data, length));
}

void send_event(struct display *d, char letter, const void *data, size_t length)
{
	size_t limit = MAX((size_t)d->settings.send_buffer, d->event_limit);
	u8 record[3 + UINT8_MAX];

	length = make_record(record, letter, data, length);
	if (d->to_send.length + length > limit) {
		display_log(d, "lost", record, length);
		d->count.records_lost++;
		return;
	}
	display_log(d, "rec", record, length);
	buffer_add(&d->to_send, record, length);
}

static bool start_entry(struct display *d, const char *kind)
{
	if (d->ledger_on && d->ledger.length > LEDGER_LIMIT) {
		buffer_printf(&d->ledger, "full\n");
		d->ledger_on = false;
	}
	if (d->ledger_on)
		buffer_add(&d->ledger, kind, strlen(kind));
	return d->ledger_on;
}

static void end_entry(struct display *d, const u8 *bytes, size_t length)
{
	buffer_add(&d->ledger, " ", length > 0);
	buffer_add_hex(&d->ledger, bytes, MIN(length, LOGGED_BYTES));
	buffer_add(&d->ledger, "\n", 1);
}

void display_log(struct display *d, const char *kind, const u8 *bytes, size_t length)
{
	if (d->witness)
		d->witness(d, kind, NULL, bytes, length);
	if (start_entry(d, kind))
		end_entry(d, bytes, length);
}

void display_log_call(struct display *d, const struct call *call)
{
	const char *kind = in_stored_macro(d) ? "ran" : "cmd";

	if (d->witness)
		d->witness(d, kind, call, call->data, call->length);
	if (!start_entry(d, kind))
		return;
	buffer_printf(&d->ledger, " %s", call->command->letters);
	for (int i = 0; i < call->args; i++)
		buffer_printf(&d->ledger, " %d", call->arg[i]);
	end_entry(d, call->data, call->length);
}

void display_log_macro(struct display *d, enum macro_kind kind, u8 number)
{
	int length;
	const char *name = nth_word(MACRO_KIND_NAMES, kind, &length);

	if (d->witness)
		d->witness(d, "macro", NULL, (u8[]){ kind, number }, 2);
	if (start_entry(d, "macro"))
		buffer_printf(&d->ledger, " %.*s %d\n", length, name, number);
}

void display_excuse(struct display *d)
{
	d->excuse = EXCUSE_DAMAGE;
	d->damaged_bytes = d->received.length;
}

static void __printf(2, 0) count_violation(struct display *d, const char *format, va_list arguments)
{
	if (d->count.violations++ >= KEPT_VIOLATIONS)
		return;
	buffer_vprintf(&d->violations, format, arguments);
	buffer_add(&d->violations, "\n", 1);
}

void display_violation(struct display *d, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	count_violation(d, format, arguments);
	va_end(arguments);
}

void command_violation(struct display *d, const char *format, ...)
{
	va_list arguments;

	if (d->excuse != EXCUSE_NONE) {
		d->count.excused++;
		return;
	}
	va_start(arguments, format);
	count_violation(d, format, arguments);
	va_end(arguments);
}
