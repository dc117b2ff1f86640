/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Between users' coordinates and the glass's. As for panels, "rotation" says how
 * far the display is mounted counter-clockwise.
 */
#ifndef EDIP_ROTATE_H
#define EDIP_ROTATE_H

#include "uapi/linux/edip.h"

struct edip_point {
	int x;
	int y;
};

/* A size on the glass, as users see it. */
static inline struct edip_point edip_turned(const struct edip_info *info, int width, int height)
{
	return info->rotation % 180 ? (struct edip_point){ height, width } :
				      (struct edip_point){ width, height };
}

static inline struct edip_point edip_turn(struct edip_point point, unsigned int degrees,
					  struct edip_point size)
{
	switch (degrees) {
	case 90:
		return (struct edip_point){ point.y, size.x - 1 - point.x };
	case 180:
		return (struct edip_point){ size.x - 1 - point.x, size.y - 1 - point.y };
	case 270:
		return (struct edip_point){ size.y - 1 - point.y, point.x };
	default:
		return point;
	}
}

static inline struct edip_point edip_from_glass(const struct edip_info *info,
						struct edip_point point)
{
	return edip_turn(point, info->rotation, (struct edip_point){ info->width, info->height });
}

static inline struct edip_point edip_to_glass(const struct edip_info *info,
					      struct edip_point point)
{
	return edip_turn(point, 360 - info->rotation, edip_turned(info, info->width, info->height));
}

#endif /* EDIP_ROTATE_H */
