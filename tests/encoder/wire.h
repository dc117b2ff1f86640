/* SPDX-License-Identifier: GPL-2.0-only */
/* A replay in time: chunks wait in a queue, as the driver's painter lets them. */
#ifndef WIRE_H
#define WIRE_H

#include "replay.h"

/* The clock counts bytes at WIRE_RATE. Encoding takes no time. */
struct wire {
	struct replay replay;
	size_t now;
	size_t queued;
	u8 queue[2 * EDIP_ENCODE_CHUNK];
};

static inline int wire_ms(size_t bytes)
{
	return (bytes * 1000 + WIRE_RATE - 1) / WIRE_RATE;
}

static inline size_t wire_bytes(int ms)
{
	return (size_t)ms * WIRE_RATE / 1000;
}

/* Starts with @frame at rest on the glass. The encoder is told of @bytes_per_second. */
void wire_open(struct wire *wire, const struct edip_model *model, const u16 *frame,
	       unsigned int bytes_per_second);

/* Exits unless the glass comes to rest on the exact frame. */
void wire_close(struct wire *wire);

/* Makes @frame the newest, or with NULL what has been drawn in @wire->replay.frame. */
void wire_commit(struct wire *wire, const u16 *frame);

/* Lets the time of @bytes pass. Returns false if the wire was idle throughout. */
bool wire_run(struct wire *wire, size_t bytes);

#endif
