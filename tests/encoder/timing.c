// SPDX-License-Identifier: GPL-2.0-only
#include <linux/kernel.h>
#include <math.h>
#include <string.h>

#include "timing.h"

#define BLOCK		8
/* The glass is also judged in this many parts along each side. */
#define PARTS		4
#define TICK_MS		5
#define VIDEO_TICK_MS	33
#define VIDEO_TICKS	90
/* Older frames than this do not count as shown. */
#define VIDEO_LAG	24
/* A frame of it is judged by one pixel in this many along each axis. */
#define VIDEO_STEP	5
#define GIVE_UP_MS	400000

/* Squared errors. */
struct errors {
	double all, part[PARTS * PARTS];
};

struct change scene_change(const struct scene *scene, int frame)
{
	static const u16 black[480 * 272];
	const u16 *before = frame ? scene_frame(scene, frame - 1) : black;

	return (struct change){ scene->model, before, scene_frame(scene, frame) };
}

static int level(u16 pixel, int channel)
{
	int bits = channel == 1 ? 6 : 5;
	int value = pixel >> (channel ? 11 - 6 * (2 - channel) : 0) & ((1 << bits) - 1);

	return value << (8 - bits) | value >> (2 * bits - 8);
}

/* Looks at one pixel in every @step along each axis. */
static struct errors compare(const struct edip_model *model, const u16 *a, const u16 *b, int step)
{
	struct errors errors = {};

	for (int y = 0; y < model->height; y += step) {
		int band = y * PARTS / model->height;

		for (int x = 0; x < model->width; x += step) {
			int at = y * model->width + x, sum = 0;

			for (int channel = 0; channel < 3; channel++) {
				int difference = level(a[at], channel) - level(b[at], channel);

				sum += difference * difference;
			}
			errors.part[band * PARTS + x * PARTS / model->width] += sum;
			errors.all += sum;
		}
	}

	return errors;
}

/* Of the best picture of 8x8 blocks that the glass can show. */
static struct errors means_errors(const struct edip_model *model, const u16 *frame, int step)
{
	u16 *means = must_alloc(model->width * model->height * sizeof(*means));
	struct errors errors;

	for (int block = 0; block < model->width * model->height / BLOCK / BLOCK; block++) {
		int across = model->width / BLOCK, sum[3] = {};
		int first = (block / across * model->width + block % across) * BLOCK;
		u16 mean;

		for (int i = 0; i < BLOCK * BLOCK; i++) {
			u16 pixel = frame[first + i / BLOCK * model->width + i % BLOCK];

			for (int channel = 0; channel < 3; channel++)
				sum[channel] += level(pixel, channel);
		}
		mean = lround(sum[2] * 31.0 / 255 / BLOCK / BLOCK) << 11 |
		       lround(sum[1] * 63.0 / 255 / BLOCK / BLOCK) << 5 |
		       lround(sum[0] * 31.0 / 255 / BLOCK / BLOCK);
		for (int i = 0; i < BLOCK * BLOCK; i++)
			means[first + i / BLOCK * model->width + i % BLOCK] = mean;
	}

	errors = compare(model, frame, means, step);
	free(means);
	return errors;
}

static double decibels(const struct edip_model *model, const struct errors *errors)
{
	return 10 * log10(3.0 * 255 * 255 * model->width * model->height / fmax(errors->all, 1));
}

/* Whether @errors is at most @factor times that of the @means, and no part is much worse. */
static bool is_covered(const struct errors *errors, const struct errors *means, double factor)
{
	for (int i = 0; i < PARTS * PARTS; i++) {
		if (errors->part[i] > factor * (2 * means->part[i] + means->all / PARTS / PARTS))
			return false;
	}

	return errors->all <= factor * means->all;
}

struct arrival time_arrival(const struct change *change, unsigned int bytes_per_second)
{
	const struct edip_model *model = change->model;
	struct errors means = means_errors(model, change->after, 1);
	struct arrival arrival = { .means_db = decibels(model, &means) };
	struct wire wire;

	wire_open(&wire, model, change->before, bytes_per_second);
	wire_commit(&wire, change->after);

	for (int ms = 0, moment = 0; moment < MOMENTS || !arrival.cover_ms;) {
		struct errors errors;

		ms += ms < 500 ? 10 : ms < 1000 ? 50 : 250;
		wire_run(&wire, wire_bytes(ms) - wire.now);
		errors = compare(model, edipsim_pixels(wire.replay.sim), change->after, 1);
		if (!arrival.cover_ms && is_covered(&errors, &means, 1))
			arrival.cover_ms = ms;
		if (moment < MOMENTS && ms == 500 << moment)
			arrival.db[moment++] = decibels(model, &errors);
	}

	wire_close(&wire);
	return arrival;
}

/* It jumps so far that no frame passes for its neighbour, and changes so that no copy helps. */
static void roll(const struct edip_model *model, u16 *frame, const u16 *picture, int number,
		 int columns)
{
	int width = model->width, height = model->height;

	for (int y = 0; y < height; y++) {
		int from = (y + 37 * number) % height;
		const u16 *row = picture + (number % 2 ? height - 1 - from : from) * width;

		for (int x = 0; x < columns; x++)
			frame[y * width + x] = row[(x + 101 * number) % width];
	}
}

void roll_picture(struct wire *wire, const u16 *picture, int number, int columns)
{
	roll(wire->replay.model, wire->replay.frame, picture, number, columns);
}

