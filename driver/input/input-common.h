/* SPDX-License-Identifier: GPL-2.0-only */
/* What the three input devices share. */
#ifndef EDIP_INPUT_COMMON_H
#define EDIP_INPUT_COMMON_H

#include <linux/input.h>

#include "core/edip.h"

/* Sizes evdev's buffers for a full send buffer, which arrives all at once. */
#define EDIP_INPUT_BURST	64

struct input_dev *devm_edip_input_alloc(struct device *dev, struct edip *edip, const char *name);
int devm_edip_input_register(struct device *dev, struct input_dev *input);

/* Each leaves itself out where the display lacks it. */
int edip_touch_probe(struct edip *edip, struct device *dev);
int edip_keys_probe(struct edip *edip, struct device *dev);
int edip_beeper_probe(struct edip *edip, struct device *dev);

/* Whether a raw command may keep the release of the area with @code from being sent. */
static inline bool edip_ends_touches(const struct edip_command *command, u8 code)
{
	return edip_command_is(command, "AV") ||
	       (edip_command_is(command, "AA") && !command->arg[0]) ||
	       (edip_command_is(command, "AL") && (!command->arg[0] || command->arg[0] == code));
}

#endif /* EDIP_INPUT_COMMON_H */
