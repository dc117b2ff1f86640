// SPDX-License-Identifier: GPL-2.0-only
/* JPEG, by libjpeg. */

#include <setjmp.h>
#include <stdio.h>
#include <string.h>

#include <jpeglib.h>
#include <jerror.h>

#include "image.h"

/* Each scan of a progressive file is a pass over the picture; real files have about ten. */
#define SCAN_LIMIT		100

#define EXIF_MARKER		(JPEG_APP0 + 1)
#define EXIF_MAGIC		"Exif\0"
#define EXIF_ENTRY_LEN		12
#define EXIF_ORIENTATION	0x112

static jmp_buf failure;
static char message[JMSG_LENGTH_MAX];

static void fail(j_common_ptr jpeg)
{
	jpeg->err->format_message(jpeg, message);
	longjmp(failure, 1);
}

/* libjpeg only warns of missing or corrupt data, and paints it grey. Odd headers do no harm. */
static void fail_on_damage(j_common_ptr jpeg, int level)
{
	int code = jpeg->err->msg_code;

	if (level < 0 && code != JWRN_JFIF_MAJOR && code != JWRN_ADOBE_XFORM &&
	    code != JWRN_NOT_SEQUENTIAL)
		fail(jpeg);
}

static void limit_scans(j_common_ptr jpeg)
{
	if (((j_decompress_ptr)jpeg)->input_scan_number > SCAN_LIMIT) {
		sprintf(message, "it has more than %d scans", SCAN_LIMIT);
		longjmp(failure, 1);
	}
}

/* A number in the byte order that the TIFF header names; 0 past the end. */
static u32 tiff_number(const u8 *tiff, size_t len, u64 at, unsigned int size)
{
	if (at + size > len)
		return 0;

	return *tiff == 'M' ? get_be(tiff + at, size) : get_le(tiff + at, size);
}

/* Cameras store pictures as the sensor saw them, and note which way was up: 1 to 8. */
static unsigned int exif_orientation(const struct jpeg_marker_struct *marker)
{
	for (; marker; marker = marker->next) {
		const u8 *tiff = marker->data + sizeof(EXIF_MAGIC);
		size_t len = marker->data_length - sizeof(EXIF_MAGIC);
		u64 at;

		if (marker->data_length < sizeof(EXIF_MAGIC) ||
		    memcmp(marker->data, EXIF_MAGIC, sizeof(EXIF_MAGIC)))
			continue;

		at = tiff_number(tiff, len, 4, 4);
		for (u32 entries = tiff_number(tiff, len, at, 2); entries--; at += EXIF_ENTRY_LEN) {
			if (tiff_number(tiff, len, at + 2, 2) == EXIF_ORIENTATION)
				return tiff_number(tiff, len, at + 10, 2);
		}
	}

	return 1;
}

static const char *decode(struct jpeg_decompress_struct *jpeg, struct image *image)
{
	static const struct {
		bool mirror;
		u16 turn;
	} uprights[] = {
		{ false, 0 }, { false, 0 }, { true, 0 }, { false, 180 }, { true, 180 },
		{ true, 270 }, { false, 90 }, { true, 90 }, { false, 270 },
	};
	unsigned int orientation;
	const char *why;
	JSAMPARRAY row;

	jpeg_save_markers(jpeg, EXIF_MARKER, 0xffff);
	jpeg_read_header(jpeg, TRUE);
	if (jpeg->num_components == 4)
		return "it is CMYK; save it as RGB";
	why = image_create(image, jpeg->image_width, jpeg->image_height);
	if (why)
		return why;
	orientation = exif_orientation(jpeg->marker_list);
	if (orientation >= ARRAY_SIZE(uprights))
		orientation = 1;

	jpeg->out_color_space = JCS_RGB;
	jpeg_start_decompress(jpeg);
	row = jpeg->mem->alloc_sarray((j_common_ptr)jpeg, JPOOL_IMAGE, 3 * image->width, 1);
	for (unsigned int y = 0; y < image->height; y++) {
		jpeg_read_scanlines(jpeg, row, 1);
		for (unsigned int x = 0; x < image->width; x++) {
			const u8 *rgb = *row + 3 * x;
			unsigned int to = uprights[orientation].mirror ? image->width - 1 - x : x;

			*image_at(image, to, y) = (struct pixel){ rgb[0], rgb[1], rgb[2], 255 };
		}
	}
	jpeg_finish_decompress(jpeg);
	image_turn(image, uprights[orientation].turn);

	return NULL;
}

const char *read_jpeg(struct image *image, const struct buffer *file)
{
	struct jpeg_progress_mgr progress = { .progress_monitor = limit_scans };
	struct jpeg_decompress_struct jpeg = {};
	struct jpeg_error_mgr errors;
	const char *why;

	jpeg.err = jpeg_std_error(&errors);
	errors.error_exit = fail;
	errors.emit_message = fail_on_damage;
	if (setjmp(failure)) {
		jpeg_destroy_decompress(&jpeg);
		return message;
	}

	jpeg_create_decompress(&jpeg);
	jpeg.progress = &progress;
	jpeg_mem_src(&jpeg, file->data, file->len);
	why = decode(&jpeg, image);
	jpeg_destroy_decompress(&jpeg);

	return why;
}
