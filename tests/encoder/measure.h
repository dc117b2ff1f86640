/* SPDX-License-Identifier: GPL-2.0-only */
/* What a scene costs with the encoder, and without it. */
#ifndef MEASURE_H
#define MEASURE_H

#include "scenes.h"

/* Sizes leave out the first frame. Times include it. */
struct measurement {
	size_t bytes;
	/* The same if only the size counts: the longest commands, and no previews. */
	size_t smallest;
	/* The same while lines or the ADC keep the commands short. */
	size_t shortened;
	/* The changed box as one uncompressed picture; on the KIT, at 4 bits a pixel. */
	size_t raw;
	/* That box as the vendor's converter writes it; 0 on the KIT, where it is unknown. */
	size_t vendor;
	/* The frame that takes most bytes, and how many if only the size counts. */
	int largest;
	size_t largest_bytes;
	u64 total_ns, worst_ns;
	char error[300];
};

/*
 * Returns false unless the emulator shows every frame exactly. A frame's time is
 * the best of @runs, since a busy machine adds to it.
 */
bool measure_scene(const struct scene *scene, int runs, struct measurement *result);

#endif
