/* SPDX-License-Identifier: GPL-2.0-only */
/* The small protocol's packet: DC1 or DC2, a length, data, and the sum of all those. */
#ifndef EDIP_SIM_FRAME_H
#define EDIP_SIM_FRAME_H

#include "../core/util.h"

#define ACK		0x06
#define DC1		0x11
#define DC2		0x12
#define NAK		0x15
#define FRAME_OVERHEAD	3

enum frame_status { FRAME_STRAY, FRAME_PARTIAL, FRAME_GOOD, FRAME_BAD };

/* A finished packet stays in bytes until the next one begins. */
struct deframer {
	u8 bytes[UINT8_MAX + FRAME_OVERHEAD];
	int filled;
	u64 first_at, last_at;
};

static inline bool is_start(u8 byte)
{
	return byte == DC1 || byte == DC2;
}

static inline int frame_size(const u8 *packet)
{
	return packet[1] + FRAME_OVERHEAD;
}

enum frame_status deframe(struct deframer *deframer, u8 byte, u64 now);

/* At least so many more bytes must come before a packet is whole. */
int deframer_missing(const struct deframer *deframer);

void frame_add(struct buffer *out, u8 start, const u8 *data, size_t length);

#endif
