// SPDX-License-Identifier: GPL-2.0-only
/* Turns what the display lacks of the wanted state into commands. */

#include <linux/string.h>

#include "compose.h"

/* ESC Y E and its three parameters. */
#define EDIP_CHAIN_COMMAND_LEN	6

struct edip_script {
	const struct edip_setup *setup;
	const struct edip_wanted *wanted;
	struct edip_lag *lag;
	u8 *next;
	const u8 *end;
};

static void edip_emit_bytes(struct edip_script *script, const u8 *bytes, size_t len)
{
	memcpy(script->next, bytes, len);
	script->next += len;
}

#define edip_emit(script, ...) \
	edip_emit_bytes(script, (const u8[]){ __VA_ARGS__ }, sizeof((const u8[]){ __VA_ARGS__ }))

static void edip_emit_point(struct edip_script *script, u16 x, u16 y)
{
	if (script->setup->model->glass == EDIP_GLASS_MONO)
		edip_emit(script, x, y);
	else
		edip_emit(script, x & 0xff, x >> 8, y & 0xff, y >> 8);
}

static void edip_emit_backlight(struct edip_script *script)
{
	const struct edip_wanted *wanted = script->wanted;
	const u8 *codes = script->setup->model->backlight_codes;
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
static void edip_emit_touch_area(struct edip_script *script)
{
	bool wanted = script->wanted->touch_area || script->wanted->touch_wakes;
	u16 right = script->setup->model->width - 1;
	u16 bottom = script->setup->model->height - 1;
	enum edip_area *area = &script->lag->area;

	if (*area == EDIP_AREA_UNSURE || (*area == EDIP_AREA_DEFINED && !wanted)) {
		*area = EDIP_AREA_ABSENT;
		edip_emit(script, EDIP_ESC, 'A', 'V');
		edip_emit_point(script, right, bottom);
		edip_emit(script, 0);
	}

	if (*area == EDIP_AREA_ABSENT && wanted) {
		*area = EDIP_AREA_DEFINED;
		edip_emit(script, EDIP_ESC, 'A', 'H');
		edip_emit_point(script, 0, 0);
		edip_emit_point(script, right, bottom);
	}
}

static void edip_emit_item(struct edip_script *script, enum edip_item item)
{
	const struct edip_wanted *wanted = script->wanted;
	const struct edip_model *model = script->setup->model;
	const u8 *lines = wanted->lines;

	switch (item) {
	case EDIP_ITEM_LINES:
		if (lines[0] && model->features & EDIP_HAS_MATRIX)
			edip_emit(script, EDIP_ESC, 'Y', 'M', lines[0], lines[1], lines[2]);
		else if (lines[0])
			edip_emit(script, EDIP_ESC, 'Y', 'M', lines[0]);
		break;
	case EDIP_ITEM_TONE:
		edip_emit(script, EDIP_ESC, 'Y', 'S', model->tone_codes[wanted->tone]);
		break;
	case EDIP_ITEM_FADE:
		/* Users of a backlight device do their own fading. */
		if (model->features & EDIP_HAS_FADE)
			edip_emit(script, EDIP_ESC, 'Y', 'Z', 0);
		break;
	case EDIP_ITEM_BACKLIGHT:
		edip_emit_backlight(script);
		break;
	case EDIP_ITEM_CONTRAST:
		if (wanted->contrast_set)
			edip_emit(script, EDIP_ESC, model->contrast[0], model->contrast[1],
				  wanted->contrast);
		break;
	case EDIP_ITEM_TOUCH_AREA:
		edip_emit_touch_area(script);
		break;
	case EDIP_ITEM_INPUT_SCAN:
		if (wanted->input_scan)
			edip_emit(script, EDIP_ESC, 'Y', 'A', 1);
		break;
	case EDIP_ITEM_INVERSION:
		edip_emit(script, EDIP_ESC, 'Y', 'I', wanted->inverted);
		break;
	case EDIP_ITEM_ANALOG_SCAN:
		if (model->analog_inputs && wanted->analog_scan)
			edip_emit(script, EDIP_ESC, 'V', 'A', 1);
		break;
	case EDIP_ITEMS:
		break;
	}
}

/* Only the lines that were set are written: a stored macro may own the others. */
static void edip_emit_outputs(struct edip_script *script)
{
	const unsigned long *levels = script->wanted->levels;
	unsigned long *dirty = script->lag->outputs;
	unsigned long lines = bitmap_get_value8(dirty, 0) &
			      edip_usable_outputs(script->setup, script->wanted);
	int line, last;

	if (lines == 0xff) {
		edip_emit(script, EDIP_ESC, 'Y', 'W', 0,
			  edip_line_order(script->setup, bitmap_get_value8(levels, 0)));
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

/* Makes up for @lag, and returns the commands' length. A long chain takes several calls. */
size_t edip_compose(const struct edip_setup *setup, const struct edip_wanted *wanted,
		    struct edip_lag *lag, u8 commands[EDIP_COMPOSED_MAX])
{
	struct edip_script script = { setup, wanted, lag, commands, commands + EDIP_COMPOSED_MAX };
	int item;

	for_each_set_bit(item, &lag->items, EDIP_ITEMS)
		edip_emit_item(&script, item);
	lag->items = 0;
	edip_emit_outputs(&script);

	return script.next - commands;
}
