// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sorts what the display sends. Replies carry no reference to their request, so a
 * question of the driver's goes between two tokens, and only a reply between them counts.
 */

#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "receiver.h"

/* How long the first bytes of a token, or of a record, wait for the rest. */
#define EDIP_TOKEN_TIMEOUT	EDIP_MS(50)
#define EDIP_RECORD_TIMEOUT	EDIP_MS(2000)

/* No send buffer is smaller than a packet. */
#define EDIP_SEND_BUFFER_MIN	64

/* Fewer could be left from an earlier user, or follow a token that a picture swallowed. */
#define EDIP_VERSIONS_FOR_NO_ECHO 3

/* Returns whether @record is the reply, even if nobody waits for it any more. */
static bool edip_take_reply(struct edip_receiver *receiver, const struct edip_record *record)
{
	struct edip_reply_slot *slot;

	if (record->kind != receiver->expected || receiver->tokens->returned != receiver->after)
		return false;

	receiver->expected = EDIP_RECORD_TOKEN;
	if (receiver->queue->asked) {
		slot = receiver->queue->asked->reply;
		slot->len = min(record->len, sizeof(slot->data));
		memcpy(slot->data, record->data, slot->len);
	}

	return true;
}

static void edip_take_record(struct edip_parser *parser, const struct edip_record *record)
{
	struct edip_receiver *receiver = container_of(parser, struct edip_receiver, parser);
	struct edip_tokens *tokens = receiver->tokens;
	struct edip_context *ctx = receiver->ctx;

	if (record->kind == EDIP_RECORD_TOKEN) {
		edip_tokens_return(tokens, edip_token_get(record->data), ctx->now);
		return;
	}

	if (record->kind == EDIP_RECORD_STRAY) {
		edip_count(ctx, EDIP_STRAY_BYTES, record->raw_len);
		receiver->room = -1;
	} else if (record->kind == EDIP_RECORD_HARDCOPY) {
		edip_tokens_note_progress(tokens, ctx->now);
	} else if (record->kind == EDIP_RECORD_VERSION && tokens->echo == EDIP_ECHO_UNTRIED &&
		   ++receiver->versions == EDIP_VERSIONS_FOR_NO_ECHO) {
		edip_report_quirk(ctx, EDIP_QUIRK_NO_ECHO);
		edip_tokens_give_up(tokens);
	}

	edip_report_record(ctx, edip_take_reply(receiver, record) ? EDIP_REPORT_REPLY :
								    EDIP_REPORT_RECORD, record);
}

/* Whether @len bytes could be or begin an expected token. */
static bool edip_token_at(const struct edip_tokens *tokens, const u8 *buf, size_t len)
{
	if (!edip_token_begins(buf, len))
		return false;
	if (len < EDIP_TOKEN_LEN)
		return edip_tokens_out(tokens);

	return edip_token_expected(tokens, edip_token_get(buf));
}

/*
 * The parser knows tokens too, but would miss one that falls inside a record
 * which a user or a macro is putting together from several ESC S B.
 */
static void edip_take_bytes(struct edip_receiver *receiver, size_t len)
{
	struct edip_parser *parser = &receiver->parser;
	size_t start = 0, at = 0, others = len;
	u8 *bytes = receiver->bytes;

	while (at < len) {
		if (!edip_token_at(receiver->tokens, bytes + at, len - at)) {
			at++;
			continue;
		}
		if (len - at < EDIP_TOKEN_LEN)
			break;

		edip_parser_feed(parser, bytes + start, at - start);
		/* The display has gone on to the next command, so a hardcopy was cut short. */
		if (edip_parser_in_hardcopy(parser))
			edip_parser_flush(parser);
		edip_tokens_return(receiver->tokens, edip_token_get(bytes + at),
				   receiver->ctx->now);
		at += EDIP_TOKEN_LEN;
		start = at;
		others -= EDIP_TOKEN_LEN;
	}

	edip_parser_feed(parser, bytes + start, at - start);
	receiver->repeatable = !others && !receiver->held && edip_parser_idle(parser);
	receiver->held = len - at;
	memmove(bytes, bytes + at, receiver->held);

	/* Tokens alone keep no record alive. */
	if (others)
		receiver->received_at = receiver->ctx->now;
}

static void edip_release_held(struct edip_receiver *receiver)
{
	edip_parser_feed(&receiver->parser, receiver->bytes, receiver->held);
	receiver->held = 0;
}

/* Gives up on a record whose end will not come. */
static void edip_flush(struct edip_receiver *receiver)
{
	edip_release_held(receiver);
	edip_parser_flush(&receiver->parser);
}

/* A reply cannot come once a later token is back. */
static void edip_drop_question(struct edip_receiver *receiver)
{
	if (receiver->tokens->returned != receiver->after &&
	    !edip_token_expected(receiver->tokens, receiver->after))
		receiver->expected = EDIP_RECORD_TOKEN;
}

/* Takes the result of a fetch. Only an empty one shows that the rest of a record is not coming. */
void edip_receiver_feed(struct edip_receiver *receiver, const u8 *buf, size_t len)
{
	ktime_t quiet = receiver->ctx->now - receiver->received_at;

	receiver->looked_at = receiver->ctx->now;
	edip_drop_question(receiver);

	if (len) {
		receiver->room = max(receiver->room - (int)len, -1);
		memcpy(receiver->bytes + receiver->held, buf, len);
		edip_take_bytes(receiver, receiver->held + len);
	} else if (quiet > EDIP_RECORD_TIMEOUT) {
		edip_flush(receiver);
	} else if (quiet > EDIP_TOKEN_TIMEOUT) {
		edip_release_held(receiver);
	}
}

void edip_receiver_lose(struct edip_receiver *receiver)
{
	edip_flush(receiver);
	receiver->room = -1;
}

/* A restart has cut the record short. On a stream it may be noise, with whole ones behind it. */
void edip_receiver_restart(struct edip_receiver *receiver)
{
	if (!edip_has_packets(receiver->ctx) || edip_parser_in_hardcopy(&receiver->parser))
		edip_flush(receiver);

	edip_parser_init(&receiver->parser, receiver->parser.replies, edip_take_record);
	receiver->held = 0;
}

/* @request has been sent directly behind the last token. */
void edip_receiver_ask(struct edip_receiver *receiver, struct edip_request *request)
{
	receiver->expected = request->reply->kind;
	receiver->after = receiver->tokens->issued;
	edip_queue_note_asked(receiver->queue, request);
}

/* The tokens that are out will be written off. A reply must still be kept from readers. */
void edip_receiver_skip_tokens(struct edip_receiver *receiver)
{
	edip_drop_question(receiver);
	receiver->after = receiver->tokens->issued;
	edip_queue_note_asked(receiver->queue, NULL);
}

void edip_receiver_watch(struct edip_receiver *receiver)
{
	receiver->room = EDIP_SEND_BUFFER_MIN;
}

void edip_receiver_init(struct edip_receiver *receiver, struct edip_context *ctx,
			struct edip_queue *queue, struct edip_tokens *tokens)
{
	receiver->ctx = ctx;
	receiver->tokens = tokens;
	receiver->queue = queue;
	receiver->expected = EDIP_RECORD_TOKEN;
	edip_parser_init(&receiver->parser, ctx->setup.model->replies, edip_take_record);
}
