/* SPDX-License-Identifier: GPL-2.0-only */
/* What the parts of the frame encoder share. See Documentation/encoder.md. */
#ifndef EDIP_ENCODE_CORE_H
#define EDIP_ENCODE_CORE_H

#include <linux/bitmap.h>
#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/sched.h>
#include <linux/string.h>
#include <linux/types.h>

#include "compat.h"
#include "encode.h"

/* The largest glass of any model. */
#define EDIP_MAX_SIDE		480
#define EDIP_MAX_PIXELS		(480 * 272)

/*
 * Scores estimate bytes saved, in this fraction of a byte. A pixel's includes
 * its share of the headers and palettes that it would have caused.
 */
#define EDIP_SCORE_BYTE		64
#define EDIP_LARGE_SAVING	1024
#define EDIP_SCORE_BARRED	(-(1 << 28))

/* The most that the settings in front of a picture take. */
#define EDIP_SETTINGS_SIZE	19

#define EDIP_G16_HEADER		30
#define EDIP_TABLE_COLOURS	(EDIP_ENCODE_LAST_COLOUR - EDIP_ENCODE_FIRST_COLOUR + 1)
#define EDIP_KIT_COLOURS	16
#define EDIP_G16_COLOURS	256
#define EDIP_INDEX_BITS		13
#define EDIP_MATCH_BITS		10
#define EDIP_SURVEY_BITS	11
#define EDIP_SLICES		12
#define EDIP_MAX_REPEATS	512
#define EDIP_MAX_PIECES		1024
/* Each cut at least halves one side of a piece. */
#define EDIP_MAX_CUTS		20

enum edip_axis { EDIP_X, EDIP_Y, EDIP_AXES };

/* A rectangle for code that treats both axes alike. @hi lies just outside. */
struct edip_box {
	s16 lo[EDIP_AXES];
	s16 hi[EDIP_AXES];
};

/* The source lies at @to minus @shift. */
struct edip_copy {
	struct edip_box to;
	s16 shift[EDIP_AXES];
};

enum edip_depth { EDIP_1BPP, EDIP_4BPP, EDIP_8BPP, EDIP_16BPP, EDIP_DEPTHS };

/**
 * struct edip_tally - enough about some pixels to do to estimate their picture
 * @box: round them
 * @pixels: how many there are
 * @any_ink: their colours, ORed
 * @all_inks: their colours, ANDed; the same as @any_ink if there is only one
 * @run_bits: size of their runs at each depth, in bits
 */
struct edip_tally {
	struct edip_box box;
	u32 pixels;
	u16 any_ink, all_inks;
	u32 run_bits[EDIP_DEPTHS];
};

/**
 * struct edip_brush - the commands for one kind of glass
 * @fill_size: bytes of a typical fill, with its share of settings
 * @copy_size: bytes of a copy
 * @header_size: bytes of a picture before its palette and pixels
 * @copies_anywhere: source and destination may overlap in any direction
 * @short_coordinates: a coordinate is one byte
 * @palettes: a picture with fewer colours is smaller
 * @upright_worth: score for not drawing an edge that continues from the row above
 * @sharp_worth: likewise, any other edge between two colours
 * @smooth_worth: likewise, a pixel between two other colours, as in antialiasing
 * @open_worth: score for filling a pixel far from any edge
 * @border_worth: score for filling one beside a finished area of another colour
 * @fill: write a fill
 * @copy: write a copy
 * @estimate: guess a picture's size; NULL if there are no pictures
 * @measure: choose a picture's format and return its size, exact if it fits a command
 * @paint: write the picture last measured; true if it is opaque
 */
struct edip_brush {
	u8 fill_size;
	u8 copy_size;
	u8 header_size;
	bool copies_anywhere;
	bool short_coordinates;
	bool palettes;
	u16 upright_worth, sharp_worth, smooth_worth, open_worth, border_worth;
	void (*fill)(struct edip_encoder *enc, const struct edip_box *box, u16 colour);
	void (*copy)(struct edip_encoder *enc, const struct edip_copy *copy);
	unsigned int (*estimate)(const struct edip_encoder *enc, const struct edip_tally *tally,
				 unsigned int colours);
	unsigned int (*measure)(struct edip_encoder *enc, const struct edip_box *box);
	bool (*paint)(struct edip_encoder *enc, const struct edip_box *box);
};

extern const struct edip_brush edip_tft_brush, edip_mono_brush, edip_kit_brush;

/**
 * struct edip_pens - the display's settings as we left them; zero is unknown
 * @table: TFT: the RGB565 colours from EDIP_ENCODE_FIRST_COLOUR on
 * @last_use: TFT: @clock when each of them was last needed
 * @clock: TFT: counts uses of @table
 * @picture: TFT: both parameters of ESC F U. Mono: 1 once pictures replace
 * @line: TFT: the colour of ESC F G. KIT: that plus one
 * @area: KIT: the colour of ESC F D plus one
 * @clipboard: KIT: the clipboard in use
 * @last_fill: KIT: the colour of the last fill
 * @streak: KIT: the fills just before it that had that colour too
 */
