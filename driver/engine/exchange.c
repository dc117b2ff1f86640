// SPDX-License-Identifier: GPL-2.0-only
/* One packet of the small protocol and its answer, without any retry. */

#include <linux/delay.h>

#include "link.h"
#include "core/trace.h"

/* How late an answer may be. A clean link can afford to wait out a busy host. */
#define EDIP_SLACK_CLEAN_MS	250
#define EDIP_SLACK_NOISY_MS	8
#define EDIP_SLACK_SLOW_MS	50
/* On RS-485 an early filler would collide with the answer, and others wait. */
#define EDIP_SLACK_SHARED_MS	40

/* How long a patient packet waits. A restart must still be made good within 2 s. */
#define EDIP_PATIENT_MS		1200U

/* No display is thought to restart in less. */
#define EDIP_SHORTEST_BOOT_MS	50

/* Fillers after an unanswered packet: enough for that many lost bytes. */
#define EDIP_FILLERS		3
/* They must arrive before the display gives the packet up. */
#define EDIP_FILLER_AFTER_MS	40

/* The longest pause between reads from a busy SPI or I2C display. */
#define EDIP_POLL_MAX_US	2000

/* ACK and the largest reply. */
#define EDIP_ANSWER_MAX		(1 + EDIP_PACKET_MAX)

static unsigned long edip_slack(struct edip_link *link)
{
	if (link->address != EDIP_NO_ADDRESS)
		return msecs_to_jiffies(EDIP_SLACK_SHARED_MS) + 1;
	if (!edip_link_noisy(link) && !link->down)
		return msecs_to_jiffies(EDIP_SLACK_CLEAN_MS);

	/* Be more patient the longer it has been, in case the path is just slow. */
	return min(msecs_to_jiffies(EDIP_SLACK_NOISY_MS) + 1 + link->small.latency +
		   (jiffies - link->small.answered_at) / 8, msecs_to_jiffies(EDIP_SLACK_SLOW_MS));
}

/* When so many more bytes will have crossed the wire. */
static unsigned long edip_wire_free(struct edip_link *link, size_t bytes)
{
	return edip_later(link->port->idle_at, jiffies) + edip_port_time(link->port, bytes);
}

static unsigned long edip_deadline(struct edip_link *link, size_t bytes)
{
	return edip_wire_free(link, bytes) + edip_slack(link);
}

/* Whether there has been time for a restart between two signs of life, since the last check. */
bool edip_may_have_restarted(const struct edip_link *link)
{
	return link->small.suspect ||
	       time_after(jiffies, link->small.alive_at + msecs_to_jiffies(EDIP_SHORTEST_BOOT_MS));
}

static bool edip_gave_up(struct edip_link *link, unsigned long deadline)
{
	return time_after_eq(jiffies, deadline) || READ_ONCE(link->port->closed) ||
	       READ_ONCE(link->stopping);
}

/* What else a wait for ACK or NAK has met. */
struct edip_heard {
	bool noise;	/* another byte, on a bus where that shows */
	bool refused;	/* the last read failed, so an answer may be waiting */
};

static enum edip_answer edip_await_verdict(struct edip_link *link, u8 dummy,
					   unsigned long deadline, struct edip_heard *heard)
{
	struct edip_port *port = link->port;
	unsigned int pause_us = 20;
	u8 byte;

	do {
		/* In steps, so that a long pause does not hold up an unbind. */
		unsigned long step = time_before(deadline, jiffies + HZ) ? deadline : jiffies + HZ;
		int got = edip_port_read(port, &byte, 1, dummy, step);

		heard->refused = got < 0;
		if (got > 0 && byte == EDIP_ACK)
			return EDIP_ANSWER_GOOD;
		if (got > 0 && byte == EDIP_NAK)
			return EDIP_ANSWER_NAK;

		if (edip_port_is_clocked(port)) {
			usleep_range(pause_us, 2 * pause_us);
			pause_us = min(2 * pause_us, EDIP_POLL_MAX_US);
			heard->noise |= got > 0 && (byte == EDIP_DC1 || byte == EDIP_DC2);
		} else if (got > 0) {
			heard->noise = true;
		}
	} while (!edip_gave_up(link, deadline) ||
		 (!kfifo_is_empty(&port->received) && !heard->noise));

	return heard->noise ? EDIP_ANSWER_GARBLED : EDIP_ANSWER_NONE;
}

