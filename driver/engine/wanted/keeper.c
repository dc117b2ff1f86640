// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps the wanted state, and has its changes sent.
 *
 * Any command stops the display's automatic macros. So after a restart the driver's
 * own defaults do not get a packet to themselves, but wait for the next one.
 */

#include <linux/errno.h>
#include <linux/string.h>

#include "keeper.h"
#include "observe.h"

#define EDIP_DEFAULTS \
	(BIT(EDIP_ITEM_FADE) | BIT(EDIP_ITEM_BACKLIGHT) | BIT(EDIP_ITEM_ANALOG_SCAN))

static void edip_lag_by(struct edip_keeper *keeper, unsigned long items)
{
	keeper->lag.items |= items;
	keeper->changes++;
}

/* Use edip_keeper_want(). Every field that it reaches is one byte. */
void edip_keeper_set(struct edip_keeper *keeper, enum edip_item item, size_t offset, u8 value)
{
	((u8 *)&keeper->wanted)[offset] = value;
	edip_lag_by(keeper, BIT(item));
}

/* Both bitmaps have EDIP_OUTPUTS_MAX bits. */
void edip_keeper_set_outputs(struct edip_keeper *keeper, const unsigned long *mask,
			     const unsigned long *levels)
{
	struct edip_wanted *wanted = &keeper->wanted;

	bitmap_replace(wanted->levels, wanted->levels, levels, mask, EDIP_OUTPUTS_MAX);
	bitmap_or(wanted->driven, wanted->driven, mask, EDIP_OUTPUTS_MAX);
	bitmap_or(keeper->lag.outputs, keeper->lag.outputs, mask, EDIP_OUTPUTS_MAX);
	edip_lag_by(keeper, 0);
}

void edip_keeper_init(struct edip_keeper *keeper, struct edip_context *ctx,
		      struct edip_queue *queue)
{
	const struct edip_setup *setup = &ctx->setup;
	struct edip_wanted *wanted = &keeper->wanted;

	keeper->ctx = ctx;
	keeper->queue = queue;
	edip_area_init(&keeper->area, ctx);
	memcpy(wanted->lines, setup->lines, sizeof(wanted->lines));
	wanted->brightness = setup->brightness;
	wanted->contrast = setup->model->contrast_initial;
	wanted->analog_scan = !setup->own_program;
	bitmap_set_value8(wanted->levels, setup->model->outputs_initial, 0);
}

/* Returns the items that differ from what a display is taken to start with. */
static unsigned long edip_items_in_use(const struct edip_keeper *keeper)
{
	const struct edip_wanted *wanted = &keeper->wanted;
	const struct edip_setup *setup = &keeper->ctx->setup;
	const bool in_use[EDIP_ITEMS] = {
		[EDIP_ITEM_LINES] = wanted->lines[0],
		[EDIP_ITEM_TONE] = wanted->tone != EDIP_TONE_OFF,
		[EDIP_ITEM_BACKLIGHT] = edip_backlight_level(wanted) != setup->model->backlight_max,
		[EDIP_ITEM_CONTRAST] = wanted->contrast_set,
		[EDIP_ITEM_TOUCH_AREA] = wanted->touch_area || wanted->touch_wakes,
		[EDIP_ITEM_INPUT_SCAN] = wanted->input_scan,
		[EDIP_ITEM_INVERSION] = wanted->inverted,
		[EDIP_ITEM_ANALOG_SCAN] = wanted->analog_scan && setup->own_program,
	};
	unsigned long items = 0;
	int item;

	for (item = 0; item < EDIP_ITEMS; item++)
		items |= (unsigned long)in_use[item] << item;

	return items;
}

static void edip_lag_again(struct edip_keeper *keeper, unsigned long items)
{
	bitmap_copy(keeper->lag.outputs, keeper->wanted.driven, EDIP_OUTPUTS_MAX);
	edip_lag_by(keeper, items);
}

/* Has everything sent again. Unless @at_once, mere defaults wait for other commands. */
void edip_keeper_restore(struct edip_keeper *keeper, bool at_once)
{
	unsigned long in_use = edip_items_in_use(keeper);
	bool defaults = !keeper->ctx->setup.own_program;

	/* Changes that were composed earlier would let a question go ahead of these. */
	if (keeper->request.status == -EINPROGRESS && !keeper->request.taken)
		edip_queue_withdraw(keeper->queue, &keeper->request);

	if (defaults)
		keeper->lag.items |= EDIP_DEFAULTS;
	if ((at_once && defaults) || in_use ||
	    !bitmap_empty(keeper->wanted.driven, EDIP_OUTPUTS_MAX))
		edip_lag_again(keeper, in_use);
}