struct edip_pens {
	u16 table[EDIP_TABLE_COLOURS];
	u64 last_use[EDIP_TABLE_COLOURS];
	u64 clock;
	u16 picture;
	u8 line, area, clipboard, last_fill, streak;
};

/* A byte of a G16 row, or a pixel at 16 bpp. Only the bits in @care matter. */
struct edip_g16_unit {
	u16 value, care;
	bool may_be_clear;
};

struct edip_g16_format {
	u8 bpp;
	bool transparent, rle;
};

/**
 * struct edip_g16 - the picture last measured
 * @format: its cheapest format
 * @inks: colours of the wrong pixels, which come first in @palette
 * @colours: those and the other pixels' colours; counting stops early
 * @key: a colour that no wrong pixel has, for transparency at 16 bpp
 * @palette: the colours
 * @lookup: hash table of positions in @palette, plus one
 * @row: the row being written
 */
struct edip_g16 {
	struct edip_g16_format format;
	unsigned int inks, colours;
	u16 key;
	u16 palette[EDIP_G16_COLOURS + 2];
	u16 lookup[4 * EDIP_G16_COLOURS];
	struct edip_g16_unit row[EDIP_MAX_SIDE];
};

/**
 * struct edip_match - neighbouring anchors that were all found at one shift
 * @copy: the shift, and the box round the anchors
 * @seed_x: where the first of them is, in the top row of the box
 * @hope: the most bytes that a copy is expected to save; 0 in a free slot
 */
struct edip_match {
	struct edip_copy copy;
	s16 seed_x;
	u16 hope;
};

/**
 * struct edip_search - the search for copies
 * @round: rounds started so far
 * @next: position in @matches
 * @bar: a copy must save this many bytes to be taken now; halves on each lap
 * @any_unknown: some of the glass is no source
 * @index: hash table of anchors, each a position and some bits of its hash
 * @matches: hash table by shift
 * @line_cost: the worth of the lines of a move, summed up to each
 */
struct edip_search {
	unsigned int round, next, bar;
	bool any_unknown;
	u32 index[1 << EDIP_INDEX_BITS];
	struct edip_match matches[1 << EDIP_MATCH_BITS];
	u32 line_cost[EDIP_MAX_SIDE + 1];
};

/**
 * struct edip_slice - a few adjacent rows or columns, which no cut separates
 * @tally: of its pixels to do
 * @end: the line just beyond it
 * @seen_in: its colours, counted by the last earlier slice with them, plus one
 */
struct edip_slice {
	struct edip_tally tally;
	u16 end;
	u16 seen_in[EDIP_SLICES + 1];
};

/**
 * struct edip_survey - one area, sliced both ways
 * @count: slices along each axis
 * @slices: in order
 * @slice_of: the slice of each line that has pixels to do
 * @colours: entries in @hashes
 * @hashes: the entries of @slices_with that are in use
 * @slices_with: by a colour's hash, a bit for each slice that has it
 */
struct edip_survey {
	unsigned int count[EDIP_AXES];
	struct edip_slice slices[EDIP_AXES][EDIP_SLICES];
	u8 slice_of[EDIP_AXES][EDIP_MAX_SIDE];
	unsigned int colours;
	u16 hashes[1 << EDIP_SURVEY_BITS];
	u16 slices_with[1 << EDIP_SURVEY_BITS][EDIP_AXES];
};

/* The rest of a piece too big for one command, to be taken @step lines at a time. */
struct edip_cut {
	struct edip_box rest;
	enum edip_axis axis;
	int step;
};

/**
 * struct edip_pieces - the areas that become one picture or fill each
 * @count: entries in @list
 * @next: the first that has not been started
 * @list: in the order of drawing
 * @cuts: entries in @cut
 * @cut: a stack of what remains of the piece that has been started
 * @ready: a picture that has been measured but not written
 * @ready_size: its size, or 0
 */
struct edip_pieces {
	unsigned int count, next;
	struct edip_box list[EDIP_MAX_PIECES];
	unsigned int cuts;
	struct edip_cut cut[EDIP_MAX_CUTS];
	struct edip_box ready;
	unsigned int ready_size;
};

/**
 * struct edip_layers - the progress of drawing with fills alone
 * @band: the first pixel of the rows being drawn
 * @ink: the colour being drawn
 * @counts: the band's pixels to do, for each colour that is yet to come
 * @in_column: pixels that a fill would finish, by column
 */
struct edip_layers {
	int band;
	u16 ink;
	u32 counts[EDIP_KIT_COLOURS];
	u16 in_column[EDIP_MAX_SIDE];
};

