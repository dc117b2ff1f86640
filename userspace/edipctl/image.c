// SPDX-License-Identifier: GPL-2.0-only
/* Pictures in memory. */

#include <stdlib.h>
#include <string.h>

#include "image.h"

struct pixel pixel_from_rgb565(u16 colour)
{
	u8 r = colour >> 11, g = colour >> 5 & 0x3f, b = colour & 0x1f;

	return (struct pixel){ r << 3 | r >> 2, g << 2 | g >> 4, b << 3 | b >> 2, 255 };
}

u32 pixel_xrgb(struct pixel pixel)
{
	return pixel.r << 16 | pixel.g << 8 | pixel.b;
}

const char *image_check_size(u32 width, u32 height, u32 longest, u32 megapixels)
{
	static char why[128];

	if (!width || !height)
		return "it has no pixels";
	if (width <= longest && height <= longest && width * height <= megapixels * 1000000)
		return NULL;

	sprintf(why, "%ux%u is too large; the limits are %u a side and %u megapixels", width,
		height, longest, megapixels);

	return why;
}

/* The new picture is transparent. */
const char *image_create(struct image *image, u32 width, u32 height)
{
	const char *why = image_check_size(width, height, IMAGE_SIDE_LIMIT, IMAGE_MEGAPIXEL_LIMIT);

	if (!why)
		*image = (struct image){ width, height,
					 xcalloc(width * height, sizeof(struct pixel)) };

	return why;
}

void image_free(struct image *image)
{
	free(image->pixels);
	*image = (struct image){};
}

/* Centres the picture on a transparent one that is no smaller. */
void image_centre(struct image *image, unsigned int width, unsigned int height)
{
	unsigned int left = (width - image->width) / 2, top = (height - image->height) / 2;
	struct image whole;

	image_create(&whole, width, height);
	for (unsigned int y = 0; y < image->height; y++)
		memcpy(image_at(&whole, left, top + y), image_at(image, 0, y),
		       image->width * sizeof(struct pixel));
	image_free(image);
	*image = whole;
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