/* The display is known, and has so many outputs. */
void edip_keeper_begin(struct edip_keeper *keeper, u8 outputs)
{
	keeper->wanted.outputs = outputs;
	edip_keeper_restore(keeper, true);
}

/* Raw commands may have run unseen. Makes the display agree with what users are told. */
void edip_keeper_doubt(struct edip_keeper *keeper)
{
	unsigned long items = BIT(EDIP_ITEM_BACKLIGHT) | BIT(EDIP_ITEM_CONTRAST);

	edip_lag_again(keeper, keeper->ctx->setup.own_program ? items & edip_items_in_use(keeper) :
								items);
}

/* Takes back what only the driver needs. Outputs, brightness and the picture stay. */
void edip_keeper_withdraw(struct edip_keeper *keeper)
{
	if (keeper->wanted.tone != EDIP_TONE_OFF)
		edip_keeper_want(keeper, EDIP_ITEM_TONE, tone, EDIP_TONE_OFF);
	if (keeper->wanted.inverted)
		edip_keeper_want(keeper, EDIP_ITEM_INVERSION, inverted, false);
	if (keeper->wanted.touch_area)
		edip_keeper_want(keeper, EDIP_ITEM_TOUCH_AREA, touch_area, false);
}

/* The display has got a raw command. */
void edip_keeper_observe(struct edip_keeper *keeper, const struct edip_command *command)
{
	unsigned long upset = edip_observe(&keeper->ctx->setup, &keeper->wanted, command);

	edip_area_observe(&keeper->area, command);
	if (upset)
		edip_lag_by(keeper, upset);
}

static void edip_conclude(struct edip_keeper *keeper, bool failed)
{
	if (keeper->request.len && keeper->carried == BIT(EDIP_ITEM_TOUCH_AREA))
		edip_area_conclude(&keeper->area, failed);
	keeper->request.len = 0;

	/* These commands are all absolute, so sending them again is safe. */
	if (failed) {
		edip_lag_again(keeper, keeper->carried);
	} else if (keeper->applied != keeper->carried_changes) {
		keeper->applied = keeper->carried_changes;
		edip_report(keeper->ctx, EDIP_REPORT_APPLIED);
	}
}

static void edip_compose_request(struct edip_keeper *keeper, bool wants_area, bool area_lags)
{
	struct edip_request *request = &keeper->request;

	keeper->script.len = 0;
	keeper->carried = keeper->lag.items & ~BIT(EDIP_ITEM_TOUCH_AREA);
	keeper->carried_changes = keeper->applied;
	request->reply = NULL;

	edip_compose(&keeper->script, &keeper->ctx->setup, &keeper->wanted, &keeper->lag);
	if (!area_lags && bitmap_empty(keeper->lag.outputs, EDIP_OUTPUTS_MAX))
		keeper->carried_changes = keeper->changes;

	if (!keeper->script.len && area_lags) {
		keeper->carried = BIT(EDIP_ITEM_TOUCH_AREA);
		request->reply = edip_area_compose(&keeper->area, wants_area, &keeper->script);
	}

	request->data = keeper->script.bytes;
	request->len = keeper->script.len;
}

/* Learns what became of the last changes and, if @may_send, queues the next. */
void edip_keeper_tend(struct edip_keeper *keeper, bool may_send)
{
	struct edip_queue *queue = keeper->queue;
	bool wants_area = keeper->wanted.touch_area || keeper->wanted.touch_wakes;
	const struct edip_channel *next;
	bool area_lags;

	if (keeper->request.len && keeper->request.status != -EINPROGRESS)
		edip_conclude(keeper, keeper->request.status);
	if (keeper->request.len || !may_send)
		return;

	/* An owner holds changes back, once the others have finished. */
	next = edip_queue_next(queue, keeper->ctx);
	if (queue->owner && (!next || next == queue->owner))
		return;

	/* Only for this very turn: a raw command in between would make the state stale. */
	area_lags = edip_area_lags(&keeper->area, wants_area);
	if (!(area_lags || keeper->changes != keeper->applied || (keeper->lag.items && next)) ||
	    !edip_queue_control_is_due(queue, keeper->ctx))
		return;

	edip_compose_request(keeper, wants_area, area_lags);
	if (keeper->request.len)
		edip_queue_put_first(queue, &keeper->request);
	else
		edip_conclude(keeper, false);
}
