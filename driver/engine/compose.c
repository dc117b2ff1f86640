// SPDX-License-Identifier: GPL-2.0-only
/* Turns the dirty parts of the wanted state into commands. */

#include "core/core.h"

/* ESC Y E and its three parameters. */
#define EDIP_CHAIN_COMMAND_LEN	6

struct edip_script {
	u8 *next;
	const u8 *end;
};

static void edip_emit_bytes(struct edip_script *script, const u8 *bytes, size_t len)
{
	if (WARN_ON_ONCE(len > script->end - script->next))
		return;

	memcpy(script->next, bytes, len);
	script->next += len;
}

#define edip_emit(script, ...) \
	edip_emit_bytes(script, (const u8[]){ __VA_ARGS__ }, sizeof((const u8[]){ __VA_ARGS__ }))

static void edip_emit_point(struct edip *edip, struct edip_script *script, u16 x, u16 y)
{
	if (edip->model->glass == EDIP_GLASS_MONO)
		edip_emit(script, x, y);
	else
		edip_emit(script, x & 0xff, x >> 8, y & 0xff, y >> 8);
}

static void edip_emit_backlight(struct edip *edip, struct edip_script *script)
{
	const struct edip_wanted *wanted = &edip->state.wanted;
	const u8 *codes = edip->model->backlight_codes;
	u8 level = edip_backlight_level(wanted);

	if (codes) {
		edip_emit(script, EDIP_ESC, 'Y', 'L', codes[level]);
		return;
	}

	/* In this order the lamp never shows a level that was not asked for. */
	if (level != wanted->brightness)
		edip_emit(script, EDIP_ESC, 'Y', 'L', 0);
	edip_emit(script, EDIP_ESC, 'Y', 'H', wanted->brightness);
	if (level == wanted->brightness)
		edip_emit(script, EDIP_ESC, 'Y', 'L', 1);
}

/* Areas pile up in the display, so one that may still be there goes first. */
static void edip_emit_touch_area(struct edip *edip, struct edip_script *script)
{
	struct edip_state *state = &edip->state;
	bool wanted = state->wanted.touch_area || state->wanted.touch_wakes;
	u16 right = edip->model->width - 1;
	u16 bottom = edip->model->height - 1;

	if (wanted ? state->area_doubted : state->area_defined) {
		state->area_defined = false;
		state->area_doubted = false;
		state->carried_area = true;
		edip_emit(script, EDIP_ESC, 'A', 'V');
		edip_emit_point(edip, script, right, bottom);
		edip_emit(script, 0);
	}

	if (wanted && !state->area_defined) {
		state->area_defined = true;
		state->carried_area = true;
		edip_emit(script, EDIP_ESC, 'A', 'H');
		edip_emit_point(edip, script, 0, 0);
		edip_emit_point(edip, script, right, bottom);
	}
}

static void edip_emit_item(struct edip *edip, struct edip_script *script, enum edip_item item)
{
	const struct edip_wanted *wanted = &edip->state.wanted;
	const struct edip_model *model = edip->model;
	const u8 *lines = wanted->lines;

	switch (item) {
	case EDIP_ITEM_LINES:
		if (lines[0] && edip_has(edip, EDIP_HAS_MATRIX))
			edip_emit(script, EDIP_ESC, 'Y', 'M', lines[0], lines[1], lines[2]);
		else if (lines[0])
			edip_emit(script, EDIP_ESC, 'Y', 'M', lines[0]);
		break;
	case EDIP_ITEM_TONE:
		edip_emit(script, EDIP_ESC, 'Y', 'S', model->tone_codes[wanted->tone]);
		break;
	case EDIP_ITEM_FADE:
		/* Users of a backlight device do their own fading. */
		if (edip_has(edip, EDIP_HAS_FADE))
			edip_emit(script, EDIP_ESC, 'Y', 'Z', 0);
		break;
	case EDIP_ITEM_BACKLIGHT:
		edip_emit_backlight(edip, script);
		break;
	case EDIP_ITEM_CONTRAST:
		if (wanted->contrast_set)
			edip_emit(script, EDIP_ESC, model->contrast[0], model->contrast[1],
				  wanted->contrast);
		break;
	case EDIP_ITEM_TOUCH_AREA:
		edip_emit_touch_area(edip, script);
		break;
	case EDIP_ITEM_INPUT_SCAN:
		if (wanted->input_scan)
			edip_emit(script, EDIP_ESC, 'Y', 'A', 1);
		break;
	case EDIP_ITEM_INVERSION:
		edip_emit(script, EDIP_ESC, 'Y', 'I', wanted->inverted);
		break;
	case EDIP_ITEM_ANALOG_SCAN:
		if (model->analog_inputs)
			edip_emit(script, EDIP_ESC, 'V', 'A', 1);
		break;
	case EDIP_ITEMS:
		break;
	}
}

/* Only the lines that were set are written: a stored macro may own the others. */
static void edip_emit_outputs(struct edip *edip, struct edip_script *script)
{
	struct edip_state *state = &edip->state;
	const unsigned long *levels = state->wanted.levels;
	unsigned long *dirty = state->dirty_outputs;
	unsigned long lines = bitmap_get_value8(dirty, 0) &
			      edip_usable_outputs(edip, &state->wanted);
	unsigned int line, last;

	if (lines == U8_MAX) {
		edip_emit(script, EDIP_ESC, 'Y', 'W', 0,
			  edip_line_order(bitmap_get_value8(levels, 0)));
	} else {
		for_each_set_bit(line, &lines, EDIP_LINES)
			edip_emit(script, EDIP_ESC, 'Y', 'W', line + 1, test_bit(line, levels));
	}
	bitmap_clear(dirty, 0, EDIP_LINES);

	for_each_set_bit(line, dirty, EDIP_OUTPUTS_MAX) {
		bool level = test_bit(line, levels);

		if (script->end - script->next < EDIP_CHAIN_COMMAND_LEN)
			break;

		last = line;
		while (last + 1 < EDIP_OUTPUTS_MAX && test_bit(last + 1, dirty) &&
		       test_bit(last + 1, levels) == level)
			last++;

		edip_emit(script, EDIP_ESC, 'Y', 'E', line - EDIP_LINES, last - EDIP_LINES, level);
		bitmap_clear(dirty, line, last - line + 1);
	}
}

/* Fills &edip_state.commands and returns their length. A long chain takes several calls. */
size_t edip_state_compose(struct edip *edip)
{
	struct edip_state *state = &edip->state;
	struct edip_script script = { state->commands, state->commands + sizeof(state->commands) };
	unsigned int item;
	unsigned long flags;

	spin_lock_irqsave(&state->lock, flags);

	state->carried = state->dirty;
	state->carried_area = false;
	state->dirty = 0;
	for_each_set_bit(item, &state->carried, EDIP_ITEMS)
		edip_emit_item(edip, &script, item);
	edip_emit_outputs(edip, &script);

	state->carried_changes = bitmap_empty(state->dirty_outputs, EDIP_OUTPUTS_MAX) ?
				 state->changes : state->applied;

	spin_unlock_irqrestore(&state->lock, flags);

	return script.next - state->commands;
}
