// SPDX-License-Identifier: GPL-2.0-only
/*
 * Copies on the display, the most valuable first.
 *
 * A move takes something from the old picture, so it comes before all drawing.
 * It need not match everywhere: the later stages mend the rest.
 *
 * A repeat takes something from the new picture, so it is planned before the
 * drawing and made after it. It matches exactly. Repeats are made in reverse
 * order of planning, which lets the source of one contain a later one.
 */
#include "encode-core.h"

/* Scores for a pixel that a move... */
#define ERASES		2	/* ...puts right, where there is no detail */
#define M_LEAVES	8
#define M_SPOILS		24
#define WRONG_SHARE 4

/* Bytes that a copy must seem to save, beyond its own size. */
#define MOVE_GAIN	8
#define REPEAT_GAIN	8
#define REPEAT_FLAT 2
/* Bytes that it costs to have something to mend at all. */
#define MEND_SIZE	40

/**
 * struct round - one search for matches
 * @window: what it compares
 * @last_bar: leave copies that save fewer bytes to the next round
 */
struct round {
	struct edip_window window;
	u8 last_bar;
};

#define SEEDW 2
#define SEEDM 2
#define AX 2
#define R1W 8
#define R1B 64
#define R2W 8
#define R2H 8
#define R2B 1
#define R3W 4
#define R4B 32
#define R4W 8
#define R4H 8
#define R6W 4
#define MEND_SCALE 8
/* A large window tells lines of text apart, and a small one fits in a glyph. */
static const struct round move_rounds[] = {
	{ { R1W, 8, .straight = true }, R1B }, { { R2W, R2H }, R2B }, { { R3W, 4 }, 1 }, {}
};

static const struct round repeat_rounds[] = {
	{ { R4W, R4H }, R4B }, { { 4, 4 }, 1 }, { { R6W, 4 }, 1 }, {}
};

static int score_move(const struct edip_encoder *enc, const struct edip_fit *fit,
		      int at, int step, int count)
{
	int back = edip_at(enc, fit->shift), score = 0;
	const u16 *worth = enc->painter->worth;

	for (; count; count--, at += step) {
		const u16 *pixel = enc->frame + at;
		bool todo = test_bit(at, enc->todo);

		if (enc->search.any_unknown && test_bit(at - back, enc->unknown))
			return EDIP_SCORE_BARRED;

		if (*pixel == enc->glass[at - back]) {
			if (todo)
				score += ERASES + worth[edip_detail(pixel, enc->width)];
		} else if (todo) {
			score -= M_LEAVES + worth[edip_detail(pixel, enc->width)] * WRONG_SHARE / 8;
		} else {
			score -= M_SPOILS + worth[edip_detail(pixel, enc->width)];
		}
	}

	return score;
}

/* The marks are the pixels that will not be right in time to be a source. */
static int score_repeat(const struct edip_encoder *enc, const struct edip_fit *fit,
			int at, int step, int count)
{
	int back = edip_at(enc, fit->shift), score = 0;

	for (; count; count--, at += step) {
		const u16 *pixel = enc->frame + at;

		if (*pixel != pixel[-back] || test_bit(at - back, enc->marks))
			return EDIP_SCORE_BARRED;
		if (test_bit(at, enc->todo))
			score += REPEAT_FLAT + enc->painter->worth[edip_detail(pixel, enc->width)];
	}

	return score;
}

/* Return: the score of the best @copy that @match leads to. */
static int fit_copy(struct edip_encoder *enc, const struct edip_match *match, bool repeat,
		    struct edip_copy *copy)
{
	struct edip_fit fit = {
		.score = repeat ? score_repeat : score_move,
		.box = match->copy.to,
		.bounds = enc->screen,
		.exact = repeat,
	};
	int score;

	for (int axis = 0; axis < EDIP_AXES; axis++) {
		fit.shift[axis] = match->copy.shift[axis];
		if (fit.shift[axis] > 0)
			fit.bounds.lo[axis] += fit.shift[axis];
		else
			fit.bounds.hi[axis] += fit.shift[axis];
		if (repeat) {
			fit.box.lo[axis] = match->seed[axis];
			fit.box.hi[axis] = match->seed[axis] + 1;
		}
	}
	if (repeat) {
		fit.box.hi[0] = min(fit.box.hi[0] + min(SEEDW, abs(fit.shift[0]) ? abs(fit.shift[0]) - 1 : 9), (int)fit.bounds.hi[0]);
	} else {
		fit.box.hi[0] = min(fit.box.hi[0] + SEEDM, (int)fit.bounds.hi[0]);
		fit.box.hi[1] = min(fit.box.hi[1] + SEEDM, (int)fit.bounds.hi[1]);
	}

