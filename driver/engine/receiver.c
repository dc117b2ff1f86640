// SPDX-License-Identifier: GPL-2.0-only
/* Takes the driver's tokens out of what the display sends, and hands out the records. */

#include "core/core.h"

/* How long the first bytes of a token, or of a record, wait for the rest. */
#define EDIP_TOKEN_TIMEOUT	(HZ / 20)
#define EDIP_RECORD_TIMEOUT	(2 * HZ)

static void edip_deliver(struct edip_parser *parser, const struct edip_record *record)
{
	struct edip *edip = container_of(parser, struct edip, receiver.parser);

	switch (record->kind) {
	case EDIP_RECORD_TOKEN:
		edip_echo_return(&edip->echo, edip_token_get(record->data));
		return;
	case EDIP_RECORD_STRAY:
		atomic_long_add(record->raw_len, &edip->link.counters[EDIP_STRAY_BYTES]);
		break;
	case EDIP_RECORD_HARDCOPY:
		edip->echo.progress_at = jiffies;
		break;
	default:
		break;
	}

	edip_notify(edip, edip_query_take(edip, record) ? EDIP_EVENT_REPLY : EDIP_EVENT_RECORD,
		    record);
}

/* Whether @len bytes, of at most a token's length, could be or begin an expected one. */
static bool edip_token_at(struct edip *edip, const u8 *buf, size_t len)
{
	if (!edip_token_begins(buf, len))
		return false;
	if (len < EDIP_TOKEN_LEN)
		return edip_echo_outstanding(&edip->echo);

	return edip_echo_expected(&edip->echo, edip_token_get(buf));
}

/*
 * The parser knows tokens too, but would miss one that falls inside a record
 * which a user or a macro is putting together from several ESC S B.
 */
static void edip_receive(struct edip_link *link, const u8 *buf, size_t len)
{
	struct edip *edip = container_of(link, struct edip, link);
	struct edip_receiver *receiver = &edip->receiver;
	u8 *bytes = receiver->bytes;
	size_t start = 0, at = 0, tokens = 0;
	bool continues;

	/* These very bytes may have shown it, and must not complete an older record. */
	if (link->restarted)
		edip_receiver_restart(edip);

	continues = receiver->held;
	memcpy(bytes + receiver->held, buf, len);
	len += receiver->held;

	while (at < len) {
		if (!edip_token_at(edip, bytes + at, len - at)) {
			at++;
			continue;
		}
		if (len - at < EDIP_TOKEN_LEN)
			break;

		edip_parser_feed(&receiver->parser, bytes + start, at - start);
		/* The display has gone on to the next command, so a hardcopy was cut short. */
		if (edip_parser_in_hardcopy(&receiver->parser))
			edip_parser_flush(&receiver->parser);
		edip_echo_return(&edip->echo, edip_token_get(bytes + at));
		at += EDIP_TOKEN_LEN;
		start = at;
		tokens++;
	}

	edip_parser_feed(&receiver->parser, bytes + start, at - start);
	receiver->held = len - at;
	memmove(bytes, bytes + at, receiver->held);

	/* Tokens alone keep no record alive, and whole ones do no harm by coming twice. */
	if (tokens * EDIP_TOKEN_LEN != len)
		receiver->received_at = jiffies;
	else if (!continues && edip_parser_idle(&receiver->parser))
		link->wants_check = false;
}

static void edip_release_held(struct edip_receiver *receiver)
{
	edip_parser_feed(&receiver->parser, receiver->bytes, receiver->held);
	receiver->held = 0;
}

/* Gives up on a record whose end will not come. */
void edip_receiver_flush(struct edip *edip)
{
	edip_release_held(&edip->receiver);
	edip_parser_flush(&edip->receiver.parser);
}

/* A restart has cut the record short. On a stream it may be noise, with whole ones behind it. */
void edip_receiver_restart(struct edip *edip)
{
	if (!edip_has(edip, EDIP_HAS_PACKETS) || edip_parser_in_hardcopy(&edip->receiver.parser))
		edip_receiver_flush(edip);

	edip_receiver_init(edip);
}

/* Gives up on one after long enough. Returns whether it should be called soon. */
bool edip_receiver_expire(struct edip *edip)
{
	struct edip_receiver *receiver = &edip->receiver;
	unsigned long quiet = jiffies - receiver->received_at;

	if (receiver->held && quiet > EDIP_TOKEN_TIMEOUT)
		edip_release_held(receiver);
	if (!edip_parser_idle(&receiver->parser) && quiet > EDIP_RECORD_TIMEOUT)
		edip_receiver_flush(edip);

	return receiver->held;
}

void edip_receiver_init(struct edip *edip)
{
	edip_parser_init(&edip->receiver.parser, edip->model->replies, edip_deliver);
	edip->receiver.held = 0;
	edip->link.receive = edip_receive;
}
