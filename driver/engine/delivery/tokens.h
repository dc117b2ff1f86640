/* SPDX-License-Identifier: GPL-2.0-only */
/* Numbered tokens that the display sends back as it gets to them. */
#ifndef EDIP_TOKENS_H
#define EDIP_TOKENS_H

#include "engine/base/context.h"

/* ESC S B, a count and the token. */
#define EDIP_ECHO_LEN		(4 + EDIP_TOKEN_LEN)

/* What the display has been sent last. */
enum edip_tail {
	EDIP_TAIL_TOKEN,	/* the last token issued */
	EDIP_TAIL_UNSENT,	/* not yet that token, which is to go alone */
	EDIP_TAIL_COMMANDS,	/* commands, which need a token behind them */
	EDIP_TAIL_QUIET,	/* commands that a token behind them would disturb */
};

enum edip_echo {
	EDIP_ECHO_UNTRIED,
	EDIP_ECHO_WORKS,
	EDIP_ECHO_ABSENT,	/* tokens are not sent, and are taken to be back after a while */
};

/**
 * struct edip_tokens - confirmed <= returned <= issued, modulo 2^16
 * @issued: the last one sent, or about to be
 * @returned: the last one that came back
 * @confirmed: the last one that delivery has acted on
 * @skipped: how many since then did not come back
 * @last_skipped: the latest of those
 * @tail: see there
 * @echo: see there
 * @sent_at: when @issued was sent
 * @progress_at: when the display was last seen to work through commands, or had none
 */
struct edip_tokens {
	u16 issued;
	u16 returned;
	u16 confirmed;
	u16 skipped;
	u16 last_skipped;
	enum edip_tail tail;
	enum edip_echo echo;
	ktime_t sent_at;
	ktime_t progress_at;
};

static inline u16 edip_tokens_out(const struct edip_tokens *tokens)
{
	return tokens->issued - tokens->returned;
}

static inline bool edip_token_expected(const struct edip_tokens *tokens, u16 token)
{
	return (u16)(token - tokens->returned - 1) < edip_tokens_out(tokens);
}

/* No token is out, and none is owed. */
static inline bool edip_tokens_settled(const struct edip_tokens *tokens)
{
	return tokens->confirmed == tokens->issued && tokens->tail != EDIP_TAIL_COMMANDS;
}

size_t edip_echo_put(u8 *buf, u16 token, unsigned int copies);

void edip_tokens_reset(struct edip_tokens *tokens, u16 token);
void edip_tokens_issue(struct edip_tokens *tokens, ktime_t now);
void edip_tokens_sent(struct edip_tokens *tokens, ktime_t now);
void edip_tokens_follow(struct edip_tokens *tokens, bool quiet);
void edip_tokens_return(struct edip_tokens *tokens, u16 token, ktime_t now);
void edip_tokens_confirm(struct edip_tokens *tokens);
void edip_tokens_note_progress(struct edip_tokens *tokens, ktime_t now);
void edip_tokens_give_up(struct edip_tokens *tokens);

#endif /* EDIP_TOKENS_H */
