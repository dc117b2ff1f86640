// SPDX-License-Identifier: GPL-2.0-only
/*
 * The small protocol, made safe without the sequence numbers that it lacks.
 *
 * DC2 S empties the send buffer, so it is never repeated in doubt. DC2 R is:
 * a reply of the DC2 kind precedes each DC2 S, so the repeated reply shows by
 * its start byte whether the request had arrived.
 *
 * Answers keep their order, however late. After any trouble the link sets a new
 * packet size and reads it back; everything before that reply is old. Firmware
 * without DC2 P is asked DC2 I and then DC2 S, whose replies differ in kind.
 *
 * The link shortens the display's timeout. Finding the default again means that
 * the display has restarted.
 */

#include <linux/delay.h>
#include <linux/jhash.h>
#include <linux/sched/signal.h>

#include "link.h"
#include "core/trace.h"

/* Added to a packet's time to give the display's timeout: a busy host may stall so long. */
#define EDIP_TIMEOUT_MARGIN_MS	250

#define EDIP_REPLY_SIZE_MAX	128
#define EDIP_REPLY_SIZE_NOISY	48
#define EDIP_NONCES		16

/*
 * Firmware without DC2 P shows a restart only by sending more than it was told
 * to. This holds a touch record, but not the two tokens of a heartbeat.
 */
#define EDIP_REPLY_SIZE_TELLTALE 7

#define EDIP_PAYLOAD_LIMIT_MIN	32
#define EDIP_PAYLOAD_LIMIT_STEP	8

/* Attempts at one payload, to a display that does answer. */
#define EDIP_MAX_TRIES		50

/* And at one reply, which cannot be made shorter as a payload can. */
#define EDIP_MAX_REPEATS	200
#define EDIP_MAX_REFUSALS	10

/* No display is thought to hold more requests than this, to answer them later. */
#define EDIP_MAX_UNANSWERED	64U

/* Paces retries. Returns false when it is time to give up, for now or with the link down. */
static bool edip_try_again(struct edip_link *link, enum edip_answer answer,
			   unsigned long since, u8 request)
{
	struct edip_small *small = &link->small;
	unsigned long limit = EDIP_SILENCE_LIMIT + edip_port_time(link->port, 64);

	if (link->drawing)
		limit += EDIP_DRAWING_LIMIT;

	if (link->down || READ_ONCE(link->stopping) || READ_ONCE(link->port->closed) ||
	    time_after(jiffies, edip_later(since, link->busy_until) + limit)) {
		link->down = true;
		return false;
	}

	/* An ioctl's caller comes here too. */
	if (READ_ONCE(link->hurried) || fatal_signal_pending(current))
		return false;

	edip_count(link, EDIP_RETRIES);
	trace_edip_retry(link->id, request, answer);

	/* After silence the display may be inside a packet, until it times out. */
	if (answer == EDIP_ANSWER_NONE)
		msleep(small->timeout * 10);
	else if (answer == EDIP_ANSWER_BUSY)
		usleep_range(4000, 5000);

	return true;
}

static enum edip_answer edip_ask(struct edip_link *link, u8 request)
{
	enum edip_answer answer = edip_exchange_request(link, &request, 1);

	if (answer != EDIP_ANSWER_GOOD && request != 'S')
		link->small.unanswered = min(link->small.unanswered + 1, EDIP_MAX_UNANSWERED);

	/* DC2 R would now give a reply that cannot be taken for the send buffer. */
	if (answer == EDIP_ANSWER_GOOD && link->small.reply.start == EDIP_DC2)
		link->wants_check = false;

	return answer;
}

/* Returns how many old DC2 replies may yet come. Unlike that to DC2 P, they show no age. */
static unsigned int edip_stragglers(const struct edip_link *link)
{
	return link->identified && !link->shows_restart ? link->small.unanswered : 0;
}

static void edip_saw_restart(struct edip_link *link)
{
	link->restarted = true;
	link->small.configured = false;
	link->small.congested = false;
}

