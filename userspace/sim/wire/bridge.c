// SPDX-License-Identifier: GPL-2.0-only
/*
 * SPI and I2C, a whole message at a time. The display's clock runs ahead to the
 * end of the message, and the host waits for it to come true.
 */
#include <endian.h>

#include "../bridge.h"
#include "wire.h"

#define SPI_MAX_HZ	3000000
#define I2C_NONSTOP_HZ	100000
#define I2C_MAX_HZ	400000
#define FAST_BYTE_PAUSE	(100 * US)
#define IDLE_BUS	0xff

struct segment {
	u8 flags, address;
	u32 length, clock_hz, gap, delay;
	const u8 *bytes;
};

struct message {
	struct wire *wire;
	struct link *link;
	const struct settings *settings;
	u8 mode;
	u64 now;
	u64 pause;		/* since the clock last ran */
	bool complained;
};

/* One violation is enough for a message. */
static void complain(struct message *m, const char *what, u32 clock_hz)
{
	if (!m->complained)
		display_violation(m->link->display, "%s (%u Hz, %llu ns since the last byte)", what,
				  clock_hz, m->pause);
	m->complained = true;
}

static void wait_for(struct message *m, u64 ns)
{
	m->now += ns;
	m->pause += ns;
}

static void run_clock(struct message *m, const struct segment *segment, int cycles)
{
	m->now += (cycles * SECOND + segment->clock_hz - 1) / segment->clock_hz;
	m->pause = 0;
}

static void check_clock(struct message *m, const struct segment *segment, u32 nonstop_hz,
			u32 max_hz)
{
	if (segment->clock_hz > max_hz)
		complain(m, "the clock is too fast", segment->clock_hz);
	else if (segment->clock_hz > nonstop_hz && m->pause < FAST_BYTE_PAUSE)
		complain(m, "this clock needs 100 us between bytes", segment->clock_hz);
}

static void check_read_pause(struct message *m, const struct segment *segment, u64 pause)
{
	if (pause < m->settings->read_pause_us * US)
		complain(m, "the pause before a read is too short", segment->clock_hz);
}

/* An answer may be late, but once begun it only stretches the transfer. */
static u8 read_byte(struct message *m, bool stretch)
{
	const struct outgoing *out = wire_peek(m->wire);

	m->wire->answer_unread = false;
	if (!out || (out->at > m->now && out->first && !stretch))
		return m->link->unplugged ? IDLE_BUS : m->settings->busy_byte;
	m->now = MAX(m->now, out->at);
	return wire_pop(m->wire);
}

static void drop_answer(struct message *m, const struct segment *segment)
{
	struct wire *wire = m->wire;

	if (wire->answer_unread && wire_peek(wire))
		complain(m, "the last ACK or NAK was never read", segment->clock_hz);
	wire->answer_unread = false;
	wire->out_free_at = 0;
	buffer_clear(&wire->outgoing);
}

static bool is_refused(struct message *m, const struct symbol *symbol)
{
	int every = m->settings->i2c_refuse_every;

	if (m->wire->bus != BUS_I2C)
		return false;
	if (every && ++m->wire->written_since_refusal >= every) {
		m->wire->written_since_refusal = 0;
		return true;
	}
	return symbol->refused;
}

/* Returns whether the display acknowledged it. */
static bool write_byte(struct message *m, const struct segment *segment, u8 byte, u8 distortion)
{
	struct wire *wire = m->wire;
	bool was_in_packet = m->link->meant.filled;
	struct symbol symbols[2];
	int count = wire_damage(wire, byte, m->now, symbols);
	bool refused = is_refused(m, symbols);

	if (refused && !m->settings->refused_byte_taken)
		symbols[count - 1].heard = NO_BYTE;
	if (!was_in_packet && is_start(byte))
		drop_answer(m, segment);
	for (int i = 0; i < count; i++) {
		if (symbols[i].heard != NO_BYTE)
			symbols[i].heard ^= distortion;
		m->now += symbols[i].delay_ms * MS;
		wire_deliver(wire, &symbols[i], m->now);
	}
	wire->answer_unread |= was_in_packet && !m->link->meant.filled;
	wire->last_written = byte;
	return !refused;
}

/* Any bit order is fine, so long as the host reverses its bytes to match the pins. */
static u8 spi_order(const struct message *m, u8 byte)
{
	if (!(m->mode & BRIDGE_LSB_FIRST) != !m->settings->spi_lsb_first)
		byte = reverse_bits(byte);
	return byte;
}

/* In the wrong mode both sides sample a bit late. */
static u8 spi_sample(const struct message *m, u8 byte)
{
	if ((m->mode & (BRIDGE_CPOL | BRIDGE_CPHA)) != m->settings->spi_mode)
		byte = byte << 1 | 1;
	return byte;
}

