// SPDX-License-Identifier: GPL-2.0-only
/* Random changes to a frame, leaning toward the encoder's limits and special cases. */
#include <linux/kernel.h>
#include <stdlib.h>
#include <string.h>

#include "properties.h"
#include "scenes.h"

int random_below(u32 *seed, int limit)
{
	return next_random(seed) % limit;
}

static void random_span(u32 *seed, int size, u16 *lo, u16 *hi)
{
	const int longest[] = { 2, 12, 40, size / 2, size, size };
	int length = 1 + random_below(seed, longest[random_below(seed, ARRAY_SIZE(longest))]);

	if (!random_below(seed, 8))
		length = size;

	/* Some get pushed against the edges. */
	*lo = clamp_t(int, random_below(seed, size - length + 41) - 20, 0, size - length);
	*hi = *lo + length;
}

struct edip_rect random_rect(const struct replay *replay, u32 *seed)
{
	struct edip_rect rect;

	random_span(seed, replay->model->width, &rect.x1, &rect.x2);
	random_span(seed, replay->model->height, &rect.y1, &rect.y2);

	return rect;
}

/* The same few colours keep coming back, with the lowest values among them. */
static u16 nth_colour(const struct replay *replay, u32 n)
{
	switch (replay->model->glass) {
	case EDIP_GLASS_MONO:
		return n % 2;
	case EDIP_GLASS_16_COLOURS:
		return n % 16;
	default:
		return n % 3 ? next_random(&n) : n / 3;
	}
}

static u16 *pixel(const struct replay *replay, int x, int y)
{
	return &replay->frame[y * replay->model->width + x];
}

/* Colours one pixel in @sparseness of @rect, in runs up to @longest_run. */
static void scatter(struct replay *replay, struct edip_rect rect, int colours, int longest_run,
		    int sparseness, u32 *seed)
{
	int first = random_below(seed, 24), run = 0;
	bool draw = false;
	u16 colour = 0;

	for (int y = rect.y1; y < rect.y2; y++) {
		for (int x = rect.x1; x < rect.x2; x++) {
			if (!run--) {
				run = random_below(seed, longest_run);
				draw = !random_below(seed, sparseness);
				colour = nth_colour(replay, first +
						    random_below(seed, colours ?: INT_MAX));
			}
			if (draw)
				*pixel(replay, x, y) = colour;
		}
	}
}

void add_noise(struct replay *replay, struct edip_rect rect, int colours, u32 *seed)
{
	scatter(replay, rect, colours, 1, 1, seed);
}

void add_photo(struct replay *replay, struct edip_rect rect, u32 *seed)
{
	int phase = random_below(seed, 1000), grain = 8 + random_below(seed, 24);
	enum edip_glass glass = replay->model->glass;

	for (int y = rect.y1; y < rect.y2; y++) {
		for (int x = rect.x1; x < rect.x2; x++) {
			u32 colour = 0;

			for (int band = 1; band <= 3; band++) {
				int wave = ((phase + x) * band + y * (4 - band)) % 440 - 220;

				colour = colour << 8 | (abs(wave) + random_below(seed, grain));
			}
			*pixel(replay, x, y) = edip_glass_pixel(glass, false, colour);
		}
	}
}

static int random_shift(u32 *seed, int size)
{
	const int reach[] = { 0, 0, 2, 9, 30, size };
	int most = reach[random_below(seed, ARRAY_SIZE(reach))];

	return random_below(seed, 2 * most + 1) - most;
}

static void move(struct replay *replay, struct edip_rect rect, u32 *seed)
{
	int width = replay->model->width, height = replay->model->height;
	int dx = random_shift(seed, width), dy = random_shift(seed, height);
	u16 *old = must_alloc(replay->pixels * sizeof(u16));

	memcpy(old, replay->frame, replay->pixels * sizeof(u16));
	for (int y = max_t(int, rect.y1, dy); y < min_t(int, rect.y2, height + dy); y++) {
		for (int x = max_t(int, rect.x1, dx); x < min_t(int, rect.x2, width + dx); x++)
			*pixel(replay, x, y) = old[(y - dy) * width + x - dx];
	}
	free(old);
}

/* Like text: a few random tiles, again and again, some of them see-through. */
static void add_tiles(struct replay *replay, struct edip_rect rect, int colours, u32 *seed)
{
	int width = 3 + random_below(seed, 16), height = 3 + random_below(seed, 16);
	int kinds = 1 + random_below(seed, 12), gap = random_below(seed, 6);
	u32 font = next_random(seed);

	for (int y = rect.y1; y + height <= rect.y2; y += height + gap) {
		for (int x = rect.x1; x + width <= rect.x2; x += width + gap) {
			u32 tile = font + random_below(seed, kinds);

			scatter(replay, (struct edip_rect){ x, y, x + width, y + height },
				colours, 2, 1 + font % 2, &tile);
		}
	}
}

void mutate_frame(struct replay *replay, u32 *seed)
{
	static const int palettes[] = { 1, 2, 2, 3, 15, 16, 17, 40, 255, 256, 257, 0 };
	static const int runs[] = { 1, 1, 4, 20, 300 }, densities[] = { 1, 1, 2, 10, 300 };
	int colours = palettes[random_below(seed, ARRAY_SIZE(palettes))];
	int run = runs[random_below(seed, ARRAY_SIZE(runs))];
	int sparseness = densities[random_below(seed, ARRAY_SIZE(densities))];
	struct edip_rect rect = random_rect(replay, seed);

	switch (random_below(seed, 9)) {
	case 0 ... 1:
		add_noise(replay, rect, 1, seed);
		break;
	case 2 ... 3:
		scatter(replay, rect, colours, run, sparseness, seed);
		break;
	case 4:
		add_noise(replay, rect, 1, seed);
		add_tiles(replay, rect, colours, seed);
		break;
	case 5:
		add_photo(replay, rect, seed);
		break;
	default:
		move(replay, rect, seed);
		break;
	}
}
