/* SPDX-License-Identifier: GPL-2.0-only */
/* The frame encoder: the fewest command bytes that turn the glass into a frame. */
#ifndef EDIP_ENCODE_H
#define EDIP_ENCODE_H

#include <linux/types.h>

#include "protocol/model.h"

/* Bounds of the longest command that a caller may allow. */
#define EDIP_ENCODE_COMMAND_MIN	56
#define EDIP_ENCODE_COMMAND_MAX	2048

/* The buffer that edip_encode_next() fills. */
#define EDIP_ENCODE_CHUNK	(EDIP_ENCODE_COMMAND_MAX + 64)

/* The entries of the TFTs' colour table that the encoder may redefine. */
#define EDIP_ENCODE_FIRST_COLOUR	17
#define EDIP_ENCODE_LAST_COLOUR		32

struct edip_encoder;

/* x2 and y2 lie just outside. */
struct edip_rect {
	u16 x1, y1, x2, y2;
};

size_t edip_encoder_size(const struct edip_model *model);
void edip_encoder_init(struct edip_encoder *enc, const struct edip_model *model);
u16 *edip_encoder_frame(struct edip_encoder *enc);
void edip_encoder_forget(struct edip_encoder *enc, const struct edip_rect *area);
void edip_encode_begin(struct edip_encoder *enc, size_t max_command, bool plain);
size_t edip_encode_next(struct edip_encoder *enc, u8 *chunk, struct edip_rect *touched);

u16 edip_glass_pixel(enum edip_glass glass, bool positive, u32 xrgb8888);

#endif /* EDIP_ENCODE_H */
