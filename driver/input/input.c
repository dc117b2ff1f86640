// SPDX-License-Identifier: GPL-2.0-only
/* The input function: a touchscreen, keys and a beeper. */

#include "input-common.h"

static int edip_input_probe(struct edip *edip, struct device *dev)
{
	return edip_touch_probe(edip, dev) ?: edip_keys_probe(edip, dev) ?:
	       edip_beeper_probe(edip, dev);
}

struct edip_function edip_input_function = {
	.name = "edip-input",
	.probe = edip_input_probe,
};
