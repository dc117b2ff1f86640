/* SPDX-License-Identifier: GPL-2.0-only */
/* Drawing settings, kept apart for those who share the glass. */
#ifndef EDIP_PEN_H
#define EDIP_PEN_H

#include "engine/base/queue.h"

/* The model's settings, the terminal, its cursor, and the framebuffer's colours. */
#define EDIP_PEN_SETTINGS	12
#define EDIP_PEN_SLOTS \
	(EDIP_PEN_SETTINGS + 2 + EDIP_LAST_OWN_COLOUR - EDIP_FIRST_OWN_COLOUR + 1)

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
 * struct edip_pens - all of them
 * @setup: the engine's
 * @display: what the display has
 * @framebuffer: what the encoder expects
 * @user: what raw commands expect
 * @macro_ran: the settings are as a user's macro left them, and so are the user's
 */
struct edip_pens {
	const struct edip_setup *setup;
	struct edip_pen display;
	struct edip_pen framebuffer;
	struct edip_pen user;
	bool macro_ran;
};

void edip_pens_init(struct edip_pens *pens, const struct edip_setup *setup);
void edip_pens_forget(struct edip_pens *pens, bool restarted);
void edip_pens_observe(struct edip_pens *pens, enum edip_source source,
		       const struct edip_command *command);
bool edip_needs_terminal(const struct edip_pens *pens, const struct edip_request *request);
bool edip_pens_prepare(struct edip_pens *pens, const struct edip_request *request, u8 *buf,
		       size_t room, size_t *len);

#endif /* EDIP_PEN_H */
