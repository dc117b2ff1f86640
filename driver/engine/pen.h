/* SPDX-License-Identifier: GPL-2.0-only */
/* Drawing settings. &edip.io_lock guards all of it. */
#ifndef EDIP_PEN_H
#define EDIP_PEN_H

#include "drm/encode/encode.h"
#include "protocol/scan.h"

struct edip;
struct edip_channel;
struct edip_request;

/* The model's settings, the terminal, its cursor, and the encoder's colours. */
#define EDIP_PEN_SETTINGS	12
#define EDIP_PEN_SLOTS \
	(EDIP_PEN_SETTINGS + 2 + EDIP_ENCODE_LAST_COLOUR - EDIP_ENCODE_FIRST_COLOUR + 1)

/**
 * struct edip_slot - the command that gives one setting its value
 * @len: 0 if the value is unknown, or does not matter
 * @command: in binary
 */
struct edip_slot {
	u8 len;
	u8 command[7];
};

struct edip_pen {
	struct edip_slot slot[EDIP_PEN_SLOTS];
};

/**
 * struct edip_pens - drawing settings, kept apart for those who share the glass
 * @display: what the display has
 * @framebuffer: what the encoder expects
 * @user: what raw commands expect
 * @holder: whose settings the display has, if anyone's
 */
struct edip_pens {
	struct edip_pen display;
	struct edip_pen framebuffer;
	struct edip_pen user;
	const struct edip_pen *holder;
};

void edip_pens_init(struct edip *edip);
void edip_pens_forget(struct edip *edip, bool restarted);
void edip_pens_observe(struct edip *edip, const struct edip_channel *channel,
		       const struct edip_command *command);
bool edip_needs_terminal(const struct edip *edip, const struct edip_request *request);
int edip_pens_switch(struct edip *edip, struct edip_channel *channel);

#endif /* EDIP_PEN_H */
