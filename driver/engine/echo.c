// SPDX-License-Identifier: GPL-2.0-only
/*
 * An ACK says only that a packet arrived, and may itself be lost. A token that
 * ESC S B sends back shows that everything before it has run, and that the
 * display's parser is between commands.
 */

#include "core/core.h"

/* Writes EDIP_ECHO_LEN bytes. */
void edip_echo_put(u8 *buf, u16 token)
{
	static const u8 command[] = { EDIP_ESC, 'S', 'B', EDIP_TOKEN_LEN };

	memcpy(buf, command, sizeof(command));
	edip_token_put(buf + sizeof(command), token);
}

/* Notes that the next token has been sent, or is about to be. */
void edip_echo_issue(struct edip_echo *echo, bool bare)
{
	if (!edip_echo_outstanding(echo))
		echo->progress_at = jiffies;

	echo->issued++;
	echo->owed = false;
	echo->bare = bare;
	echo->unsent = bare;
	echo->fresh = true;
	echo->sent_at = jiffies;
}

bool edip_echo_expected(const struct edip_echo *echo, u16 token)
{
	return (u16)(token - echo->returned - 1) < edip_echo_outstanding(echo);
}

void edip_echo_return(struct edip_echo *echo, u16 token)
{
	if (!edip_echo_expected(echo, token))
		return;

	while (++echo->returned != token) {
		if (echo->doubting && echo->returned == echo->doubted)
			echo->doubted_missing = true;
		else
			echo->gap = true;
	}

	if (token == echo->issued)
		echo->unsent = false;
	echo->progress_at = jiffies;
}

/* Whether a token has been out for @limit with no pause or other work to explain it. */
bool edip_echo_late(struct edip *edip, unsigned long limit)
{
	const struct edip_link *link = &edip->link;

	limit += edip_port_time(link->port, 3 * link->max_payload);

	return edip_echo_outstanding(&edip->echo) &&
	       time_after(jiffies, edip_later(edip->echo.progress_at, link->busy_until) + limit);
}

/**
 * edip_echo_probe() - send the last token issued, with no commands
 * @edip: the display
 * @padding: how many bytes of padding go first
 * @telltale: make the reply show whether the display has restarted
 *
 * Firmware that cannot be asked is told to send less than two tokens at a time,
 * and forgets that in a restart.
 *
 * Return: jiffies until it is worth sending again.
 */
unsigned long edip_echo_probe(struct edip *edip, size_t padding, bool telltale)
{
	struct edip_echo *echo = &edip->echo;
	u8 payload[EDIP_PAYLOAD_MAX];
	enum edip_verdict verdict;
	size_t len = padding + EDIP_ECHO_LEN;

	memset(payload, EDIP_PADDING, padding);
	edip_echo_put(payload + padding, echo->issued);

	/* In one command, or a fetch could come between them. */
	if (telltale && edip_has(edip, EDIP_HAS_PACKETS) && !edip->link.shows_restart) {
		payload[len - EDIP_TOKEN_LEN - 1] = 2 * EDIP_TOKEN_LEN;
		edip_token_put(payload + len, echo->issued);
		len += EDIP_TOKEN_LEN;
	}

	verdict = edip_send(edip, payload, len, 0);
	if (verdict == EDIP_ACCEPTED) {
		echo->unsent = false;
		echo->fresh = true;
		echo->sent_at = jiffies;
	}

	return edip_retry_delay(edip, verdict);
}