/**
 * struct edip_encoder - the glass, the frame, and the way from one to the other
 * @brush: the glass's commands
 * @screen: the whole glass
 * @width: pixels in a row
 * @pixels: pixels in all
 * @frame: what the glass should show
 * @glass: what it shows
 * @unknown: pixels for which @glass is not to be believed
 * @todo: wrong pixels that this pass has yet to put right
 * @covered: wrong pixels that one of @repeats will put right
 * @owed: pixels that have been wrong ever since a frame was cut short
 * @max_command: from edip_encode_begin()
 * @plain: likewise
 * @paying: this pass draws only @owed
 * @stalled: no pixel in @owed was put right since the last frame began
 * @stage: position in the list of stages
 * @effort: what the search may still spend, in visits to a pixel or as much work
 * @ration: the unit in which the stages add to @effort
 * @cursor: the pixel that this stage has reached
 * @out: the next free byte of the chunk
 * @out_end: the end of the chunk's buffer
 * @touched: round all that the chunk draws
 * @moves: entries in @move
 * @move: a stack of the copies that make up the current move
 * @repeats: entries in @repeat
 * @repeat: a stack of copies to make once the pictures are drawn
 * @pens: the display's settings
 * @g16: the TFTs' picture being made
 * @search: the state of the search for moves or repeats
 * @tried: pixels that need not seed another fill
 * @survey: the area being split
 * @pieces: the pictures to draw
 * @layers: the KIT's substitute for them
 * @storage: what the pointers above point to
 *
 * Pixels and their bits are numbered in rows from the top left.
 */
struct edip_encoder {
	const struct edip_brush *brush;
	struct edip_box screen;
	int width, pixels;
	u16 *frame, *glass;
	unsigned long *unknown, *todo, *covered, *owed;

	unsigned int max_command;
	bool plain, paying, stalled;
	unsigned int stage;
	int effort, ration, cursor;

	u8 *out, *out_end;
	struct edip_box touched;

	unsigned int moves, repeats;
	struct edip_copy move[3], repeat[EDIP_MAX_REPEATS];
	struct edip_pens pens;

	/* Each lasts for one stage. */
	union {
		struct edip_search search;
		DECLARE_BITMAP(tried, EDIP_MAX_PIXELS);
		struct {
			struct edip_survey survey;
			struct edip_pieces pieces;
			struct edip_g16 g16;
		};
		struct edip_layers layers;
	};
	unsigned long storage[];
};

/* What a stage has to say after one step. */
enum edip_step {
	EDIP_STEP_MORE,
	EDIP_STEP_DONE,
	EDIP_STEP_NO_ROOM,
};

#define EDIP_BOX(x1, y1, x2, y2)	((struct edip_box){ { x1, y1 }, { x2, y2 } })
#define EDIP_NO_BOX			EDIP_BOX(EDIP_MAX_SIDE, EDIP_MAX_SIDE, 0, 0)
#define EDIP_NO_TALLY			((struct edip_tally){ EDIP_NO_BOX, .all_inks = U16_MAX })

static inline int edip_side(const struct edip_box *box, enum edip_axis axis)
{
	return box->hi[axis] - box->lo[axis];
}

static inline int edip_area(const struct edip_box *box)
{
	return edip_side(box, EDIP_X) * edip_side(box, EDIP_Y);
}

static inline void edip_box_join(struct edip_box *box, const struct edip_box *other)
{
	for (int axis = 0; axis < EDIP_AXES; axis++) {
		box->lo[axis] = min(box->lo[axis], other->lo[axis]);
		box->hi[axis] = max(box->hi[axis], other->hi[axis]);
	}
}

static inline void edip_tally_add(struct edip_tally *tally, const struct edip_tally *more)
{
	edip_box_join(&tally->box, &more->box);
	tally->pixels += more->pixels;
	tally->any_ink |= more->any_ink;
	tally->all_inks &= more->all_inks;
	for (int depth = 0; depth < EDIP_DEPTHS; depth++)
		tally->run_bits[depth] += more->run_bits[depth];
}

static inline int edip_at(const struct edip_encoder *enc, const s16 point[EDIP_AXES])
{
	return point[EDIP_Y] * enc->width + point[EDIP_X];
}

/* A walk down the rows of a box. The current one has the pixels from @at to @end. */
struct edip_row {
	int at, end, stride, left;
};

static inline struct edip_row edip_rows(const struct edip_encoder *enc, const struct edip_box *box)
{
	int at = edip_at(enc, box->lo) - enc->width;

	return (struct edip_row){
		at, at + edip_side(box, EDIP_X), enc->width, edip_side(box, EDIP_Y)
	};
}

