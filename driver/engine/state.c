// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps the wanted state, and has its changes sent.
 *
 * Any command stops the display's automatic macros. So after a restart the driver's
 * own defaults do not get a packet to themselves, but wait for the next one.
 */

#include <linux/errno.h>
#include <linux/string.h>

#include "observe.h"
#include "state.h"

#define EDIP_DEFAULTS \
	(BIT(EDIP_ITEM_FADE) | BIT(EDIP_ITEM_BACKLIGHT) | BIT(EDIP_ITEM_ANALOG_SCAN))

static void edip_mark(struct edip_state *state, unsigned long items)
{
	state->lag.items |= items;
	state->changes++;
}

/* Use edip_state_want(). Every field that it reaches is one byte. */
void edip_state_set(struct edip_state *state, enum edip_item item, size_t offset, u8 value)
{
	((u8 *)&state->wanted)[offset] = value;
	edip_mark(state, BIT(item));
}

/* Both bitmaps have EDIP_OUTPUTS_MAX bits. */
void edip_state_set_outputs(struct edip_state *state, const unsigned long *mask,
			    const unsigned long *levels)
{
	struct edip_wanted *wanted = &state->wanted;

	bitmap_replace(wanted->levels, wanted->levels, levels, mask, EDIP_OUTPUTS_MAX);
	bitmap_or(wanted->driven, wanted->driven, mask, EDIP_OUTPUTS_MAX);
	bitmap_or(state->lag.outputs, state->lag.outputs, mask, EDIP_OUTPUTS_MAX);
	edip_mark(state, 0);
}

void edip_state_init(struct edip_state *state, struct edip_context *ctx)
{
	const struct edip_setup *setup = &ctx->setup;
	struct edip_wanted *wanted = &state->wanted;

	state->ctx = ctx;
	edip_area_init(&state->area, ctx);
	memcpy(wanted->lines, setup->lines, sizeof(wanted->lines));
	wanted->brightness = setup->brightness;
	wanted->contrast = setup->model->contrast_initial;
	wanted->analog_scan = !setup->own_program;
	bitmap_set_value8(wanted->levels, setup->model->outputs_initial, 0);
}

/* Returns the items that differ from what a display is taken to start with. */
static unsigned long edip_items_in_use(const struct edip_state *state)
{
	const struct edip_wanted *wanted = &state->wanted;
	const struct edip_setup *setup = &state->ctx->setup;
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

static void edip_mark_again(struct edip_state *state, unsigned long items)
{
	bitmap_copy(state->lag.outputs, state->wanted.driven, EDIP_OUTPUTS_MAX);
	edip_mark(state, items);
}

/* Has everything sent again. Unless @at_once, mere defaults wait for other commands. */
void edip_state_restore(struct edip_state *state, bool at_once)
{
	unsigned long in_use = edip_items_in_use(state);
	bool defaults = !state->ctx->setup.own_program;

	/* Changes that were composed earlier would let a question go ahead of these. */
	if (state->request.status == -EINPROGRESS && !state->request.taken)
		edip_queue_withdraw(&state->request);

	if (defaults)
		state->lag.items |= EDIP_DEFAULTS;
	if ((at_once && defaults) || in_use ||
	    !bitmap_empty(state->wanted.driven, EDIP_OUTPUTS_MAX))
		edip_mark_again(state, in_use);
}

/* The display is known, and has so many outputs. */
void edip_state_begin(struct edip_state *state, u8 outputs)
{
	state->wanted.outputs = outputs;
	edip_state_restore(state, true);
}

/* Raw commands may have run unseen. Makes the display agree with what users are told. */
void edip_state_doubt(struct edip_state *state)
{
	unsigned long items = BIT(EDIP_ITEM_BACKLIGHT) | BIT(EDIP_ITEM_CONTRAST);

	edip_mark_again(state, state->ctx->setup.own_program ? items & edip_items_in_use(state) :
							       items);
}

/* Takes back what only the driver needs. Outputs, brightness and the picture stay. */
void edip_state_withdraw(struct edip_state *state)
{
	if (state->wanted.tone != EDIP_TONE_OFF)
		edip_state_want(state, EDIP_ITEM_TONE, tone, EDIP_TONE_OFF);
	if (state->wanted.inverted)
		edip_state_want(state, EDIP_ITEM_INVERSION, inverted, false);
	if (state->wanted.touch_area)
		edip_state_want(state, EDIP_ITEM_TOUCH_AREA, touch_area, false);
}

/* The display has got a raw command. */
void edip_state_observe(struct edip_state *state, const struct edip_command *command)
{
	unsigned long upset = edip_observe(&state->ctx->setup, &state->wanted, command);

	edip_area_observe(&state->area, command);
	if (upset)
		edip_mark(state, upset);
}

static void edip_conclude(struct edip_state *state, bool failed)
{
	if (state->request.len && state->carried == BIT(EDIP_ITEM_TOUCH_AREA))
		edip_area_conclude(&state->area, failed);
	state->request.len = 0;

	/* These commands are all absolute, so sending them again is safe. */
	if (failed) {
		edip_mark_again(state, state->carried);
	} else if (state->applied != state->carried_changes) {
		state->applied = state->carried_changes;
		edip_report(state->ctx, EDIP_REPORT_APPLIED);
	}
}

static void edip_compose_request(struct edip_state *state, bool wants_area, bool area_lags)
{
	struct edip_request *request = &state->request;

	state->script.len = 0;
	state->carried = state->lag.items & ~BIT(EDIP_ITEM_TOUCH_AREA);
	state->carried_changes = state->applied;
	request->reply = NULL;

	edip_compose(&state->script, &state->ctx->setup, &state->wanted, &state->lag);
	if (!area_lags && bitmap_empty(state->lag.outputs, EDIP_OUTPUTS_MAX))
		state->carried_changes = state->changes;

	if (!state->script.len && area_lags) {
		state->carried = BIT(EDIP_ITEM_TOUCH_AREA);
		request->reply = edip_area_compose(&state->area, wants_area, &state->script);
	}

	request->data = state->script.bytes;
	request->len = state->script.len;
}

/* Learns what became of the last changes and, if @may_send, queues the next. */
void edip_state_tend(struct edip_state *state, struct edip_queue *queue, bool may_send)
{
	bool wants_area = state->wanted.touch_area || state->wanted.touch_wakes;
	const struct edip_channel *next;
	bool area_lags;

	if (state->request.len && state->request.status != -EINPROGRESS)
		edip_conclude(state, state->request.status);
	if (state->request.len || !may_send)
		return;

	/* An owner holds changes back, once the others have finished. */
	next = edip_queue_next(queue, state->ctx);
	if (queue->owner && (!next || next == queue->owner))
		return;

	/* Only for this very turn: a raw command in between would make the state stale. */
	area_lags = edip_area_lags(&state->area, wants_area);
	if (!(area_lags || state->changes != state->applied || (state->lag.items && next)) ||
	    !edip_queue_control_is_due(queue, state->ctx))
		return;

	edip_compose_request(state, wants_area, area_lags);
	if (state->request.len)
		edip_queue_put_first(queue, &state->request);
	else
		edip_conclude(state, false);
}
