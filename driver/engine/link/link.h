/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A link carries payloads to one display and its send buffer back, and knows
 * nothing of commands. It never sends a payload twice; it says what became of it.
 */
#ifndef EDIP_LINK_H
#define EDIP_LINK_H

#include "health.h"
#include "poll.h"
#include "room.h"
#include "witness.h"

enum edip_care {
	/* It would do harm to a display that has restarted. */
	EDIP_CHECK_RESTART	= BIT(0),
	/* It cannot be sent again, so it must not meet a full buffer. */
	EDIP_CHECK_ROOM		= BIT(1),
	/* The same once one like it has met a full buffer, since asking takes time. */
	EDIP_LEARN_ROOM		= BIT(2),
	/* Only the ACK can show that it arrived, and a display that draws may be slow with that. */
	EDIP_AWAIT_ACK		= BIT(3),
	/* A token will show that, so a lost ACK is not worth a long wait. */
	EDIP_HAS_TOKEN		= BIT(4),
};

struct edip_payload {
	u8 bytes[EDIP_PAYLOAD_MAX];
	size_t len;
	unsigned int care;
};

/**
 * struct edip_outlook - what those above know, and the link needs
 * @awaited_since: when a token or the rest of a record became due, or 0
 * @busy_until: when the pauses that the display was told to make will be over
 * @interval: between attempts to reach a display that is away
 * @drawing: it has drawing commands that may not be finished
 * @mid_command: it has part of a command
 * @mid_record: what it has sent ends inside a record
 * @repeatable: what it sent last would do no harm by coming again
 */
struct edip_outlook {
	ktime_t awaited_since;
	ktime_t busy_until;
	ktime_t interval;
	bool drawing;
	bool mid_command;
	bool mid_record;
	bool repeatable;
};

enum edip_result {
	EDIP_NO_RESULT,
	EDIP_ACCEPTED,		/* the payload was acknowledged */
	EDIP_REFUSED,		/* it got a NAK */
	EDIP_UNHEARD,		/* the display may have it or not */
	EDIP_FETCHED,		/* @bytes are the next of the send buffer; there may be none */
	EDIP_FETCH_LOST,	/* some of the send buffer is gone */
	EDIP_MEASURED,		/* &edip_link.buffers is fresh */
};

/* What an event has brought to light. A restart came before the rest. */
struct edip_outcome {
	bool restarted;
	enum edip_result result;
	const u8 *bytes;
	size_t len;
};

struct edip_link;

/**
 * struct edip_link_ops - a way of talking to a display
 * @take: the result of the last action
 * @tend: between exchanges, does what cannot wait; returns whether that occupies the link
 * @serve: otherwise, starts to send the payload if it can; it may be NULL
 * @action: ends each step
 */
struct edip_link_ops {
	struct edip_outcome (*take)(struct edip_link *link, const struct edip_event *event);
	bool (*tend)(struct edip_link *link, const struct edip_outlook *outlook);
	void (*serve)(struct edip_link *link, const struct edip_payload *payload);
	struct edip_action (*action)(struct edip_link *link);
};

/* See small.c. */
enum edip_link_state {
	EDIP_READY,
	EDIP_SYNCHRONISING,
	EDIP_CONFIGURING,
	EDIP_VERIFYING,
	EDIP_TESTING_FILLER,
	EDIP_FETCHING_AGAIN,
	EDIP_ASKING_ROOM,
};

/* A fact about the firmware that takes a few tries to settle. */
struct edip_finding {
	enum { EDIP_UNTESTED, EDIP_HOLDS, EDIP_FAILS } verdict;
	unsigned int failures;
};

/**
 * struct edip_small - the small protocol
 * @state: see small.c
 * @asking: the request that EDIP_SYNCHRONISING repeats
 * @late: replies that may yet come
 * @late_letter: their kind
 * @tries: answers that would not do, since the link was last ready
 * @repeats: of DC2 R, for one fetch
 * @refusals: in a row, of DC2 R
 * @denials: replies to DC2 R that were of the DC2 kind
 * @suspect: the last one, if it may be cut short
 * @last_reply: the kind that DC2 R would repeat
 * @payloads_turn: no fetch may come first
 * @silent_at: when an answer was last missing
 * @care: of the last payload
 * @refused: its length, while its NAK has yet to be explained
 * @ignores_filler: the display does not answer bytes between packets
 * @reads_in_pieces: a reply can be read in several transfers
 * @room: see there
 */
struct edip_small {
	enum edip_link_state state;
	u8 asking;
	unsigned int late;
	u8 late_letter;
	unsigned int tries;
	unsigned int repeats;
	unsigned int refusals;
	unsigned int denials;
	struct edip_deframer suspect;
	u8 last_reply;
	bool payloads_turn;
	ktime_t silent_at;
	unsigned int care;
	size_t refused;
	struct edip_finding ignores_filler;
	struct edip_finding reads_in_pieces;
	struct edip_room room;
};

/* The KIT's stream: @payload from @sent on has yet to be written, from @write_at. */
struct edip_stream {
	struct edip_payload payload;
	size_t sent;
	ktime_t write_at;
	ktime_t idle_at;
	ktime_t read_until;
	enum { EDIP_STREAM_READING, EDIP_STREAM_WRITING, EDIP_STREAM_CATCHING_UP } state;
};

/* Those above may read @health, @witness, @poller and @buffers. */
struct edip_link {
	const struct edip_link_ops *ops;
	struct edip_context *ctx;
	struct edip_outlook outlook;
	struct edip_health health;
	struct edip_witness witness;
	struct edip_poller poller;
	struct edip_buffers buffers;
	struct edip_exchange exchange;
	struct edip_small small;
	struct edip_stream stream;
};

static inline bool edip_link_in_exchange(const struct edip_link *link)
{
	return link->exchange.state != EDIP_EXCHANGE_OVER;
}

/* Whether firmware that cannot be asked about restarts has had time for one. */
static inline bool edip_link_silent_since(const struct edip_link *link, ktime_t time)
{
	return link->witness.sign != EDIP_BY_SETTINGS && link->small.silent_at > time;
}

void edip_stream_init(struct edip_link *link, struct edip_context *ctx);

void edip_small_init(struct edip_link *link, struct edip_context *ctx);
void edip_small_identify(struct edip_link *link, bool has_settings_query);
void edip_small_check(struct edip_link *link);
void edip_small_ask_room(struct edip_link *link);
void edip_small_resume(struct edip_link *link);
void edip_small_release(struct edip_link *link);

#endif /* EDIP_LINK_H */