/* Whether each part of @glass is nearer to the frame with @errors than to any of @frames. */
static bool is_unmistakable(const struct edip_model *model, const u16 *glass,
			    const struct errors *errors, const u16 *frames)
{
	for (int n = 0; n < VIDEO_LAG; n++) {
		const u16 *frame = frames + n * model->width * model->height;
		struct errors other = compare(model, glass, frame, VIDEO_STEP);

		for (int i = 0; i < PARTS * PARTS; i++) {
			if (other.part[i] < errors->part[i] * 0.9)
				return false;
		}
		if (other.all < errors->all)
			return false;
	}

	return true;
}

double video_rate(const struct change *change, unsigned int bytes_per_second)
{
	const struct edip_model *model = change->model;
	size_t pixels = model->width * model->height;
	u16 *frames = must_alloc(VIDEO_LAG * pixels * sizeof(*frames));
	struct errors means[VIDEO_LAG];
	int shown = 0, last = -1;
	struct wire wire;

	wire_open(&wire, model, change->before, bytes_per_second);

	for (int tick = 0; tick < VIDEO_TICKS; tick++) {
		u16 *frame = frames + tick % VIDEO_LAG * pixels;

		roll(model, frame, change->after, tick, model->width);
		means[tick % VIDEO_LAG] = means_errors(model, frame, VIDEO_STEP);
		wire_commit(&wire, frame);

		/* The next frame begins as soon as one is whole, so look often. */
		for (int look = 0; look < 8; look++) {
			const u16 *glass;

			wire_run(&wire, wire_bytes(VIDEO_TICK_MS) / 8 + 1);
			glass = edipsim_pixels(wire.replay.sim);
			for (int n = max(last + 1, tick + 1 - VIDEO_LAG); n <= tick; n++) {
				const u16 *old = frames + n % VIDEO_LAG * pixels;
				struct errors errors = compare(model, glass, old, VIDEO_STEP);

				if (is_covered(&errors, &means[n % VIDEO_LAG], 2) &&
				    is_unmistakable(model, glass, &errors, frames)) {
					last = n;
					shown++;
					break;
				}
			}
		}
	}

	free(frames);
	wire_close(&wire);
	return shown * 1000.0 / wire_ms(wire.now);
}

bool wire_shows(struct wire *wire, struct edip_rect rect, bool inside)
{
	const u16 *glass = edipsim_pixels(wire->replay.sim), *frame = wire->replay.frame;
	const struct edip_model *model = wire->replay.model;

	for (int y = inside ? rect.y1 : 0; y < (inside ? rect.y2 : model->height); y++) {
		for (int x = inside ? rect.x1 : 0; x < (inside ? rect.x2 : model->width); x++) {
			if (glass[y * model->width + x] != frame[y * model->width + x] &&
			    inside == (x >= rect.x1 && x < rect.x2 && y >= rect.y1 && y < rect.y2))
				return false;
		}
	}

	return true;
}

/* Presses go to the corners, the middle, and places between them. */
static struct edip_rect press(struct wire *wire, int number, int left)
{
	const struct edip_model *model = wire->replay.model;

	return scene_add_button(model, wire->replay.frame,
				left + (model->width - left) * (number * 2 % 5) / 4,
				model->height * (number % 3) / 2 + number % 7, number);
}

int time_button(const struct change *change, int number, int delay_ms)
{
	struct edip_rect button;
	struct wire wire;
	size_t start;

	wire_open(&wire, change->model, change->before, WIRE_RATE);
	wire_commit(&wire, change->after);
	wire_run(&wire, wire_bytes(delay_ms));

	button = press(&wire, number, 0);
	wire_commit(&wire, NULL);
	for (start = wire.now; !wire_shows(&wire, button, true);) {
		if (!wire_run(&wire, wire_bytes(TICK_MS)))
			break;
	}

	wire_close(&wire);
	return wire_ms(wire.now - start);
}

int time_button_in_video(const struct change *change, int number, int columns)
{
	int first = 12 + 3 * number, left = columns < change->model->width ? columns + 16 : 0;
	struct edip_rect button = {};
	struct wire wire;
	size_t start = 0;

	wire_open(&wire, change->model, change->before, WIRE_RATE);

	for (int tick = 0; tick < first + VIDEO_TICKS; tick++) {
		roll_picture(&wire, change->after, tick, columns);
		if (tick >= first)
			button = press(&wire, number, left);
		if (tick == first)
			start = wire.now;
		wire_commit(&wire, NULL);

		for (int look = 0; look < 4 && !(start && wire_shows(&wire, button, true)); look++)
			wire_run(&wire, wire_bytes(VIDEO_TICK_MS) / 4 + 1);
		if (start && wire_shows(&wire, button, true))
			break;
	}

	wire_close(&wire);
	return wire_ms(wire.now - start);
}

int time_change(const struct change *change, bool stream)
{
	struct edip_rect button = {};
	struct wire wire;

	wire_open(&wire, change->model, change->before, WIRE_RATE);
	wire_commit(&wire, change->after);

	for (int tick = 0; wire_ms(wire.now) < GIVE_UP_MS; tick++) {
		wire_run(&wire, wire_bytes(1000) / 60);
		if (tick % 4 == 0 && wire_shows(&wire, button, false))
			break;
		if (stream) {
			button = scene_add_button(change->model, wire.replay.frame, 21, 13, tick);
			wire_commit(&wire, NULL);
		}
	}

	wire_close(&wire);
	return wire_ms(wire.now);
}
