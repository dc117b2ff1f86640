// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sends each command once. A packet is sent again only on evidence that it did
 * not run: its echo is missing or, where it could carry none, the display said
 * NAK. Without evidence its writer gets an error.
 */

#include "core/core.h"
#include "core/trace.h"

/* Tokens that may be out at once. */
#define EDIP_WINDOW		32
#define EDIP_WINDOW_STREAM	2

#define EDIP_HELD_BACK_MS	4

/* Shorter than a KIT's boot, it is hoped: a restart shows as a lost echo. */
#define EDIP_PING_STREAM_MS	200

/* No send buffer is smaller than a packet, so less than this cannot overflow one. */
#define EDIP_SEND_BUFFER_MIN	64

bool edip_careful(struct edip *edip)
{
	return edip_link_noisy(&edip->link) || !edip_has(edip, EDIP_HAS_PACKETS);
}

enum edip_verdict edip_send(struct edip *edip, const u8 *payload, size_t len, unsigned int care)
{
	struct edip_sender *sender = &edip->sender;
	struct edip_link *link = &edip->link;
	enum edip_verdict verdict = link->ops->send(link, payload, len, care);

	if (verdict != EDIP_HELD_BACK && verdict != EDIP_NO_ROOM) {
		sender->held = false;
	} else if (!sender->held) {
		sender->held = true;
		sender->held_at = jiffies;
	} else if (time_after(jiffies,
			      edip_later(sender->held_at, link->busy_until) + EDIP_BUSY_LIMIT)) {
		link->down = true;
	}

	return verdict;
}

/* Asks a busy display less often, the longer it has been busy. */
unsigned long edip_retry_delay(struct edip *edip, enum edip_verdict verdict)
{
	if (verdict != EDIP_HELD_BACK && verdict != EDIP_NO_ROOM)
		return 0;

	return min(msecs_to_jiffies(EDIP_HELD_BACK_MS) + (jiffies - edip->sender.held_at) / 8,
		   HZ / 10UL);
}

static void edip_observe(struct edip *edip, const struct edip_channel *channel,
			 const struct edip_command *command)
{
	edip_pens_observe(edip, channel, command);

	if (channel->source == EDIP_FROM_USER) {
		edip_state_observe(edip, command);
		edip_notify(edip, EDIP_EVENT_COMMAND, command);
	}
}

/* The display has the staged packet; @token will show that it ran. */
static void edip_commit(struct edip *edip, u16 token)
{
	struct edip_sender *sender = &edip->sender;
	struct edip_staged *staged = &sender->staged;
	struct edip_channel *channel = staged->channel;
	size_t offset, used;

	for_each_set_bit(offset, staged->tracked, staged->len) {
		if (edip_scan(&sender->scanner, staged->payload + offset, staged->len - offset,
			      &used) == EDIP_SCAN_DONE)
			edip_observe(edip, channel, &sender->scanner.command);
	}

	if (channel->source == EDIP_FROM_USER && (staged->draws || staged->partial))
		edip_notify(edip, EDIP_EVENT_GLASS_CHANGED, NULL);

	sender->unechoed = staged->has_echo ? 0 : sender->unechoed + staged->len;
	sender->quiet = staged->final;
	if (edip_scan_idle(&sender->scanner))
		staged->channel = NULL;

	edip_queue_advance(edip, channel, staged->len, token, !staged->channel);
}

/* Gives up on the packet in doubt or the half-sent command; its writer gets @error. */
void edip_sender_abandon(struct edip *edip, int error)
{
	struct edip_sender *sender = &edip->sender;
	struct edip_channel *channel = sender->staged.channel;

	if (!channel)
		return;

	sender->staged.channel = NULL;
	edip->echo.doubting = false;
	edip_scan_init(&sender->scanner, edip->model->syntax);
	edip_channel_fail(edip, channel, error);
}

static void edip_uncertain(struct edip *edip)
{
	const struct edip_staged *staged = &edip->sender.staged;
	enum edip_source source = staged->channel->source;

	if (source == EDIP_FROM_USER || source == EDIP_FROM_OWNER)
		edip_record_recovery(edip, EDIP_UNCERTAIN);

	if (source == EDIP_FROM_USER) {
		if (!staged->partial)
			edip_state_doubt(edip);
		edip_notify(edip, EDIP_EVENT_GLASS_CHANGED, NULL);
	}

	edip_pens_forget(edip, false);
	edip_resync_guess(edip, staged->len);
	edip_sender_abandon(edip, -EIO);
}

