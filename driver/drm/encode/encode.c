// SPDX-License-Identifier: GPL-2.0-only
/*
 * The frame encoder's entry points. A pass runs the stages below in order, and
 * each leaves fewer wrong pixels to the next.
 */
#include "encode-core.h"

#define BITMAPS		4
/* Rows of slack round both images, so that a look at a neighbour needs no check. */
#define GUARD_ROWS	2
/* Added to each ration, since a small screen still has whole words and windows. */
#define BASE_EFFORT	16384

/**
 * struct stage - one way of putting pixels right
 * @start: optional; runs once
 * @step: optional; runs until it is done
 * @effort: how often its search may visit each pixel of the screen; what it does
 *          not use goes to the next. A stage that runs out is still correct.
 * @plain: it also runs when only plain pictures are allowed
 */
struct stage {
	void (*start)(struct edip_encoder *enc);
	enum edip_step (*step)(struct edip_encoder *enc);
	u8 effort;
	bool plain;
};

static const struct stage stages[] = {
	{ .start = edip_start_moves, .step = edip_step_moves, .effort = 8 },
	{ .start = edip_start_fills, .step = edip_step_backgrounds, .effort = 3 },
	{ .start = edip_plan_repeats, .effort = 4 },
	{ .start = edip_start_fills, .step = edip_step_fills, .effort = 3 },
	{ .start = edip_plan_pieces, .step = edip_step_pieces, .effort = 5, .plain = true },
	{ .start = edip_start_layers, .step = edip_step_layers, .plain = true },
	{ .step = edip_step_repeats },
};

#define FINISHED	ARRAY_SIZE(stages)

static const struct edip_brush *const brushes[] = {
	[EDIP_GLASS_RGB565] = &edip_tft_brush,
	[EDIP_GLASS_MONO] = &edip_mono_brush,
	[EDIP_GLASS_16_COLOURS] = &edip_kit_brush,
};

/**
 * edip_encoder_size() - the memory that an encoder needs
 * @model: its display
 *
 * Return: bytes to allocate for edip_encoder_init(). Nothing else is allocated.
 */
size_t edip_encoder_size(const struct edip_model *model)
{
	size_t pixels = model->width * model->height;

	return sizeof(struct edip_encoder) + BITMAPS * BITS_TO_LONGS(pixels) * sizeof(long) +
	       (2 * pixels + 3 * GUARD_ROWS * model->width) * sizeof(u16);
}

/**
 * edip_encoder_init() - set up an encoder that knows nothing of the glass
 * @enc: edip_encoder_size() bytes. The caller serialises all use of them.
 * @model: its display
 */
void edip_encoder_init(struct edip_encoder *enc, const struct edip_model *model)
{
	size_t longs = BITS_TO_LONGS(model->width * model->height);
	size_t guard = GUARD_ROWS * model->width;

	memset(enc, 0, edip_encoder_size(model));
	enc->brush = brushes[model->glass];
	enc->screen = EDIP_BOX(0, 0, model->width, model->height);
	enc->width = model->width;
	enc->pixels = model->width * model->height;
	enc->unknown = enc->storage;
	enc->todo = enc->unknown + longs;
	enc->covered = enc->todo + longs;
	enc->owed = enc->covered + longs;
	enc->frame = (u16 *)(enc->owed + longs) + guard;
	enc->glass = enc->frame + enc->pixels + guard;
	enc->stage = FINISHED;
	edip_encoder_forget(enc, NULL);
}

/**
 * edip_encoder_frame() - where the next frame goes
 * @enc: the encoder
 *
 * Return: width * height values of edip_glass_pixel(), in rows from the top of
 * the unrotated glass. They keep their values, and may be written only just
 * before edip_encode_begin().
 */
u16 *edip_encoder_frame(struct edip_encoder *enc)
{
	return enc->frame;
}

/**
 * edip_encoder_forget() - stop trusting part of the glass, and all settings
 * @enc: the encoder
 * @area: the part, or NULL for everything
 *
 * Call edip_encode_begin() before asking for another chunk.
 */
