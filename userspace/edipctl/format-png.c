// SPDX-License-Identifier: GPL-2.0-only
/* PNG, by libpng. */

#include <png.h>
#include <stdlib.h>

#include "image.h"

/* libpng's PNG_IMAGE_FLAG_16BIT_sRGB, in kernel style. Without it, deep files come out pale. */
#define PNG_16_BITS_ARE_SRGB	0x04

const char *read_png(struct image *image, const struct buffer *file)
{
	/* It holds the message. */
	static png_image png;
	const char *why;

	png = (png_image){ .version = PNG_IMAGE_VERSION };
	if (!png_image_begin_read_from_memory(&png, file->data, file->len))
		return png.message;

	png.format = PNG_FORMAT_RGBA;
	png.flags |= PNG_16_BITS_ARE_SRGB;
	why = image_create(image, png.width, png.height);
	if (!why && !png_image_finish_read(&png, NULL, image->pixels, 0, NULL))
		why = png.message;
	png_image_free(&png);

	return why;
}

/* An opaque picture gets no alpha channel. */
void write_png(struct buffer *file, const struct image *image)
{
	png_image png = {
		.version = PNG_IMAGE_VERSION,
		.width = image->width,
		.height = image->height,
		.format = PNG_FORMAT_RGB,
	};
	size_t count = (size_t)image->width * image->height;
	struct buffer rows = {};
	png_alloc_size_t size;
	u8 *data;

	for (size_t i = 0; i < count; i++) {
		if (image->pixels[i].a != 255)
			png.format = PNG_FORMAT_RGBA;
	}
	for (size_t i = 0; i < count; i++)
		buffer_add(&rows, &image->pixels[i], PNG_IMAGE_PIXEL_SIZE(png.format));

	size = PNG_IMAGE_PNG_SIZE_MAX(png);
	data = xcalloc(size, 1);
	if (!png_image_write_to_memory(&png, data, &size, 0, rows.data, 0, NULL))
		die(STATUS_FAILED, "cannot make a PNG file: %s", png.message);
	buffer_add(file, data, size);
	free(data);
	buffer_free(&rows);
}
