/* SPDX-License-Identifier: GPL-2.0-only */
/* One packet of the small protocol and its answer, without any retry. */
#ifndef EDIP_EXCHANGE_H
#define EDIP_EXCHANGE_H

#include "engine/base/context.h"
#include "line.h"

/* Fillers after an unanswered packet: enough for that many lost bytes. */
#define EDIP_FILLERS		3

/* See exchange.c. */
enum edip_exchange_state {
	EDIP_EXCHANGE_OVER,
	EDIP_LISTENING,
	EDIP_WRITING,
	EDIP_AWAITING_ACK,
	EDIP_FILLING,
	EDIP_AWAITING_LATE_ACK,
	EDIP_AWAITING_REPLY,
	EDIP_DRAINING,
	EDIP_INTERRUPTED,
};

/**
 * struct edip_terms - how an exchange is to go
 * @start_by: if not 0, do not send the packet after this
 * @prompt: how late an ACK may be before fillers are sent
 * @busy_until: but they wait at least until then
 * @slack: how late anything else may be
 * @quiet: a gap after which a damaged answer is taken to be over
 * @patience: how much later still the ACK may be
 * @timeout: after which the display gives up half a packet
 * @silent_until: a display that has not answered by then is down
 * @reply_size: the longest reply that is expected
 * @fillers: the display is known to ignore them between packets
 * @lead_filler: send one ahead of the packet, to find that out
 * @whole_reads: read ACK and reply in one transfer
 * @keep_line: nobody may come between the last exchange and this one
 */
struct edip_terms {
	ktime_t start_by;
	ktime_t prompt;
	ktime_t busy_until;
	ktime_t slack;
	ktime_t quiet;
	ktime_t patience;
	ktime_t timeout;
	ktime_t silent_until;
	size_t reply_size;
	bool fillers;
	bool lead_filler;
	bool whole_reads;
	bool keep_line;
};

/**
 * struct edip_exchange - the exchange under way, or the last one
 * @ctx: the engine's
 * @terms: see there
 * @state: see exchange.c
 * @buffer: a filler, the caller's packet, and room for more fillers
 * @selection: likewise the RS-485 request that goes first
 * @packet: whichever of the two is being sent
 * @out: the bytes that have been written for it, or are about to be
 * @out_len: their number
 * @echoed: how many of them have been heard
 * @deadline: for @state
 * @read_at: SPI and I2C: when to look again
 * @pause: and how long to wait after that
 * @looked_at: when the last read began
 * @left: bytes to drain, or late replies to pass over
 * @bus_refused: a read has failed, so an answer may be waiting
 * @refused_until: how long to go on reading then
 * @answer: the result, or what it will be unless more is heard
 * @began_at: when the caller's packet was started
 * @written_at: when the last packet was
 * @sent_at: when it should have ended
 * @latency: how long after that the last ACK came
 * @reply: after EDIP_ANSWER_GOOD to a request that has one
 */
struct edip_exchange {
	struct edip_context *ctx;
	struct edip_terms terms;
	enum edip_exchange_state state;
	u8 buffer[1 + EDIP_PACKET_MAX + EDIP_FILLERS];
	u8 selection[EDIP_SELECTION_LEN + EDIP_PACKET_OVERHEAD + EDIP_FILLERS];
	u8 *packet;
	u8 *out;
	size_t out_len;
	size_t echoed;
	ktime_t deadline;
	ktime_t read_at;
	ktime_t pause;
	ktime_t looked_at;
	int left;
	bool bus_refused;
	ktime_t refused_until;
	enum edip_answer answer;
	ktime_t began_at;
	ktime_t written_at;
	ktime_t sent_at;
	ktime_t latency;
	struct edip_deframer reply;
};

void edip_exchange_start(struct edip_exchange *x, const struct edip_terms *terms, u8 start,
			 const u8 *payload, size_t len);
struct edip_action edip_exchange_action(struct edip_exchange *x);
bool edip_exchange_take(struct edip_exchange *x, const struct edip_event *event);
void edip_exchange_hurry(struct edip_exchange *x);

static inline const u8 *edip_exchange_packet(const struct edip_exchange *x)
{
	return x->buffer + 1;
}

/* Whether it got as far as writing that. */
static inline bool edip_exchange_wrote(const struct edip_exchange *x)
{
	return x->packet == edip_exchange_packet(x);
}

/* Returns a request's letter, or 0 for commands. */
static inline u8 edip_request_letter(const u8 *packet)
{
	return packet[0] == EDIP_DC2 ? packet[2] : 0;
}

/* Returns the request that has such a reply: S, I or P. */
static inline u8 edip_reply_letter(const struct edip_deframer *reply)
{
	if (reply->start == EDIP_DC1)
		return 'S';

	return reply->len == 2 ? 'I' : reply->len == 3 ? 'P' : 0;
}

#endif /* EDIP_EXCHANGE_H */
