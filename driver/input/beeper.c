// SPDX-License-Identifier: GPL-2.0-only
/* The buzzer output, which has one pitch. */

#include "input-common.h"

static int edip_beeper_event(struct input_dev *input, unsigned int type, unsigned int code,
			     int value)
{
	struct edip *edip = input_get_drvdata(input);
	enum edip_tone tone = value ? EDIP_TONE_ON : EDIP_TONE_OFF;
	struct edip_wanted wanted;

	if (type != EV_SND || value < 0)
		return -EINVAL;

	/* On the KIT even "off" is a short tone. */
	edip_state_get(edip, &wanted);
	if (tone == EDIP_TONE_ON || wanted.tone != tone)
		edip_want(edip, EDIP_ITEM_TONE, tone, tone);

	return 0;
}

static void edip_beeper_close(struct input_dev *input)
{
	edip_beeper_event(input, EV_SND, SND_BELL, 0);
}

int edip_beeper_register(struct edip *edip)
{
	struct input_dev *input = devm_edip_input_alloc(edip, "eDIP beeper");

	if (!input)
		return -ENOMEM;

	input->event = edip_beeper_event;
	input->close = edip_beeper_close;
	input_set_drvdata(input, edip);
	input_set_capability(input, EV_SND, SND_BELL);
	input_set_capability(input, EV_SND, SND_TONE);

	return input_register_device(input);
}