void edip_encoder_forget(struct edip_encoder *enc, const struct edip_rect *area)
{
	struct edip_box box = enc->screen;

	if (area) {
		box.hi[EDIP_X] = min_t(int, area->x2, box.hi[EDIP_X]);
		box.hi[EDIP_Y] = min_t(int, area->y2, box.hi[EDIP_Y]);
		box.lo[EDIP_X] = min_t(int, area->x1, box.hi[EDIP_X]);
		box.lo[EDIP_Y] = min_t(int, area->y1, box.hi[EDIP_Y]);
	}

	for (struct edip_row row = edip_rows(enc, &box); edip_next_row(&row);)
		bitmap_set(enc->unknown, row.at, edip_side(&box, EDIP_X));
	memset(&enc->pens, 0, sizeof(enc->pens));
}

/* Starts the first stage from @stage on that is allowed. */
static void enter_stage(struct edip_encoder *enc, unsigned int stage)
{
	while (stage < FINISHED && enc->plain && !stages[stage].plain)
		stage++;

	enc->stage = stage;
	if (stage == FINISHED)
		return;

	enc->effort += stages[stage].effort * enc->ration;
	if (stages[stage].start)
		stages[stage].start(enc);
}

static void start_pass(struct edip_encoder *enc)
{
	bitmap_zero(enc->covered, enc->pixels);
	enc->repeats = 0;
	enter_stage(enc, bitmap_empty(enc->todo, enc->pixels) ? FINISHED : 0);
}

/**
 * edip_encode_begin() - start on the frame in edip_encoder_frame()
 * @enc: the encoder
 * @max_command: the longest command, from EDIP_ENCODE_COMMAND_MIN to _MAX
 * @plain: use only opaque, uncompressed pictures; on the KIT, only fills
 *
 * The last frame need not be finished. The pixels that it left wrong are then
 * drawn first, so that no part of the screen starves.
 */
void edip_encode_begin(struct edip_encoder *enc, size_t max_command, bool plain)
{
	enc->max_command = clamp_t(size_t, max_command, EDIP_ENCODE_COMMAND_MIN,
				   EDIP_ENCODE_COMMAND_MAX);
	enc->plain = plain;
	enc->effort = 0;
	enc->ration = enc->pixels + BASE_EFFORT;
	enc->paying = enc->stage != FINISHED;
	edip_find_wrong(enc);

	if (!enc->paying) {
		bitmap_zero(enc->owed, enc->pixels);
		enc->stalled = false;
	} else if (bitmap_and(enc->owed, enc->owed, enc->todo, enc->pixels)) {
		bitmap_copy(enc->todo, enc->owed, enc->pixels);
	} else {
		bitmap_copy(enc->owed, enc->todo, enc->pixels);
	}

	start_pass(enc);
	enc->stalled = enc->paying;
}

/* The debt is paid. The rest of the frame shares its time. */
static void start_second_pass(struct edip_encoder *enc)
{
	enc->paying = false;
	enc->stalled = false;
	enc->effort = max(enc->effort, 0);
	enc->ration /= 4;
	edip_find_wrong(enc);
	start_pass(enc);
}

/* Return: false if the chunk is full or the frame is finished. */
static bool step(struct edip_encoder *enc)
{
	enum edip_step result = EDIP_STEP_DONE;

	if (enc->stage == FINISHED && enc->paying)
		start_second_pass(enc);
	if (enc->stage == FINISHED)
		return false;

	if (stages[enc->stage].step)
		result = stages[enc->stage].step(enc);
	if (result == EDIP_STEP_DONE)
		enter_stage(enc, enc->stage + 1);

	return result != EDIP_STEP_NO_ROOM;
}

/**
 * edip_encode_next() - produce the next commands
 * @enc: the encoder
 * @chunk: room for EDIP_ENCODE_CHUNK bytes
 * @touched: set to the box round all pixels that the commands may change
 *
 * From here on the encoder assumes that the display runs them. If it may not
 * have, pass @touched to edip_encoder_forget().
 *
 * Return: bytes of whole binary commands, or 0 once the glass shows the frame.
 */
size_t edip_encode_next(struct edip_encoder *enc, u8 *chunk, struct edip_rect *touched)
{
	const struct edip_box *box = &enc->touched;

	enc->out = chunk;
	enc->out_end = chunk + EDIP_ENCODE_CHUNK;
	enc->touched = EDIP_NO_BOX;

	while (enc->out < chunk + enc->max_command) {
		if (!step(enc))
			break;
	}

	if (enc->out == chunk)
		*touched = (struct edip_rect){};
	else
		*touched = (struct edip_rect){ box->lo[EDIP_X], box->lo[EDIP_Y],
					       box->hi[EDIP_X], box->hi[EDIP_Y] };

	return enc->out - chunk;
}
