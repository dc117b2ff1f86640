// SPDX-License-Identifier: GPL-2.0-only
/*
 * A covered photograph gets finer sketches while the budget lasts, and then its
 * exact pixels. Both go first where the glass is furthest from the frame.
 */
#include <linux/math.h>

#include "encode-core.h"

/* The side of a fine sketch, in cells, and its bytes for each cell. */
#define PATCH		7
#define PATCH_CELL_SIZE	8

/* So that the error of a cell fits 16 bits. */
#define ERROR_SHIFT	7

static const struct edip_grain finer = { { 2, 2 }, 4 };

static void measure_cell(struct edip_encoder *enc, int cell)
{
	u64 bits = test_bit(cell, enc->cells.photo) ? edip_cell_bits(enc, enc->todo, cell) : 0;
	int at = edip_cell_at(enc, cell);
	u32 error = 0;

	enc->error[cell] = 0;
	if (!bits) {
		__clear_bit(cell, enc->cells.photo);
		__clear_bit(cell, enc->cells.rough);
		return;
	}

	for (int y = 0; y < EDIP_CELL; y++, at += enc->width) {
		for (int x = 0; x < EDIP_CELL; x++)
			error += edip_pixel_error(enc->frame[at + x], enc->glass[at + x]);
	}
	enc->error[cell] = clamp_t(u32, error >> ERROR_SHIFT, 1, U16_MAX);
}

/* After drawing in @box. */
static void measure_cells(struct edip_encoder *enc, const struct edip_box *box)
{
	for (int y = box->lo[EDIP_Y] / EDIP_CELL; y * EDIP_CELL < box->hi[EDIP_Y]; y++) {
		for (int x = box->lo[EDIP_X] / EDIP_CELL; x * EDIP_CELL < box->hi[EDIP_X]; x++)
			measure_cell(enc, y * enc->cells.columns + x);
		cond_resched();
	}
}

void edip_start_refining(struct edip_encoder *enc)
{
	bitmap_zero(enc->covered, enc->pixels);
	edip_find_wrong_in(enc, true);
	measure_cells(enc, &enc->screen);
}

/*
 * Finds the square of @side cells whose cells in @set have most error. Its top
 * is a multiple of @step. Return: false if @set is empty.
 */
static bool find_worst(const struct edip_encoder *enc, const unsigned long *set, int side, int step,
		       struct edip_box *worst)
{
	int columns = enc->cells.columns, rows = enc->cells.count / columns;
	u32 in_column[EDIP_MAX_SIDE / EDIP_CELL], most = 0;

	for (int top = 0; top < rows; top += step) {
		int bottom = min(top + side, rows);
		u32 sum = 0;

		for (int x = 0; x < columns; x++) {
			in_column[x] = 0;
			for (int cell = top * columns + x; cell < bottom * columns; cell += columns)
				in_column[x] += test_bit(cell, set) ? enc->error[cell] : 0;

			sum += in_column[x] - (x >= side ? in_column[x - side] : 0);
			if (sum > most) {
				most = sum;
				*worst = EDIP_BOX(max(x + 1 - side, 0), top, x + 1, bottom);
			}
		}
	}

	return most && edip_bound_cells(&enc->cells, set, worst);
}

static enum edip_step step_finer(struct edip_encoder *enc)
{
	int room = min_t(int, enc->max_command, enc->preview.budget) - EDIP_SKETCH_OVERHEAD;
	const struct edip_sketch *sketch = &enc->sketch;
	struct edip_cells *cells = &enc->cells;
	struct edip_box patch, box;

	if (edip_must_be_thrifty(enc) || room < 16 * PATCH_CELL_SIZE ||
	    !find_worst(enc, cells->rough, min_t(int, int_sqrt(room / PATCH_CELL_SIZE), PATCH), 1,
			&patch))
		return EDIP_STEP_DONE;
	if (!edip_has_room(enc, EDIP_SKETCH_OVERHEAD + PATCH_CELL_SIZE * edip_area(&patch)))
		return EDIP_STEP_NO_ROOM;

