// SPDX-License-Identifier: GPL-2.0-only
/* Keeps the wanted state, and follows raw commands that change it. */

#include <linux/bitrev.h>
#include <linux/moduleparam.h>

#include "edip.h"

static bool reversed_ports;
module_param(reversed_ports, bool, 0644);
MODULE_PARM_DESC(reversed_ports, "Bit 7 of a port value is line 1, not bit 0 (default: 0)");

enum edip_output_action {
	EDIP_OUTPUT_LOW,
	EDIP_OUTPUT_HIGH,
	EDIP_OUTPUT_INVERT,
};

static void edip_mark(struct edip_state *state, unsigned long items)
{
	state->dirty |= items;
	state->changes++;
}

/* Use edip_want(). Every field that it reaches is one byte. */
void edip_state_set(struct edip *edip, enum edip_item item, size_t offset, u8 value)
{
	struct edip_state *state = &edip->state;

	scoped_guard(spinlock_irqsave, &state->lock) {
		((u8 *)&state->wanted)[offset] = value;
		edip_mark(state, BIT(item));
	}

	edip_kick(edip);
}

void edip_state_get(struct edip *edip, struct edip_wanted *wanted)
{
	unsigned long flags;

	spin_lock_irqsave(&edip->state.lock, flags);
	*wanted = edip->state.wanted;
	spin_unlock_irqrestore(&edip->state.lock, flags);
}

/* Both bitmaps have EDIP_OUTPUTS_MAX bits. */
void edip_state_set_outputs(struct edip *edip, const unsigned long *mask,
			    const unsigned long *levels)
{
	struct edip_state *state = &edip->state;
	struct edip_wanted *wanted = &state->wanted;

	scoped_guard(spinlock_irqsave, &state->lock) {
		bitmap_replace(wanted->levels, wanted->levels, levels, mask, EDIP_OUTPUTS_MAX);
		bitmap_or(wanted->driven, wanted->driven, mask, EDIP_OUTPUTS_MAX);
		bitmap_or(state->dirty_outputs, state->dirty_outputs, mask, EDIP_OUTPUTS_MAX);
		edip_mark(state, 0);
	}

	edip_kick(edip);
}

/*
 * Waits until the display has the state as it is now. Where that has to wait
 * for an owner or a resume, there is nothing to wait for.
 */
int edip_state_sync(struct edip *edip, long timeout)
{
	u32 changes = READ_ONCE(edip->state.changes);
	struct edip_queue *queue = &edip->queue;
	long left;

	left = wait_event_killable_timeout(queue->wait,
					   (s32)(READ_ONCE(edip->state.applied) - changes) >= 0 ||
					   READ_ONCE(queue->error) || READ_ONCE(queue->owner) ||
					   READ_ONCE(edip->asleep), timeout);
	if (left <= 0)
		return left ? -EINTR : -ETIMEDOUT;

	return READ_ONCE(queue->error);
}

/* Converts, either way, between a port value and a mask whose bit 0 is line 1. */
u8 edip_port_value(u8 lines)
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
	edip_mark(state, items);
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

static void edip_observe_outputs(struct edip_wanted *wanted, unsigned int first, unsigned int last,
				 enum edip_output_action action)
{
	unsigned int line;

	for (line = first; line <= last && line < EDIP_OUTPUTS_MAX; line++) {
		/* Inverting a level that was only assumed does not make it known. */
		if (action == EDIP_OUTPUT_INVERT) {
			__change_bit(line, wanted->levels);
		} else if (action < EDIP_OUTPUT_INVERT) {
			__assign_bit(line, wanted->levels, action);
			__set_bit(line, wanted->driven);
		}
	}
}

static void edip_observe_lamp(struct edip *edip, unsigned int code)
{
	const struct edip_model *model = edip->model;
	struct edip_wanted *wanted = &edip->state.wanted;
	const u8 *found;

	if (!model->backlight_codes) {
		/* From 2 on it is a time, after which the lamp is off. */
		wanted->lamp_off = code != 1;
		return;
	}

	found = memchr(model->backlight_codes, code, model->backlight_max + 1);
	if (found) {
		wanted->brightness = found - model->backlight_codes;
		wanted->lamp_off = false;
	}
}

