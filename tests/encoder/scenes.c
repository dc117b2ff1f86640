// SPDX-License-Identifier: GPL-2.0-only
/* Made-up screens of any size. The letters are made up too, from random strokes. */
#include <linux/kernel.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "replay.h"
#include "scenes.h"

#define BLACK	0x000000
#define WHITE	0xffffff
#define PAPER	0xeef0f4
#define RULE	0x707880
#define INK	0x202428
#define ACCENT	0x1060d0

#define BUTTON_WIDTH	84
#define BUTTON_HEIGHT	30

static const char *const words[] = {
	"pump", "valve", "open", "closed", "level", "inlet", "flow", "motor", "ready", "alarm",
	"filter", "batch", "start", "stop", "heater", "speed", "limit", "sensor", "door", "tank",
};

u32 next_random(u32 *state)
{
	u32 value = *state += 0x9e3779b9;

	value = (value ^ value >> 16) * 0x85ebca6b;
	value = (value ^ value >> 13) * 0xc2b2ae35;
	return value ^ value >> 16;
}

static const char *random_word(u32 *seed)
{
	return words[next_random(seed) % ARRAY_SIZE(words)];
}

static void clip(struct canvas *canvas, int x, int y, int width, int height)
{
	canvas->left = max(x, 0);
	canvas->top = max(y, 0);
	canvas->right = min(x + width, canvas->width);
	canvas->bottom = min(y + height, canvas->height);
}

/* Antialiasing has 16 levels, as in toolkits for small displays. */
static void blend(struct canvas *canvas, int x, int y, u32 colour, float cover)
{
	int level = lroundf(15 * fminf(fmaxf(cover, 0), 1));
	u32 *pixel, mixed = 0;

	if (x < canvas->left || x >= canvas->right || y < canvas->top || y >= canvas->bottom)
		return;

	pixel = &canvas->pixels[y * canvas->width + x];
	for (int shift = 0; shift < 24; shift += 8)
		mixed |= ((colour >> shift & 0xff) * level +
			  (*pixel >> shift & 0xff) * (15 - level)) / 15 << shift;
	*pixel = mixed;
}

static void box(struct canvas *canvas, int x, int y, int width, int height, int radius, u32 colour)
{
	for (int j = 0; j < height; j++) {
		for (int i = 0; i < width; i++) {
			int dx = radius - min(i, width - 1 - i);
			int dy = radius - min(j, height - 1 - j);

			blend(canvas, x + i, y + j, colour,
			      dx > 0 && dy > 0 ? radius + 0.7f - hypotf(dx, dy) : 1);
		}
	}
}

static void clear(struct canvas *canvas, u32 colour)
{
	clip(canvas, 0, 0, canvas->width, canvas->height);
	for (int i = 0; i < canvas->width * canvas->height; i++)
		canvas->pixels[i] = colour;
}

/* From @x, @y to the line from the origin to @dx, @dy. */
static float distance(float x, float y, float dx, float dy)
{
	float along = fminf(fmaxf((x * dx + y * dy) / (dx * dx + dy * dy + 0.001f), 0), 1);

	return hypotf(x - along * dx, y - along * dy);
}

static int line_height(const struct canvas *canvas)
{
	return canvas->height < 200 ? 8 : 16;
}

static int letter_width(const struct canvas *canvas)
{
	return canvas->height < 200 ? 6 : 8;
}

/* Four strokes that join points of a 3x3 grid. */
static float letter_cover(u32 letter, float x, float y, float half_width, float half_height)
{
	u32 from = next_random(&letter) % 9;
	float nearest = INFINITY;

	for (int stroke = 0; stroke < 4; stroke++) {
		u32 to = (from + 1 + next_random(&letter) % 8) % 9;
		float x1 = from % 3 * half_width, y1 = from / 3 * half_height;

		nearest = fminf(nearest, distance(x - x1, y - y1, to % 3 * half_width - x1,
						  to / 3 * half_height - y1));
		from = to;
	}

	return 1.15f - nearest;
}

static void text(struct canvas *canvas, int x, int y, const char *string, u32 colour, bool smooth)
{
	int width = letter_width(canvas), height = line_height(canvas);

	for (; *string && x < canvas->right; string++, x += width) {
		for (int i = 0; *string != ' ' && i < width * height; i++) {
			float cover = letter_cover(*string, i % width - 0.8f,
						   i / width - height / 5, width * 0.31f,
						   height * 0.3f);

			blend(canvas, x + i % width, y + i / width, colour,
			      smooth ? cover : cover > 0.5f);
		}
	}
}

