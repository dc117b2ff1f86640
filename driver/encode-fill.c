// SPDX-License-Identifier: GPL-2.0-only
/*
 * Backgrounds, boxes and rules. A fill may cover pixels of other colours if they
 * are still to be drawn, and going from the top left meets a container before
 * its contents.
 */
#include "encode-core.h"

/* A fill is tried where this many pixels in a row or a column have one colour. */
#define SEED_LENGTH	8

/* Scores for a pixel that the fill... */
#define PUTS_RIGHT	1
#define CLEARS		6	/* ...puts right, far from any detail */
#define ENDS_RUN	64	/* ...puts right, beside a finished one of another colour */
#define LEAVES_WRONG	1
#define SPOILS		24

/* Bytes that a fill must seem to save, beyond its own size. */
#define BACKGROUND_GAIN	200
#define FILL_GAIN	20

static bool ends_run(const struct edip_encoder *enc, int at, int beside)
{
	const u16 *pixel = enc->frame + at;

	return pixel[beside] != *pixel && pixel[-enc->width] == *pixel &&
	       pixel[enc->width] == *pixel && (unsigned int)(at + beside) < (u32)enc->pixels &&
	       !test_bit(at + beside, enc->todo);
}

static int score_fill(const struct edip_encoder *enc, const struct edip_fit *fit,
		      int at, int step, int count)
{
	int width = enc->width, score = 0;
	u16 colour = fit->colour;

	for (; count; count--, at += step) {
		const u16 *pixel = enc->frame + at;

		if (*pixel != colour) {
			if (test_bit(at, enc->todo))
				score -= LEAVES_WRONG;
			else if (!test_bit(at, enc->covered))
				score -= SPOILS + enc->painter->worth[edip_detail(pixel, width)];
		} else if (test_bit(at, enc->todo)) {
			if (pixel[-1] != colour || pixel[1] != colour)
				score += PUTS_RIGHT +
					 ENDS_RUN * (ends_run(enc, at, -1) + ends_run(enc, at, 1));
			else if (pixel[-3] == colour && pixel[3] == colour)
				score += CLEARS;
			else
				score += PUTS_RIGHT;
		}
	}

	return score;
}

/* Pixels of the same colour as the one at @at, counting no further than @limit. */
static int run_length(const struct edip_encoder *enc, int at, int step, int limit)
{
	int length = 1;

	while (length < limit && enc->frame[at + length * step] == enc->frame[at])
		length++;

	return length;
}

/* Keeps the pixels of a fill that was not worth it from seeding the same again. */
static void mark_tried(struct edip_encoder *enc, const struct edip_fit *fit)
{
	edip_for_each_row(row, enc, &fit->box) {
		for (int at = row; at < row + edip_side(&fit->box, EDIP_X); at++) {
			if (enc->frame[at] == fit->colour)
				__set_bit(at, enc->marks);
		}
	}
}

static bool try_fill(struct edip_encoder *enc, int x, int y, int across, int down, int gain)
{
	struct edip_fit fit = {
		.score = score_fill,
		.box = across < down ? EDIP_BOX(x, y, x + 1, y + down) :
				       EDIP_BOX(x, y, x + across, y + 1),
		.bounds = enc->screen,
		.colour = enc->frame[y * enc->width + x],
	};
	int score = edip_fit(enc, &fit, across < down ? EDIP_X : EDIP_Y);

	if (score < (enc->painter->fill_size + gain) * EDIP_SCORE_BYTE) {
		mark_tried(enc, &fit);
		return false;
	}

	edip_draw_fill(enc, &fit.box, fit.colour);
	return true;
}

static enum edip_step next_fill(struct edip_encoder *enc, int seed_length, int gain)
{
	while (enc->effort > 0) {
		int at = find_next_bit(enc->todo, enc->pixels, enc->cursor);
		int x = at % enc->width, y = at / enc->width, across, down;

		if (at == enc->pixels)
			break;

		across = run_length(enc, at, 1, enc->width - x);
		enc->cursor = at + across;
		if (test_bit(at, enc->marks))
			continue;

		down = run_length(enc, at, enc->width, enc->screen.hi[EDIP_Y] - y);
		enc->effort -= 4 + down / 2;
		if (max(across, down) >= seed_length && try_fill(enc, x, y, across, down, gain))
			return EDIP_STEP_MORE;
	}

	return EDIP_STEP_DONE;
}

void edip_start_fills(struct edip_encoder *enc)
{
	bitmap_zero(enc->marks, enc->pixels);
	enc->cursor = 0;
}

enum edip_step edip_step_backgrounds(struct edip_encoder *enc)
{
	return next_fill(enc, 2 * SEED_LENGTH, BACKGROUND_GAIN);
}

enum edip_step edip_step_fills(struct edip_encoder *enc)
{
	return next_fill(enc, SEED_LENGTH, FILL_GAIN);
}