/* Follows a command of the Y group. Returns the items that it has upset. */
static unsigned long edip_observe_ports(struct edip *edip, const struct edip_command *command)
{
	struct edip_wanted *wanted = &edip->state.wanted;
	u8 most = edip->model->backlight_max;
	const u16 *arg = command->arg;
	int i;

	switch (command->name[1]) {
	case 'W':
		if (!arg[0]) {
			bitmap_set_value8(wanted->levels, edip_port_value(arg[1]), 0);
			bitmap_set(wanted->driven, 0, EDIP_LINES);
		} else if (arg[0] <= EDIP_LINES) {
			edip_observe_outputs(wanted, arg[0] - 1, arg[0] - 1, arg[1]);
		}
		break;
	case 'E':
		edip_observe_outputs(wanted, EDIP_LINES + arg[0], EDIP_LINES + arg[1], arg[2]);
		break;
	case 'H':
		wanted->brightness = min_t(u16, arg[0], most);
		break;
	case 'N':
		wanted->brightness = min_t(int, wanted->brightness + 1, most);
		break;
	case 'P':
		wanted->brightness = max(wanted->brightness - 1, 0);
		break;
	case 'L':
		edip_observe_lamp(edip, arg[0]);
		return wanted->blanked ? BIT(EDIP_ITEM_BACKLIGHT) : 0;
	case 'M':
		/* The device tree knows what is wired. */
		if (edip->config.lines[0])
			return BIT(EDIP_ITEM_LINES);
		for (i = 0; i < command->nargs && i < ARRAY_SIZE(wanted->lines); i++)
			wanted->lines[i] = arg[i];
		break;
	case 'A':
		return arg[0] ? 0 : BIT(EDIP_ITEM_INPUT_SCAN);
	case 'I':
		wanted->inverted = arg[0];
		break;
	}

	return 0;
}

/* The eDIP128 steps with '+' and '-' as the value, the KIT with ESC P I and ESC P D. */
static void edip_observe_contrast(struct edip *edip, const struct edip_command *command)
{
	struct edip_wanted *wanted = &edip->state.wanted;
	const u8 *name = edip->model->contrast;
	int value;

	if (!name[0] || command->name[0] != name[0])
		return;

	if (command->name[1] == name[1])
		value = command->arg[0];
	else if (edip_command_is(command, "PI"))
		value = '+';
	else if (edip_command_is(command, "PD"))
		value = '-';
	else
		return;

	if (value == '+' || value == '-')
		value = wanted->contrast + (value == '+' ? 1 : -1);

	wanted->contrast = clamp(value, 0, EDIP_CONTRAST_MAX);
	wanted->contrast_set = true;
}

/* The display has got a raw command. */
void edip_state_observe(struct edip *edip, const struct edip_command *command)
{
	struct edip_state *state = &edip->state;
	unsigned long upset = 0;
	unsigned long flags;

	spin_lock_irqsave(&state->lock, flags);

	if (command->name[0] == 'Y') {
		upset = edip_observe_ports(edip, command);
	} else if (edip_command_is(command, "AL") && !command->arg[0]) {
		state->area_defined = false;
		state->area_doubted = false;
		upset = BIT(EDIP_ITEM_TOUCH_AREA);
	} else if (edip_command_is(command, "AV") && state->area_defined) {
		state->area_doubted = true;
		upset = BIT(EDIP_ITEM_TOUCH_AREA);
	} else if (edip_command_is(command, "VA") && !command->arg[0]) {
		upset = BIT(EDIP_ITEM_ANALOG_SCAN);
	} else {
		edip_observe_contrast(edip, command);
	}

	if (upset)
		edip_mark(state, upset);

	spin_unlock_irqrestore(&state->lock, flags);
}

static void edip_state_done(struct edip *edip, struct edip_request *request, int error)
{
	struct edip_state *state = &edip->state;
	unsigned long flags;

	spin_lock_irqsave(&state->lock, flags);
	state->in_flight = false;
	if (error) {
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
	    READ_ONCE(edip->queue.owner) || READ_ONCE(edip->queue.error))
		return;

	request->data = state->commands;
	request->len = edip_state_compose(edip);
	request->done = edip_state_done;
	request->first = true;
	state->in_flight = true;

	if (request->len)
		error = edip_submit(edip, &edip->queue.control, request);
	if (error || !request->len) {
		edip_state_done(edip, request, error);
		wake_up(&edip->queue.wait);
	}
}