static void draw_log(struct canvas *canvas, int first)
{
	char line[80];

	clear(canvas, BLACK);
	for (int row = 0; row < canvas->height / line_height(canvas); row++) {
		u32 seed = first + row;
		int length = sprintf(line, "[%5u.%03u]", 40 + seed, seed * 373 % 1000);

		for (int n = 2 + next_random(&seed) % 4; n; n--)
			length += sprintf(line + length, " %s", random_word(&seed));
		sprintf(line + length, " %u", next_random(&seed) % 1000);
		text(canvas, 0, row * line_height(canvas), line, 0xaaaaaa, false);
	}
}

static void draw_console(struct canvas *canvas, int frame)
{
	draw_log(canvas, frame * 3 / 2);
}

static void draw_cursor(struct canvas *canvas, int frame)
{
	draw_log(canvas, 0);
	if (frame % 2)
		box(canvas, 0, canvas->height - 2, letter_width(canvas), 2, 0, WHITE);
}

static void draw_card(struct canvas *canvas, int x, int y, int width, int height, u32 seed)
{
	int line = line_height(canvas), knob = next_random(&seed) % 2;

	box(canvas, x, y, width, height, line / 3, RULE);
	box(canvas, x + 1, y + 1, width - 2, height - 2, line / 3 - 1, WHITE);
	text(canvas, x + line / 2, y + line / 3, random_word(&seed), INK, true);

	x += width - 5 * line / 2;
	y += height - line * 4 / 3;
	box(canvas, x, y, 2 * line, line, line / 2, knob ? ACCENT : RULE);
	box(canvas, x + 2 + knob * line, y + 2, line - 4, line - 4, line / 2 - 2, WHITE);
}

/* Returns the height of the title. */
static int draw_title(struct canvas *canvas, u32 seed)
{
	int line = line_height(canvas);

	clear(canvas, PAPER);
	box(canvas, 0, 0, canvas->width, 3 * line / 2, 0, ACCENT);
	text(canvas, line / 2, line / 4, random_word(&seed), WHITE, true);

	return 3 * line / 2;
}

static void draw_pages(struct canvas *canvas, int frame)
{
	int line = line_height(canvas), top = draw_title(canvas, frame) + line / 2;
	int columns = 2 + frame % 2, width = (canvas->width - line / 2) / columns;
	int height = line * (7 + frame % 3) / 2;

	for (int i = 0; top + i / columns * height < canvas->height; i++)
		draw_card(canvas, line / 2 + i % columns * width, top + i / columns * height,
			  width - line / 2, height - line / 2, 100 * frame + i);
}

/* A list under a fixed title, flicked up and then eased back down. */
static void draw_list(struct canvas *canvas, int frame)
{
	static const int offsets[] = { 0, 3, 12, 30, 55, 70, 76, 75, 72, 64, 48, 40, 38 };
	int line = line_height(canvas), top = draw_title(canvas, 7), offset = offsets[frame];

	box(canvas, canvas->width - 5, top + 2 + offset / 4, 3, 3 * line, 1, RULE);
	clip(canvas, 0, top, canvas->width, canvas->height);
	for (int i = 0; i < 20; i++)
		draw_card(canvas, line / 2, top + 4 + i * 5 * line / 2 - offset,
			  canvas->width - 3 * line / 2, 2 * line, i);
}

static void draw_dialog(struct canvas *canvas, int frame)
{
	draw_pages(canvas, 1);
	draw_card(canvas, canvas->width / 3 + lroundf(canvas->width / 5 * sinf(frame * 0.6f)),
		  canvas->height / 3 + lroundf(canvas->height / 5 * cosf(frame * 0.6f)),
		  canvas->width * 2 / 5, canvas->height * 2 / 5, 3);
}

static void draw_readings(struct canvas *canvas, int frame)
{
	int line = line_height(canvas), top = draw_title(canvas, 3), half = canvas->width / 2;
	char reading[32];

	for (u32 i = 0; top + (int)(i + 1) * 2 * line <= canvas->height; i++) {
		int y = top + line / 2 + i * 2 * line;
		float level = 0.5f + 0.4f * sinf(2 * i + frame * 0.15f);

		sprintf(reading, "%.4s %5.1f", words[i], 100 * level);
		text(canvas, 2, y, reading, INK, true);
		box(canvas, half, y, half - 4, line, line / 4, WHITE);
		box(canvas, half, y, level * (half - 4), line, line / 4, ACCENT);
	}
}

static float trace(int x, int channel)
{
	return 0.3f + 0.4f * channel + 0.15f * sinf(x * 0.05f + channel) + 0.06f * sinf(x * 0.13f);
}