/* Lets the rest of a damaged answer go by. */
static void edip_drain(struct edip_link *link)
{
	struct edip_port *port = link->port;
	int left = edip_port_is_clocked(port) ? link->small.reply_size + 4 : 2 * EDIP_ANSWER_MAX;
	u8 junk[32];
	int got;

	do {
		unsigned long quiet = edip_port_time(port, 4) + msecs_to_jiffies(4) + 1;

		got = edip_port_read(port, junk, sizeof(junk), 0xff, jiffies + quiet);
		left -= got;
	} while (got > 0 && left > 0);
}

/*
 * The reply must follow the ACK directly. Looking further for a start byte
 * could find one in its data: a touch at 17,17 spells an empty packet.
 */
static enum edip_answer edip_await_reply(struct edip_link *link)
{
	struct edip_deframer *reply = &link->small.reply;
	unsigned long deadline = edip_deadline(link, 2);
	bool clocked = edip_port_is_clocked(link->port);
	u8 buf[EDIP_READ_MAX];
	int got, i;

	reply->state = EDIP_EXPECT_START;

	for (;;) {
		got = edip_port_read(link->port, buf, min(edip_deframe_missing(reply), sizeof(buf)),
				     0xff, deadline);

		if (clocked && reply->state == EDIP_EXPECT_START &&
		    (got <= 0 || buf[0] == 0xff || buf[0] == 0x00)) {
			if (edip_gave_up(link, deadline))
				return EDIP_ANSWER_ACK_ONLY;
			usleep_range(EDIP_POLL_MAX_US / 4, EDIP_POLL_MAX_US / 2);
			continue;
		}
		if (got <= 0)
			return reply->state == EDIP_EXPECT_START ? EDIP_ANSWER_ACK_ONLY :
								   EDIP_ANSWER_GARBLED;

		for (i = 0; i < got; i++) {
			enum edip_deframe_result result = edip_deframe(reply, buf[i]);

			if (result == EDIP_GOT_PACKET)
				return EDIP_ANSWER_GOOD;
			if (result != EDIP_GOT_PART)
				return EDIP_ANSWER_GARBLED;
		}

		/* A UART may sit on a FIFO's worth of bytes. */
		deadline = edip_deadline(link, min_t(size_t, edip_deframe_missing(reply), 64));
	}
}

/*
 * Sends link->small.packet and waits for ACK or NAK. After silence, fillers
 * complete a packet that lost bytes, and the wait goes on for @patience.
 */
