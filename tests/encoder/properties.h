/* SPDX-License-Identifier: GPL-2.0-only */
/* What must hold for any frames. Each check is decided by its @seed. */
#ifndef PROPERTIES_H
#define PROPERTIES_H

#include "replay.h"

int random_below(u32 *seed, int limit);
struct edip_rect random_rect(const struct replay *replay, u32 *seed);

/* Fills @rect of the frame with up to @colours colours; 0 allows all. */
void add_noise(struct replay *replay, struct edip_rect rect, int colours, u32 *seed);

/* Fills @rect of the frame with smooth shading and grain. */
void add_photo(struct replay *replay, struct edip_rect rect, u32 *seed);

/* Changes the frame in one of the ways that real screens do, or in an awkward one. */
void mutate_frame(struct replay *replay, u32 *seed);

bool replays_exactly(struct replay *replay, u32 seed);
bool plain_is_plain(struct replay *replay, u32 seed);
bool survives_trouble(struct replay *replay, u32 seed);
bool survives_lost_zoom(struct replay *replay, u32 seed);
bool survives_haste(struct replay *replay, u32 seed);
bool starves_nothing(struct replay *replay, u32 seed);

#endif
