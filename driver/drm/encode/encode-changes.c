// SPDX-License-Identifier: GPL-2.0-only
/* What an offer changes, and which of that is small enough to go ahead of the rest. */
#include <linux/hash.h>

#include "encode-core.h"

/* Even a cell of one colour takes its share of a fill. */
#define CELL_COST	(EDIP_SCORE_BYTE / 2)
#define HALF_ROW	(EDIP_CELL / 2)
#define MIDDLE_PIXEL	BIT_ULL(HALF_ROW * EDIP_CELL + HALF_ROW)

/* Updates @cell's print and whether it waits. Return: whether it differs from the last offer. */
static bool compare_cell(struct edip_encoder *enc, const u16 *frame, int cell)
{
	int at = edip_cell_at(enc, cell);
	u64 hash = 0, difference = 0;
	u16 print;

	for (int y = 0; y < EDIP_CELL; y++, at += enc->width) {
		for (int x = 0; x < EDIP_CELL; x += HALF_ROW) {
			u64 pixels = get_unaligned_le64(frame + at + x);

			hash = (rol64(hash, 29) ^ pixels) * GOLDEN_RATIO_64;
			difference |= pixels ^ get_unaligned_le64(enc->frame + at + x);
		}
	}

	__assign_bit(cell, enc->cells.waiting, difference);
	print = enc->cells.print[cell];
	enc->cells.print[cell] = hash >> 48;

	return print != enc->cells.print[cell];
}

/* The smallest box round @bits, so that a control has no hole where it matches the old frame. */
static u64 fill_box(u64 bits)
{
	unsigned int columns = 0, top, bottom;
	u64 box = 0;

	for (int y = 0; y < EDIP_CELL; y++)
		columns |= (u8)(bits >> y * EDIP_CELL);
	columns = GENMASK(fls(columns) - 1, __ffs(columns));

	top = __ffs64(bits) / EDIP_CELL;
	bottom = (fls64(bits) - 1) / EDIP_CELL;
	for (unsigned int y = top; y <= bottom; y++)
		box |= (u64)columns << y * EDIP_CELL;

	return box;
}

/* Adds to @bits a pixel on each side of @cell that faces another of @set, or the bezel. */
static u64 reach_inward(const struct edip_cells *cells, const unsigned long *set, int cell,
			u64 bits)
{
	int first = __ffs64(bits), x = first % EDIP_CELL, y = first / EDIP_CELL;
	int column = cell % cells->columns;

	if (!column || test_bit(cell - 1, set))
		bits |= BIT_ULL(y * EDIP_CELL);
	if (column == cells->columns - 1 || test_bit(cell + 1, set))
		bits |= BIT_ULL(y * EDIP_CELL + EDIP_CELL - 1);
	if (cell < cells->columns || test_bit(cell - cells->columns, set))
		bits |= BIT_ULL(x);
	if (cell + cells->columns >= cells->count || test_bit(cell + cells->columns, set))
		bits |= BIT_ULL((EDIP_CELL - 1) * EDIP_CELL + x);

	return bits;
}

/*
 * The pixels of @cell that belong to the change in @set. @amid other changes a
 * comparison does not tell, so on the rim it is taken to end at its last edge.
 */
static u64 urgent_pixels(const struct edip_encoder *enc, const u16 *frame, int cell,
			 const unsigned long *set, bool amid)
{
	struct edip_look look;

	if (!amid) {
		u64 bits = edip_cell_differences(enc, frame, enc->frame, cell);

		return bits ? fill_box(reach_inward(&enc->cells, set, cell, bits)) : 0;
	}
	if (fill_box(reach_inward(&enc->cells, set, cell, MIDDLE_PIXEL)) == EDIP_WHOLE_CELL)
		return EDIP_WHOLE_CELL;

	look = edip_look_at(enc, frame, cell);
	if (!look.crisp)
		return look.even;

	return look.even | fill_box(reach_inward(&enc->cells, set, cell, look.crisp));
}

/* Makes @set urgent if that is cheap. Of its cells, those in @amid have other changes too. */
static bool urge(struct edip_encoder *enc, const u16 *frame, const unsigned long *set,
		 const unsigned long *amid)
{
	int left = enc->brush->small_change * EDIP_SCORE_BYTE, cell;
	struct edip_cells *cells = &enc->cells;

	for_each_set_bit(cell, set, cells->count) {
		u64 bits = urgent_pixels(enc, frame, cell, set, test_bit(cell, amid));
		struct edip_look look = edip_look_at(enc, frame, cell);

		left -= CELL_COST + edip_cell_cost(enc, frame, cell, &look, bits);
		if (left < 0)
			return false;
	}

	for_each_set_bit(cell, set, cells->count) {
		if (!test_bit(cell, cells->urgent))
			__assign_bit(cell, cells->amid, test_bit(cell, amid));
		__set_bit(cell, cells->urgent);
	}

	return true;
}

