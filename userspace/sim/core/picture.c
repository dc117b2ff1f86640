// SPDX-License-Identifier: GPL-2.0-only
#include "commands.h"
#include "picture.h"

enum { TRANSPARENT_NONE, TRANSPARENT_CORNER, TRANSPARENT_FILE, TRANSPARENT_AS_BACKGROUND };

/* One complaint about its data is enough for a picture. */
static void complain(struct display *d, struct picture *picture, const char *what)
{
	if (!picture->complained)
		command_violation(d, "G16 row %d: %s", picture->line, what);
	picture->complained = true;
}

static int row_value(const struct display *d, const struct picture *picture, int x)
{
	const struct settings *settings = &d->settings;
	const u8 *row = picture->row;

	switch (picture->depth) {
	case 16:
		return settings->g16_big_endian ? row[2 * x] << 8 | row[2 * x + 1] :
						  (int)get16(row + 2 * x);
	case 8:
		return row[x];
	case 4:
		return x & 1 ? row[x / 2] & 15 : row[x / 2] >> 4;
	}
	if (d->model->bit & TFT)
		return (row[x / 8] >> (7 - x % 8) & 1) ^ settings->g16_mono_inverted;
	return (row[x / 8] >> (settings->blh_lsb_first ? x % 8 : 7 - x % 8) & 1) ^
	       settings->blh_inverted;
}

static void draw_row(struct display *d, struct picture *picture)
{
	const struct style *style = &d->state.picture;
	struct inks mono = style_inks(d, style);
	int inks[MAX_PICTURE], hole = INK_NONE;

	if (style->transparency == TRANSPARENT_AS_BACKGROUND)
		hole = style_inks(d, &d->state.screen).back;
	if (style->transparency == TRANSPARENT_CORNER && !picture->line)
		picture->transparent = row_value(d, picture, 0);

	for (int x = 0; x < picture->stamp.width; x++) {
		int value = row_value(d, picture, x);

		if (picture->depth == 1) {
			inks[x] = value ? mono.fore : mono.back;
		} else if (value == picture->transparent && d->settings.g16_transparency) {
			inks[x] = hole;
		} else if (picture->depth == 16) {
			inks[x] = value;
		} else if (value < picture->colours) {
			inks[x] = get16(picture->header + G16_PALETTE + 2 * value);
		} else {
			complain(d, picture, "an index lies beyond the palette");
			inks[x] = 0;
		}
	}
	if (picture->drawn)
		stamp_row(&d->canvas, &picture->stamp, picture->line, inks);
}

static void start_rows(struct display *d, struct picture *picture, int width, int height)
{
	picture->stamp = style_stamp(&d->state.picture, picture->stamp.x, picture->stamp.y,
				     width, height);
	if (!d->settings.picture_zoom) {
		picture->stamp.zoom_x = 1;
		picture->stamp.zoom_y = 1;
	}
	picture->row_size = (width * picture->depth + 7) / 8;
	picture->line = 0;
	if (picture->drawn)
		check_on_screen(d, "a picture", stamp_bounds(&picture->stamp));
}

/* Of a file with several pictures one is drawn, and the rest is read and checked. */
static bool start_g16_picture(struct display *d, struct picture *picture)
{
	const u8 *header = picture->header;
	const u8 *entry = header + G16_PALETTE + 2 * picture->colours +
			  G16_ENTRY_SIZE * picture->index;
	unsigned int width = get16(entry), height = get16(entry + 2);
	size_t offset = get16(entry + 4) | entry[6] << 16;
	int wanted = d->settings.g16_picture < 0 ? 0 : d->settings.g16_picture - header[G16_FIRST];

	if (!width || !height || width > get16(header + G16_WIDTH) ||
	    height > get16(header + G16_HEIGHT)) {
		command_violation(d, "G16: a picture of %ux%u in a file of %ux%u", width, height,
				  get16(header + G16_WIDTH), get16(header + G16_HEIGHT));
		return false;
	}
	if (offset != picture->position) {
		command_violation(d, "G16: data at offset %zu is said to be at %zu",
				  picture->position, offset);
		return false;
	}
	picture->rle = entry[7] & G16_RLE;
	picture->drawn = picture->index == wanted &&
			 picture->depth != d->settings.g16_broken_depth &&
			 (!picture->rle || d->settings.g16_rle);
	start_rows(d, picture, width, height);
	return true;
}