/* Left alone, a shift register sends back the byte that it has just received. */
static u8 spi_read(struct message *m)
{
	bool early = m->wire->answer_unread && m->pause < ANSWER_US * US;
	const struct outgoing *out = wire_peek(m->wire);

	if (!early || !out || out->at <= m->now)
		return read_byte(m, false);
	m->wire->answer_unread = false;
	return m->settings->early_byte < 0 ? m->wire->last_written : m->settings->early_byte;
}

/*
 * SPI is full duplex, so a byte counts as a read when the host wants the input
 * and is not in the middle of writing a packet.
 */
static u8 spi_byte(struct message *m, const struct segment *segment, u8 byte)
{
	u8 heard = spi_sample(m, byte), answer = m->settings->busy_byte;
	const struct symbol dummy = { .meant = byte, .heard = heard, .dummy = true };
	bool reading = segment->flags & BRIDGE_READ && !m->link->meant.filled && !is_start(byte);

	check_clock(m, segment, m->link->display->model->spi_nonstop_hz, SPI_MAX_HZ);
	if (m->mode & BRIDGE_CS_HIGH) {
		complain(m, "SS is active low", segment->clock_hz);
		run_clock(m, segment, 8);
		return IDLE_BUS;
	}
	if (heard != byte)
		complain(m, "the SPI mode is not that of the pins", segment->clock_hz);
	if (!m->link->meant.filled && !m->link->host_paused && is_start(reverse_bits(byte)))
		complain(m, "the bit order is not that of the pins", segment->clock_hz);

	if (reading) {
		check_read_pause(m, segment, m->pause);
		answer = spi_read(m);
	}
	run_clock(m, segment, 8);
	if (reading)
		wire_deliver(m->wire, &dummy, m->now);
	else
		write_byte(m, segment, byte, byte ^ heard);
	return spi_sample(m, answer);
}

static void spi_segment(struct message *m, const struct segment *segment)
{
	for (u32 i = 0; i < segment->length; i++) {
		u8 byte = segment->flags & BRIDGE_WRITE ? segment->bytes[i] : 0;

		wait_for(m, i ? segment->gap : 0);
		byte = spi_order(m, spi_byte(m, segment, spi_order(m, byte)));
		if (segment->flags & BRIDGE_READ)
			buffer_add(&m->wire->to_host, &byte, 1);
	}
}

/* Start and address. Being addressed wakes a display, too late for this transfer. */
static bool i2c_address(struct message *m, const struct segment *segment)
{
	struct display *d = m->link->display;
	const struct outgoing *out;

	run_clock(m, segment, 10);
	link_advance(m->link, m->now);
	if (segment->address != m->settings->i2c_address || m->link->unplugged)
		return false;
	out = wire_peek(m->wire);
	if (!display_awake(d) && !(out && segment->flags & BRIDGE_READ)) {
		display_wake(d, MACRO_WAKE_I2C);
		return false;
	}
	if (m->settings->i2c_busy != I2C_BUSY_NACK)
		return true;

	m->wire->answer_unread &= !(segment->flags & BRIDGE_READ);
	return d->busy_until <= m->now &&
	       !(segment->flags & BRIDGE_READ && out && out->at > m->now);
}

/* The host meant the rest as well, but cannot know how much of it arrived. */
static void i2c_abandon(struct message *m, const struct segment *segment, u32 sent)
{
	while (sent < segment->length) {
		const struct symbol unsent = { .meant = segment->bytes[sent++], .heard = NO_BYTE };

		wire_deliver(m->wire, &unsent, m->now);
	}
	m->link->host_paused |= m->link->meant.filled;
	m->link->meant.filled = 0;
	m->wire->answer_unread = false;
}

static void i2c_drop_rest_of_answer(struct wire *wire)
{
	while (wire_peek(wire) && !wire_peek(wire)->first)
		buffer_drop(&wire->outgoing, sizeof(struct outgoing));
}

/* SCL rests for half a period before each byte, which counts toward the read pause. */
static enum bridge_status i2c_segment(struct message *m, const struct segment *segment)
{
	if (!i2c_address(m, segment))
		return BRIDGE_NACK;

	for (u32 i = 0; i < segment->length; i++) {
		wait_for(m, segment->gap);
		check_clock(m, segment, I2C_NONSTOP_HZ, I2C_MAX_HZ);
		if (segment->flags & BRIDGE_READ) {
			check_read_pause(m, segment, m->pause + SECOND / 2 / segment->clock_hz);
			buffer_add_le(&m->wire->to_host,
				      read_byte(m, m->settings->i2c_busy == I2C_BUSY_STRETCH), 1);
		}
		run_clock(m, segment, 9);
		if (segment->flags & BRIDGE_WRITE &&
		    !write_byte(m, segment, segment->bytes[i], 0)) {
			i2c_abandon(m, segment, i + 1);
			return BRIDGE_NACK_DATA;
		}
	}
	if (segment->flags & BRIDGE_READ && m->settings->i2c_one_transfer)
		i2c_drop_rest_of_answer(m->wire);
	return BRIDGE_OK;
}

