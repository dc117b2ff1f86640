// SPDX-License-Identifier: GPL-2.0-only
/* The UART: packets, pacing, faults, RS-485 and the KIT's stream. */
#include "bench.h"

#define INVERT_OUTPUT "\x11\x05" E "YW\1\2\xe4"

static const u8 zeros[300];

static void datasheet_packets(void)
{
	start("ediptft43", "");
	put(BYTES("\x11\x0e\x1b\x44\x4c\x1b\x47\x44\0\0\0\0\xdf\x01\x0f\x01\x60"));
	pass(20 * MS);
	CHECK(got(BYTES("\6")) && pixel(479, 271) && pixel(240, 136) && !pixel(479, 0));

	start("edip128", "");
	put(BYTES("\x11\x0a\x1b\x44\x4c\x1b\x47\x44\0\0\x7f\x3f\x2a"));
	CHECK(got(BYTES("\6")) && pixel(127, 63) && !pixel(127, 0));
	put(BYTES("\x12\x01S\x66"));
	CHECK(got(BYTES("\6\x11\0\x11")));
}

static void requests(void)
{
	start("ediptft43", "");
	put_packet(DC2, BYTES("D\2\5"));
	put_packet(DC1, BYTES(E "SB\3abc"));
	CHECK(got(BYTES("\6\6")) && link_sbuf_low(wire.links));
	put_packet(DC2, BYTES("I"));
	CHECK(got(BYTES("\6\x12\2\3\xff\x16")));
	put_packet(DC2, BYTES("S"));
	put_packet(DC2, BYTES("R"));
	put_packet(DC2, BYTES("S"));
	CHECK(got(BYTES("\6\x11\2ab\xd6\6\x11\2ab\xd6\6\x11\1c\x75")));
	CHECK(!link_sbuf_low(wire.links));
	put_packet(DC2, BYTES("P"));
	CHECK(got(BYTES("\6\x12\3\xff\2\5\x1b")));

	display_reset(display);
	put_packet(DC2, BYTES("P"));
	pass(300 * MS);
	put_packet(DC2, BYTES("P"));
	CHECK(got(BYTES("\6\x12\3\xff\x80\xc8\x5c")));

	start("edip240", "firmware=1.4");
	put_packet(DC2, BYTES("P"));
	CHECK(got(BYTES("\x15")));
}

static void requests_can_differ(void)
{
	start("ediptft43", "room-limit=254 protocol-settings=hidden");
	put_packet(DC2, BYTES("I"));
	CHECK(got(BYTES("\6\x12\2\0\xfe\x12")));
	for (int timeout = 5; timeout; timeout = timeout == 5 ? 200 : 0) {
		put_packet(DC2, BYTES("D\2\5"));
		put_packet(DC2, BYTES("P"));
		CHECK(got(BYTES("\6\6\x12\3\xff\x80\xc8\x5c")) && wire.links->timeout == timeout);
		start("ediptft43", "protocol-settings=ignored");
	}
	set("protocol-info=0");
	put_packet(DC2, BYTES("P"));
	CHECK(got(BYTES("\x15")));
}

static void host_hears_itself(void)
{
	start("ediptft43", "line-echo=clean");
	put(BYTES(INVERT_OUTPUT));
	CHECK(got(BYTES(INVERT_OUTPUT "\6")));
	faults_plan(&wire.faults[WIRE_IN], 3, FAULT_CORRUPT, 1);
	put(BYTES("\x12\1S\x66"));
	CHECK(got(BYTES("\x12\1S\x66\x15")));
	set("line-echo=noisy");
	faults_plan(&wire.faults[WIRE_IN], 3, FAULT_CORRUPT, 1);
	put(BYTES("\x12\1S\x66"));
	CHECK(got(BYTES("\x12\1R\x66\x15")));
}

static void timeout_covers_the_whole_packet(void)
{
	for (int from_last = 0; from_last < 2; from_last++) {
		start("ediptft43", from_last ? "timeout-from=last-byte" : "");
		for (int i = 0; i < 8; i++) {
			put((const u8 *)INVERT_OUTPUT + i, 1);
			pass(400 * MS);
		}
		CHECK(ports_outputs(display) == from_last);

		/* 22 ms without a gap, where 10 are allowed. */
		put_packet(DC2, BYTES("D\x80\1"));
		buffer_clear(&wire.to_host);
		put_packet(DC1, zeros, 255);
		CHECK(got((const u8 *)"\6", from_last));
	}
}

static void packet_violations(void)
{
	start("edip240", "");
	put(BYTES("\x11\1a\0"));
	CHECK(got(BYTES("\x15")) && violated("wrong checksum"));
	put_packet(DC1, zeros, 65);
	CHECK(got(BYTES("\x15")) && violated("64 is the most"));
	put_packet(DC2, BYTES("D\x41\1"));
	CHECK(got(BYTES("\x15")) && violated("no such request"));
}

