/* SPDX-License-Identifier: GPL-2.0-only */
/* The driver's encoder in front of an emulated display. */
#ifndef REPLAY_H
#define REPLAY_H

#include "edipsim.h"
#include "drm/encode/encode.h"

struct replay {
	const struct edip_model *model;
	size_t pixels;
	struct edip_encoder *enc;
	u16 *frame;
	struct edipsim *sim;
	u8 *chunk;
	struct edip_rect touched;
	/* CPU time spent in the encoder. */
	u64 ns;
	/* Why a function returned false. */
	char error[256];
};

void *must_alloc(size_t size);

void replay_open(struct replay *replay, const struct edip_model *model,
		 const char *const *settings);
void replay_close(struct replay *replay);

/* Starts on what is in @replay->frame. */
void replay_begin(struct replay *replay, size_t max_command, bool plain);

/* Fills @replay->chunk without sending it. */
size_t replay_next(struct replay *replay);

/* Sends all remaining chunks and returns their size. */
size_t replay_drain(struct replay *replay);

/* The display shows the frame, and has had nothing to complain of. */
bool replay_matches(struct replay *replay);

bool replay_fail(struct replay *replay, const char *format, ...);

#endif