/* The echo behind a packet in doubt is back, with or without the packet's own. */
void edip_sender_conclude(struct edip *edip, bool padded)
{
	struct edip_staged *staged = &edip->sender.staged;
	atomic_long_t *counters = edip->link.counters;
	struct edip_echo *echo = &edip->echo;
	bool echo_may_be_lost;
	long received;

	echo->doubting = false;

	if (!echo->doubted_missing) {
		edip_commit(edip, echo->doubted);
		return;
	}

	received = atomic_long_read(&counters[EDIP_RX_BYTES]) - staged->rx_bytes;
	echo_may_be_lost = padded || staged->lost_input || received > EDIP_SEND_BUFFER_MIN ||
			   atomic_long_read(&counters[EDIP_STRAY_BYTES]) != staged->stray_bytes;

	/* With a NAK as well, there are two witnesses. */
	if (staged->verdict == EDIP_UNHEARD && echo_may_be_lost) {
		edip_uncertain(edip);
		return;
	}

	staged->channel = NULL;
	edip_count(&edip->link, EDIP_RETRIES);
	trace_edip_retry(edip->link.id, 'C',
			 staged->verdict == EDIP_UNHEARD ? EDIP_ANSWER_NONE : EDIP_ANSWER_NAK);
}

/* Even a NAK is checked where it can be: noise can make one out of an ACK. */
static void edip_doubt(struct edip *edip)
{
	struct edip_staged *staged = &edip->sender.staged;
	struct edip_echo *echo = &edip->echo;

	staged->rx_bytes = atomic_long_read(&edip->link.counters[EDIP_RX_BYTES]);
	staged->stray_bytes = atomic_long_read(&edip->link.counters[EDIP_STRAY_BYTES]);
	echo->doubted = echo->issued;
	echo->doubting = true;
	echo->doubted_missing = false;
	edip_resync_begin(edip, EDIP_ECHO_PATIENCE);
}

/* Whether a NAK is evidence enough to send again a packet that has no echo. */
static bool edip_trusts_nak(struct edip *edip)
{
	const struct edip_staged *staged = &edip->sender.staged;

	if (!staged->partial)
		return true;

	/* The framebuffer can simply draw again. */
	return staged->channel->source != EDIP_FROM_FRAMEBUFFER &&
	       !edip_stage_is_unrepeatable(edip);
}

static unsigned int edip_care_for_staged(struct edip *edip)
{
	struct edip_sender *sender = &edip->sender;
	const struct edip_staged *staged = &sender->staged;
	enum edip_source source = staged->channel->source;

	if (source == EDIP_FROM_OWNER || (staged->question && edip->link.shows_restart))
		return EDIP_CHECK_RESTART;
	if (!staged->partial)
		return 0;

	/* Asking for room takes time, and few pictures and displays need it. */
	if (edip_scan_idle(&sender->scanner))
		sender->risky = source == EDIP_FROM_FRAMEBUFFER ? sender->fills_up :
								  edip_stage_is_unrepeatable(edip);

	return EDIP_CHECK_RESTART | (sender->risky ? EDIP_CHECK_ROOM : 0);
}

/* On a noisy link a missing ACK is more likely lost than late. */
static unsigned int edip_patience_for_staged(struct edip *edip)
{
	const struct edip_staged *staged = &edip->sender.staged;

	if (staged->has_echo || staged->channel->source == EDIP_FROM_FRAMEBUFFER ||
	    !edip_scan_idle(&edip->sender.scanner) || edip_link_noisy(&edip->link))
		return 0;

	return EDIP_AWAIT_ACK;
}

static unsigned long edip_send_staged(struct edip *edip)
{
	struct edip_sender *sender = &edip->sender;
	struct edip_staged *staged = &sender->staged;
	enum edip_source source = staged->channel->source;
	struct edip_echo *echo = &edip->echo;
	enum edip_verdict verdict;

	if (source == EDIP_FROM_OWNER)
		sender->unscanned = true;

	verdict = edip_send(edip, staged->payload,
			    staged->len + (staged->has_echo ? EDIP_ECHO_LEN : 0),
			    edip_care_for_staged(edip) | edip_patience_for_staged(edip));
	staged->verdict = verdict;

	/* The very commands may be why no ACK came. */
	if (verdict == EDIP_ACCEPTED || verdict == EDIP_UNHEARD) {
		edip->link.busy_until = edip_link_free_at(&edip->link) + staged->pause;
		edip->link.drawing |= staged->draws || staged->partial;
	}

	if (verdict != EDIP_HELD_BACK && staged->has_echo) {
		edip_echo_issue(echo, false);
		if (verdict == EDIP_ACCEPTED)
			edip_commit(edip, echo->issued);
		else
			edip_doubt(edip);
	} else if (verdict == EDIP_ACCEPTED) {
		echo->owed = !staged->final;
		edip_commit(edip, echo->issued + echo->owed);
	} else if (verdict == EDIP_UNHEARD ||
		   (verdict != EDIP_HELD_BACK && !edip_trusts_nak(edip))) {
		sender->fills_up |= verdict == EDIP_NO_ROOM;
		edip_uncertain(edip);
		if (!sender->unscanned)
			edip_resync_begin(edip, EDIP_ECHO_PATIENCE);
	} else {
		if (verdict != EDIP_HELD_BACK) {
			edip_count(&edip->link, EDIP_RETRIES);
			trace_edip_retry(edip->link.id, 'C', EDIP_ANSWER_NAK);
		}
		if (edip_scan_idle(&sender->scanner))
			staged->channel = NULL;
	}

	return edip_retry_delay(edip, verdict);
}

