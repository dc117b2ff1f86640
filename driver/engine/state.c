// SPDX-License-Identifier: GPL-2.0-only
/* Keeps the wanted state, and has its changes sent. */

#include <linux/bitrev.h>
#include <linux/moduleparam.h>

#include "core/core.h"

static bool reversed_ports;
module_param(reversed_ports, bool, 0644);
MODULE_PARM_DESC(reversed_ports, "Bit 7 of a port value is line 1, not bit 0 (default: 0)");

/* Use edip_want(). Every field that it reaches is one byte. */
void edip_want_byte(struct edip *edip, enum edip_item item, size_t offset, u8 value)
{
	struct edip_state *state = &edip->state;

	scoped_guard(spinlock_irqsave, &state->lock) {
		((u8 *)&state->wanted)[offset] = value;
		edip_state_mark(state, BIT(item));
	}

	edip_kick(edip);
}

void edip_get_wanted(struct edip *edip, struct edip_wanted *wanted)
{
	unsigned long flags;

	spin_lock_irqsave(&edip->state.lock, flags);
	*wanted = edip->state.wanted;
	spin_unlock_irqrestore(&edip->state.lock, flags);
}

/* Both bitmaps have EDIP_OUTPUTS_MAX bits. */
void edip_want_outputs(struct edip *edip, const unsigned long *mask,
		       const unsigned long *levels)
{
	struct edip_state *state = &edip->state;
	struct edip_wanted *wanted = &state->wanted;

	scoped_guard(spinlock_irqsave, &state->lock) {
		bitmap_replace(wanted->levels, wanted->levels, levels, mask, EDIP_OUTPUTS_MAX);
		bitmap_or(wanted->driven, wanted->driven, mask, EDIP_OUTPUTS_MAX);
		bitmap_or(state->dirty_outputs, state->dirty_outputs, mask, EDIP_OUTPUTS_MAX);
		edip_state_mark(state, 0);
	}

	edip_kick(edip);
}

/*
 * Waits until the display has the state as it is now. Where that has to wait
 * for an owner or a resume, there is nothing to wait for.
 */
int edip_sync(struct edip *edip, long timeout)
{
	u32 changes = READ_ONCE(edip->state.changes);
	struct edip_queue *queue = &edip->queue;
	long left;

	left = wait_event_killable_timeout(edip->wait,
					   (s32)(READ_ONCE(edip->state.applied) - changes) >= 0 ||
					   READ_ONCE(queue->error) || READ_ONCE(queue->owner) ||
					   READ_ONCE(edip->asleep), timeout);
	if (left <= 0)
		return left ? -EINTR : -ETIMEDOUT;

	return READ_ONCE(queue->error);
}

/* Converts, either way, between a port value and a mask whose bit 0 is line 1. */
u8 edip_line_order(u8 lines)
{
	return READ_ONCE(reversed_ports) ? bitrev8(lines) : lines;
}

u8 edip_backlight_level(const struct edip_wanted *wanted)
{
	return wanted->lamp_off || wanted->blanked || wanted->suspended ? 0 : wanted->brightness;
}

/* Matrix lines, and shared lines that are outputs, count down from line 8. */
static u8 edip_top_lines(unsigned int count)
{
	return 0xff00 >> min(count, 8U);
}

/* Returns the inputs that the matrix or the outputs have taken. */
u8 edip_taken_inputs(const struct edip_wanted *wanted)
{
	return edip_top_lines(wanted->lines[0]);
}

u8 edip_usable_outputs(const struct edip *edip, const struct edip_wanted *wanted)
{
	u8 usable = BIT(edip->info.outputs) - 1;

	if (edip_has(edip, EDIP_HAS_SHARED_LINES))
		usable &= BIT(min_t(u8, wanted->lines[0], EDIP_LINES)) - 1;
	else if (wanted->lines[0])
		usable &= ~edip_top_lines(wanted->lines[1]);

	return edip->config.chain_lines ? usable & ~(BIT(EDIP_CHAIN_PINS) - 1) : usable;
}

void edip_state_init(struct edip *edip)
{
	struct edip_wanted *wanted = &edip->state.wanted;

	spin_lock_init(&edip->state.lock);
	/* An earlier binding may have lost its cable before it could remove the area. */
	edip->state.area_doubted = true;
	memcpy(wanted->lines, edip->config.lines, sizeof(wanted->lines));
	wanted->brightness = edip->config.brightness;
	wanted->contrast = edip->model->contrast_initial;
	bitmap_set_value8(wanted->levels, edip->model->outputs_initial, 0);
}

static void edip_mark_again(struct edip_state *state, unsigned long items)
{
	bitmap_copy(state->dirty_outputs, state->wanted.driven, EDIP_OUTPUTS_MAX);
	edip_state_mark(state, items);
}

/* Has everything sent again. */
void edip_state_restore(struct edip *edip)
{
	struct edip_state *state = &edip->state;
	unsigned long items = BIT(EDIP_ITEMS) - 1;
	unsigned long flags;

	spin_lock_irqsave(&state->lock, flags);

	/* Even after a restart: the area may have been defined again before that was seen. */
	state->area_doubted |= state->area_defined;
	if (!state->wanted.inverted)
		items &= ~BIT(EDIP_ITEM_INVERSION);
	if (state->wanted.tone == EDIP_TONE_OFF)
		items &= ~BIT(EDIP_ITEM_TONE);

	edip_mark_again(state, items);

	spin_unlock_irqrestore(&state->lock, flags);
}

/* Raw commands may have run unseen. Makes the display agree with what users are told. */
void edip_state_doubt(struct edip *edip)
{
	unsigned long flags;

	spin_lock_irqsave(&edip->state.lock, flags);
	edip_mark_again(&edip->state, BIT(EDIP_ITEM_BACKLIGHT) | BIT(EDIP_ITEM_CONTRAST));
	spin_unlock_irqrestore(&edip->state.lock, flags);
}

static void edip_state_done(struct edip_request *request)
{
	struct edip_state *state = container_of(request, struct edip_state, request);
	unsigned long flags;

	spin_lock_irqsave(&state->lock, flags);
	state->in_flight = false;
	if (request->status) {
		/* These commands are all absolute, so sending them again is safe. */
		state->area_defined |= state->carried_area;
		state->area_doubted |= state->carried_area;
		edip_mark_again(state, state->carried);
	} else {
		WRITE_ONCE(state->applied, state->carried_changes);
	}
	spin_unlock_irqrestore(&state->lock, flags);
}

/* Queues the commands for whatever has changed. */
void edip_state_submit(struct edip *edip)
{
	struct edip_state *state = &edip->state;
	struct edip_request *request = &state->request;
	int error = 0;

	if (state->in_flight || READ_ONCE(state->changes) == state->applied ||
	    READ_ONCE(edip->queue.owner) || edip_error(edip))
		return;

	/* Only for this very turn: a raw command in between would make the state stale. */
	if (!edip_queue_control_is_due(edip))
		return;

	request->data = state->commands;
	request->len = edip_state_compose(edip);
	request->done = edip_state_done;
	request->first = true;
	state->in_flight = true;

	if (request->len)
		error = edip_submit(edip, &edip->queue.control, request);
	if (error || !request->len) {
		request->status = error;
		edip_state_done(request);
		wake_up(&edip->wait);
	}
}