static size_t edip_take_reply(struct edip_link *link)
{
	struct edip_small *small = &link->small;
	const struct edip_deframer *reply = &small->reply;

	small->fetching = false;
	if (reply->start != EDIP_DC1)
		return 0;

	small->unanswered = 0;
	if (!reply->len)
		return 0;

	if (link->identified && !link->shows_restart && small->configured &&
	    reply->len > small->reply_size)
		edip_saw_restart(link);

	link->wants_check = true;
	edip_count(link, EDIP_RX_PACKETS);
	atomic_long_add(reply->len, &link->counters[EDIP_RX_BYTES]);
	link->receive(link, reply->data, reply->len);

	return reply->len;
}

/*
 * Past the end of a reply, SPI and I2C read idle bytes. After a lost byte one of
 * them stands in for the sum, and may be right by chance. So a reply with such
 * a sum counts only when it has come twice.
 */
static bool edip_reply_is_whole(struct edip_link *link)
{
	struct edip_small *small = &link->small;
	const struct edip_deframer *reply = &small->reply;
	u32 before = small->doubted_hash;

	if (!edip_port_is_clocked(link->port) || (reply->sum != 0xff && reply->sum != 0x00))
		return true;

	small->doubted_hash = jhash(reply->data, reply->len, reply->start);

	return small->doubted_hash == before;
}

/* A DC2 reply says that the DC2 S was lost, once there are too many for all to be old. */
static bool edip_reply_is_new(struct edip_link *link)
{
	return link->small.reply.start == EDIP_DC1 || ++link->small.denials > edip_stragglers(link);
}

/* Learns what became of a DC2 S. This outlasts an outage, so that nothing is lost. */
static size_t edip_finish_fetch(struct edip_link *link, enum edip_answer answer)
{
	struct edip_small *small = &link->small;
	unsigned long since = jiffies;
	int refusals = 0;

	while (answer != EDIP_ANSWER_GOOD || !edip_reply_is_whole(link) ||
	       !edip_reply_is_new(link)) {
		/* What a restarted display does with nothing to repeat is unknown. */
		if (answer == EDIP_ANSWER_ACK_ONLY || answer == EDIP_ANSWER_NAK) {
			refusals++;
		} else if (answer == EDIP_ANSWER_GARBLED || answer == EDIP_ANSWER_GOOD) {
			/* The display is there, and a long reply may need many tries. */
			refusals = 0;
			small->repeats++;
			since = jiffies;
		}

		if (small->repeats > EDIP_MAX_REPEATS || refusals > EDIP_MAX_REFUSALS ||
		    (refusals && link->down)) {
			small->fetching = false;
			link->lost_input = true;
			link->wants_check = true;
			return 0;
		}

		if (answer == EDIP_ANSWER_GOOD ? READ_ONCE(link->hurried) :
						 !edip_try_again(link, answer, since, 'R'))
			return 0;
		answer = edip_ask(link, 'R');
	}

	return edip_take_reply(link);
}

static size_t edip_start_fetch(struct edip_link *link)
{
	struct edip_small *small = &link->small;

	small->fetching = true;
	small->repeats = 0;
	small->denials = 0;
	small->doubted_hash = 0;

	return edip_finish_fetch(link, edip_ask(link, 'S'));
}

static u8 edip_next_reply_size(struct edip_link *link)
{
	size_t size = min_t(size_t, link->max_payload, EDIP_REPLY_SIZE_MAX);

	if (!link->identified)
		return size;
	if (!link->shows_restart)
		return EDIP_REPLY_SIZE_TELLTALE;
	if (edip_link_noisy(link))
		size = EDIP_REPLY_SIZE_NOISY;

	return size - link->small.nonce++ % EDIP_NONCES;
}

/* One try, from the top: DC2 D would wipe the sign of a restart just before it. */
static enum edip_answer edip_settle_once(struct edip_link *link)
{
	struct edip_small *small = &link->small;
	u8 query = link->shows_restart ? 'P' : 'I';
	const u8 *reply = small->reply.data;
	enum edip_answer answer;
	u8 settings[3] = { 'D' };

	answer = edip_ask(link, query);
	if (answer != EDIP_ANSWER_GOOD)
		return answer;

	if (link->shows_restart && small->configured && reply[2] != small->timeout)
		edip_saw_restart(link);
	if (small->configured && !small->stale)
		return EDIP_ANSWER_GOOD;