	score = edip_fit(enc, &fit, (AX >> repeat) & 1);
	*copy = match->copy;
	copy->to = fit.box;

	return score;
}

/*
 * The TFTs' copy is trusted to overlap its source only going up or left. Any
 * other is made in strips as wide as its shift along @axis.
 *
 * Return: the number of commands.
 */
static int count_strips(const struct edip_encoder *enc, const struct edip_copy *copy,
			enum edip_axis *axis)
{
	int fewest = INT_MAX;

	*axis = EDIP_Y;
	if (enc->painter->copies_anywhere || (copy->shift[EDIP_X] <= 0 && copy->shift[EDIP_Y] <= 0))
		return 1;

	for (int i = 0; i < EDIP_AXES; i++) {
		int shift = abs(copy->shift[i]);

		if (shift && DIV_ROUND_UP(edip_side(&copy->to, i), shift) < fewest) {
			fewest = DIV_ROUND_UP(edip_side(&copy->to, i), shift);
			*axis = i;
		}
	}

	return fewest;
}

/* Sums up what it would cost to draw each line of @box along @axis. */
static void sum_line_costs(struct edip_encoder *enc, const struct edip_box *box,
			   enum edip_axis axis)
{
	int next = axis == EDIP_X ? 1 : enc->width, step = axis == EDIP_X ? enc->width : 1;
	const u16 *first = enc->frame + edip_at(enc, box->lo);
	u32 *sums = enc->search.line_cost, sum = 0;

	sums[0] = 0;
	for (int line = 1; line <= edip_side(box, axis); line++, first += next) {
		for (int i = 0; i < edip_side(box, !axis); i++)
			sum += enc->painter->worth[edip_detail(first + i * step, enc->width)];
		sums[line] = sum;
	}
	enc->effort -= edip_area(box);
}

static void push_move(struct edip_encoder *enc, const struct edip_copy *copy,
		      enum edip_axis axis, int lo, int hi, int shift)
{
	struct edip_copy *move = &enc->move[enc->moves];

	*move = *copy;
	move->to.lo[axis] = lo;
	move->to.hi[axis] = hi;
	move->shift[axis] = shift;
	if (lo < hi)
		enc->moves++;
}

/*
 * A short way down takes many thin strips. It can be cheaper to give up a band
 * with little in it: what is below the band moves up over it, everything moves
 * down in strips that are thicker by the band, and what was above it moves back
 * up. The same goes for a short way to the right.
 *
 * Return: the bytes that @copy costs, having put its commands in @enc->move.
 */
static int plan_move(struct edip_encoder *enc, const struct edip_copy *copy)
{
	const u32 *sums = enc->search.line_cost;
	int size = enc->painter->copy_size, band = 0, start = 0;
	int best, shift, length, lo, hi;
	enum edip_axis axis;

	best = count_strips(enc, copy, &axis) * size;
	shift = copy->shift[axis];
	length = edip_side(&copy->to, axis);
	lo = copy->to.lo[axis];
	hi = copy->to.hi[axis];

	if (!copy->shift[!axis] && best > 4 * size + MEND_SIZE) {
		sum_line_costs(enc, &copy->to, axis);
		for (int lines = 1; lines < length / 2; lines += 1 + lines / 8) {
			int copies = (DIV_ROUND_UP(length - lines, shift + lines) + 2) * size;

			for (int at = 0; at + lines <= length; at++) {
				int cost = copies + MEND_SIZE +
					   (sums[at + lines] - sums[at]) * MEND_SCALE / 8 / EDIP_SCORE_BYTE;

				if (cost < best) {
					best = cost;
					band = lines;
					start = lo + at;
				}
			}
		}
	}

	enc->moves = 0;
	if (band) {
		push_move(enc, copy, axis, lo, start, -band);
		push_move(enc, copy, axis, lo + band, hi, shift + band);
		push_move(enc, copy, axis, start - shift, hi - shift - band, -band);
	} else {
		push_move(enc, copy, axis, lo, hi, shift);
	}

	return best;
}

static bool changes_glass(const struct edip_encoder *enc, const struct edip_copy *copy)
{
	int back = edip_at(enc, copy->shift), width = edip_side(&copy->to, EDIP_X);

	edip_for_each_row(row, enc, &copy->to) {
		if (memcmp(enc->glass + row, enc->glass + row - back, width * sizeof(u16)) ||
		    (int)find_next_bit(enc->unknown, row + width, row) < row + width)
			return true;
	}

	return false;
}

static void draw_strip(struct edip_encoder *enc)
{
	struct edip_copy *rest = &enc->move[enc->moves - 1], strip = *rest;
	enum edip_axis axis;

	if (count_strips(enc, rest, &axis) == 1) {
		enc->moves--;
	} else if (rest->shift[axis] > 0) {
		rest->to.hi[axis] -= rest->shift[axis];
		strip.to.lo[axis] = rest->to.hi[axis];
	} else {
		rest->to.lo[axis] -= rest->shift[axis];
		strip.to.hi[axis] = rest->to.lo[axis];
	}

	if (changes_glass(enc, &strip))
		edip_draw_copy(enc, &strip);
}