static const char *g16_header_flaw(const u8 *header)
{
	int depth = header[G16_DEPTH];

	if (memcmp(header + G16_MAGIC, "G16", 3))
		return "no signature";
	if (depth != 1 && depth != 4 && depth != 8 && depth != 16)
		return "a depth other than 1, 4, 8 or 16";
	if (header[G16_HAS_TRANSPARENT] > 1 || header[G16_RESERVED] || header[G16_SAME_SIZE] > 3)
		return "undefined flags";
	if (depth == 4 && (!header[G16_COLOURS] || header[G16_COLOURS] > 16))
		return "more than 16 colours at 4 bits a pixel";
	if (header[G16_LAST] < header[G16_FIRST])
		return "the last picture comes before the first";
	if (get16(header + G16_WIDTH) > MAX_PICTURE || get16(header + G16_HEIGHT) > MAX_PICTURE)
		return "far larger than the screen";
	return NULL;
}

static bool read_g16_header(struct display *d, struct picture *picture)
{
	const u8 *header = picture->header;
	const char *flaw = g16_header_flaw(header);

	if (flaw) {
		command_violation(d, "G16 header: %s", flaw);
		return false;
	}
	picture->depth = header[G16_DEPTH];
	if (picture->depth == 4 || picture->depth == 8)
		picture->colours = header[G16_COLOURS] ? header[G16_COLOURS] : 256;
	if (header[G16_HAS_TRANSPARENT] && d->state.picture.transparency >= TRANSPARENT_FILE)
		picture->transparent = picture->colours ? header[G16_TRANSPARENT] :
							  get16(header + G16_TRANSPARENT);
	picture->count = header[G16_LAST] - header[G16_FIRST] + 1;
	picture->header_size += 2 * picture->colours + G16_ENTRY_SIZE * picture->count;
	return true;
}

static bool read_blh_header(struct display *d, struct picture *picture)
{
	if (!picture->header[0] || !picture->header[1]) {
		command_violation(d, "BLH: a picture without pixels");
		return false;
	}
	picture->depth = 1;
	picture->count = 1;
	picture->drawn = true;
	start_rows(d, picture, picture->header[0], picture->header[1]);
	return true;
}

static void add_to_row(struct picture *picture, u8 byte)
{
	if (picture->filled < picture->row_size)
		picture->row[picture->filled++] = byte;
}

static void expand(struct display *d, struct picture *picture, u8 byte)
{
	int unit_size = picture->depth == 16 ? 2 : 1;

	if (!picture->run_left) {
		int units = (byte & ~G16_RLE) + 1;

		if (picture->filled + units * unit_size > picture->row_size)
			complain(d, picture, "a run passes the end of the row");
		picture->repeats = byte & G16_RLE ? units : 0;
		picture->run_left = (picture->repeats ? 1 : units) * unit_size;
	} else if (!picture->repeats) {
		picture->run_left--;
		add_to_row(picture, byte);
	} else {
		picture->unit[unit_size - picture->run_left--] = byte;
		for (int i = 0; !picture->run_left && i < picture->repeats * unit_size; i++)
			add_to_row(picture, picture->unit[i & (unit_size - 1)]);
	}
}

bool picture_begin(struct display *d, struct picture *picture, int x, int y)
{
	if (d->model->bit & KIT) {
		command_violation(d, "ESC U L: nothing describes the BH7 format");
		return false;
	}
	memset(picture, 0, sizeof(*picture));
	picture->stamp.x = x;
	picture->stamp.y = y;
	picture->transparent = -1;
	picture->position = d->model->bit & TFT ? G16_MAGIC : 0;
	picture->header_size = d->model->bit & TFT ? G16_PALETTE : 2;
	return true;
}

bool picture_feed(struct display *d, struct picture *picture, u8 byte)
{
	if (picture->position++ < picture->header_size) {
		picture->header[picture->position - 1] = byte;
		if (picture->position < picture->header_size)
			return true;
		if (d->model->bit & MONO)
			return read_blh_header(d, picture);
		return picture->count ? start_g16_picture(d, picture) : read_g16_header(d, picture);
	}

	if (picture->rle)
		expand(d, picture, byte);
	else
		add_to_row(picture, byte);
	if (picture->filled < picture->row_size || picture->run_left)
		return true;

	draw_row(d, picture);
	picture->filled = 0;
	if (++picture->line < picture->stamp.height)
		return true;
	return ++picture->index < picture->count && start_g16_picture(d, picture);
}

void draw_stored_picture(struct display *d, int x, int y, u8 number)
{
	size_t length;
	const u8 *bytes = image_picture(d, number, &length);
	struct picture picture;
	bool more = bytes && picture_begin(d, &picture, x, y);

	for (size_t i = 0; more && i < length; i++)
		more = picture_feed(d, &picture, bytes[i]);
}

void op_stored_picture(struct display *d, const struct call *call)
{
	draw_stored_picture(d, call->arg[0], call->arg[1], call->arg[2]);
}
