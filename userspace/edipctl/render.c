// SPDX-License-Identifier: GPL-2.0-only
/* Fits a picture to a screen, and reduces it to the colours of the glass. */

#include <stdlib.h>
#include <string.h>

#include "drm/encode/encode.h"
#include "image.h"

/* The KIT's datasheet only names its colours. The driver assumes these, the TFTs' values. */
struct pixel kit_colour(unsigned int number)
{
	static const u32 colours[] = {
		0x000000, 0x0000ff, 0xff0000, 0x00ff00, 0xff00ff, 0x00ffff, 0xffff00, 0xffffff,
		0x6f6f6f, 0xff8f00, 0x8f00ff, 0xff008f, 0x00ff8f, 0x8fff00, 0x008fff, 0xafafaf,
	};

	return (struct pixel){ colours[number] >> 16, colours[number] >> 8, colours[number], 255 };
}

static u8 blend(u8 over, u8 under, u8 alpha)
{
	return (over * alpha + under * (255 - alpha) + 127) / 255;
}

void image_flatten(struct image *image, struct pixel background)
{
	for (struct pixel *p = image->pixels; p < image_at(image, 0, image->height); p++)
		*p = (struct pixel){ blend(p->r, background.r, p->a),
				     blend(p->g, background.g, p->a),
				     blend(p->b, background.b, p->a), 255 };
}

/*
 * Cut a side into @from * @to steps. This is how many of them the source pixel
 * @source shares with the scaled pixel @scaled.
 */
static u64 overlap(u64 source, u64 scaled, u64 from, u64 to)
{
	return min((source + 1) * to, (scaled + 1) * from) - max(source * to, scaled * from);
}

/* Pixel @x, @y of the picture scaled to @width by @height: the mean of what it covers. */
static struct pixel sample(const struct image *image, u64 x, u64 y, u64 width, u64 height)
{
	u64 r = 0, g = 0, b = 0, area = (u64)image->width * image->height;

	for (u64 row = y * image->height / height; row * height < (y + 1) * image->height; row++) {
		u64 tall = overlap(row, y, image->height, height);

		for (u64 col = x * image->width / width; col * width < (x + 1) * image->width;
		     col++) {
			const struct pixel *p = image_at(image, col, row);
			u64 weight = tall * overlap(col, x, image->width, width);

			r += weight * p->r;
			g += weight * p->g;
			b += weight * p->b;
		}
	}

	return (struct pixel){ (r + area / 2) / area, (g + area / 2) / area, (b + area / 2) / area,
			       255 };
}

/* Centres an opaque picture on a transparent one of the given size, keeping its shape. */
void image_fit(struct image *image, unsigned int width, unsigned int height, enum fit fit)
{
	bool wider = (u64)image->width * height > (u64)image->height * width;
	int scaled_width = image->width, scaled_height = image->height, left, top;
	struct image screen;

	if (fit == (wider ? FIT_CONTAIN : FIT_COVER)) {
		scaled_width = width;
		scaled_height = max((image->height * width + image->width / 2) / image->width, 1U);
	} else if (fit != FIT_NONE) {
		scaled_width = max((image->width * height + image->height / 2) / image->height, 1U);
		scaled_height = height;
	}
	left = ((int)width - scaled_width) / 2;
	top = ((int)height - scaled_height) / 2;

	image_create(&screen, width, height);
	for (int y = max(top, 0); y < min(top + scaled_height, (int)height); y++) {
		for (int x = max(left, 0); x < min(left + scaled_width, (int)width); x++)
			*image_at(&screen, x, y) = sample(image, x - left, y - top, scaled_width,
							  scaled_height);
	}
	image_free(image);
	*image = screen;
}

/* The colour that the glass shows for a value of edip_glass_pixel(). */
static struct pixel shown_colour(enum edip_glass glass, bool positive, u16 value)
{
	if (glass == EDIP_GLASS_MONO)
		return value != positive ? WHITE : BLACK;

	return kit_colour(value);
}

/* In sixteenths of a level of red, green and blue. */
struct debt {
	int of[3];
};

/* Floyd-Steinberg: @here and @below are this pixel's place in two rows of debts. */
static u16 dither_pixel(struct pixel pixel, enum edip_glass glass, bool positive,
			struct debt *here, struct debt *below)
{
	u8 wanted[3] = { pixel.r, pixel.g, pixel.b }, shown[3];
	u16 value;

	if (glass == EDIP_GLASS_MONO)
		memset(wanted, (77 * pixel.r + 150 * pixel.g + 29 * pixel.b) / 256, sizeof(wanted));
	for (int i = 0; i < 3; i++)
		wanted[i] = min(max(wanted[i] + here->of[i] / 16, 0), 255);

	value = edip_glass_pixel(glass, positive, wanted[0] << 16 | wanted[1] << 8 | wanted[2]);
	pixel = shown_colour(glass, positive, value);
	memcpy(shown, &pixel, sizeof(shown));

	for (int i = 0; i < 3; i++) {
		int error = wanted[i] - shown[i];

		here[1].of[i] += 7 * error;
		below[-1].of[i] += 3 * error;
		below[0].of[i] += 5 * error;
		below[1].of[i] += error;
	}

	return value;
}

/* Fills @frame with the values of edip_glass_pixel(). What is transparent becomes 0. */
void image_reduce(const struct image *image, enum edip_glass glass, bool positive, bool dither,
		  u16 *frame)
{
	size_t stride = image->width + 2;
	struct debt *debts = xcalloc(2 * stride, sizeof(*debts));

	dither &= glass != EDIP_GLASS_RGB565;
	for (unsigned int y = 0; y < image->height; y++) {
		for (unsigned int x = 0; x < image->width; x++) {
			struct pixel pixel = *image_at(image, x, y);

			if (!pixel.a)
				*frame++ = 0;
			else if (dither)
				*frame++ = dither_pixel(pixel, glass, positive, debts + 1 + x,
							debts + stride + 1 + x);
			else
				*frame++ = edip_glass_pixel(glass, positive, pixel_xrgb(pixel));
		}
		memcpy(debts, debts + stride, stride * sizeof(*debts));
		memset(debts + stride, 0, stride * sizeof(*debts));
	}
	free(debts);
}
