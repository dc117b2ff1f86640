/* SPDX-License-Identifier: GPL-2.0-only */
/* What users have asked for, so that a restarted display can be given it again. */
#ifndef EDIP_KEEPER_H
#define EDIP_KEEPER_H

#include "area.h"
#include "compose.h"

/**
 * struct edip_keeper - the wanted state, and how far the display lags behind it
 * @ctx: the engine's
 * @queue: likewise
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
struct edip_keeper {
	struct edip_context *ctx;
	struct edip_queue *queue;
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
#define edip_keeper_want(keeper, item, field, value) \
	edip_keeper_set(keeper, item, offsetof(struct edip_wanted, field), value)

void edip_keeper_set(struct edip_keeper *keeper, enum edip_item item, size_t offset, u8 value);
void edip_keeper_set_outputs(struct edip_keeper *keeper, const unsigned long *mask,
			     const unsigned long *levels);

/* Whether the display has all that was wanted when &edip_keeper.changes was @changes. */
static inline bool edip_keeper_applied(const struct edip_keeper *keeper, u32 changes)
{
	return (s32)(keeper->applied - changes) >= 0;
}

/* For the engine. */
void edip_keeper_init(struct edip_keeper *keeper, struct edip_context *ctx,
		      struct edip_queue *queue);
void edip_keeper_begin(struct edip_keeper *keeper, u8 outputs);
void edip_keeper_restore(struct edip_keeper *keeper, bool at_once);
void edip_keeper_doubt(struct edip_keeper *keeper);
void edip_keeper_withdraw(struct edip_keeper *keeper);
void edip_keeper_observe(struct edip_keeper *keeper, const struct edip_command *command);
void edip_keeper_tend(struct edip_keeper *keeper, bool may_send);

#endif /* EDIP_KEEPER_H */
