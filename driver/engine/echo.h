/* SPDX-License-Identifier: GPL-2.0-only */
/* Tokens that show how far the display has got. &edip.io_lock guards all of it. */
#ifndef EDIP_ECHO_H
#define EDIP_ECHO_H

#include "protocol/record.h"

struct edip;

/* ESC S B, a count and the token. */
#define EDIP_ECHO_LEN		(4 + EDIP_TOKEN_LEN)

/* Harmless as text, as a parameter and as pixels, and it ends a string. */
#define EDIP_PADDING		'\r'

/**
 * struct edip_echo - numbered tokens that the display sends back as it gets to them
 * @issued: the last one sent
 * @returned: the last one that came back
 * @doubted: the one in a packet that may not have arrived, if @doubting
 * @doubting: see @doubted
 * @doubted_missing: a later one came back, and @doubted did not
 * @gap: one that did arrive was skipped: the display is not where it should be
 * @owed: commands have gone out behind @issued
 * @bare: @issued went without commands, so it can be sent again
 * @unsent: @issued is bare and the display may not have it
 * @fresh: @issued was sent after the last fetch
 * @sent_at: when @issued was sent, in jiffies
 * @progress_at: when the display was last seen to be working through commands
 */
struct edip_echo {
	u16 issued;
	u16 returned;
	u16 doubted;
	bool doubting;
	bool doubted_missing;
	bool gap;
	bool owed;
	bool bare;
	bool unsent;
	bool fresh;
	unsigned long sent_at;
	unsigned long progress_at;
};

static inline u16 edip_echo_outstanding(const struct edip_echo *echo)
{
	return echo->issued - echo->returned;
}

/* The display has run all that it was sent. */
static inline bool edip_echo_settled(const struct edip_echo *echo)
{
	return !edip_echo_outstanding(echo) && !echo->owed;
}

void edip_echo_put(u8 *buf, u16 token);
void edip_echo_issue(struct edip_echo *echo, bool bare);
bool edip_echo_expected(const struct edip_echo *echo, u16 token);
void edip_echo_return(struct edip_echo *echo, u16 token);
bool edip_echo_late(struct edip *edip, unsigned long limit);
unsigned long edip_echo_probe(struct edip *edip, size_t padding, bool telltale);

#endif /* EDIP_ECHO_H */