/* Waits for the display to catch up, asking it to say when it has. */
static unsigned long edip_await_echo(struct edip *edip)
{
	if (!edip->echo.owed)
		return EDIP_NOTHING_TO_DO;

	edip->sender.unechoed = 0;
	edip_echo_issue(&edip->echo, true);

	return edip_echo_probe(edip, 0, false);
}

/* Returns jiffies until a display that cannot be asked about restarts needs an echo. */
static unsigned long edip_ping_due(struct edip *edip)
{
	const struct edip_sender *sender = &edip->sender;
	const struct edip_link *link = &edip->link;
	unsigned long interval = EDIP_HEARTBEAT;

	if (link->shows_restart || !link->identified || sender->quiet || sender->unscanned ||
	    READ_ONCE(edip->queue.owner) || edip_echo_outstanding(&edip->echo) >= EDIP_WINDOW)
		return EDIP_NOTHING_TO_DO;

	if (!edip_has(edip, EDIP_HAS_PACKETS))
		interval = max(msecs_to_jiffies(EDIP_PING_STREAM_MS),
			       edip_port_time(link->port, 10 * EDIP_ECHO_LEN));

	return edip_until(sender->pinged_at, interval);
}

static unsigned int edip_window(struct edip *edip)
{
	if (!edip_has(edip, EDIP_HAS_PACKETS))
		return EDIP_WINDOW_STREAM;

	return edip_link_noisy(&edip->link) ? 1 : EDIP_WINDOW;
}

static unsigned long edip_start_turn(struct edip *edip)
{
	struct edip_staged *staged = &edip->sender.staged;
	struct edip_echo *echo = &edip->echo;
	struct edip_channel *channel;

	edip_state_submit(edip);

	channel = edip_queue_next(edip);
	if (channel && channel->source != EDIP_FROM_OWNER && edip->sender.unscanned) {
		edip_take_back(edip);
		return 0;
	}

	if (!channel || edip_echo_outstanding(echo) >= edip_window(edip))
		return edip_await_echo(edip);

	/* An echo behind a long command keeps its failure from spreading. */
	if (echo->owed && (channel->source != EDIP_FROM_USER || edip_careful(edip) ||
			   edip->sender.unechoed >= EDIP_UNECHOED_MAX))
		return edip_await_echo(edip);

	if (edip_pens_switch(edip, channel)) {
		edip_channel_fail(edip, channel, -ENOMEM);
		return 0;
	}

	edip_stage(edip, channel);

	if ((staged->question || staged->final) && !edip_echo_settled(echo)) {
		staged->channel = NULL;
		return edip_await_echo(edip);
	}

	if (staged->question)
		edip_query_arm(edip, echo->issued);

	return edip_send_staged(edip);
}

/* Sends at most one packet. Returns jiffies until there may be more to do. */
unsigned long edip_sender_step(struct edip *edip)
{
	struct edip_sender *sender = &edip->sender;
	struct edip_echo *echo = &edip->echo;
	unsigned long ping;

	if (edip->resync.active)
		return edip_resync_step(edip);

	if (sender->staged.channel) {
		edip_stage(edip, sender->staged.channel);
		return edip_send_staged(edip);
	}

	if (echo->unsent)
		return edip_echo_probe(edip, 0, true);

	if (edip_echo_late(edip, EDIP_ECHO_PATIENCE)) {
		edip_resync_begin(edip, 0);
		return 0;
	}

	ping = edip_ping_due(edip);
	if (ping)
		return min(edip_start_turn(edip), ping);

	sender->pinged_at = jiffies;
	edip_echo_issue(echo, true);

	return edip_echo_probe(edip, 0, true);
}
