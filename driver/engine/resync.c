// SPDX-License-Identifier: GPL-2.0-only
/*
 * Brings the display's parser back between commands, and proves it by an echo.
 *
 * After a packet of unknown fate the parser is in one of two places. Sending the
 * rest of the picture could have pixels read as commands, so both are followed
 * through padding that never contains ESC or '#'. Where the place is unknown, as
 * at probe, padding and echoes alternate until one comes back.
 */

#include "core/core.h"

/* A KIT acknowledges nothing, so its silence has to do as a sign of death. */
#define EDIP_STREAM_LIMIT	(3 * HZ)

#define EDIP_HOPELESS_INTERVAL	(HZ / 4)

void edip_resync_forget(struct edip *edip)
{
	struct edip_resync *resync = &edip->resync;

	edip_scan_init(&resync->guess[0].scanner, edip->model->syntax);
	edip_scan_init(&resync->guess[1].scanner, edip->model->syntax);
}

/* Plans the padding for any half-sent command, of which @in_doubt more bytes may have arrived. */
void edip_resync_guess(struct edip *edip, size_t in_doubt)
{
	const struct edip_staged *staged = &edip->sender.staged;
	struct edip_resync *resync = &edip->resync;
	const struct edip_request *request;
	const u8 *rest;
	size_t used;

	if (!staged->channel || !staged->partial)
		return;

	request = edip_queue_head(edip, staged->channel);
	rest = request->data + request->taken;
	resync->original_len = min(request->len - request->taken, sizeof(resync->original));
	memcpy(resync->original, rest, resync->original_len);

	resync->guess[0].scanner = edip->sender.scanner;
	resync->guess[0].offset = 0;
	resync->guess[1].scanner = edip->sender.scanner;
	resync->guess[1].offset = in_doubt;
	if (in_doubt)
		edip_scan(&resync->guess[1].scanner, rest, in_doubt, &used);

	/* An echo from before the command would prove nothing. */
	edip->echo.bare = false;
	edip_record_recovery(edip, EDIP_RESYNCS);
}

/* @patience is how long the echo may take before padding is sent blindly. */
void edip_resync_begin(struct edip *edip, unsigned long patience)
{
	struct edip_resync *resync = &edip->resync;

	resync->active = true;
	resync->probed = false;
	resync->patience = patience;
	resync->blind = 0;
}

static bool edip_guesses_idle(const struct edip_guess *guess)
{
	return edip_scan_idle(&guess[0].scanner) && edip_scan_idle(&guess[1].scanner);
}

/* Chooses a byte that suits both guesses, and moves them past it. */
static u8 edip_pad_byte(struct edip_resync *resync)
{
	struct edip_guess *guess;
	int choice = INT_MAX;
	size_t used;
	u8 byte;

	for (guess = resync->trial; guess < resync->trial + 2; guess++) {
		int wish = edip_scan_pad(&guess->scanner);

		if (wish == EDIP_PAD_ORIGINAL && guess->offset < resync->original_len) {
			choice = resync->original[guess->offset];
			break;
		}
		/* The shorter of two runs fits both rows. */
		if (wish >= 0)
			choice = min(choice, wish);
	}

	byte = choice == INT_MAX ? EDIP_PADDING : choice;

	for (guess = resync->trial; guess < resync->trial + 2; guess++) {
		if (!edip_scan_idle(&guess->scanner))
			edip_scan(&guess->scanner, &byte, 1, &used);
		guess->offset++;
	}

	return byte;
}

static unsigned long edip_pad(struct edip *edip)
{
	struct edip_resync *resync = &edip->resync;
	u8 payload[EDIP_PAYLOAD_MAX];
	enum edip_verdict verdict;
	size_t len = 0;

	memcpy(resync->trial, resync->guess, sizeof(resync->trial));
	while (len < edip->link.payload_limit && !edip_guesses_idle(resync->trial))
		payload[len++] = edip_pad_byte(resync);

	/* If an unheard packet was lost, blind padding makes up for it, and soon. */
	verdict = edip_send(edip, payload, len, 0);
	if (verdict == EDIP_ACCEPTED || verdict == EDIP_UNHEARD)
		memcpy(resync->guess, resync->trial, sizeof(resync->guess));
	if (verdict == EDIP_UNHEARD)
		resync->patience = HZ / 10;

	return edip_retry_delay(edip, verdict);
}

/* Whether the display should have echoed by now, were it working. */
bool edip_resync_hopeless(struct edip *edip)
{
	const struct edip_resync *resync = &edip->resync;

	if (!resync->active || !resync->probed)
		return false;
	if (!edip_has(edip, EDIP_HAS_PACKETS))
		return edip_echo_late(edip, EDIP_STREAM_LIMIT);

	return resync->blind > EDIP_COMMAND_MAX || edip_echo_late(edip, EDIP_BUSY_LIMIT);
}

static unsigned long edip_pad_blindly(struct edip *edip)
{
	size_t padding = edip->link.payload_limit - EDIP_ECHO_LEN;
	struct edip_resync *resync = &edip->resync;
	unsigned long rested = jiffies - edip->echo.sent_at;
	unsigned long interval = edip->worker.was_online ? EDIP_HOPELESS_INTERVAL :
							   edip_arrival_interval(edip);
	unsigned long delay;

	/* Nothing but CTS holds back a stream, and no picture is left to finish. */
	if (resync->blind && rested < interval &&
	    (resync->blind > EDIP_COMMAND_MAX || !edip_has(edip, EDIP_HAS_PACKETS)))
		return interval - rested;

	delay = edip_echo_probe(edip, padding, false);
	if (delay)
		return delay;

	if (!resync->blind)
		edip_record_recovery(edip, EDIP_RESYNCS);
	if (resync->blind <= EDIP_COMMAND_MAX)
		resync->blind += padding;

	return 0;
}

/* Sends at most one packet. Returns jiffies until there may be more to do. */
unsigned long edip_resync_step(struct edip *edip)
{
	struct edip_resync *resync = &edip->resync;
	struct edip_echo *echo = &edip->echo;

	if (!edip_guesses_idle(resync->guess))
		return edip_pad(edip);

	if (!resync->probed) {
		resync->probed = true;
		if (!echo->bare || echo->owed || !edip_echo_outstanding(echo))
			edip_echo_issue(echo, true);
		echo->unsent = true;
	}

	if (!edip_echo_outstanding(echo)) {
		resync->active = false;
		if (echo->doubting)
			edip_sender_conclude(edip, resync->blind);
		return 0;
	}

	/* A restart also takes a token away, and the packet must then not be sent again. */
	if (echo->unsent)
		return edip_echo_probe(edip, 0, echo->doubting);

	if (!resync->blind && !edip_echo_late(edip, resync->patience))
		return HZ / 20;

	return edip_pad_blindly(edip);
}
