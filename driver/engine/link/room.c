// SPDX-License-Identifier: GPL-2.0-only
/* Keeps payloads from a full receive buffer, whatever firmware reports for an empty one. */

#include <linux/minmax.h>

#include "room.h"

/* Between questions. The longer is less than a restart takes, so none hides there. */
#define EDIP_ROOM_PAUSE_MIN	EDIP_MS(4)
#define EDIP_ROOM_PAUSE_MAX	EDIP_MS(40)

/* No display is waited for so long. The largest reply may have been made by noise. */
#define EDIP_ROOM_DOUBTED	EDIP_MS(70000)

/* Returns whether the buffer is in use. */
bool edip_room_measured(struct edip_room *room, u8 free)
{
	room->state = EDIP_ROOM_KNOWN;
	room->free = free;
	room->most = max(room->most, free);

	return free < room->most;
}

void edip_room_found_scarce(struct edip_room *room)
{
	room->scarce = true;
}

void edip_room_used(struct edip_room *room, ktime_t now)
{
	if (room->state == EDIP_ROOM_KNOWN)
		room->state = room->free < room->most ? EDIP_ROOM_UNKNOWN : EDIP_ROOM_PLENTY;
	room->filled_at = now;
}

/* Returns whether @len bytes may be sent. If not, ask again from &edip_room.ask_at. */
bool edip_room_suffices(struct edip_room *room, size_t len, bool must_know, ktime_t now)
{
	if (room->state != EDIP_ROOM_KNOWN)
		return room->state == EDIP_ROOM_PLENTY && !must_know;

	if (now > room->filled_at + EDIP_ROOM_DOUBTED)
		room->most = room->free;
	if (room->free >= min_t(size_t, len, room->most))
		return true;

	room->state = EDIP_ROOM_UNKNOWN;
	room->ask_at = now + min(EDIP_ROOM_PAUSE_MIN + ((now - room->filled_at) >> 3),
				 EDIP_ROOM_PAUSE_MAX);

	return false;
}