	/* Without DC2 P, setting the size again would hide a restart. */
	if (link->shows_restart || !small->configured) {
		settings[1] = edip_next_reply_size(link);
		settings[2] = small->timeout;
		small->reply_size = max(small->reply_size, settings[1]);
		answer = edip_exchange_request(link, settings, sizeof(settings));
		if (answer != EDIP_ANSWER_GOOD)
			return answer;
	}

	answer = edip_ask(link, query);
	if (answer != EDIP_ANSWER_GOOD)
		return answer;
	if (link->shows_restart && (reply[1] != settings[1] || reply[2] != settings[2]))
		return EDIP_ANSWER_GARBLED;

	small->reply_size = settings[1] ?: small->reply_size;
	small->configured = true;
	small->stale = false;

	return EDIP_ANSWER_GOOD;
}

static bool edip_settle(struct edip_link *link)
{
	unsigned long since = jiffies;
	enum edip_answer answer;
	int tries = 0;

	while ((answer = edip_settle_once(link)) != EDIP_ANSWER_GOOD) {
		/* A try takes several answers, and any one of them is a sign of life. */
		if (++tries <= EDIP_MAX_REFUSALS)
			since = edip_later(since, link->small.answered_at);
		if (!edip_try_again(link, answer, since, 'P'))
			return false;
	}

	link->down = false;
	link->checked_at = jiffies;
	link->small.suspect = false;

	return true;
}

static void edip_small_check(struct edip_link *link)
{
	struct edip_small *small = &link->small;
	int fetches = 0;

	if (small->fetching)
		edip_finish_fetch(link, edip_ask(link, 'R'));

	for (;;) {
		if (small->fetching || !edip_settle(link))
			return;
		if (!edip_stragglers(link) || ++fetches > EDIP_MAX_REFUSALS)
			break;
		edip_start_fetch(link);
	}

	if (!small->tested_filler) {
		small->tested_filler = true;
		small->ignores_filler = edip_exchange_ignores_filler(link) ||
					edip_exchange_ignores_filler(link);
	}
}

/* Returns whether the next answer can be trusted to belong to the next packet. */
static bool edip_prepare(struct edip_link *link, bool check)
{
	struct edip_small *small = &link->small;

	if (link->address == EDIP_NO_ADDRESS && !small->stale &&
	    !kfifo_is_empty(&link->port->received)) {
		edip_count_fault(link, EDIP_BAD_REPLIES);
		small->stale = true;
	}

	if (check || small->stale || small->fetching || !small->configured || edip_stragglers(link))
		edip_small_check(link);

	return !link->down && !link->restarted && !small->stale && !small->fetching &&
	       !edip_stragglers(link);
}

static size_t edip_small_fetch(struct edip_link *link)
{
	if (!edip_prepare(link, link->wants_check))
		return 0;

	return edip_start_fetch(link);
}

static bool edip_ask_until_answered(struct edip_link *link, u8 request)
{
	unsigned long since = jiffies;
	enum edip_answer answer;

	while ((answer = edip_ask(link, request)) != EDIP_ANSWER_GOOD) {
		if (!edip_try_again(link, answer, since, request))
			return false;
	}

	return true;
}

/* Returns the room in the receive buffer, and notes whether any is in use. */
static size_t edip_ask_room(struct edip_link *link)
{
	struct edip_small *small = &link->small;
	u8 room;

	if (!edip_ask_until_answered(link, 'I'))
		return 0;

	room = small->reply.data[1];
	small->most_room = max3(small->most_room, room, (u8)link->max_payload);
	small->congested = room < small->most_room;

	return room;
}

/* Smaller packets get through more noise: shrink quickly, grow slowly. */
static void edip_note_damage(struct edip_link *link, size_t len)
{
	struct edip_small *small = &link->small;

	WRITE_ONCE(link->payload_limit,
		   max_t(size_t, link->payload_limit * 3 / 4, EDIP_PAYLOAD_LIMIT_MIN));

	small->damaged_len = small->damaged ? max(small->damaged_len, len) : len;
	if (++small->damaged > EDIP_MAX_TRIES) {
		small->damaged = 0;
		link->down = true;
	}
}

