/* SPDX-License-Identifier: GPL-2.0-only */
/* The touchscreen's free touch area, among areas that may be someone else's. */
#ifndef EDIP_AREA_H
#define EDIP_AREA_H

#include "engine/base/queue.h"
#include "script.h"

/* See area.c. */
enum edip_area_state {
	EDIP_AREA_INHERITED,	/* an earlier binding may have left one; not worth a command */
	EDIP_AREA_ABSENT,
	EDIP_AREA_UNSURE,
	EDIP_AREA_MEASURED,
	EDIP_AREA_MISSING,
	EDIP_AREA_DEFINED,
};

/**
 * struct edip_area - what is known of it
 * @ctx: the engine's
 * @state: see area.c
 * @shared: another area may hold the pixel by which this one would be removed
 * @turned: when last asked, the display had swapped width and height
 * @unmarkable: the display does not answer for the mark, so asking would pile areas up
 * @asking: the commands under way end with a question, whose answer still matters
 * @replaces: they end an earlier area, or make up for its loss
 * @hits: raw ESC A V since the mark was defined, each of which may have taken the area
 * @spares: copies that have made up for them
 * @checked_at: when @state last became EDIP_AREA_DEFINED
 * @reply: to the last question
 */
struct edip_area {
	struct edip_context *ctx;
	enum edip_area_state state;
	bool shared;
	bool turned;
	bool unmarkable;
	bool asking;
	bool replaces;
	unsigned int hits;
	unsigned int spares;
	ktime_t checked_at;
	struct edip_reply_slot reply;
};

void edip_area_init(struct edip_area *area, struct edip_context *ctx);
void edip_area_restart(struct edip_area *area);
void edip_area_doubt(struct edip_area *area);
void edip_area_observe(struct edip_area *area, const struct edip_command *command);
bool edip_area_lags(struct edip_area *area, bool wanted);
struct edip_reply_slot *edip_area_compose(struct edip_area *area, bool wanted,
					  struct edip_script *script);
void edip_area_conclude(struct edip_area *area, bool failed);

#endif /* EDIP_AREA_H */
