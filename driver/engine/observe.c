// SPDX-License-Identifier: GPL-2.0-only
/* Follows the raw commands that change the wanted state. */

#include "core/core.h"

enum edip_output_action {
	EDIP_OUTPUT_LOW,
	EDIP_OUTPUT_HIGH,
	EDIP_OUTPUT_INVERT,
};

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
			bitmap_set_value8(wanted->levels, edip_line_order(arg[1]), 0);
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
		edip_state_mark(state, upset);

	spin_unlock_irqrestore(&state->lock, flags);
}