static void busy_display_fills_up_and_naks(void)
{
	start("edip128", "");
	put_packet(DC1, BYTES(E "X\x0a"));
	for (int i = 0; i < 3; i++)
		put_packet(DC1, zeros, 64);
	CHECK(got(BYTES("\6\6\6\x15")) && !link_quiet(wire.links));
	pass(SECOND);
	put_packet(DC1, zeros, 64);
	CHECK(got(BYTES("\6")));
}

static void queries_leave_it_quiet(void)
{
	start("ediptft43", "");
	put_packet(DC1, BYTES("#DL"));
	pass(SECOND);
	put_packet(DC1, BYTES("#SB1,0,"));
	put_packet(DC2, BYTES("S"));
	CHECK(link_quiet(wire.links) > SECOND);
	put_packet(DC1, BYTES("#YH5,"));
	CHECK(link_quiet(wire.links) < 20 * MS);
}

static void never_faster_than_the_wire(void)
{
	u64 due;

	start("ediptft43", "");
	due = now + 9 * byte_time(115200) + ANSWER_US * US;
	wire_write(&wire, BYTES(INVERT_OUTPUT), now);
	pass(due - now - 1);
	CHECK(got(BYTES("")) && wire_next_event(&wire) == due);
	pass(1);
	CHECK(got(BYTES("\6")) && wire_next_event(&wire) == NEVER);
}

static void only_seen_silence_times_out(void)
{
	start("ediptft43", "timed-out-packet=nak");
	put((const u8 *)INVERT_OUTPUT, 4);
	now += 5 * SECOND;
	put((const u8 *)INVERT_OUTPUT + 4, 4);
	CHECK(got(BYTES("\6")));

	put((const u8 *)INVERT_OUTPUT, 4);
	pass(2 * SECOND);
	put(BYTES(INVERT_OUTPUT));
	CHECK(got(BYTES("\x15\6")) && display->count.timeouts == 1 && !ports_outputs(display));
}

static void one_fault_is_never_the_hosts(void)
{
	for (int position = 1; position <= 8; position++) {
		for (enum fault_kind kind = FAULT_DROP; kind <= FAULT_CORRUPT; kind++) {
			start("edip128", "");
			faults_plan(&wire.faults[WIRE_IN], position, kind, 0x04);
			put(BYTES(INVERT_OUTPUT));
			pass(2 * SECOND);
			CHECK(!display->count.commands && !display->count.undetected);
			put(BYTES(INVERT_OUTPUT));
			CHECK(display->count.commands == 1 && wire.faults[WIRE_IN].fired == 1);
		}
	}
}

static void faults_that_cancel_are_undetected(void)
{
	start("ediptft43", "");
	faults_plan(&wire.faults[WIRE_IN], 6, FAULT_CORRUPT, 1);
	faults_plan(&wire.faults[WIRE_IN], 7, FAULT_CORRUPT, 1);
	put(BYTES(INVERT_OUTPUT));
	CHECK(got(BYTES("\6")) && ports_outputs(display) == 3 && display->count.undetected == 1);
	put_packet(DC1, BYTES("#??#SB2,1,2,#??"));
	CHECK(got(BYTES("\6")) && display->count.excused == 1 && violated("unknown"));

	faults_plan(&wire.faults[WIRE_OUT], 4, FAULT_CORRUPT, 1);
	faults_plan(&wire.faults[WIRE_OUT], 5, FAULT_CORRUPT, 1);
	put_packet(DC2, BYTES("S"));
	CHECK(got(BYTES("\6\x11\2\0\3\x16")) && display->count.undetected == 2);

	faults_plan(&wire.faults[WIRE_OUT], 1, FAULT_CORRUPT, ACK ^ NAK);
	faults_plan(&wire.faults[WIRE_OUT], 2, FAULT_CORRUPT, 1);
	put(BYTES(INVERT_OUTPUT INVERT_OUTPUT));
	CHECK(got(BYTES("\x15\7")) && display->count.undetected == 3);
}

static void inserts_and_delays(void)
{
	start("ediptft43", "");
	faults_plan(&wire.faults[WIRE_OUT], 1, FAULT_INSERT, 'x');
	faults_plan(&wire.faults[WIRE_OUT], 2, FAULT_DELAY, 100);
	put(BYTES(INVERT_OUTPUT INVERT_OUTPUT));
	CHECK(got(BYTES("x\6")));
	pass(100 * MS);
	CHECK(got(BYTES("\6")));

	faults_plan(&wire.faults[WIRE_IN], 3, FAULT_DELAY, 2001);
	put(BYTES(INVERT_OUTPUT));
	pass(3 * SECOND);
	CHECK(got(BYTES("")) && display->count.timeouts == 1);
}

