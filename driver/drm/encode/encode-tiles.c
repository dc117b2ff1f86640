// SPDX-License-Identifier: GPL-2.0-only
/*
 * Where to cut a band of a photograph into pictures that each fit a command.
 * Dynamic programming finds the cheapest way up to each column. A colour counts
 * in the last column that has it, so those of any stretch add up on the way back.
 */
#include <linux/hash.h>

#include "encode-core.h"

/* The colour of a finished pixel needs transparency unless so near a column has it. */
#define NEAR	4

/* Moves a colour, which was last seen before the column @seen, to just before @end. */
static void see_colour(struct edip_tiling *tiling, u16 *seen, int end)
{
	tiling->columns[*seen].colours--;
	tiling->columns[end].colours++;
	*seen = end;
}

/* Takes in the pixels from @at down, as the column before @end. Return: whether any is to do. */
static bool add_column(struct edip_encoder *enc, int at, int rows, int end)
{
	struct edip_tiling *tiling = &enc->tiling;
	struct edip_column *column = &tiling->columns[end];
	u32 run_bits[EDIP_DEPTHS] = {};
	bool any_todo = false;

	column->colours = 0;
	for (u16 *run = tiling->run; run < tiling->run + rows; run++, at += enc->width) {
		u16 colour = enc->frame[at];
		struct edip_sighting *last = &tiling->last[hash_32(colour, EDIP_SIGHTING_BITS)];
		bool todo = test_bit(at, enc->todo);

		if (colour != enc->frame[at - 1] &&
		    (todo || (end > 1 && test_bit(at - 1, enc->todo))))
			*run = 0;
		edip_lengthen_run(run_bits, (*run)++);

		if (todo) {
			if (last->colour != colour)
				*last = (struct edip_sighting){ colour };
			see_colour(tiling, &last->end, end);
			any_todo = true;
		} else if (last->colour != colour || last->end + NEAR < end) {
			see_colour(tiling, &tiling->clear_end, end);
		}
	}

	for (int depth = 0; depth < EDIP_DEPTHS; depth++)
		column->run_bits[depth] = column[-1].run_bits[depth] + run_bits[depth];

	return any_todo;
}

/* Chooses the last picture before @end. */
static void choose_start(struct edip_encoder *enc, int rows, int end)
{
	struct edip_column *columns = enc->tiling.columns, *last = &columns[end];
	unsigned int colours = 0, size = 0;
	struct edip_tally tally = {};

	last->size = UINT_MAX;
	for (int start = end - 1; start >= 0; start--) {
		colours += columns[start + 1].colours;
		/* A wider picture is no smaller. */
		if (columns[start].size + size >= last->size)
			continue;

		tally.box = EDIP_BOX(start, 0, end, rows);
		for (int depth = 0; depth < EDIP_DEPTHS; depth++)
			tally.run_bits[depth] = (u16)(last->run_bits[depth] -
						      columns[start].run_bits[depth]);
		size = edip_g16_estimate(enc, &tally, colours);
		if (size > enc->max_command && start < end - 1)
			return;
		if (columns[start].size + size < last->size) {
			last->size = columns[start].size + size;
			last->start = start;
		}
	}
}

/* Sets the bit in @lasts for the last column of each picture. @band must be tight. */
void edip_plan_tiles(struct edip_encoder *enc, const struct edip_box *band, unsigned long *lasts)
{
	int width = edip_side(band, EDIP_X), rows = edip_side(band, EDIP_Y);
	struct edip_column *columns = enc->tiling.columns;

	memset(&enc->tiling, 0, sizeof(enc->tiling));
	for (int end = 1; end <= width; end++) {
		if (add_column(enc, edip_at(enc, band->lo) + end - 1, rows, end)) {
			choose_start(enc, rows, end);
		} else {
			columns[end].size = columns[end - 1].size;
			columns[end].start = end - 1;
		}
		cond_resched();
	}

	for (int end = width; end; end = columns[end].start) {
		if (columns[end].size > columns[columns[end].start].size)
			__set_bit(band->lo[EDIP_X] + end - 1, lasts);
	}
}
