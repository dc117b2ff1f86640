// SPDX-License-Identifier: GPL-2.0-only
/* ESC U H: the graphics layer as G16, BLH or BMP. */
#include <byteswap.h>

#include "commands.h"
#include "picture.h"

#define LONGEST_RUN	128
#define BMP_HEADERS	(14 + 40 + 256 * 4)

static void send_file(struct display *d, struct buffer *file, struct rect r)
{
	d->canvas.painted += rect_width(r) * rect_height(r);
	send_bytes(d, buffer_data(file), file->length);
	buffer_free(file);
}

/* Returns false if nothing of the area is on the screen. */
static bool start_file(struct display *d, const struct call *call, struct buffer *file,
		       struct rect *r)
{
	int coordinate_size = d->model->bit & TFT ? 2 : 1;

	*r = canvas_clip(&d->canvas, rect_from(call->arg));
	if (r->x1 > r->x2 || r->y1 > r->y2)
		return false;
	buffer_add(file, "\033UL", 3);
	buffer_add_le(file, r->x1, coordinate_size);
	buffer_add_le(file, r->y1, coordinate_size);
	return true;
}

static void add_pixels(const struct display *d, struct buffer *file, int x, int y, int count)
{
	while (count--) {
		u16 pixel = *canvas_at(&d->canvas, x++, y);

		if (d->settings.hardcopy_8_bits)
			pixel = (pixel >> 8 & 0xe0) | (pixel >> 6 & 0x1c) | (pixel >> 3 & 3);
		else if (d->settings.g16_big_endian)
			pixel = bswap_16(pixel);
		buffer_add_le(file, pixel, d->settings.hardcopy_8_bits ? 1 : 2);
	}
}

static void add_rle_row(const struct display *d, struct buffer *file, int x, int last, int y)
{
	const struct canvas *canvas = &d->canvas;

	while (x <= last) {
		int most = MIN(last - x + 1, LONGEST_RUN), count = 1;
		bool repeat = most > 1 && *canvas_at(canvas, x, y) == *canvas_at(canvas, x + 1, y);

		while (count < most && repeat == (*canvas_at(canvas, x + count - 1, y) ==
						  *canvas_at(canvas, x + count, y)))
			count++;
		buffer_add_le(file, (repeat ? G16_RLE : 0) | (count - 1), 1);
		add_pixels(d, file, x, y, repeat ? 1 : count);
		x += count;
	}
}

void op_hardcopy_rle(struct display *d, const struct call *call)
{
	d->state.rle_hardcopy = true;
}

void op_hardcopy_g16(struct display *d, const struct call *call)
{
	int colours = d->settings.hardcopy_8_bits ? 256 : 0;
	const u8 header[] = { 'G', '1', '6', colours ? 8 : 16, 0, 0, 0, 0, 3, 0, 0 };
	bool rle = d->state.rle_hardcopy;
	struct buffer file = { 0 };
	struct rect r;

	d->state.rle_hardcopy = false;
	if (!start_file(d, call, &file, &r))
		return;

	buffer_add(&file, header, sizeof(header));
	buffer_add_le(&file, rect_width(r) | rect_height(r) << 16, 4);
	/* Three bits of red, three of green and two of blue. */
	for (int i = 0; i < colours; i++)
		buffer_add_le(&file, rgb565((i >> 5) * 36, (i >> 2 & 7) * 36, (i & 3) * 85), 2);
	buffer_add_le(&file, rect_width(r) | rect_height(r) << 16, 4);
	buffer_add_le(&file, G16_PALETTE + 2 * colours + G16_ENTRY_SIZE, 3);
	buffer_add_le(&file, rle ? G16_RLE : 0, 1);
	for (int y = r.y1; y <= r.y2; y++) {
		if (rle)
			add_rle_row(d, &file, r.x1, r.x2, y);
		else
			add_pixels(d, &file, r.x1, y, rect_width(r));
	}
	send_file(d, &file, r);
}

void op_hardcopy_blh(struct display *d, const struct call *call)
{
	struct buffer file = { 0 };
	struct rect r;

	if (!start_file(d, call, &file, &r))
		return;

	buffer_add_le(&file, rect_width(r) | rect_height(r) << 8, 2);
	for (int y = r.y1; y <= r.y2; y++) {
		for (int x = r.x1; x <= r.x2; x += 8) {
			u8 byte = 0;

			for (int bit = 0; bit < 8 && x + bit <= r.x2; bit++)
				if (*canvas_at(&d->canvas, x + bit, y) != d->settings.blh_inverted)
					byte |= BIT(bit);
			if (!d->settings.blh_lsb_first)
				byte = reverse_bits(byte);
			buffer_add(&file, &byte, 1);
		}
	}
	send_file(d, &file, r);
}

void op_hardcopy_bmp(struct display *d, const struct call *call)
{
	u32 width = d->canvas.width, height = d->canvas.height;
	const u32 header[] = {
		BMP_HEADERS + width * height, 0, BMP_HEADERS,
		40, width, height, 1 | 8 << 16, 0, width * height, 0, 0, 256, 0,
	};
	struct buffer file = { 0 };

	buffer_add(&file, "BM", 2);
	for (size_t i = 0; i < ARRAY_SIZE(header); i++)
		buffer_add_le(&file, header[i], 4);
	for (int i = 0; i < 256; i++)
		buffer_add_le(&file, glass_rgb(d, i), 4);
	for (u32 y = height; y--;)
		for (u32 x = 0; x < width; x++)
			buffer_add_le(&file, *canvas_at(&d->canvas, x, y), 1);
	send_file(d, &file, canvas_bounds(&d->canvas));
}
