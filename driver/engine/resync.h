/* SPDX-License-Identifier: GPL-2.0-only */
/* Recovery from a half-sent command. &edip.io_lock guards all of it. */
#ifndef EDIP_RESYNC_H
#define EDIP_RESYNC_H

#include <linux/jiffies.h>

#include "protocol/scan.h"

struct edip;

/* A G16 header with a full palette, and a packet's length beyond. */
#define EDIP_HEADER_MAX		1024

/**
 * struct edip_guess - one place where the display's parser may be
 * @scanner: the place
 * @offset: the same, in &edip_resync.original
 */
struct edip_guess {
	struct edip_scanner scanner;
	size_t offset;
};

/**
 * struct edip_resync - bringing the display's parser back between commands
 * @active: nothing else is sent
 * @guess: without and with the packet in doubt
 * @trial: @guess after the padding that is being sent
 * @original: how the command would have gone on
 * @original_len: bytes in @original
 * @probed: the echo that ends it has been issued
 * @patience: how long that may take before padding is sent blindly, in jiffies
 * @blind: bytes of blind padding so far
 */
struct edip_resync {
	bool active;
	struct edip_guess guess[2];
	struct edip_guess trial[2];
	u8 original[EDIP_HEADER_MAX];
	size_t original_len;
	bool probed;
	unsigned long patience;
	size_t blind;
};

/* How long commands may take, beyond their pauses, before the parser is thought stuck. */
#define EDIP_ECHO_PATIENCE	(2 * HZ)

/* How long a display that answers packets may go without running commands. */
#define EDIP_BUSY_LIMIT		(60 * HZ)

void edip_resync_begin(struct edip *edip, unsigned long patience);
void edip_resync_guess(struct edip *edip, size_t in_doubt);
void edip_resync_forget(struct edip *edip);
unsigned long edip_resync_step(struct edip *edip);
bool edip_resync_hopeless(struct edip *edip);

#endif /* EDIP_RESYNC_H */
