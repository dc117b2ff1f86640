/* SPDX-License-Identifier: GPL-2.0-only */
/* What is known of the display's receive buffer. */
#ifndef EDIP_ROOM_H
#define EDIP_ROOM_H

#include "engine/base/context.h"

enum edip_room_state {
	EDIP_ROOM_PLENTY,	/* it was empty when last asked */
	EDIP_ROOM_UNKNOWN,	/* it was in use, so ask before sending */
	EDIP_ROOM_KNOWN,	/* nothing has been sent since asking */
};

/**
 * struct edip_room - the replies to DC2 I
 * @state: see there
 * @free: the last
 * @most: the largest, which stands for an empty buffer; it may be less than a packet
 * @scarce: a payload that would rather not ask has met a full buffer
 * @filled_at: when the last payload was sent
 * @ask_at: when it is worth asking again
 */
struct edip_room {
	enum edip_room_state state;
	u8 free;
	u8 most;
	bool scarce;
	ktime_t filled_at;
	ktime_t ask_at;
};

bool edip_room_measured(struct edip_room *room, u8 free);
void edip_room_found_scarce(struct edip_room *room);
void edip_room_used(struct edip_room *room, ktime_t now);
bool edip_room_suffices(struct edip_room *room, size_t len, bool must_know, ktime_t now);

#endif /* EDIP_ROOM_H */
