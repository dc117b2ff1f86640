// SPDX-License-Identifier: GPL-2.0-only
/*
 * The KIT's picture format is not documented, so everything is made of fills and
 * points. Band by band, the commonest colour goes first and may spill over the
 * pixels of the colours that follow.
 */
#include "encode-core.h"

#define COLOURS		16
#define TRANSPARENT	64
/* The second clipboard, since programs tend to use the first. */
#define CLIPBOARD	2

#define BAND_ROWS	40
/* A fill grows by at most this many lines that have nothing for it. */
#define SPILL		4

static void set_colour(struct edip_encoder *enc, const char *command, u8 *pen, u8 colour,
		       u8 background)
{
	if (*pen == colour + 1)
		return;

	*pen = colour + 1;
	edip_put_command(enc, command);
	edip_put8(enc, colour);
	edip_put8(enc, background);
}

static void kit_fill(struct edip_encoder *enc, const struct edip_box *box, u16 colour)
{
	if (!enc->plain && edip_area(box) == 1) {
		set_colour(enc, "FG", &enc->pens.line, colour, TRANSPARENT);
		edip_put_command(enc, "GP");
		edip_put_point(enc, box->lo);
	} else if (enc->pens.area == colour + 1 || enc->inks_done & BIT(colour)) {
		set_colour(enc, "FD", &enc->pens.area, colour, 0);
		edip_put_command(enc, "RS");
		edip_put_box(enc, box);
	} else {
		edip_put_command(enc, "RF");
		edip_put_box(enc, box);
		edip_put8(enc, colour);
	}
}

static void kit_copy(struct edip_encoder *enc, const struct edip_copy *copy)
{
	if (enc->pens.clipboard != CLIPBOARD) {
		enc->pens.clipboard = CLIPBOARD;
		edip_put_command(enc, "CN");
		edip_put8(enc, CLIPBOARD);
	}

	edip_put_clipboard_copy(enc, copy);
}

static bool needs_ink(const struct edip_encoder *enc, int at)
{
	return enc->frame[at] == enc->ink && test_bit(at, enc->todo);
}

/* How many pixels from @at, up to @limit, may get the ink. */
static int paintable(const struct edip_encoder *enc, int at, int limit)
{
	int x = 0;

	while (x < limit && (enc->frame[at + x] == enc->ink || test_bit(at + x, enc->todo) ||
			     test_bit(at + x, enc->covered)))
		x++;

	return x;
}

/* Of the fills whose top left pixel is @at, the one that finishes most pixels. */
static struct edip_box best_fill(struct edip_encoder *enc, int at)
{
	int x1 = at % enc->width, y1 = at / enc->width, width = 1, best = 0;
	struct edip_box box = EDIP_BOX(x1, y1, x1 + 1, y1 + 1);
	u32 *in_column = enc->search.line_cost;

	for (int x = 1; x1 + x < enc->width && x <= width + SPILL && paintable(enc, at + x, 1); x++) {
		if (needs_ink(enc, at + x))
			width = x + 1;
	}
	width = min(width + SPILL, enc->width - x1);
	memset(in_column, 0, width * sizeof(*in_column));

	for (int y = y1; y < enc->screen.hi[EDIP_Y] && y <= box.hi[EDIP_Y] + SPILL && width;
	     y++, at += enc->width) {
		int pixels = 0;

		width = paintable(enc, at, width);
		for (int x = 0; x < width; x++) {
			in_column[x] += needs_ink(enc, at + x);
			pixels += in_column[x];
			if (pixels > best) {
				best = pixels;
				box = EDIP_BOX(x1, y1, x1 + x + 1, y + 1);
			}
		}
	}

	return box;
}

/* Picks the commonest colour still to do from @first to @end. */
static bool next_ink(struct edip_encoder *enc, int first, int end)
{
	unsigned int counts[COLOURS] = {};
	int at = first;

	for_each_set_bit_from(at, enc->todo, end)
		counts[enc->frame[at] % COLOURS]++;

	enc->ink = 0;
	for (int colour = 1; colour < COLOURS; colour++) {
		if (counts[colour] > counts[enc->ink])
			enc->ink = colour;
	}

	/* ESC F D pays for itself after five fills. */
	enc->inks_done = counts[enc->ink] > 30 ? BIT(enc->ink) : 0;
	return counts[enc->ink];
}

void edip_start_layers(struct edip_encoder *enc)
{
	enc->band = 0;
	enc->cursor = enc->pixels;
}

enum edip_step edip_step_layers(struct edip_encoder *enc)
{
	int end = min(enc->band + BAND_ROWS * enc->width, enc->pixels), at = enc->cursor;

	if (enc->painter->paint || enc->band == enc->pixels)
		return EDIP_STEP_DONE;

	for_each_set_bit_from(at, enc->todo, end) {
		if (enc->frame[at] % COLOURS == enc->ink) {
			struct edip_box box = best_fill(enc, at);

			edip_draw_fill(enc, &box, enc->frame[at]);
			enc->cursor = at;
			return EDIP_STEP_MORE;
		}
	}

	if (next_ink(enc, enc->band, end)) {
		enc->cursor = enc->band;
	} else {
		enc->band = end;
		enc->cursor = enc->pixels;
	}

	return EDIP_STEP_MORE;
}

#define K_UPRIGHT 8
#define K_SHARP 400
const struct edip_painter edip_kit_painter = {
	.fill_size = 12,
	.copy_size = 18,
	.copies_anywhere = true,
	.worth = { [EDIP_UPRIGHT] = K_UPRIGHT, [EDIP_SHARP] = K_SHARP, [EDIP_SMOOTH] = K_SHARP },
	.fill = kit_fill,
	.copy = kit_copy,
};
