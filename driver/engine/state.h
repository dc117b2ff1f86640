/* SPDX-License-Identifier: GPL-2.0-only */
/* What users have asked for, so that a restarted display can be given it again. */
#ifndef EDIP_STATE_H
#define EDIP_STATE_H

#include "area.h"
#include "compose.h"

/**
 * struct edip_state - the wanted state, and how far the display lags behind it
 * @ctx: the engine's
 * @wanted: see there
 * @lag: see there
 * @area: see there
 * @changes: counts the changes that are worth a packet of their own
 * @applied: the value of @changes that the display has reached
 * @request: carries changes; its length is 0 unless it has been submitted
 * @script: its data
 * @carried: the items in it; the touch area goes alone
 * @carried_changes: what @applied will be when it is done
 */
struct edip_state {
	struct edip_context *ctx;
	struct edip_wanted wanted;
	struct edip_lag lag;
	struct edip_area area;
	u32 changes;
	u32 applied;
	struct edip_request request;
	struct edip_script script;
	unsigned long carried;
	u32 carried_changes;
};

/* Public. Sets one field of struct edip_wanted and has its item sent. */
#define edip_state_want(state, item, field, value) \
	edip_state_set(state, item, offsetof(struct edip_wanted, field), value)

void edip_state_set(struct edip_state *state, enum edip_item item, size_t offset, u8 value);
void edip_state_set_outputs(struct edip_state *state, const unsigned long *mask,
			    const unsigned long *levels);

/* Whether the display has all that was wanted when &edip_state.changes was @changes. */
static inline bool edip_state_applied(const struct edip_state *state, u32 changes)
{
	return (s32)(state->applied - changes) >= 0;
}

/* For the engine. */
void edip_state_init(struct edip_state *state, struct edip_context *ctx);
void edip_state_begin(struct edip_state *state, u8 outputs);
void edip_state_restore(struct edip_state *state, bool at_once);
void edip_state_doubt(struct edip_state *state);
void edip_state_withdraw(struct edip_state *state);
void edip_state_observe(struct edip_state *state, const struct edip_command *command);
void edip_state_tend(struct edip_state *state, struct edip_queue *queue, bool may_send);

#endif /* EDIP_STATE_H */
