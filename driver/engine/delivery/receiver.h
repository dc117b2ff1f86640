/* SPDX-License-Identifier: GPL-2.0-only */
/* Takes the driver's tokens and replies out of what the display sends, and reports the rest. */
#ifndef EDIP_RECEIVER_H
#define EDIP_RECEIVER_H

#include "engine/base/queue.h"
#include "tokens.h"

/**
 * struct edip_receiver - the way up
 * @ctx: the engine's
 * @queue: likewise
 * @tokens: delivery's
 * @parser: cuts records
 * @expected: the kind of reply to the last question, or EDIP_RECORD_TOKEN for none
 * @after: the token that it directly follows
 * @bytes: @held bytes that may be the start of a token, then the new ones
 * @held: see @bytes
 * @looked_at: when the send buffer was last fetched
 * @received_at: when it last had a byte other than a token
 * @repeatable: its last bytes were whole tokens, which do no harm by coming twice
 * @room: more bytes than this could have crowded a token out of the send buffer
 * @versions: replies to ESC S V that came while no token ever has
 */
struct edip_receiver {
	struct edip_context *ctx;
	struct edip_queue *queue;
	struct edip_tokens *tokens;
	struct edip_parser parser;
	enum edip_record_kind expected;
	u16 after;
	u8 bytes[EDIP_TOKEN_LEN + EDIP_PAYLOAD_MAX];
	size_t held;
	ktime_t looked_at;
	ktime_t received_at;
	bool repeatable;
	int room;
	unsigned int versions;
};

void edip_receiver_init(struct edip_receiver *receiver, struct edip_context *ctx,
			struct edip_queue *queue, struct edip_tokens *tokens);
void edip_receiver_feed(struct edip_receiver *receiver, const u8 *buf, size_t len);
void edip_receiver_lose(struct edip_receiver *receiver);
void edip_receiver_restart(struct edip_receiver *receiver);
void edip_receiver_ask(struct edip_receiver *receiver, struct edip_request *request);
void edip_receiver_skip_tokens(struct edip_receiver *receiver);
void edip_receiver_watch(struct edip_receiver *receiver);

/* There is one question at a time. One that has to be sent again does not count. */
static inline bool edip_receiver_may_ask(const struct edip_receiver *receiver)
{
	const struct edip_request *request = receiver->queue->asked;

	/* A token that is only taken to be back would be so after the reply. */
	if (receiver->tokens->echo == EDIP_ECHO_ABSENT && edip_tokens_out(receiver->tokens))
		return false;

	return !request || request->taken < request->len;
}

static inline bool edip_receiver_mid_record(const struct edip_receiver *receiver)
{
	return receiver->held || !edip_parser_idle(&receiver->parser);
}

/* Since edip_receiver_watch(). */
static inline bool edip_receiver_may_have_lost_token(const struct edip_receiver *receiver)
{
	return receiver->room < 0;
}

#endif /* EDIP_RECEIVER_H */
