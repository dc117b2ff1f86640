// SPDX-License-Identifier: GPL-2.0-only
/* Pictures in memory, and telling their file formats apart. */

#include <stdlib.h>
#include <string.h>

#include "image.h"
#include "protocol/picture.h"

static const struct {
	const char *magic;
	const char *name;
	const char *(*read)(struct image *image, const struct buffer *file);
} foreign_formats[] = {
	{ "\x89PNG", "PNG", read_png },
	{ "\xff\xd8\xff", "JPEG", read_jpeg },
	{ "BM", "BMP", read_bmp },
};

struct pixel pixel_from_rgb565(u16 colour)
{
	u8 r = colour >> 11, g = colour >> 5 & 0x3f, b = colour & 0x1f;

	return (struct pixel){ r << 3 | r >> 2, g << 2 | g >> 4, b << 3 | b >> 2, 255 };
}

u32 pixel_xrgb(struct pixel pixel)
{
	return pixel.r << 16 | pixel.g << 8 | pixel.b;
}

/* The new picture is transparent. Every reader comes here before it decodes a pixel. */
const char *image_create(struct image *image, u32 width, u32 height)
{
	static char why[128];

	if (!width || !height)
		return "it has no pixels";
	if (width > IMAGE_SIDE_LIMIT || height > IMAGE_SIDE_LIMIT ||
	    width * height > IMAGE_PIXEL_LIMIT) {
		sprintf(why, "%ux%u is too large; the limits are %d a side and %d megapixels",
			width, height, IMAGE_SIDE_LIMIT, IMAGE_PIXEL_LIMIT / MIB);
		return why;
	}
	*image = (struct image){ width, height, xcalloc(width * height, sizeof(struct pixel)) };

	return NULL;
}

void image_free(struct image *image)
{
	free(image->pixels);
	*image = (struct image){};
}

static bool starts_with(const struct buffer *file, const char *magic)
{
	return file->len >= strlen(magic) && !memcmp(file->data, magic, strlen(magic));
}

static int find_foreign_format(const struct buffer *file)
{
	for (size_t i = 0; i < ARRAY_SIZE(foreign_formats); i++) {
		if (starts_with(file, foreign_formats[i].magic))
			return i;
	}

	return -1;
}

/* Whether the file is a picture in a format that no display takes. */
bool image_is_foreign(const struct buffer *file)
{
	return find_foreign_format(file) >= 0;
}

/* BLH has no magic number, so a bare one is known by its name. */
static const char *load_blh(struct image *image, const struct buffer *file)
{
	const char *why = read_blh(image, file->data, file->len);

	if (why && starts_with(file, "\033UL") && file->len > EDIP_BLH_LEAD_IN)
		return read_blh(image, file->data + EDIP_BLH_LEAD_IN, file->len - EDIP_BLH_LEAD_IN);

	return why;
}

/* Heeds --picture and --invert. Returns whether the file was BLH. */
bool image_load(struct image *image, const char *path, const struct options *options)
{
	struct buffer file = file_read(path, IMAGE_FILE_LIMIT);
	int foreign = find_foreign_format(&file);
	bool is_g16 = g16_is_format(&file);
	const char *format = "BLH", *why;
	bool is_blh = !is_g16 && file_has_extension(path, "blh");

	if (!file.len)
		die(STATUS_BAD_INPUT, "%s: the file is empty", path);
	if (options->picture > 0 && !is_g16)
		die(STATUS_BAD_INPUT, "%s: only a G16 file has several pictures", path);

	if (is_g16) {
		format = "G16";
		why = read_g16(image, &file, options->picture);
		if (!why && options->picture < 0 && g16_count(&file) > 1)
			note("%s: its %u pictures are laid side by side; --picture takes one", path,
			     g16_count(&file));
	} else if (is_blh) {
		why = load_blh(image, &file);
	} else if (foreign >= 0) {
		format = foreign_formats[foreign].name;
		why = foreign_formats[foreign].read(image, &file);
	} else {
		die(STATUS_BAD_INPUT, "%s: not a PNG, JPEG, BMP, G16 or .blh file", path);
	}
	if (why)
		die(STATUS_BAD_INPUT, "%s: cannot read this %s file: %s", path, format, why);
	buffer_free(&file);

	if (options->invert)
		image_invert(image);

	return is_blh;
}

void image_invert(struct image *image)
{
	for (struct pixel *p = image->pixels; p < image_at(image, 0, image->height); p++)
		*p = (struct pixel){ ~p->r, ~p->g, ~p->b, p->a };
}

void image_turn(struct image *image, unsigned int degrees_clockwise)
{
	for (unsigned int turns = degrees_clockwise / 90 % 4; turns; turns--) {
		struct image turned;

		image_create(&turned, image->height, image->width);
		for (unsigned int y = 0; y < image->height; y++) {
			for (unsigned int x = 0; x < image->width; x++)
				*image_at(&turned, turned.width - 1 - y, x) =
					*image_at(image, x, y);
		}
		image_free(image);
		*image = turned;
	}
}