/* Short packets, such as probes, say little about long ones. */
static void edip_note_success(struct edip_link *link, size_t len)
{
	bool is_long = len > EDIP_PAYLOAD_LIMIT_MIN / 2;

	if (is_long || len >= link->small.damaged_len)
		link->small.damaged = 0;
	if (is_long)
		WRITE_ONCE(link->payload_limit,
			   min(link->payload_limit + EDIP_PAYLOAD_LIMIT_STEP, link->max_payload));
}

static enum edip_verdict edip_refused(struct edip_link *link, size_t len)
{
	link->small.suspect = true;

	edip_ask_room(link);
	if (link->small.congested) {
		edip_count(link, EDIP_BUFFER_FULL);
		return EDIP_NO_ROOM;
	}

	edip_count_fault(link, EDIP_NAKS);
	edip_note_damage(link, len);

	return EDIP_REFUSED;
}

static enum edip_verdict edip_small_send(struct edip_link *link, const u8 *payload, size_t len,
					 unsigned int care)
{
	struct edip_small *small = &link->small;
	bool fragile = care & EDIP_CHECK_RESTART;

	if ((small->congested || care & EDIP_CHECK_ROOM) &&
	    (!edip_prepare(link, false) || edip_ask_room(link) < len))
		return EDIP_HELD_BACK;
	if (link->down || !edip_prepare(link, fragile && edip_may_have_restarted(link)))
		return EDIP_HELD_BACK;

	/* It may have restarted, and this firmware cannot say. */
	if (fragile && small->missed && !link->shows_restart) {
		small->missed = false;
		return EDIP_UNHEARD;
	}
	small->missed = false;

	switch (edip_exchange_data(link, payload, len, care & EDIP_AWAIT_ACK)) {
	case EDIP_ANSWER_GOOD:
		edip_count(link, EDIP_TX_PACKETS);
		atomic_long_add(len, &link->counters[EDIP_TX_BYTES]);
		edip_note_success(link, len);
		return EDIP_ACCEPTED;
	case EDIP_ANSWER_NAK:
		return edip_refused(link, len);
	case EDIP_ANSWER_BUSY:
		/* The check that this forces gives up in the end. */
		small->stale = true;
		return EDIP_HELD_BACK;
	default:
		edip_note_damage(link, len);
		return EDIP_UNHEARD;
	}
}

static int edip_small_buffers(struct edip_link *link, struct edip_buffers *buffers)
{
	const u8 *reply = link->small.reply.data;

	if (link->down || !edip_prepare(link, false) || !edip_ask_until_answered(link, 'I'))
		return -ETIMEDOUT;

	buffers->send_pending = reply[0];
	buffers->receive_free = reply[1];

	if (link->shows_restart) {
		if (!edip_ask_until_answered(link, 'P'))
			return -ETIMEDOUT;
		buffers->max_packet = reply[0];
	}

	return 0;
}

static void edip_small_resume(struct edip_link *link)
{
	link->small.suspect = true;
	link->small.missed = true;
}

static const struct edip_link_ops edip_small_ops = {
	.check = edip_small_check,
	.send = edip_small_send,
	.fetch = edip_small_fetch,
	.buffers = edip_small_buffers,
	.resume = edip_small_resume,
	.release = edip_exchange_deselect,
};

void edip_small_init(struct edip_link *link, size_t largest_payload)
{
	unsigned long packet = edip_port_time(link->port, largest_payload + EDIP_PACKET_OVERHEAD);
	unsigned int timeout = (jiffies_to_msecs(packet) + EDIP_TIMEOUT_MARGIN_MS) / 10;

	link->ops = &edip_small_ops;
	link->max_payload = EDIP_PAYLOAD_ANY_MODEL;
	link->payload_limit = EDIP_PAYLOAD_ANY_MODEL;

	/* Below the default of 200, or a restart would not show. */
	link->small.timeout = min(timeout, 199U);
	link->small.reply_size = EDIP_REPLY_SIZE_MAX;
	link->small.answered_at = jiffies;
	link->small.alive_at = jiffies;
}

/* Until this, the link uses only what every firmware of every model has. */
void edip_small_identify(struct edip_link *link, size_t max_payload, bool has_settings_query)
{
	link->max_payload = max_payload;
	link->payload_limit = max_payload;
	link->shows_restart = has_settings_query;
	link->small.configured = false;
}