static void random_faults_follow_seed_and_rate(void)
{
	struct faults a = { 0 }, b = { 0 };

	faults_seed(&a, 10, BIT(FAULT_CORRUPT), 7);
	faults_seed(&b, 10, BIT(FAULT_CORRUPT), 7);
	for (int i = 0; i < 100000; i++) {
		struct fault fault = faults_next(&a);

		CHECK(fault.value == faults_next(&b).value);
		CHECK(fault.kind == (fault.value ? FAULT_CORRUPT : FAULT_NONE));
	}
	CHECK(a.fired > 900 && a.fired < 1100);
}

static void reset_after_a_packet_is_silent(void)
{
	start("ediptft43", "");
	wire.links->reset_trigger = AFTER_PACKETS;
	wire.links->reset_countdown = 2;
	put(BYTES(INVERT_OUTPUT));
	put_packet(DC1, BYTES("#YH5,"));
	CHECK(got(BYTES("\6\6")) && display->count.resets == 1 && !ports_outputs(display));
	pass(300 * MS);
	put_packet(DC1, BYTES("#??"));
	put_packet(DC2, BYTES("P"));
	put_packet(DC1, BYTES("#??"));
	CHECK(display->count.excused == 1 && violated("unknown"));
}

static void wrong_speed_gives_garbage(void)
{
	static const int speeds[] = { 1200, 9600, 57600, 230400 };

	for (size_t i = 0; i < ARRAY_SIZE(speeds); i++) {
		start("ediptft43", "");
		wire.host_baud = speeds[i];
		put(BYTES(INVERT_OUTPUT));
		wire_babble(&wire, BYTES("\6"), now);
		pass(MS);
		CHECK(!display->count.packets && wire.to_host.length);
		CHECK(*buffer_data(&wire.to_host) != ACK);
	}
}

static void rs485_addresses(void)
{
	start("ediptft43", "");
	add_display("ediptft32", 2);
	put_packet(DC2, BYTES("AS\3"));
	CHECK(got(BYTES("")));
	put_packet(DC2, BYTES("AD\7"));
	put_packet(DC2, BYTES("AS\2"));
	put(BYTES(INVERT_OUTPUT));
	CHECK(got(BYTES("\6\6\6")) && !ports_outputs(display));
	CHECK(ports_outputs(wire.links[1].display));

	/* Address 7 selects itself when it boots, through no fault of the host's. */
	display_reset(display);
	pass(SECOND);
	put_packet(DC2, BYTES("I"));
	CHECK(!display->count.violations);
	put_packet(DC2, BYTES("AS\7"));
	put_packet(DC2, BYTES("I"));
	CHECK(violated("7 and 2 answered at once"));
}

static void power_down(void)
{
	start("edip128", "");
	put_packet(DC1, BYTES("#PD0,1,"));
	put_packet(DC2, BYTES("S"));
	CHECK(got(BYTES("\6")) && !backlight_target(display));
	touch_input(display, TOUCH_DOWN, 1, 1);
	put_packet(DC2, BYTES("S"));
	CHECK(got(BYTES("\6\x11\0\x11")) && backlight_target(display) == 100);
}

static void kit_holds_bytes_back(void)
{
	start("kit320f", "");
	put(BYTES(E "X\x0a"));
	put(zeros, 300);
	CHECK(display->count.bytes_in == 3 + 128);
	put(BYTES(E "SB\2hi"));
	pass(SECOND);
	CHECK(got(BYTES("hi")));

	set("flow-control=0");
	put(BYTES(E "X\x0a"));
	put(zeros, 129);
	CHECK(violated("against RTS"));
}

static void kit_streams_at_the_line_rate(void)
{
	start("kit320f", "pixel-ns=0");
	wire_write(&wire, BYTES(E "UH"), now);
	pass((3 + 77878) * byte_time(9600) - 1);
	CHECK(wire.to_host.length == 77877);
	pass(1);
	CHECK(wire.to_host.length == 77878 && wire_next_event(&wire) == NEVER);
}

int main(void)
{
	TEST(datasheet_packets);
	TEST(requests);
	TEST(requests_can_differ);
	TEST(host_hears_itself);
	TEST(timeout_covers_the_whole_packet);
	TEST(packet_violations);
	TEST(busy_display_fills_up_and_naks);
	TEST(queries_leave_it_quiet);
	TEST(never_faster_than_the_wire);
	TEST(only_seen_silence_times_out);
	TEST(one_fault_is_never_the_hosts);
	TEST(faults_that_cancel_are_undetected);
	TEST(inserts_and_delays);
	TEST(random_faults_follow_seed_and_rate);
	TEST(reset_after_a_packet_is_silent);
	TEST(wrong_speed_gives_garbage);
	TEST(rs485_addresses);
	TEST(power_down);
	TEST(kit_holds_bytes_back);
	TEST(kit_streams_at_the_line_rate);
	return finish_tests();
}
