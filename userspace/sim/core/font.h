/* SPDX-License-Identifier: GPL-2.0-only */
/* One stroke font, drawn at the cell sizes of the displays' fonts. */
#ifndef EDIP_SIM_FONT_H
#define EDIP_SIM_FONT_H

#include "model.h"

#define GLYPH_MAX_HEIGHT	100

struct font {
	u8 width, height;	/* of a cell; a proportional glyph may be narrower */
	u8 pen_width, pen_height;
	bool proportional;
};

struct glyph {
	int width;
	u64 rows[GLYPH_MAX_HEIGHT];	/* bit 0 is leftmost */
	const u8 *stored;		/* in their place, rows as in BLH */
};

static inline bool glyph_dot(const struct glyph *glyph, int x, int y)
{
	if (glyph->stored)
		return glyph->stored[(glyph->width + 7) / 8 * y + x / 8] & 0x80 >> x % 8;
	return glyph->rows[y] >> x & 1;
}

const struct font *font_find(const struct model *model, int number);
void font_render(const struct font *font, u8 character, struct glyph *glyph);

#endif
