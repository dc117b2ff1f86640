/* SPDX-License-Identifier: GPL-2.0-only */
/* Properties of the order of the bytes. @replay lends its frame and takes the error. */
#ifndef PROMPTNESS_H
#define PROMPTNESS_H

#include "replay.h"

bool button_goes_first(struct replay *replay, u32 seed);
bool button_has_no_holes(struct replay *replay, u32 seed);
bool large_change_ends(struct replay *replay, u32 seed);

/* These need RGB565. */
bool photo_is_covered(struct replay *replay, u32 seed);
bool controls_come_early(struct replay *replay, u32 seed);
bool video_stays_current(struct replay *replay, u32 seed);
bool photo_ends_beside_video(struct replay *replay, u32 seed);

#endif
