// SPDX-License-Identifier: GPL-2.0-only
#include "frame.h"

static u8 sum(const u8 *bytes, size_t length)
{
	u8 total = 0;

	while (length--)
		total += *bytes++;
	return total;
}

int deframer_missing(const struct deframer *deframer)
{
	return (deframer->filled < 2 ? FRAME_OVERHEAD : frame_size(deframer->bytes)) -
	       deframer->filled;
}

enum frame_status deframe(struct deframer *deframer, u8 byte, u64 now)
{
	if (!deframer->filled) {
		if (!is_start(byte))
			return FRAME_STRAY;
		deframer->first_at = now;
	}
	deframer->last_at = now;
	deframer->bytes[deframer->filled++] = byte;
	if (deframer_missing(deframer))
		return FRAME_PARTIAL;

	deframer->filled = 0;
	if (sum(deframer->bytes, frame_size(deframer->bytes) - 1) != byte)
		return FRAME_BAD;
	return FRAME_GOOD;
}

void frame_add(struct buffer *out, u8 start, const u8 *data, size_t length)
{
	u8 *packet = buffer_extend(out, length + FRAME_OVERHEAD);

	packet[0] = start;
	packet[1] = length;
	memcpy(packet + 2, data, length);
	packet[length + 2] = sum(packet, length + 2);
}
