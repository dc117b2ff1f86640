/* SPDX-License-Identifier: GPL-2.0-only */
/* Turns what the display lacks of the wanted state into commands. */
#ifndef EDIP_COMPOSE_H
#define EDIP_COMPOSE_H

#include "wanted.h"

/* All items and outputs fit, with some of the chain. */
#define EDIP_COMPOSED_MAX	160

/* Whether the display has the driver's touch area. */
enum edip_area {
	EDIP_AREA_ABSENT,
	EDIP_AREA_DEFINED,
	EDIP_AREA_UNSURE,
};

/**
 * struct edip_lag - how the display differs from the wanted state
 * @items: a bit for each enum edip_item that is to be sent
 * @outputs: likewise for outputs
 * @area: see there
 */
struct edip_lag {
	unsigned long items;
	DECLARE_BITMAP(outputs, EDIP_OUTPUTS_MAX);
	enum edip_area area;
};

size_t edip_compose(const struct edip_setup *setup, const struct edip_wanted *wanted,
		    struct edip_lag *lag, u8 commands[EDIP_COMPOSED_MAX]);

#endif /* EDIP_COMPOSE_H */
