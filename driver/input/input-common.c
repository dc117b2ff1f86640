// SPDX-License-Identifier: GPL-2.0-only
/*
 * The input devices are children of the display, but last as long as the
 * function. The input core's managed devices cannot tell the two apart.
 */

#include "input-common.h"

static void edip_input_free(void *input)
{
	input_free_device(input);
}

struct input_dev *devm_edip_input_alloc(struct device *dev, struct edip *edip, const char *name)
{
	static const u16 buses[] = {
		[EDIP_BUS_UART] = BUS_RS232, [EDIP_BUS_SPI] = BUS_SPI, [EDIP_BUS_I2C] = BUS_I2C,
	};
	struct input_dev *input = input_allocate_device();

	if (!input || devm_add_action_or_reset(dev, edip_input_free, input))
		return NULL;

	input->name = name;
	input->phys = edip->name;
	input->id.bustype = buses[edip->info.bus];
	input->dev.parent = edip->dev;

	return input;
}

static void edip_input_unregister(void *input)
{
	/* Unregistering drops a reference, and edip_input_free() has yet to run. */
	input_unregister_device(input_get_device(input));
}

int devm_edip_input_register(struct device *dev, struct input_dev *input)
{
	return input_register_device(input) ?:
	       devm_add_action_or_reset(dev, edip_input_unregister, input);
}
