/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A link carries payload to one display and its send buffer back, and knows
 * nothing of commands. It never sends a payload twice; it says what became of
 * it. Its caller serialises all calls.
 */
#ifndef EDIP_LINK_H
#define EDIP_LINK_H

#include <linux/atomic.h>
#include <linux/jiffies.h>

#include "bus/bus.h"
#include "protocol/packet.h"

/* The display at this RS-485 address selects itself when it starts. */
#define EDIP_POWER_ON_ADDRESS	7

/* A payload that every model takes, for use until the model is known. */
#define EDIP_PAYLOAD_ANY_MODEL	64

/* How long a display may be silent, beyond any pause that it was told to make. */
#define EDIP_SILENCE_LIMIT	msecs_to_jiffies(1500)

/* And how much longer while it draws, since it may answer only afterwards. */
#define EDIP_DRAWING_LIMIT	(3 * HZ)

enum edip_counter {
	EDIP_TX_PACKETS,
	EDIP_TX_BYTES,
	EDIP_RX_PACKETS,
	EDIP_RX_BYTES,
	EDIP_REQUESTS,
	EDIP_NAKS,
	EDIP_BUFFER_FULL,
	EDIP_TIMEOUTS,
	EDIP_BAD_REPLIES,
	EDIP_RETRIES,
	EDIP_UNCERTAIN,
	EDIP_RESYNCS,
	EDIP_RESETS,
	EDIP_DISCONNECTS,
	EDIP_STRAY_BYTES,
	EDIP_COUNTERS
};

enum edip_verdict {
	EDIP_ACCEPTED,
	EDIP_REFUSED,		/* the display said NAK to a damaged packet */
	EDIP_NO_ROOM,		/* the display said NAK with its buffer in use */
	EDIP_UNHEARD,		/* it may have the payload or not */
	EDIP_HELD_BACK,		/* nothing was sent; try again later */
};

enum edip_care {
	/* The payload would do harm to a display that has restarted since the last one. */
	EDIP_CHECK_RESTART	= BIT(0),
	/* It cannot be sent again, so it must not meet a full buffer. */
	EDIP_CHECK_ROOM		= BIT(1),
	/* Only the ACK can show that it arrived, and a display that draws may be slow with that. */
	EDIP_AWAIT_ACK		= BIT(2),
};

struct edip_link;

/**
 * struct edip_link_ops - a way of talking to a display
 * @check: asks whether it is there and has restarted; updates down and restarted
 * @send: sends a payload once, with any of enum edip_care
 * @fetch: passes on what the display has to say; returns the number of bytes
 * @buffers: optional; asks about the display's buffers
 * @resume: the system has slept, for a time that jiffies do not show
 * @release: the driver is leaving
 */
struct edip_link_ops {
	void (*check)(struct edip_link *link);
	enum edip_verdict (*send)(struct edip_link *link, const u8 *payload, size_t len,
				  unsigned int care);
	size_t (*fetch)(struct edip_link *link);
	int (*buffers)(struct edip_link *link, struct edip_buffers *buffers);
	void (*resume)(struct edip_link *link);
	void (*release)(struct edip_link *link);
};

/**
 * struct edip_small - state of the small protocol
 * @reply: the last packet from the display
 * @packet: the last packet to it
 * @timeout: what the display's packet timeout is set to, in 10 ms
 * @reply_size: what the display's packet size is set to
 * @nonce: varies @reply_size, so that a reply to DC2 P shows its age
 * @most_room: the most room ever seen in the receive buffer
 * @damaged: payloads in a row that did not get through
 * @damaged_len: the longest of them
 * @repeats: replies to one DC2 S that would not do
 * @doubted_hash: of the last of them that passed its checksum
 * @denials: those of the DC2 kind
 * @unanswered: requests since the last fetch whose reply may still come
 * @answered_at: when its last answer was read, in jiffies
 * @alive_at: the earliest that it can have given that answer
 * @latency: how late its last ACK was, in jiffies
 * @configured: the display has @timeout and @reply_size
 * @tested_filler: @ignores_filler is known
 * @ignores_filler: the display does not answer bytes between packets
 * @stale: answers to earlier packets may be on their way
 * @reselect: the display may have forgotten that it is selected
 * @suspect: it has been quiet for long enough to have restarted
 * @missed: it has failed to answer since the last payload
 * @fetching: a DC2 S is unaccounted for
 * @congested: ask for room before sending
 */
