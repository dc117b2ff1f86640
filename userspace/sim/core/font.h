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
};

const struct font *font_find(const struct model *model, int number);
void font_render(const struct font *font, u8 character, struct glyph *glyph);

#endif
