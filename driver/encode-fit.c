// SPDX-License-Identifier: GPL-2.0-only
/*
 * The box in which a fill or a copy saves most. Its sides take turns to move to
 * where the score is best, until none of them wants to.
 */
#include "encode-core.h"

#define TURNS		6
/* Lines without a new best score after which a side stops, at least. */
#define PATIENCE	4
#define PAT_SHARE 4
#define PAT_GROW 8
#define PAT_TURNS 2
#define PAT_MAX 64
/* So it does after losing this many bytes, plus half of what it had won. */
#define SETBACK		12
#define LINE_EFFORT	6

static int score_line(struct edip_encoder *enc, const struct edip_fit *fit,
		      enum edip_axis axis, int line)
{
	int count = edip_side(&fit->box, !axis);
	s16 first[EDIP_AXES];

	first[axis] = line;
	first[!axis] = fit->box.lo[!axis];
	enc->effort -= count + LINE_EFFORT;

	return fit->score(enc, fit, edip_at(enc, first), axis == EDIP_X ? enc->width : 1, count);
}

/* Up to @limit lines from @line on, to be added to the box (@sign 1) or dropped (-1). */
struct walk {
	enum edip_axis axis;
	int line, direction, limit, sign, patience;
};

/* Return: the best number of lines, having added what they gain to @fit->total. */
static int best_walk(struct edip_encoder *enc, struct edip_fit *fit, const struct walk *walk)
{
	int sum = 0, best = 0, lines = 0;

	for (int n = 0; n < min(walk->limit, lines + min(lines * PAT_GROW / 8, PAT_MAX) + walk->patience); n++) {
		sum += walk->sign * score_line(enc, fit, walk->axis,
					       walk->line + n * walk->direction);
		if (sum > best) {
			best = sum;
			lines = n + 1;
		} else if (sum < best / 2 - SETBACK * EDIP_SCORE_BYTE) {
			break;
		}
	}

	fit->total += best;
	return lines;
}

/* Moves one side outward or, failing that, inward. Return: true if it moved. */
static bool move_side(struct edip_encoder *enc, struct edip_fit *fit, enum edip_axis axis,
		      bool high, int patience)
{
	struct edip_box *box = &fit->box;
	s16 *side = high ? &box->hi[axis] : &box->lo[axis];
	struct walk walk = {
		.axis = axis,
		.line = high ? *side : *side - 1,
		.direction = high ? 1 : -1,
		.limit = high ? fit->bounds.hi[axis] - *side : *side - fit->bounds.lo[axis],
		.sign = 1,
		.patience = patience,
	};
	int lines;

	if (fit->exact && edip_side(box, !axis) > abs(fit->shift[!axis]))
		walk.limit = min(walk.limit, abs(fit->shift[axis]) - edip_side(box, axis));

	lines = best_walk(enc, fit, &walk);
	if (!lines && !fit->exact) {
		walk.direction = -walk.direction;
		walk.line += walk.direction;
		walk.limit = edip_side(box, axis) - 1;
		walk.sign = -1;
		walk.patience = PATIENCE;
		lines = best_walk(enc, fit, &walk);
	}

	*side += lines * walk.direction;
	return lines;
}

/* Return: the score of @fit->box, which is of no use unless that is positive. */
int edip_fit(struct edip_encoder *enc, struct edip_fit *fit, enum edip_axis axis)
{
	fit->total = 0;
	for (int y = fit->box.lo[EDIP_Y]; y < fit->box.hi[EDIP_Y]; y++) {
		fit->total += score_line(enc, fit, EDIP_Y, y);
		if (fit->total < EDIP_SCORE_BARRED / 2)
			return 0;
	}

	for (int turn = 0; turn < TURNS && enc->effort > 0; turn++, axis = !axis) {
		int patience = PATIENCE;
		bool moved;

		if (turn < PAT_TURNS)
			patience += min(edip_side(&fit->box, !axis) * PAT_SHARE / 8, PAT_MAX);
		moved = move_side(enc, fit, axis, false, patience);
		moved |= move_side(enc, fit, axis, true, patience);
		if (turn && !moved)
			break;
	}

	return fit->total;
}
