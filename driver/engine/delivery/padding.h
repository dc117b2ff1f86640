/* SPDX-License-Identifier: GPL-2.0-only */
/* Bytes that bring the display's parser back between commands. */
#ifndef EDIP_PADDING_H
#define EDIP_PADDING_H

#include "protocol/scan.h"

/* A G16 header with a full palette, and a packet's length beyond. */
#define EDIP_HEADER_MAX		1024

/* Short enough to get through noise, since it cannot be cut again. */
#define EDIP_PADDING_MAX	128

/**
 * struct edip_guess - one place where the display's parser may be
 * @scanner: the place
 * @offset: the same, in &edip_padding.original
 */
struct edip_guess {
	struct edip_scanner scanner;
	size_t offset;
};

/**
 * struct edip_padding - the rest of a half-sent command
 * @guess: without and with the packet in doubt, and after @bytes
 * @original: how the command would have gone on
 * @original_len: bytes in @original
 * @bytes: those to send next
 * @len: their number; 0 once the command has ended either way
 */
struct edip_padding {
	struct edip_guess guess[2];
	u8 original[EDIP_HEADER_MAX];
	size_t original_len;
	u8 bytes[EDIP_PADDING_MAX];
	size_t len;
};

void edip_padding_plan(struct edip_padding *padding, const struct edip_scanner *scanner,
		       const u8 *rest, size_t rest_len, size_t in_doubt);
void edip_padding_next(struct edip_padding *padding, size_t limit);
size_t edip_pad_blindly(u8 *buf, size_t room);

#endif /* EDIP_PADDING_H */
