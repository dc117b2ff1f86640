// SPDX-License-Identifier: GPL-2.0-only
/* The G16 reader against a plain decoder that sees the whole file at once. */
#include "compat.h"
#include "fuzz.h"
#include "protocol/picture.h"

#define HEADER_END	22

/* The functions below return where something ends, from the ESC byte, or else this. */
#define UNSOUND		0

static u64 rle_rows_end(const u8 *file, size_t len, u64 at, u32 rows, u32 units, u32 unit_size)
{
	while (rows--) {
		for (u32 left = units, run; left; left -= run) {
			if (at >= len)
				return len + 1;
			run = file[at] % 128 + 1;
			if (run > left)
				return UNSOUND;
			at += 1 + (file[at] >= 128 ? 1 : run) * unit_size;
		}
	}

	return at;
}

static u64 frame_end(const u8 *file, size_t len, const u8 *entry, u64 at)
{
	u32 width = get_unaligned_le16(entry), height = get_unaligned_le16(entry + 2);
	u32 max_width = get_unaligned_le16(file + 18), max_height = get_unaligned_le16(file + 20);
	u32 row_bytes = (width * file[10] + 7) / 8, unit_size = file[10] == 16 ? 2 : 1;

	if (!width || width > max_width || (file[15] & 1 && width != max_width) ||
	    !height || height > max_height || (file[15] & 2 && height != max_height) ||
	    get_unaligned_le24(entry + 4) != at)
		return UNSOUND;

	if (entry[7] & 0x80)
		return rle_rows_end(file, len, at, height, row_bytes / unit_size, unit_size);

	return at + (u64)row_bytes * height;
}

static u64 file_end(const u8 *file, size_t len)
{
	size_t directory = HEADER_END, frames;
	u64 at;

	if (len < HEADER_END)
		return HEADER_END;
	if (memcmp(file + 7, "G16", 3) || file[17] < file[16])
		return UNSOUND;

	if (file[10] == 8 || (file[10] == 4 && file[13] >= 1 && file[13] <= 16))
		directory += 2 * (file[13] ?: 256);
	else if (file[10] != 1 && file[10] != 16)
		return UNSOUND;

	frames = file[17] - file[16] + 1;
	at = directory + 8 * frames;
	for (size_t i = 0; i < frames && at && at <= len; i++)
		at = frame_end(file, len, file + directory + 8 * i, at);

	return at;
}

/* The options take the place of the lead-in, which the reader never sees. */
int fuzz_one(const u8 *data, size_t len)
{
	enum edip_scan_result result = EDIP_SCAN_MORE;
	size_t at = EDIP_G16_LEAD_IN, used;
	static struct edip_picture picture;
	u32 seed, limit;
	u64 end;

	if (len < at)
		return 0;

	seed = data[1];
	end = file_end(data, len);

	/* A limit that the file just meets, just misses, or never comes near. */
	limit = end && end <= len && data[0] & 1 ? end - !!(data[0] & 2) : 1 << 24;

	edip_picture_start(&picture, EDIP_PICTURE_G16, limit);
	for (; at < len && result == EDIP_SCAN_MORE; at += used)
		result = edip_picture_read(&picture, data + at, fuzz_piece(&seed, len - at), &used);

	if (end == UNSOUND)
		assert(result == EDIP_SCAN_INVALID || result == EDIP_SCAN_TOO_LONG);
	else if (end > len)
		assert(result != EDIP_SCAN_DONE);
	else if (end > limit)
		assert(result == EDIP_SCAN_TOO_LONG);
	else
		assert(result == EDIP_SCAN_DONE && at == end);

	return 0;
}