/* Whether the pixels to do have enough detail for a copy to pay. */
static bool worth_searching(const struct edip_encoder *enc)
{
	int score = 0, at;

	for_each_set_bit(at, enc->todo, enc->pixels) {
		score += enc->painter->worth[edip_detail(enc->frame + at, enc->width)];
		if (score > 2 * enc->painter->copy_size * EDIP_SCORE_BYTE)
			return true;
	}

	return false;
}

static bool start_round(struct edip_encoder *enc, const struct round *round, bool repeat)
{
	struct edip_search *search = &enc->search;

	if (!round->window.width || enc->effort <= 0 || !worth_searching(enc))
		return false;

	edip_find_matches(enc, &round->window, repeat);
	search->round++;
	search->next = 0;
	search->bar = BIT(14);

	return true;
}

/* Return: the bytes that the copy for @match saves, less a margin for error. */
static int judge(struct edip_encoder *enc, const struct edip_match *match, bool repeat,
		 struct edip_copy *copy)
{
	int gain;

	gain = fit_copy(enc, match, repeat, copy) / EDIP_SCORE_BYTE;
	if (gain <= enc->painter->copy_size)
		return 0;
	if (repeat)
		return gain - enc->painter->copy_size - REPEAT_GAIN;

	return gain - plan_move(enc, copy) - MOVE_GAIN;
}

/*
 * Laps the matches with a falling bar, so that good copies come first without
 * sorting, and most matches are judged only once.
 */
static struct edip_match *next_match(struct edip_search *search, unsigned int last_bar)
{
	for (; search->bar >= last_bar; search->bar /= 2, search->next = 0) {
		for (unsigned int i = search->next; i < ARRAY_SIZE(search->matches); i++) {
			if (search->matches[i].hope >= search->bar) {
				search->next = i + 1;
				return &search->matches[i];
			}
		}
	}

	return NULL;
}

static bool next_copy(struct edip_encoder *enc, bool repeat, struct edip_copy *copy)
{
	const struct round *rounds = repeat ? repeat_rounds : move_rounds;
	struct edip_search *search = &enc->search;

	while (enc->effort > 0) {
		struct edip_match *match = NULL;
		int gain;

		if (search->round)
			match = next_match(search, rounds[search->round - 1].last_bar);
		if (!match) {
			if (!start_round(enc, &rounds[search->round], repeat))
				break;
			continue;
		}

		gain = judge(enc, match, repeat, copy);
		if (gain >= (int)search->bar) {
			match->hope = 0;
			return true;
		}
		match->hope = max(gain, 0);
		enc->moves = 0;
	}

	return false;
}

static void start_search(struct edip_encoder *enc)
{
	enc->search.round = 0;
	enc->search.next = 0;
	enc->search.bar = 0;
}

void edip_start_moves(struct edip_encoder *enc)
{
	start_search(enc);
	enc->moves = 0;
	enc->search.any_unknown = !bitmap_empty(enc->unknown, enc->pixels);

	/* A move of many strips may never get as far as the pixels owed. */
	if (enc->stalled || bitmap_full(enc->unknown, enc->pixels))
		enc->effort = 0;
}

enum edip_step edip_step_moves(struct edip_encoder *enc)
{
	struct edip_copy copy;

	if (!enc->moves && !next_copy(enc, false, &copy))
		return EDIP_STEP_DONE;

	draw_strip(enc);
	return EDIP_STEP_MORE;
}

void edip_plan_repeats(struct edip_encoder *enc)
{
	struct edip_copy copy;

	start_search(enc);
	edip_find_wrong(enc, enc->marks);
	bitmap_andnot(enc->marks, enc->marks, enc->todo, enc->pixels);

	while (enc->repeats < EDIP_MAX_REPEATS && next_copy(enc, true, &copy)) {
		enc->repeat[enc->repeats++] = copy;

		edip_for_each_row(row, enc, &copy.to) {
			int end = row + edip_side(&copy.to, EDIP_X), at = row;

			for_each_set_bit_from(at, enc->todo, end) {
				__clear_bit(at, enc->todo);
				__set_bit(at, enc->covered);
				__set_bit(at, enc->marks);
			}
		}
	}
}

enum edip_step edip_step_repeats(struct edip_encoder *enc)
{
	if (!enc->repeats)
		return EDIP_STEP_DONE;

	edip_draw_copy(enc, &enc->repeat[--enc->repeats]);
	return EDIP_STEP_MORE;
}
