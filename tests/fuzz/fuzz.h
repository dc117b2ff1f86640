/* SPDX-License-Identifier: GPL-2.0-only */
/* What the fuzz targets share. */
#ifndef EDIP_FUZZ_H
#define EDIP_FUZZ_H

#undef NDEBUG
#include <assert.h>
#include <linux/kernel.h>
#include <string.h>

/* An input's first byte picks a model, its second how the rest is cut up. */
#define FUZZ_OPTIONS	2

/* The entry point of libFuzzer. */
int fuzz_one(const u8 *data, size_t len) __asm__("LLVMFuzzerTestOneInput");

/* The size of the next piece, from 1 to @left; mostly small. */
static inline size_t fuzz_piece(u32 *seed, size_t left)
{
	*seed = *seed * 1664525 + 1013904223;

	return min(left, 1 + (*seed >> 8) % ((size_t)1 << (*seed >> 29)));
}

#endif /* EDIP_FUZZ_H */