/* Returns where the next segment begins, or NULL if this one is malformed. */
static const u8 *parse_segment(enum bus bus, const u8 *bytes, const u8 *end,
			       struct segment *segment)
{
	struct bridge_segment raw;
	u32 written;

	if (end - bytes < (ptrdiff_t)sizeof(raw))
		return NULL;
	memcpy(&raw, bytes, sizeof(raw));
	*segment = (struct segment){
		raw.flags, raw.address, le16toh(raw.length), le32toh(raw.clock_hz),
		le32toh(raw.gap_ns), le32toh(raw.delay_ns), bytes + sizeof(raw),
	};
	written = raw.flags & BRIDGE_WRITE ? segment->length : 0;
	if (end - segment->bytes < (ptrdiff_t)written)
		return NULL;
	if (bus == BUS_I2C && !(raw.flags & BRIDGE_WRITE) == !(raw.flags & BRIDGE_READ))
		return NULL;
	if (!segment->clock_hz && (segment->length || bus == BUS_I2C))
		return NULL;
	return segment->bytes + written;
}

static bool well_formed(enum bus bus, const u8 *bytes, const u8 *end)
{
	struct segment segment;
	size_t read = 0;

	while (bytes && bytes < end) {
		bytes = parse_segment(bus, bytes, end, &segment);
		read += bytes && segment.flags & BRIDGE_READ ? segment.length : 0;
	}
	return bytes && read <= BRIDGE_MAX_LENGTH;
}

static enum bridge_status run_message(struct message *m, const u8 *bytes, const u8 *end)
{
	struct segment segment;

	if (!well_formed(m->wire->bus, bytes, end))
		return BRIDGE_MALFORMED;

	while (bytes < end) {
		bytes = parse_segment(m->wire->bus, bytes, end, &segment);
		if (m->wire->bus == BUS_SPI) {
			spi_segment(m, &segment);
		} else {
			enum bridge_status status = i2c_segment(m, &segment);

			if (status != BRIDGE_OK)
				return status;
			if (bytes == end || segment.flags & BRIDGE_STOP)
				run_clock(m, &segment, 1);
			else
				complain(m, "a repeated start in place of a stop",
					 segment.clock_hz);
		}
		wait_for(m, segment.delay);
	}
	return BRIDGE_OK;
}

static void serve(struct wire *wire, const struct bridge_request *request, const u8 *body, u64 now)
{
	/* A host that says it waited for the ACK did, whatever the two clocks make of it. */
	u64 start = MAX(now, wire->in_free_at + MIN(le16toh(request->idle_us), ANSWER_US) * US);
	struct message m = {
		.wire = wire, .link = wire->links, .settings = &wire->links->display->settings,
		.mode = request->mode, .now = start,
		.pause = wire->trailing_pause + le16toh(request->idle_us) * US,
	};
	struct bridge_reply reply = { .magic = BRIDGE_REPLY_MAGIC, .tag = request->tag };
	size_t head = wire->to_host.length;

	buffer_extend(&wire->to_host, sizeof(reply));
	wire_resume(wire, now);
	reply.status = run_message(&m, body, body + le16toh(request->length));
	if (reply.status != BRIDGE_OK)
		buffer_truncate(&wire->to_host, head + sizeof(reply));
	reply.length = htole32(wire->to_host.length - head - sizeof(reply));
	reply.wire_ns = htole32(MIN(m.now - start, UINT32_MAX));
	memcpy(buffer_data(&wire->to_host) + head, &reply, sizeof(reply));

	wire->in_free_at = m.now;
	wire->trailing_pause = m.pause;
}

void bridge_serve(struct wire *wire, u64 now)
{
	struct bridge_request request;

	while (wire->incoming.length >= sizeof(request)) {
		const u8 *bytes = buffer_data(&wire->incoming);
		size_t size;

		memcpy(&request, bytes, sizeof(request));
		size = sizeof(request) + le16toh(request.length);
		if (request.magic != BRIDGE_REQUEST_MAGIC ||
		    size > sizeof(request) + BRIDGE_MAX_LENGTH)
			size = 1;
		else if (size <= wire->incoming.length)
			serve(wire, &request, bytes + sizeof(request), now);
		else
			return;
		buffer_drop(&wire->incoming, size);
	}
}
