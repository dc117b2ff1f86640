// SPDX-License-Identifier: GPL-2.0-only
#include <linux/kernel.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "measure.h"
#include "replay.h"

#define G16_HEADER	30
#define BLH_HEADER	7
#define MAX_RUN		128
#define MAX_WIDTH	480

/* A box within a frame. */
struct window {
	const u16 *pixels;
	int stride, width, height;
};

static bool find_change(const struct scene *scene, int frame, struct window *window)
{
	const u16 *old = scene_frame(scene, frame - 1), *new = scene_frame(scene, frame);
	int width = scene->model->width, x1 = INT_MAX, y1 = INT_MAX, x2 = -1, y2 = -1;

	for (int at = 0; at < width * scene->model->height; at++) {
		if (old[at] != new[at]) {
			x1 = min(x1, at % width);
			x2 = max(x2, at % width);
			y1 = min(y1, at / width);
			y2 = at / width;
		}
	}
	if (x2 < 0)
		return false;

	*window = (struct window){ new + y1 * width + x1, width, x2 - x1 + 1, y2 - y1 + 1 };
	return true;
}

static size_t packed_size(const struct window *window, int bpp)
{
	return DIV_ROUND_UP(window->width * bpp, 8) * window->height;
}

/* The smallest RLE of a row. */
static size_t rle_size(const u16 *units, int count, int unit_size)
{
	int best[MAX_WIDTH + 1] = { 0 }, run = 0, literals = 0;

	for (int end = 1; end <= count; end++) {
		run = end > 1 && units[end - 1] == units[end - 2] ? min(run + 1, MAX_RUN) : 1;

		/* A literal goes on unless starting another costs no more. */
		if (literals == MAX_RUN ||
		    best[end - 1] <= best[end - 1 - literals] + literals * unit_size)
			literals = 0;
		literals++;

		best[end] = 1 + min(best[end - run] + unit_size,
				    best[end - literals] + literals * unit_size);
	}

	return best[count];
}

/* One G16 picture with RLE, at the smallest depth that holds its colours. */
static size_t vendor_size(const struct window *window)
{
	static int numbers[U16_MAX + 1];
	int colours = 0, bpp, per_unit;
	size_t size = G16_HEADER;

	memset(numbers, 0, sizeof(numbers));
	for (int i = 0; i < window->width * window->height; i++) {
		u16 colour = window->pixels[i / window->width * window->stride + i % window->width];

		if (!numbers[colour])
			numbers[colour] = ++colours;
	}

	bpp = colours <= 2 ? 1 : colours <= 16 ? 4 : colours <= 256 ? 8 : 16;
	per_unit = max(8 / bpp, 1);
	if (bpp == 4 || bpp == 8)
		size += 2 * colours;

	for (int y = 0; y < window->height; y++) {
		const u16 *row = window->pixels + y * window->stride;
		u16 units[MAX_WIDTH] = { 0 };

		for (int x = 0; x < window->width; x++)
			units[x / per_unit] |= (numbers[row[x]] - 1) << (x % per_unit * bpp);
		size += rle_size(units, DIV_ROUND_UP(window->width, per_unit), bpp > 8 ? 2 : 1);
	}

	return size;
}

static void add_baselines(const struct scene *scene, int frame, struct measurement *result)
{
	struct window change;

	if (!find_change(scene, frame, &change))
		return;

	switch (scene->model->glass) {
	case EDIP_GLASS_RGB565:
		result->raw += G16_HEADER + packed_size(&change, 16);
		result->vendor += vendor_size(&change);
		break;
	case EDIP_GLASS_MONO:
		result->raw += BLH_HEADER + packed_size(&change, 1);
		result->vendor = result->raw;
		break;
	case EDIP_GLASS_16_COLOURS:
		result->raw += packed_size(&change, 4);
		break;
	}
}

/* Returns the time for the frame, leaving the encoder as it was. */
static u64 rehearse(struct replay *replay)
{
	size_t size = edip_encoder_size(replay->model);
	void *saved = memcpy(must_alloc(size), replay->enc, size);

	replay->ns = 0;
	replay_begin(replay, EDIP_ENCODE_COMMAND_MAX, false);
	while (replay_next(replay))
		;
	memcpy(replay->enc, saved, size);
	free(saved);

	return replay->ns;
}

/* Adds up @bytes for the frames after the first, under other limits. */
static bool measure_otherwise(const struct scene *scene, unsigned int bytes_per_second,
			      size_t max_command, size_t *bytes, struct measurement *result)
{
	struct replay replay;
	bool exact = true;

	replay_open(&replay, scene->model, NULL);
	replay.bytes_per_second = bytes_per_second;

	for (int frame = 0; exact && frame < scene->frames; frame++) {
		size_t size;

		memcpy(replay.frame, scene_frame(scene, frame), replay.pixels * sizeof(u16));
		replay_begin(&replay, max_command, false);
		size = replay_drain(&replay);
		*bytes += frame ? size : 0;
		if (!bytes_per_second && (frame == 1 || size > result->largest_bytes)) {
			result->largest = frame;
			result->largest_bytes = size;
		}

		exact = replay_matches(&replay);
		if (!exact)
			snprintf(result->error, sizeof(result->error), "frame %d: %s",
				 frame, replay.error);
	}

	replay_close(&replay);
	return exact;
}

bool measure_scene(const struct scene *scene, int runs, struct measurement *result)
{
	struct replay replay;
	bool exact = true;

	*result = (struct measurement){};
	replay_open(&replay, scene->model, NULL);

	for (int frame = 0; exact && frame < scene->frames; frame++) {
		u64 ns = ULLONG_MAX;
		size_t bytes;

		memcpy(replay.frame, scene_frame(scene, frame), replay.pixels * sizeof(u16));
		for (int run = 1; run < runs; run++)
			ns = min(ns, rehearse(&replay));

		replay.ns = 0;
		replay_begin(&replay, EDIP_ENCODE_COMMAND_MAX, false);
		bytes = replay_drain(&replay);
		ns = min(ns, replay.ns);
		result->total_ns += ns;
		result->worst_ns = max(result->worst_ns, ns);
		if (frame) {
			result->bytes += bytes;
			add_baselines(scene, frame, result);
		}

		exact = replay_matches(&replay);
		if (!exact)
			snprintf(result->error, sizeof(result->error), "frame %d: %s",
				 frame, replay.error);
	}

	replay_close(&replay);
	return exact &&
	       measure_otherwise(scene, 0, EDIP_ENCODE_COMMAND_MAX, &result->smallest, result) &&
	       measure_otherwise(scene, WIRE_RATE, SHORT_COMMAND, &result->shortened, result);
}
