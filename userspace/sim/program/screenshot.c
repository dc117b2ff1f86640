// SPDX-License-Identifier: GPL-2.0-only
#include <png.h>

#include "program.h"

static void add_rgb(struct display *d, struct buffer *out)
{
	size_t count = d->model->width * d->model->height;
	const u16 *pixels = glass_pixels(d);
	u8 *rgb = buffer_extend(out, 3 * count);

	for (size_t i = 0; i < count; i++) {
		u32 colour = glass_rgb(d, pixels[i]);

		*rgb++ = colour >> 16;
		*rgb++ = colour >> 8;
		*rgb++ = colour;
	}
}

bool screenshot(struct display *d, bool png, struct buffer *out)
{
	png_image image = {
		.version = PNG_IMAGE_VERSION, .format = PNG_FORMAT_RGB,
		.width = d->model->width, .height = d->model->height,
	};
	png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
	struct buffer rgb = { 0 };
	bool written;
	u8 *file;

	if (!png) {
		buffer_printf(out, "P6\n%u %u\n255\n", image.width, image.height);
		add_rgb(d, out);
		return true;
	}
	add_rgb(d, &rgb);
	file = allocate(size);
	written = png_image_write_to_memory(&image, file, &size, 0, buffer_data(&rgb), 0, NULL);
	if (written)
		buffer_add(out, file, size);
	free(file);
	buffer_free(&rgb);
	return written || refuse(out, "cannot make a PNG: %s", image.message);
}
