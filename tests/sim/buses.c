// SPDX-License-Identifier: GPL-2.0-only
/* SPI and I2C through the bridge. */
#include <endian.h>

#include "bench.h"
#include "bridge.h"

#define PINS_OPEN	(BRIDGE_CPOL | BRIDGE_CPHA | BRIDGE_LSB_FIRST)
#define ADDRESS		0x6f
#define REQUEST		"\x12\x01S\x66"
#define ANSWER		"\6\x11\0\x11"

static struct buffer segments;
static struct bridge_reply reply;

/* Without @bytes it is a read. */
static void segment(u32 clock_hz, u32 pause_us, u8 flags, const u8 *bytes, size_t length)
{
	struct bridge_segment header = {
		flags | (bytes ? BRIDGE_WRITE : BRIDGE_READ), ADDRESS, htole16(length),
		htole32(clock_hz), htole32(pause_us * US), htole32(pause_us * US),
	};

	buffer_add(&segments, &header, sizeof(header));
	if (bytes)
		buffer_add(&segments, bytes, length);
}

/* Sends the segments so far, and leaves what they read for got(). */
static enum bridge_status transfer(u8 mode)
{
	struct bridge_request request = {
		BRIDGE_REQUEST_MAGIC, 42, mode, 0, htole16(segments.length), 0,
	};

	buffer_clear(&wire.to_host);
	wire_write(&wire, (u8 *)&request, sizeof(request), now);
	wire_advance(&wire, now);
	wire_write(&wire, buffer_data(&segments), segments.length, now);
	wire_advance(&wire, now);
	buffer_free(&segments);

	memcpy(&reply, buffer_data(&wire.to_host), sizeof(reply));
	buffer_drop(&wire.to_host, sizeof(reply));
	CHECK(reply.magic == BRIDGE_REPLY_MAGIC && reply.tag == 42);
	CHECK(le32toh(reply.length) == wire.to_host.length);
	pass(le32toh(reply.wire_ns));
	return reply.status;
}

static enum bridge_status ask(u8 mode, u32 clock_hz, u32 pause_us)
{
	segment(clock_hz, pause_us, BRIDGE_STOP, BYTES(REQUEST));
	segment(clock_hz, pause_us, 0, NULL, 4);
	return transfer(mode);
}

static void spi_in_every_mode(void)
{
	for (int mode = 0; mode < 8; mode++) {
		start_on(BUS_SPI, "ediptft43", "");
		display->settings.spi_mode = mode & 3;
		display->settings.spi_lsb_first = mode >> 2;
		ask((mode & 3) | (mode & 4 ? BRIDGE_LSB_FIRST : 0), 200000, 6);
		CHECK(got(BYTES(ANSWER)) && le32toh(reply.wire_ns) == 8 * (40 + 6) * US);
		CHECK(display->count.bytes_in == 4);
	}
}

static void spi_bits_reversed_by_the_host(void)
{
	start_on(BUS_SPI, "ediptft43", "");
	segment(200000, 6, 0, BYTES("\x48\x80\xca\x66"));
	segment(200000, 6, 0, NULL, 4);
	transfer(PINS_OPEN & ~BRIDGE_LSB_FIRST);
	CHECK(got(BYTES("\x60\x88\0\x88")) && !display->count.undetected);
}