static enum edip_answer edip_transmit(struct edip_link *link, size_t len,
				      unsigned long not_before, unsigned long patience)
{
	struct edip_small *small = &link->small;
	u8 filler[EDIP_FILLERS];
	enum edip_answer answer;
	unsigned long deadline, sent_at, earliest;
	struct edip_heard heard = { };
	int ret;

	/* Every ACK must be read, also one that came too late. */
	if (link->port->unanswered && edip_port_is_clocked(link->port) &&
	    edip_port_read(link->port, filler, 1, 0xff, jiffies) < 0)
		return EDIP_ANSWER_BUSY;

	small->suspect = edip_may_have_restarted(link);
	earliest = edip_wire_free(link, len);

	ret = edip_port_write(link->port, small->packet, len);
	if (ret == -EAGAIN || ret == -ENODEV)
		return EDIP_ANSWER_BUSY;
	if (ret != len && link->port->ops->discard)
		link->port->ops->discard(link->port);

	sent_at = edip_wire_free(link, 2);
	deadline = sent_at + min(edip_slack(link), msecs_to_jiffies(EDIP_FILLER_AFTER_MS) + 1);

	memset(filler, edip_packet_filler(small->packet), sizeof(filler));
	answer = edip_await_verdict(link, filler[0], deadline, &heard);

	/* In steps, so that a long pause does not hold up a suspend. */
	while (answer == EDIP_ANSWER_NONE && !edip_gave_up(link, not_before) &&
	       !READ_ONCE(link->hurried))
		answer = edip_await_verdict(link, filler[0], jiffies + HZ / 10, &heard);

	if (answer == EDIP_ANSWER_NONE || (answer == EDIP_ANSWER_GARBLED && patience)) {
		if (small->ignores_filler && !heard.refused)
			edip_port_write(link->port, filler, sizeof(filler));
		answer = edip_await_verdict(link, filler[0], edip_deadline(link, 2) + patience,
					    &heard);
	}

	if (answer == EDIP_ANSWER_GOOD || answer == EDIP_ANSWER_NAK) {
		/* It may have been a byte of something else. */
		if (heard.noise)
			return EDIP_ANSWER_GARBLED;
		link->port->idle_at = jiffies;
		small->alive_at = time_before(earliest, jiffies) ? earliest : jiffies;
	}
	if (answer == EDIP_ANSWER_GOOD)
		small->latency = edip_later(jiffies, sent_at) - sent_at;

	return answer;
}

static bool edip_address(struct edip_link *link, u8 action, u8 address)
{
	const u8 request[] = { 'A', action, address };
	size_t len = edip_packet_build(link->small.packet, EDIP_DC2, request, sizeof(request));

	edip_count(link, EDIP_REQUESTS);

	return edip_transmit(link, len, jiffies, 0) == EDIP_ANSWER_GOOD;
}

/*
 * Two selected displays would both run the next command. One that has obeyed
 * does not answer again, so the only cure for a missing ACK is to repeat.
 */
static void edip_deselect(struct edip_link *link)
{
	struct edip_port *port = link->port;
	int tries = port->selected_answers ? 4 : 1;

	if (port->selected == EDIP_NO_ADDRESS)
		return;

	while (tries-- && !edip_address(link, 'D', port->selected))
		link->small.stale = true;

	port->selected = EDIP_NO_ADDRESS;
}

static bool edip_select(struct edip_link *link)
{
	struct edip_port *port = link->port;

	if (link->address == EDIP_NO_ADDRESS)
		return true;
	if (port->selected == link->address && !link->small.reselect)
		return true;

	if (port->selected != link->address) {
		if (port->unanswered)
			edip_drain(link);
		edip_deselect(link);
	}

	port->selected = link->address;
	port->selected_answers = edip_address(link, 'S', link->address);
	link->small.reselect = !port->selected_answers;

	return port->selected_answers;
}

static enum edip_answer edip_conclude(struct edip_link *link, u8 start, const u8 *payload,
				      size_t len, enum edip_answer answer)
{
	struct edip_small *small = &link->small;

	trace_edip_packet(link->id, start, payload, len, answer);

	link->port->unanswered = answer != EDIP_ANSWER_GOOD && answer != EDIP_ANSWER_NAK;

	switch (answer) {
	case EDIP_ANSWER_GOOD:
	case EDIP_ANSWER_NAK:
		small->answered_at = jiffies;
		break;
	case EDIP_ANSWER_GARBLED:
	case EDIP_ANSWER_ACK_ONLY:
		edip_drain(link);
		edip_count_fault(link, EDIP_BAD_REPLIES);
		small->stale = true;
		break;
	case EDIP_ANSWER_NONE:
		if (!link->down)
			edip_count_fault(link, EDIP_TIMEOUTS);
		small->stale = true;
		small->reselect = true;
		fallthrough;
	case EDIP_ANSWER_BUSY:
		small->suspect = true;
		small->missed = true;
		break;
	}

	return answer;
}

