// SPDX-License-Identifier: GPL-2.0-only
/* The frame encoder: plain pictures of what changed, row by row. */
#include <linux/string.h>

#include "encode.h"

struct edip_encoder {
	const struct edip_model *model;
	unsigned int max_command, at, left;
	u16 *glass;
	u8 *known;
	u16 frame[];
};

size_t edip_encoder_size(const struct edip_model *model)
{
	return sizeof(struct edip_encoder) + model->width * model->height * 5;
}

void edip_encoder_init(struct edip_encoder *enc, const struct edip_model *model)
{
	memset(enc, 0, edip_encoder_size(model));
	enc->model = model;
	enc->glass = enc->frame + model->width * model->height;
	enc->known = (u8 *)(enc->glass + model->width * model->height);
}

u16 *edip_encoder_frame(struct edip_encoder *enc)
{
	return enc->frame;
}

void edip_encoder_forget(struct edip_encoder *enc, const struct edip_rect *area)
{
	unsigned int y1 = area ? area->y1 : 0, y2 = area ? area->y2 : enc->model->height;

	memset(enc->known + y1 * enc->model->width, 0, (y2 - y1) * enc->model->width);
}

void edip_encode_begin(struct edip_encoder *enc, size_t max_command, bool plain)
{
	enc->max_command = max_command;
	enc->left = enc->model->width * enc->model->height;
}

static u8 *put16(u8 *p, u16 v)
{
	*p++ = v;
	*p++ = v >> 8;
	return p;
}

static u8 *put(u8 *p, const char *bytes, size_t len)
{
	memcpy(p, bytes, len);
	return p + len;
}

static bool is_right(const struct edip_encoder *enc, unsigned int at)
{
	return enc->known[at] && enc->frame[at] == enc->glass[at];
}

size_t edip_encode_next(struct edip_encoder *enc, u8 *chunk, struct edip_rect *touched)
{
	unsigned int width = enc->model->width, size = width * enc->model->height;
	unsigned int x, y, n, i;
	const u16 *px;
	u8 *p = chunk;

	for (; enc->left && is_right(enc, enc->at); enc->left--)
		enc->at = (enc->at + 1) % size;
	if (!enc->left)
		return 0;

	x = enc->at % width;
	y = enc->at / width;
	px = enc->frame + enc->at;
	for (n = width - x; is_right(enc, enc->at + n - 1); n--)
		;

	if (enc->model->glass == EDIP_GLASS_RGB565) {
		if (n > (enc->max_command - 30) / 2)
			n = (enc->max_command - 30) / 2;
		p = put16(put16(put(p, "\x1bUL", 3), x), y);
		p = put16(put16(put(p, "G16\x10\0\0\0\0\3\0\0", 11), n), 1);
		p = put(put16(put16(p, n), 1), "\x1e\0\0\0", 4);
		for (i = 0; i < n; i++)
			p = put16(p, px[i]);
	} else if (enc->model->glass == EDIP_GLASS_MONO) {
		p = put16(put16(put(p, "\x1bUV\4\x1bUL", 7), x | y << 8), n | 1 << 8);
		memset(p, 0, (n + 7) / 8);
		for (i = 0; i < n; i++)
			p[i / 8] |= px[i] << (7 - i % 8);
		p += (n + 7) / 8;
	} else {
		for (n = 1; x + n < width && px[n] == *px; n++)
			;
		p = put16(put16(put16(put16(put(p, "\x1bRF", 3), x), y), x + n - 1), y);
		*p++ = *px;
	}

	memcpy(enc->glass + enc->at, px, n * 2);
	memset(enc->known + enc->at, 1, n);
	*touched = (struct edip_rect){ x, y, x + n, y + 1 };
	return p - chunk;
}