struct edip_small {
	struct edip_deframer reply;
	u8 packet[EDIP_PACKET_MAX];
	u8 timeout;
	u8 reply_size;
	u8 nonce;
	u8 most_room;
	unsigned int damaged;
	size_t damaged_len;
	unsigned int repeats;
	u32 doubted_hash;
	unsigned int denials;
	unsigned int unanswered;
	unsigned long answered_at;
	unsigned long alive_at;
	unsigned long latency;
	bool configured;
	bool tested_filler;
	bool ignores_filler;
	bool stale;
	bool reselect;
	bool suspect;
	bool missed;
	bool fetching;
	bool congested;
};

/**
 * struct edip_link - the way to one display
 * @ops: the protocol
 * @port: the wire
 * @receive: takes what the display sent, each byte once and in order
 * @id: the N of edipN, for tracing
 * @address: on RS-485, or EDIP_NO_ADDRESS
 * @max_payload: the most that one send may carry
 * @payload_limit: the most that is worth sending at the present error rate
 * @identified: @shows_restart and @max_payload are the display's own
 * @shows_restart: check finds a restart unaided; otherwise it takes echoes
 * @down: the display does not answer
 * @restarted: it has restarted; the caller clears this
 * @lost_input: some of its send buffer is lost; the caller clears this
 * @wants_check: a check now would shorten the next fetch
 * @drawing: it has drawing commands that may not be finished
 * @stopping: give up instead of trying again; set from outside
 * @hurried: do not wait for a busy display, but keep it for later; set from outside
 * @checked_at: when the last check was made, in jiffies
 * @busy_until: when the pauses that it was told to make will be over
 * @noisy_until: when the last fault will be forgotten
 * @counters: see the sysfs ABI
 * @small: private to the small protocol
 */
struct edip_link {
	const struct edip_link_ops *ops;
	struct edip_port *port;
	void (*receive)(struct edip_link *link, const u8 *buf, size_t len);
	int id;
	int address;
	size_t max_payload;
	size_t payload_limit;
	bool identified;
	bool shows_restart;
	bool down;
	bool restarted;
	bool lost_input;
	bool wants_check;
	bool drawing;
	bool stopping;
	bool hurried;
	unsigned long checked_at;
	unsigned long busy_until;
	unsigned long noisy_until;
	atomic_long_t counters[EDIP_COUNTERS];
	struct edip_small small;
};

void edip_small_init(struct edip_link *link, size_t largest_payload);
void edip_small_identify(struct edip_link *link, size_t max_payload, bool has_settings_query);
void edip_stream_init(struct edip_link *link);

/* One packet and its answer, for the small protocol. */
enum edip_answer {
	EDIP_ANSWER_GOOD,
	EDIP_ANSWER_NAK,
	EDIP_ANSWER_GARBLED,
	EDIP_ANSWER_ACK_ONLY,	/* the reply that should follow did not */
	EDIP_ANSWER_NONE,
	EDIP_ANSWER_BUSY,	/* nothing was sent */
};

enum edip_answer edip_exchange_data(struct edip_link *link, const u8 *payload, size_t len,
				    bool patient);
enum edip_answer edip_exchange_request(struct edip_link *link, const u8 *request, size_t len);
bool edip_may_have_restarted(const struct edip_link *link);
bool edip_exchange_ignores_filler(struct edip_link *link);
void edip_exchange_deselect(struct edip_link *link);

/* How long a fault makes the driver trade speed for certainty. */
#define EDIP_NOISY_TIME		(10 * HZ)

static inline bool edip_link_noisy(const struct edip_link *link)
{
	unsigned long left = READ_ONCE(link->noisy_until) - jiffies;

	return left && left <= EDIP_NOISY_TIME;
}

static inline void edip_count(struct edip_link *link, enum edip_counter counter)
{
	atomic_long_inc(&link->counters[counter]);
}

static inline void edip_count_fault(struct edip_link *link, enum edip_counter counter)
{
	edip_count(link, counter);
	WRITE_ONCE(link->noisy_until, jiffies + EDIP_NOISY_TIME);
}

static inline unsigned long edip_later(unsigned long a, unsigned long b)
{
	return time_after(a, b) ? a : b;
}

/* What is left of an interval that began at @since, in jiffies. */
static inline unsigned long edip_until(unsigned long since, unsigned long interval)
{
	return interval - min(interval, jiffies - since);
}

/* When the display will be free to answer. */
static inline unsigned long edip_link_free_at(const struct edip_link *link)
{
	return edip_later(link->busy_until, jiffies);
}

#endif /* EDIP_LINK_H */
