/* SPDX-License-Identifier: GPL-2.0-only */
/* The packet on its way to the display. &edip.io_lock guards all of it. */
#ifndef EDIP_SENDER_H
#define EDIP_SENDER_H

#include <linux/bitmap.h>
#include <linux/sizes.h>

#include "link.h"
#include "protocol/scan.h"

struct edip;
struct edip_channel;

/*
 * An echo and its fetch take a twentieth of a full packet's time. Back-to-back
 * packets on a clean link do without, for up to this many bytes.
 */
#define EDIP_UNECHOED_MAX	SZ_16K

/* A step's result when only a kick can give it more to do. */
#define EDIP_NOTHING_TO_DO	HZ

/**
 * struct edip_staged - the packet being sent: whole commands, or part of a long one
 * @channel: whose they are
 * @payload: @len bytes of them, then any echo
 * @len: see @payload
 * @has_echo: see @payload
 * @partial: part of a command
 * @question: the driver's own; a display that has restarted would answer wrongly
 * @draws: it may keep the display from answering
 * @tracked: a bit at the start of each command, or part, that the driver must follow
 * @pause: its ESC X commands, in jiffies
 * @final: nothing may follow it, so its ACK must do
 * @verdict: what the link said
 * @rx_bytes: the link's counter when it was sent
 * @stray_bytes: likewise
 * @lost_input: some of the send buffer has been lost since
 */
struct edip_staged {
	struct edip_channel *channel;
	u8 payload[EDIP_PAYLOAD_MAX];
	size_t len;
	bool has_echo;
	bool partial;
	bool question;
	bool draws;
	DECLARE_BITMAP(tracked, EDIP_PAYLOAD_MAX);
	unsigned long pause;
	bool final;
	enum edip_verdict verdict;
	long rx_bytes;
	long stray_bytes;
	bool lost_input;
};

/**
 * struct edip_sender - what has been sent
 * @staged: the packet being sent
 * @scanner: where the display's parser is
 * @lookahead: scratch
 * @unechoed: bytes sent since the last echo
 * @unscanned: an owner has written, so @scanner means nothing
 * @quiet: the last command would be cancelled by a heartbeat echo
 * @risky: the parts of the long command that is being sent must not meet a full buffer
 * @fills_up: a framebuffer's picture has met a full buffer
 * @held: the display has no room
 * @held_at: since when, in jiffies
 * @pinged_at: when the last heartbeat echo was sent
 */
struct edip_sender {
	struct edip_staged staged;
	struct edip_scanner scanner;
	struct edip_scanner lookahead;
	size_t unechoed;
	bool unscanned;
	bool quiet;
	bool risky;
	bool fills_up;
	bool held;
	unsigned long held_at;
	unsigned long pinged_at;
};

void edip_stage(struct edip *edip, struct edip_channel *channel);
bool edip_stage_is_unrepeatable(struct edip *edip);
enum edip_verdict edip_send(struct edip *edip, const u8 *payload, size_t len, unsigned int care);
unsigned long edip_retry_delay(struct edip *edip, enum edip_verdict verdict);
unsigned long edip_sender_step(struct edip *edip);
void edip_sender_conclude(struct edip *edip, bool padded);
void edip_sender_abandon(struct edip *edip, int error);

/* An unchecked link gets the care that a noisy one does. */
bool edip_careful(struct edip *edip);

#endif /* EDIP_SENDER_H */