static void spi_violations(void)
{
	static const struct {
		u8 mode;
		u32 clock_hz, pause_us;
		const char *text;
	} cases[] = {
		{ PINS_OPEN, 100000, 5, "pause before a read" },
		{ PINS_OPEN, 100001, 99, "needs 100 us" },
		{ PINS_OPEN, 3000001, 100, "too fast" },
		{ PINS_OPEN & ~BRIDGE_CPHA, 100000, 6, "SPI mode" },
		{ PINS_OPEN & ~BRIDGE_LSB_FIRST, 100000, 6, "bit order" },
		{ PINS_OPEN | BRIDGE_CS_HIGH, 100000, 6, "active low" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		start_on(BUS_SPI, "edip240", "");
		ask(cases[i].mode, cases[i].clock_hz, cases[i].pause_us);
		CHECK(violated(cases[i].text));
		CHECK(display->count.packets == (cases[i].mode == PINS_OPEN));
	}

	segment(100000, 0, 0, BYTES(REQUEST REQUEST));
	transfer(PINS_OPEN);
	CHECK(violated("never read"));
}

static void spi_fast_with_pauses(void)
{
	start_on(BUS_SPI, "edip240", "");
	segment(0, 100, 0, BYTES(""));
	ask(PINS_OPEN, 3000000, 100);
	CHECK(got(BYTES(ANSWER)));
}

static void spi_reads_filler_while_busy(void)
{
	start_on(BUS_SPI, "ediptft43", "answer-us=60 busy-byte=0");
	ask(PINS_OPEN, 200000, 6);
	CHECK(got(BYTES("\0\0\6\x11")));
}

static void spi_read_too_early(void)
{
	start_on(BUS_SPI, "ediptft43", "read-pause-us=0");
	ask(PINS_OPEN, 200000, 5);
	CHECK(got(BYTES("\x66\6\x11\0")));
	set("early-byte=0x15");
	ask(PINS_OPEN, 200000, 5);
	CHECK(got(BYTES("\x15\6\x11\0")));
}

static void spi_dummy_byte_ends_a_short_packet(void)
{
	start_on(BUS_SPI, "ediptft43", "");
	faults_plan(&wire.faults[WIRE_IN], 3, FAULT_DROP, 0);
	ask(PINS_OPEN, 200000, 6);
	CHECK(got(BYTES("\xff\x15\xff\xff")));
}

static void i2c_is_a_byte_stream(void)
{
	start_on(BUS_I2C, "edip128", "");
	segment(80000, 0, 0, BYTES(REQUEST));
	CHECK(transfer(0) == BRIDGE_OK && le32toh(reply.wire_ns) == (5 * 9 + 2) * 12500);
	segment(80000, 0, BRIDGE_STOP, NULL, 1);
	segment(80000, 0, 0, NULL, 4);
	transfer(0);
	CHECK(got(BYTES(ANSWER "\xff")));
}

static void i2c_reply_in_one_transfer(void)
{
	start_on(BUS_I2C, "edip128", "i2c-reply=one-transfer");
	segment(80000, 0, BRIDGE_STOP, BYTES("\0" REQUEST));
	segment(80000, 0, BRIDGE_STOP, NULL, 2);
	segment(80000, 0, 0, NULL, 2);
	transfer(0);
	CHECK(got(BYTES("\6\x11\xff\xff")));
	ask(0, 80000, 0);
	CHECK(got(BYTES(ANSWER)));
}

static void i2c_refuses_a_data_byte(void)
{
	start_on(BUS_I2C, "edip128", "");
	faults_plan(&wire.faults[WIRE_IN], 3, FAULT_REFUSE, 0);
	CHECK(ask(0, 80000, 0) == BRIDGE_NACK_DATA && wire.links->heard.filled == 2);
	pass(2 * SECOND);
	CHECK(ask(0, 80000, 0) == BRIDGE_OK && got(BYTES(ANSWER)) && display->count.timeouts == 1);

	start_on(BUS_I2C, "edip128", "i2c-refuse-every=4 refused-byte=taken");
	CHECK(ask(0, 80000, 0) == BRIDGE_NACK_DATA && ask(0, 80000, 0) == BRIDGE_NACK_DATA);
	CHECK(display->count.requests == 2 && !display->count.undetected);
}

static void i2c_violations(void)
{
	start_on(BUS_I2C, "ediptft32", "");
	ask(0, 100000, 0);
	CHECK(violated("pause before a read"));
	ask(0, 400000, 0);
	CHECK(violated("needs 100 us"));
	segment(80000, 0, 0, BYTES(REQUEST));
	segment(80000, 0, 0, NULL, 4);
	transfer(0);
	CHECK(violated("repeated start"));
}

static void i2c_nacks(void)
{
	start_on(BUS_I2C, "edip128", "i2c-address=0x6e");
	CHECK(ask(0, 80000, 0) == BRIDGE_NACK);

	start_on(BUS_I2C, "edip128", "i2c-busy=nack");
	run(BYTES("#X1,"));
	CHECK(ask(0, 80000, 0) == BRIDGE_NACK);
	pass(100 * MS);
	run(BYTES("#PD0,0,"));
	CHECK(ask(0, 80000, 0) == BRIDGE_NACK);
	CHECK(ask(0, 80000, 0) == BRIDGE_OK && got(BYTES(ANSWER)));
}

static void i2c_stretches_the_clock(void)
{
	start_on(BUS_I2C, "edip128", "i2c-busy=stretch answer-us=5000");
	ask(0, 80000, 0);
	CHECK(got(BYTES(ANSWER)) && le32toh(reply.wire_ns) > 5 * MS);
}

static void malformed_requests_are_refused(void)
{
	start_on(BUS_SPI, "ediptft43", "");
	segment(0, 0, 0, BYTES(REQUEST));
	CHECK(transfer(PINS_OPEN) == BRIDGE_MALFORMED);
	segment(200000, 6, 0, NULL, BRIDGE_MAX_LENGTH + 1);
	CHECK(transfer(PINS_OPEN) == BRIDGE_MALFORMED);
	wire_write(&wire, BYTES("noise"), now);
	CHECK(ask(PINS_OPEN, 200000, 6) == BRIDGE_OK);
}

int main(void)
{
	TEST(spi_in_every_mode);
	TEST(spi_bits_reversed_by_the_host);
	TEST(spi_violations);
	TEST(spi_fast_with_pauses);
	TEST(spi_reads_filler_while_busy);
	TEST(spi_read_too_early);
	TEST(spi_dummy_byte_ends_a_short_packet);
	TEST(i2c_is_a_byte_stream);
	TEST(i2c_reply_in_one_transfer);
	TEST(i2c_refuses_a_data_byte);
	TEST(i2c_violations);
	TEST(i2c_nacks);
	TEST(i2c_stretches_the_clock);
	TEST(malformed_requests_are_refused);
	return finish_tests();
}
