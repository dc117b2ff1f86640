// SPDX-License-Identifier: GPL-2.0-only
/* Reads Windows BMP: 1, 4, 8, 16, 24 and 32 bits a pixel, RLE and bit fields. */

#include "image.h"

#define FILE_HEADER_LEN	14
#define CORE_HEADER_LEN	12
#define INFO_HEADER_LEN	40
/* From this length on, the header has a mask for alpha. */
#define ALPHA_HEADER_LEN 56
#define MASKS_AT	(FILE_HEADER_LEN + INFO_HEADER_LEN)

#define TRUNCATED	"it ends too early"
#define BAD_INDEX	"a pixel lies outside the palette"

enum bmp_compression {
	BMP_PLAIN,
	BMP_RLE8,
	BMP_RLE4,
	BMP_BIT_FIELDS,
};

/* What follows a count of 0; anything higher counts literal pixels. */
enum bmp_escape {
	BMP_END_OF_ROW,
	BMP_END,
	BMP_SKIP,
};

struct bmp {
	const u8 *data;
	const u8 *end;
	u32 width;
	u32 height;
	bool top_down;
	unsigned int bpp;
	u32 compression;
	u32 masks[4];
	unsigned int colours;
	struct pixel palette[256];
};

static const char *read_palette(struct bmp *bmp, const u8 *entry, unsigned int entry_len)
{
	if (!bmp->colours || bmp->colours > 1U << bmp->bpp)
		bmp->colours = 1 << bmp->bpp;
	/* Some writers store fewer entries than they declare. */
	bmp->colours = min_t(size_t, bmp->colours, (bmp->data - entry) / entry_len);
	for (unsigned int i = 0; i < bmp->colours; i++, entry += entry_len)
		bmp->palette[i] = (struct pixel){ entry[2], entry[1], entry[0], 255 };

	return bmp->colours ? NULL : "it has no palette";
}

static const char *read_masks(struct bmp *bmp, const u8 *file, u32 header_len)
{
	unsigned int bits = bmp->bpp == 16 ? 5 : 8;

	for (int i = 0; i < 3; i++)
		bmp->masks[i] = ((1 << bits) - 1) << (2 - i) * bits;
	if (bmp->compression != BMP_BIT_FIELDS)
		return NULL;

	if (bmp->data - file < MASKS_AT + 3 * 4)
		return "its bit fields are missing";
	for (int i = 0; i < (header_len >= ALPHA_HEADER_LEN ? 4 : 3); i++)
		bmp->masks[i] = get_le(file + MASKS_AT + 4 * i, 4);

	return NULL;
}

static bool is_supported(const struct bmp *bmp)
{
	switch (bmp->bpp) {
	case 4:
		return bmp->compression == BMP_PLAIN || bmp->compression == BMP_RLE4;
	case 8:
		return bmp->compression == BMP_PLAIN || bmp->compression == BMP_RLE8;
	case 16:
	case 32:
		return bmp->compression == BMP_PLAIN || bmp->compression == BMP_BIT_FIELDS;
	default:
		return bmp->compression == BMP_PLAIN && (bmp->bpp == 1 || bmp->bpp == 24);
	}
}

static const char *read_header(struct bmp *bmp, const struct buffer *file)
{
	const u8 *header = file->data + FILE_HEADER_LEN;
	u32 header_len, data_at;

	if (file->len < FILE_HEADER_LEN + CORE_HEADER_LEN)
		return TRUNCATED;
	data_at = get_le(file->data + 10, 4);
	header_len = get_le(header, 4);
	if ((header_len != CORE_HEADER_LEN && header_len < INFO_HEADER_LEN) ||
	    data_at < (u64)FILE_HEADER_LEN + header_len)
		return "its header is damaged";
	if (data_at > file->len)
		return TRUNCATED;
	bmp->data = file->data + data_at;
	bmp->end = file->data + file->len;

	if (header_len == CORE_HEADER_LEN) {
		bmp->width = get_le(header + 4, 2);
		bmp->height = get_le(header + 6, 2);
		bmp->bpp = get_le(header + 10, 2);
	} else {
		bmp->width = get_le(header + 4, 4);
		bmp->height = get_le(header + 8, 4);
		bmp->bpp = get_le(header + 14, 2);
		bmp->compression = get_le(header + 16, 4);
		bmp->colours = get_le(header + 32, 4);
		bmp->top_down = (s32)bmp->height < 0;
		if (bmp->top_down)
			bmp->height = -bmp->height;
	}

	if (!is_supported(bmp))
		return "its depth or compression is not supported";
	if (bmp->bpp > 8)
		return read_masks(bmp, file->data, header_len);

	return read_palette(bmp, header + header_len, header_len == CORE_HEADER_LEN ? 3 : 4);
}