/* Finds a change that lies apart from a stream of large ones, as a button beside a video. */
static noinline_for_stack void urge_apart(struct edip_encoder *enc, const u16 *frame,
					  const unsigned long *stirred, const unsigned long *amid)
{
	struct edip_cells *cells = &enc->cells;
	struct edip_box box = EDIP_BOX(0, 0, cells->columns, cells->count / cells->columns);
	DECLARE_BITMAP(set, EDIP_MAX_CELLS) = {};

	if (!edip_bound_cells(cells, cells->stream, &box))
		return;

	edip_mark_cells(cells, set, &box, true);
	edip_spread(cells, set, stirred);
	bitmap_andnot(set, stirred, set, cells->count);
	urge(enc, frame, set, amid);
}

/* Finds a control that came with the last offer and stands still while all round it moves. */
static noinline_for_stack void urge_halted(struct edip_encoder *enc, const u16 *frame,
					   const unsigned long *stirred)
{
	DECLARE_BITMAP(halted, EDIP_MAX_CELLS);
	DECLARE_BITMAP(set, EDIP_MAX_CELLS) = {};
	struct edip_cells *cells = &enc->cells;
	int cell;

	bitmap_andnot(halted, cells->stream, stirred, cells->count);
	for_each_set_bit(cell, halted, cells->count) {
		enum edip_texture texture = EDIP_SOFT;

		if (edip_cell_differences(enc, frame, enc->glass, cell))
			texture = edip_look_at(enc, frame, cell).texture;
		__assign_bit(cell, set, texture == EDIP_CRISP);
		__assign_bit(cell, halted, texture == EDIP_FLAT);
	}
	edip_drop_lone(cells, set);
	edip_spread(cells, set, halted);

	/* Its edge shares cells with what moves. */
	bitmap_copy(halted, set, cells->count);
	for (cell = 0; cell < cells->count; cell++) {
		if (edip_neighbours(cells, halted, cell))
			__set_bit(cell, set);
	}
	bitmap_copy(halted, set, cells->count);
	for (cell = 0; cell < cells->count; cell++) {
		if (edip_neighbours(cells, halted, cell) > 1)
			__set_bit(cell, set);
	}

	urge(enc, frame, set, set);
}

/* Updates the cells that wait, and adds to the urgent ones. */
void edip_note_offer(struct edip_encoder *enc, const u16 *frame)
{
	DECLARE_BITMAP(stirred, EDIP_MAX_CELLS) = {};
	DECLARE_BITMAP(waited, EDIP_MAX_CELLS);
	struct edip_cells *cells = &enc->cells;

	bitmap_andnot(waited, cells->waiting, cells->urgent, cells->count);
	for (int cell = 0; cell < cells->count; cell++)
		__assign_bit(cell, stirred, compare_cell(enc, frame, cell));

	if (urge(enc, frame, stirred, waited))
		return;

	if (enc->schedule.job != EDIP_JOB_NONE) {
		urge_apart(enc, frame, stirred, waited);
		urge_halted(enc, frame, stirred);
	}
	bitmap_andnot(cells->stream, stirred, cells->urgent, cells->count);
}

static void take_cell(struct edip_encoder *enc, const u16 *frame, int cell)
{
	int at = edip_cell_at(enc, cell);

	for (int y = 0; y < EDIP_CELL; y++, at += enc->width)
		memcpy(enc->frame + at, frame + at, EDIP_CELL * sizeof(*frame));
	__clear_bit(cell, enc->cells.waiting);
}

/* Copies the urgent cells from @frame, and adds their urgent pixels to those to do. */
void edip_take_urgent(struct edip_encoder *enc, const u16 *frame)
{
	struct edip_cells *cells = &enc->cells;
	int cell;

	for_each_set_bit(cell, cells->urgent, cells->count) {
		u64 bits = urgent_pixels(enc, frame, cell, cells->urgent,
					 test_bit(cell, cells->amid));

		take_cell(enc, frame, cell);
		bits |= edip_cell_bits(enc, enc->todo, cell);
		bits &= edip_cell_differences(enc, enc->frame, enc->glass, cell) |
			edip_cell_bits(enc, enc->unknown, cell);
		edip_set_cell_bits(enc, enc->todo, cell, bits);
	}

	bitmap_or(cells->keep, cells->keep, cells->urgent, cells->count);
	bitmap_zero(cells->urgent, cells->count);
}

/* Copies all that waits from @frame. */
void edip_take_all(struct edip_encoder *enc, const u16 *frame)
{
	struct edip_cells *cells = &enc->cells;
	int cell;

	bitmap_or(cells->moving, cells->moving, cells->waiting, cells->count);
	bitmap_or(cells->bare, cells->bare, cells->waiting, cells->count);
	bitmap_or(cells->rough, cells->rough, cells->waiting, cells->count);
	bitmap_andnot(cells->keep, cells->keep, cells->waiting, cells->count);
	bitmap_copy(cells->amid, cells->urgent, cells->count);

	for_each_set_bit(cell, cells->waiting, cells->count)
		take_cell(enc, frame, cell);
}
