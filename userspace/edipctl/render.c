// SPDX-License-Identifier: GPL-2.0-only
/* Reduces a picture to the colours of the glass. */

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

/* Gives each pixel the colour that monochrome glass or the KIT would show for it. */
void image_preview(struct image *image, enum edip_glass glass, bool dither)
{
	size_t count = (size_t)image->width * image->height;
	u16 *frame = xcalloc(count, sizeof(*frame));

	image_reduce(image, glass, true, dither, frame);
	for (size_t i = 0; i < count; i++)
		image->pixels[i] = shown_colour(glass, true, frame[i]);
	free(frame);
}