/* Sends commands. The answer is GOOD, NAK, BUSY or leaves their fate open. */
enum edip_answer edip_exchange_data(struct edip_link *link, const u8 *payload, size_t len,
				    bool patient)
{
	struct edip_small *small = &link->small;
	unsigned int patience_ms = small->timeout * 10;
	enum edip_answer answer = EDIP_ANSWER_BUSY;
	unsigned long not_before = jiffies;

	guard(mutex)(&link->port->lock);

	/* Whether a pausing display serves SPI or I2C is not documented. */
	if (edip_port_is_clocked(link->port))
		not_before = edip_link_free_at(link);

	if (patient && link->address == EDIP_NO_ADDRESS)
		patience_ms = max(patience_ms, EDIP_PATIENT_MS - EDIP_SLACK_CLEAN_MS);

	/* After silence, the display must time out before it gets another packet. */
	if (edip_select(link) && !small->stale)
		answer = edip_transmit(link,
				       edip_packet_build(small->packet, EDIP_DC1, payload, len),
				       not_before, msecs_to_jiffies(patience_ms));

	return edip_conclude(link, EDIP_DC1, payload, len, answer);
}

static bool edip_answers(u8 request, const struct edip_deframer *reply)
{
	switch (request) {
	case 'S':
		return reply->start == EDIP_DC1;
	case 'I':
		return reply->start == EDIP_DC2 && reply->len == 2;
	case 'P':
		return reply->start == EDIP_DC2 && reply->len == 3;
	default:
		return true;
	}
}

static enum edip_answer edip_request(struct edip_link *link, const u8 *request, size_t len)
{
	struct edip_small *small = &link->small;
	enum edip_answer answer;
	struct edip_heard heard = { };
	int skipped = 0;

	edip_count(link, EDIP_REQUESTS);

	answer = edip_transmit(link, edip_packet_build(small->packet, EDIP_DC2, request, len),
			       jiffies, 0);
	if (request[0] == 'D')
		return answer;

	/* Late replies to earlier requests come first. */
	while (answer == EDIP_ANSWER_GOOD) {
		answer = edip_await_reply(link);
		if (answer != EDIP_ANSWER_GOOD || edip_answers(request[0], &small->reply))
			break;

		answer = edip_await_verdict(link, 0xff, edip_deadline(link, 2), &heard);
		if (heard.noise || ++skipped > 8)
			return EDIP_ANSWER_GARBLED;
	}

	return answer;
}

/* Sends a DC2 request. If the answer is GOOD, link->small.reply has any reply. */
enum edip_answer edip_exchange_request(struct edip_link *link, const u8 *request, size_t len)
{
	enum edip_answer answer = EDIP_ANSWER_NONE;

	guard(mutex)(&link->port->lock);

	if (edip_select(link))
		answer = edip_request(link, request, len);

	if (answer == EDIP_ANSWER_NAK) {
		/* If the NAK was an old one, the real answer is still to come. */
		edip_drain(link);
		edip_count_fault(link, EDIP_NAKS);
		link->small.stale = true;
	}

	return edip_conclude(link, EDIP_DC2, request, len, answer);
}

/*
 * A NAK after fillers proves a packet incomplete only if the display does not
 * NAK fillers themselves, on which the datasheets are silent.
 */
bool edip_exchange_ignores_filler(struct edip_link *link)
{
	static const u8 filler = 0xff;

	guard(mutex)(&link->port->lock);

	if (edip_select(link) && edip_port_write(link->port, &filler, 1) == 1 &&
	    edip_request(link, "I", 1) == EDIP_ANSWER_GOOD)
		return true;

	edip_drain(link);
	link->small.stale = true;

	return false;
}

void edip_exchange_deselect(struct edip_link *link)
{
	guard(mutex)(&link->port->lock);

	if (link->address != EDIP_NO_ADDRESS && link->port->selected == link->address)
		edip_deselect(link);
}
