/* SPDX-License-Identifier: GPL-2.0-only */
/* What the three input devices share. */
#ifndef EDIP_INPUT_COMMON_H
#define EDIP_INPUT_COMMON_H

#include <linux/input.h>

#include "core/edip.h"

/* Sizes evdev's buffers for a full send buffer, which arrives all at once. */
#define EDIP_INPUT_BURST	64

static inline struct input_dev *devm_edip_input_alloc(struct edip *edip, const char *name)
{
	static const u16 buses[] = {
		[EDIP_BUS_UART] = BUS_RS232, [EDIP_BUS_SPI] = BUS_SPI, [EDIP_BUS_I2C] = BUS_I2C,
	};
	struct input_dev *input = devm_input_allocate_device(edip->dev);

	if (input) {
		input->name = name;
		input->phys = edip->name;
		input->id.bustype = buses[edip->info.bus];
	}

	return input;
}

/* Whether a raw command may keep the release of the area with @code from being sent. */
static inline bool edip_ends_touches(const struct edip_command *command, u8 code)
{
	return edip_command_is(command, "AV") ||
	       (edip_command_is(command, "AA") && !command->arg[0]) ||
	       (edip_command_is(command, "AL") && (!command->arg[0] || command->arg[0] == code));
}

#endif /* EDIP_INPUT_COMMON_H */
