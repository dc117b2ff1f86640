// SPDX-License-Identifier: GPL-2.0-only
/*
 * The asynchronous line. Every byte has its own time of arrival, worked out
 * from the one before, so running late delays bytes but never slows the line.
 */
#include "wire.h"

/* Bytes that nobody is waiting for one by one are handled this often. */
#define BATCH		MS
/* How far a plain stream's output is taken from the send buffer ahead of time. */
#define LOOKAHEAD	(3 * BATCH)
#define MAX_RESAMPLED	5

static int host_baud(const struct wire *wire)
{
	int told = wire->links[0].display->settings.host_baud;

	return told ? told : wire->host_baud ? wire->host_baud : wire->baud;
}

/* What a receiver at another speed makes of one byte on an otherwise idle line. */
static int resample(u8 byte, int sent_baud, int read_baud, u8 bytes[MAX_RESAMPLED])
{
	u32 levels = ~0U << 9 | byte << 1;
	double ratio = (double)sent_baud / read_baud;
	int count = 0;

	for (int edge = 0; edge < 9; edge++) {
		u8 value = 0;

		if (levels >> edge & 1 || (edge && !(levels >> (edge - 1) & 1)))
			continue;
		for (int bit = 0; bit < 8; bit++)
			value |= (levels >> (int)MIN(edge + (bit + 1.5) * ratio, 9) & 1) << bit;
		bytes[count++] = value;
		edge += 9.5 * ratio;
	}
	return count;
}

void uart_write(struct wire *wire, const u8 *bytes, size_t length, u64 now)
{
	for (size_t i = 0; i < length; i++) {
		struct symbol symbols[MAX_RESAMPLED];
		u8 garbage[MAX_RESAMPLED];
		int count;

		if (host_baud(wire) == wire->baud) {
			count = wire_damage(wire, bytes[i], now, symbols);
		} else {
			count = resample(bytes[i], host_baud(wire), wire->baud, garbage);
			for (int j = 0; j < count; j++)
				symbols[j] = (struct symbol){
					.written_at = now, .meant = NO_BYTE, .heard = garbage[j],
					.echo = j ? NO_BYTE : bytes[i], .garbled = true,
				};
		}
		buffer_add(&wire->incoming, symbols, count * sizeof(*symbols));
	}
}

static u64 arrival(const struct wire *wire)
{
	const struct symbol *symbol = (void *)buffer_data(&wire->incoming);

	if (!wire->incoming.length)
		return NEVER;
	return MAX(wire->in_free_at, symbol->written_at) + symbol->delay_ms * MS +
	       byte_time(wire->baud);
}

static bool is_stream(const struct wire *wire)
{
	return !wire->links[0].display->model->packet;
}

static void send_stream(struct wire *wire, u64 now)
{
	struct link *link = &wire->links[0];
	u8 byte;

	link_advance(link, now);
	while (wire->out_free_at < now + LOOKAHEAD && display_take(link->display, &byte, 1))
		wire_send(wire, link, &byte, 1, now);
}

/* While the KIT's buffer is full, the queue stands for bytes that the host holds back. */
static bool clear_to_send(struct wire *wire, u64 now)
{
	struct display *d = wire->links[0].display;

	while (!display_room(d) && display_next_event(d) <= now) {
		wire->in_free_at = MAX(wire->in_free_at, display_next_event(d));
		display_advance(d, wire->in_free_at);
	}
	return display_room(d);
}

static void pass_to_host(struct wire *wire, u64 now)
{
	while (wire_peek(wire) && wire_peek(wire)->at <= now) {
		u8 bytes[MAX_RESAMPLED] = { wire_pop(wire) };
		int count = 1;

		if (host_baud(wire) != wire->baud)
			count = resample(bytes[0], wire->baud, host_baud(wire), bytes);
		buffer_add(&wire->to_host, bytes, count);
	}
}

/* On two wires, a host whose receiver stays on hears itself, with or without a display. */
static void echo_to_host(struct wire *wire, const struct symbol *symbol, u64 now)
{
	int echo = wire->links[0].display->settings.line_echo;
	int byte = echo == LINE_ECHO_NOISY && !symbol->garbled ? symbol->heard : symbol->echo;

	if (echo == LINE_ECHO_OFF || byte == NO_BYTE)
		return;
	pass_to_host(wire, now);
	buffer_add_le(&wire->to_host, byte, 1);
}

static void receive(struct wire *wire, u64 now)
{
	bool flow_control = is_stream(wire) && wire->links[0].display->settings.flow_control;

	for (;;) {
		struct symbol symbol;
		u64 at;

		wire->held_back = flow_control && !clear_to_send(wire, now);
		if (wire->held_back)
			wire->in_free_at = MAX(wire->in_free_at, now);
		at = arrival(wire);
		if (at > now)
			return;

		memcpy(&symbol, buffer_data(&wire->incoming), sizeof(symbol));
		buffer_drop(&wire->incoming, sizeof(symbol));
		wire_resume(wire, symbol.written_at);
		wire->in_free_at = at;
		echo_to_host(wire, &symbol, at);
		wire_deliver(wire, &symbol, at);
		if (is_stream(wire))
			send_stream(wire, at);
	}
}

void uart_advance(struct wire *wire, u64 now)
{
	receive(wire, now);
	if (is_stream(wire))
		send_stream(wire, now);
	pass_to_host(wire, now);
}

/* Sleeps through a packet, up to the byte that may end it. */
static u64 next_arrival(const struct wire *wire)
{
	u64 bytes = wire->incoming.length / sizeof(struct symbol), each = byte_time(wire->baud);

	if (!bytes || wire->held_back)
		return NEVER;
	if (is_stream(wire))
		bytes = MIN(bytes, BATCH / each + 1);
	for (int i = 0; !is_stream(wire) && i < wire->link_count; i++)
		bytes = MIN(bytes, (u64)deframer_missing(&wire->links[i].heard));
	return arrival(wire) + (bytes - 1) * each;
}

u64 uart_next_event(const struct wire *wire)
{
	const struct outgoing *out = (void *)buffer_data(&wire->outgoing);
	u64 next = next_arrival(wire);

	if (wire->outgoing.length)
		next = MIN(next, MIN(wire->out_free_at, out->at + BATCH));
	else if (is_stream(wire) && display_pending(wire->links[0].display))
		next = MIN(next, wire->out_free_at);
	return next;
}