	box = edip_pixels_of(&patch);
	edip_measure_sketch(enc, &box, finer, cells->photo);
	edip_mark_cells(cells, cells->rough, &patch, false);

	/* Noise gains little from any sketch. It uses up the budget, but not the wire. */
	if (4 * sketch->after > 3 * sketch->before) {
		enc->preview.budget -= sketch->size;
		return EDIP_STEP_MORE;
	}

	edip_draw_sketch(enc);
	measure_cells(enc, &box);
	return EDIP_STEP_MORE;
}

/* Whether @column has pixels to do in the rows of @band, which is in cells. */
static bool is_open(const struct edip_encoder *enc, const struct edip_box *band, int column)
{
	struct edip_box box = EDIP_BOX(column, band->lo[EDIP_Y], column + 1, band->hi[EDIP_Y]);

	return edip_bound_cells(&enc->cells, enc->cells.photo, &box);
}

/* Finds the unfinished stretch of a band in which the next exact picture should start. */
static bool next_stretch(struct edip_encoder *enc, struct edip_box *stretch)
{
	/* About square, since that has the fewest colours. */
	int side = clamp_t(int, (int_sqrt(enc->max_command) - 4) / EDIP_CELL, 1,
			   EDIP_MAX_BAND / EDIP_CELL);
	const struct edip_cells *cells = &enc->cells;
	int first = find_first_bit(cells->photo, cells->count), left, right;
	int top = first / cells->columns / side * side;

	if (first == cells->count)
		return false;

	if (enc->schedule.spent < enc->preview.worst_first && !edip_must_be_thrifty(enc)) {
		find_worst(enc, cells->photo, side, side, stretch);
		top = stretch->lo[EDIP_Y] / side * side;
	} else {
		*stretch = EDIP_BOX(0, top, cells->columns,
				    min(top + side, cells->count / cells->columns));
		edip_bound_cells(cells, cells->photo, stretch);
	}
	stretch->lo[EDIP_Y] = top;
	stretch->hi[EDIP_Y] = min(top + side, cells->count / cells->columns);

	/* Leave no sliver on the left. */
	left = stretch->lo[EDIP_X];
	while (left && is_open(enc, stretch, left - 1))
		left--;
	if (stretch->lo[EDIP_X] - left < side)
		stretch->lo[EDIP_X] = left;

	right = stretch->lo[EDIP_X] + 1;
	while (right < cells->columns && is_open(enc, stretch, right))
		right++;
	stretch->hi[EDIP_X] = right;

	*stretch = edip_pixels_of(stretch);
	return true;
}

static enum edip_step step_exact(struct edip_encoder *enc)
{
	struct edip_box box;
	unsigned int size;
	u16 colour;

	if (!edip_has_room(enc, enc->max_command))
		return EDIP_STEP_NO_ROOM;
	if (!next_stretch(enc, &box))
		return EDIP_STEP_DONE;

	edip_tighten(enc, &box);
	if (edip_is_solid(enc, &box, &colour)) {
		edip_draw_fill(enc, &box, colour);
		measure_cells(enc, &box);
		return EDIP_STEP_MORE;
	}

	box.hi[EDIP_X] = box.lo[EDIP_X] + edip_g16_best_width(enc, &box);
	for (;;) {
		enum edip_axis axis;

		edip_tighten(enc, &box);
		enc->effort = enc->pixels;
		size = enc->brush->measure(enc, &box);
		if (size <= enc->max_command)
			break;

		axis = edip_side(&box, EDIP_X) > 1 ? EDIP_X : EDIP_Y;
		box.hi[axis] = box.lo[axis] +
			       max(edip_side(&box, axis) * enc->max_command / size, 1U);
	}

	edip_draw_picture(enc, &box);
	measure_cells(enc, &box);
	return EDIP_STEP_MORE;
}

enum edip_step edip_step_refining(struct edip_encoder *enc)
{
	enum edip_step result = step_finer(enc);

	return result == EDIP_STEP_DONE ? step_exact(enc) : result;
}