/* Yields, since on a single core a touch would otherwise wait for the encoder. */
static inline bool edip_next_row(struct edip_row *row)
{
	cond_resched();
	row->at += row->stride;
	row->end += row->stride;

	return row->left-- > 0;
}

/* The score for not having to draw @pixel of the frame. */
static inline int edip_worth(const struct edip_encoder *enc, const u16 *pixel)
{
	const u16 *above = pixel - enc->width;

	if (pixel[0] == pixel[-1])
		return 0;
	if (pixel[0] == above[0] && pixel[-1] == above[-1])
		return enc->brush->upright_worth;
	if (pixel[0] == pixel[1] || pixel[1] == pixel[-1])
		return enc->brush->sharp_worth;

	return enc->brush->smooth_worth;
}

/* A large saving may overdraw the effort, since it also spares the later stages work. */
static inline bool edip_can_afford(const struct edip_encoder *enc, int bytes_at_stake)
{
	return enc->effort > (bytes_at_stake >= EDIP_LARGE_SAVING ? -4 * enc->ration : 0);
}

static inline void edip_put8(struct edip_encoder *enc, u8 value)
{
	*enc->out++ = value;
}

static inline void edip_put16(struct edip_encoder *enc, u16 value)
{
	put_unaligned_le16(value, enc->out);
	enc->out += 2;
}

/* encode-canvas.c */
void edip_put_command(struct edip_encoder *enc, const char *letters);
void edip_put_point(struct edip_encoder *enc, const s16 point[EDIP_AXES]);
void edip_put_box(struct edip_encoder *enc, const struct edip_box *box);
struct edip_box edip_copy_source(const struct edip_copy *copy);
void edip_put_clipboard_copy(struct edip_encoder *enc, const struct edip_copy *copy);
void edip_find_wrong(struct edip_encoder *enc);
bool edip_tighten(const struct edip_encoder *enc, struct edip_box *box);
bool edip_is_solid(const struct edip_encoder *enc, const struct edip_box *box, u16 *colour);
void edip_draw_fill(struct edip_encoder *enc, const struct edip_box *box, u16 colour);
void edip_draw_copy(struct edip_encoder *enc, const struct edip_copy *copy);
void edip_draw_picture(struct edip_encoder *enc, const struct edip_box *box);

/**
 * struct edip_fit - the search for the box in which a fill or copy saves most
 * @score: what it saves on @count pixels from @at, each @step after the last
 * @box: the first guess, and then the result
 * @bounds: where the box may lie
 * @total: the score of @box
 * @shift: a copy's
 * @exact: no line scores below zero unless barred, and the source must lie apart
 * @colour: a fill's
 */
struct edip_fit {
	int (*score)(const struct edip_encoder *enc, const struct edip_fit *fit,
		     int at, int step, int count);
	struct edip_box box, bounds;
	int total;
	s16 shift[EDIP_AXES];
	bool exact;
	u16 colour;
};

/* encode-fit.c */
int edip_fit(struct edip_encoder *enc, struct edip_fit *fit, enum edip_axis first);

/**
 * struct edip_window - the pixels round an anchor that must match
 * @width: a multiple of four
 * @height: likewise; four rows are compared
 * @straight: look only in the anchor's own row and column, as for a scroll
 */
struct edip_window {
	u8 width, height;
	bool straight;
};

/* encode-match.c */
void edip_find_matches(struct edip_encoder *enc, const struct edip_window *window, bool repeats);

/* encode-strips.c */
int edip_plan_move(struct edip_encoder *enc, const struct edip_copy *copy);
void edip_draw_strip(struct edip_encoder *enc);

/* encode-g16.c */
unsigned int edip_g16_estimate(const struct edip_encoder *enc, const struct edip_tally *tally,
			       unsigned int colours);
unsigned int edip_g16_measure(struct edip_encoder *enc, const struct edip_box *box);
void edip_g16_write(struct edip_encoder *enc, const struct edip_box *box);

/* encode-survey.c */
void edip_survey(struct edip_encoder *enc, const struct edip_box *box);

/* The stages. A step writes at most one drawing command and its settings. */
void edip_start_moves(struct edip_encoder *enc);
enum edip_step edip_step_moves(struct edip_encoder *enc);
void edip_start_fills(struct edip_encoder *enc);
enum edip_step edip_step_backgrounds(struct edip_encoder *enc);
enum edip_step edip_step_fills(struct edip_encoder *enc);
void edip_plan_repeats(struct edip_encoder *enc);
void edip_plan_pieces(struct edip_encoder *enc);
enum edip_step edip_step_pieces(struct edip_encoder *enc);
void edip_start_layers(struct edip_encoder *enc);
enum edip_step edip_step_layers(struct edip_encoder *enc);
enum edip_step edip_step_repeats(struct edip_encoder *enc);

#endif /* EDIP_ENCODE_CORE_H */
