/* SPDX-License-Identifier: GPL-2.0-only */
/* What the colour conversions know of the glass. */
#ifndef EDIP_GLASS_H
#define EDIP_GLASS_H

#include <linux/types.h>

enum edip_kit_colour {
	EDIP_KIT_WHITE		= 7,
	EDIP_KIT_DARK_GREY	= 8,
	EDIP_KIT_PINK		= 11,
	EDIP_KIT_MINT		= 12,
	EDIP_KIT_LIME		= 13,
	EDIP_KIT_SKY		= 14,
	EDIP_KIT_LIGHT_GREY	= 15,
};

/* As in ITU-R BT.601. */
static inline u8 edip_luma(u32 xrgb8888)
{
	return (77 * (u8)(xrgb8888 >> 16) + 150 * (u8)(xrgb8888 >> 8) + 29 * (u8)xrgb8888) / 256;
}

#endif /* EDIP_GLASS_H */