static struct pixel *row_of(const struct bmp *bmp, const struct image *image, unsigned int y)
{
	return image_at(image, 0, bmp->top_down ? y : bmp->height - 1 - y);
}

static u8 field(u32 value, u32 mask, u8 if_absent)
{
	return mask ? ((value & mask) * 255ULL + mask / 2) / mask : if_absent;
}

/* Some writers declare alpha and leave it all zero. */
static void drop_unused_alpha(const struct image *image)
{
	struct pixel *end = image_at(image, 0, image->height);

	for (const struct pixel *p = image->pixels; p < end; p++) {
		if (p->a)
			return;
	}
	for (struct pixel *p = image->pixels; p < end; p++)
		p->a = 255;
}

static const char *read_rows(const struct bmp *bmp, const struct image *image)
{
	size_t stride = DIV_ROUND_UP(bmp->width * bmp->bpp, 32) * 4;
	const u32 *masks = bmp->masks;

	if (stride * bmp->height > (size_t)(bmp->end - bmp->data))
		return TRUNCATED;

	for (unsigned int y = 0; y < bmp->height; y++) {
		const u8 *in = bmp->data + y * stride;
		struct pixel *out = row_of(bmp, image, y);

		for (unsigned int x = 0; x < bmp->width; x++) {
			u32 value = bmp->bpp > 8 ? get_le(in + x * bmp->bpp / 8, bmp->bpp / 8) :
						   packed_value(in, x, bmp->bpp);

			if (bmp->bpp > 8)
				out[x] = (struct pixel){
					field(value, masks[0], 0), field(value, masks[1], 0),
					field(value, masks[2], 0), field(value, masks[3], 255),
				};
			else if (value < bmp->colours)
				out[x] = bmp->palette[value];
			else
				return BAD_INDEX;
		}
	}
	drop_unused_alpha(image);

	return NULL;
}

/* Pixels that the runs skip stay transparent. */
static const char *read_runs(const struct bmp *bmp, const struct image *image)
{
	const u8 *in = bmp->data;
	u64 x = 0, y = 0;

	while (bmp->end - in >= 2) {
		unsigned int count = in[0], code = in[1];
		bool literal = !count && code > BMP_SKIP;
		const u8 *values = literal ? in + 2 : in + 1;
		int more = literal ? DIV_ROUND_UP(code * bmp->bpp, 16) * 2 :
			   !count && code == BMP_SKIP ? 2 : 0;

		if (bmp->end - in < 2 + more)
			break;
		if (!count && code == BMP_END)
			return NULL;

		if (literal) {
			count = code;
		} else if (!count) {
			x = code == BMP_SKIP ? x + in[2] : 0;
			y += code == BMP_SKIP ? in[3] : 1;
		}
		if (count && y >= bmp->height)
			return "it has more rows than it declares";
		/* Some writers also encode the padding of a row. */
		for (unsigned int i = 0; i < count && x < bmp->width; i++) {
			unsigned int value = packed_value(values, literal ? i : i % (8 / bmp->bpp),
							  bmp->bpp);

			if (value >= bmp->colours)
				return BAD_INDEX;
			row_of(bmp, image, y)[x++] = bmp->palette[value];
		}
		in += 2 + more;
	}

	return TRUNCATED;
}

const char *read_bmp(struct image *image, const struct buffer *file)
{
	struct bmp bmp = {};
	const char *why = read_header(&bmp, file) ?: image_create(image, bmp.width, bmp.height);

	if (why)
		return why;
	if (bmp.compression == BMP_RLE4 || bmp.compression == BMP_RLE8)
		return read_runs(&bmp, image);

	return read_rows(&bmp, image);
}