static void draw_chart(struct canvas *canvas, int frame)
{
	int line = line_height(canvas), top = draw_title(canvas, 5) + 4, left = 3 * line;
	int width = canvas->width - left - 4, height = canvas->height - top - 4;

	text(canvas, 2, top, "100", INK, true);
	text(canvas, 2, top + height - line, "  0", INK, true);
	box(canvas, left - 1, top - 1, width + 2, height + 2, 0, RULE);
	box(canvas, left, top, width, height, 0, WHITE);
	clip(canvas, left, top, width, height);

	for (int i = 0; i < 2 * width; i++) {
		int x = i % width, time = x + 4 * frame, channel = i / width;
		float y = height * trace(time, channel);
		float slope = height * trace(time + 1, channel) - y;

		if (!channel && time % 40 == 0)
			box(canvas, left + x, top, 1, height, 0, 0xc8ccd0);
		for (int j = y - 6; j < y + 6; j++)
			blend(canvas, left + x, top + j, channel ? ACCENT : 0xd02020,
			      1.4f - fabsf(j - y) / hypotf(1, slope));
	}
}

/* Smooth shading with grain, and a different subject each time. */
static void draw_photo(struct canvas *canvas, int frame)
{
	u32 seed = frame;

	for (int i = 0; i < canvas->width * canvas->height; i++) {
		float x = i % canvas->width * 0.02f, y = i / canvas->width * 0.03f;
		int grain = next_random(&seed) % 12;

		canvas->pixels[i] = 0;
		for (int band = 0; band < 3; band++) {
			float level = sinf(x + frame + band + 1.5f * cosf(y + band * frame));

			canvas->pixels[i] |= (int)(120 + 110 * level + grain) << 8 * band;
		}
	}
}

static void draw_noise(struct canvas *canvas, int frame)
{
	u32 seed = frame * 0x01234567;

	for (int i = 0; i < canvas->width * canvas->height; i++)
		canvas->pixels[i] = next_random(&seed);
}

const struct generated_scene generated_scenes[] = {
	{ "console", 13, draw_console },
	{ "cursor", 9, draw_cursor },
	{ "pages", 7, draw_pages },
	{ "list", 13, draw_list },
	{ "dialog", 11, draw_dialog },
	{ "readings", 11, draw_readings },
	{ "chart", 13, draw_chart },
	{ "photo", 3, draw_photo },
	{ "noise", 3, draw_noise },
	{}
};

void scene_generate(struct scene *scene, const struct generated_scene *source,
		    const struct edip_model *model)
{
	size_t pixels = model->width * model->height;
	struct canvas canvas = {
		.width = model->width,
		.height = model->height,
		.pixels = must_alloc(pixels * sizeof(u32)),
	};

	scene->model = model;
	scene->frames = source->frames;
	scene->pixels = must_alloc(source->frames * pixels * sizeof(u16));

	for (int frame = 0; frame < source->frames; frame++) {
		u16 *out = scene_frame(scene, frame);

		source->draw(&canvas, frame);
		for (size_t i = 0; i < pixels; i++)
			out[i] = edip_glass_pixel(model->glass, false, canvas.pixels[i]);
	}
	free(canvas.pixels);
}

struct edip_rect scene_add_button(const struct edip_model *model, u16 *frame, int x, int y,
				  u32 seed)
{
	/* The glass's height selects the size of the letters. */
	struct canvas canvas = { .width = BUTTON_WIDTH, .height = model->height };
	int width = BUTTON_WIDTH * line_height(&canvas) / 16;
	int height = BUTTON_HEIGHT * line_height(&canvas) / 16;
	u32 pixels[BUTTON_WIDTH * BUTTON_HEIGHT] = {};
	bool pressed = seed % 2;

	canvas.pixels = pixels;
	clip(&canvas, 0, 0, width, height);
	box(&canvas, 0, 0, width, height, 0, pressed ? WHITE : INK);
	box(&canvas, 1, 1, width - 2, height - 2, 0, pressed ? ACCENT : PAPER);
	text(&canvas, width / 6, height / 4, random_word(&seed), pressed ? WHITE : INK, true);

	x = min(x, model->width - width);
	y = min(y, model->height - height);
	for (int j = 0; j < height; j++) {
		for (int i = 0; i < width; i++)
			frame[(y + j) * model->width + x + i] =
				edip_glass_pixel(model->glass, false, pixels[j * BUTTON_WIDTH + i]);
	}

	return (struct edip_rect){ x, y, x + width, y + height };
}
