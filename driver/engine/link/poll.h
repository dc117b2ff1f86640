/* SPDX-License-Identifier: GPL-2.0-only */
/* When to empty the display's send buffer. */
#ifndef EDIP_POLL_H
#define EDIP_POLL_H

#include "engine/base/context.h"

enum edip_announcement {
	EDIP_UNANNOUNCED,
	EDIP_ANNOUNCED,		/* SBUF has interrupted */
	EDIP_BEING_SERVED,	/* and a fetch has begun since */
};

/**
 * struct edip_poller - SBUF and the poll timer
 * @announcement: see there
 * @false_alarms: announcements in a row with nothing to fetch
 * @fetched_at: when the last fetch ended
 * @unheralded: what it brought, unless SBUF will speak for any more
 */
struct edip_poller {
	enum edip_announcement announcement;
	unsigned int false_alarms;
	ktime_t fetched_at;
	size_t unheralded;
};

void edip_poller_announce(struct edip_poller *poller);
bool edip_poller_due(const struct edip_poller *poller, struct edip_context *ctx,
		     ktime_t awaited_since, bool mid_record);
void edip_poller_begin(struct edip_poller *poller);
void edip_poller_end(struct edip_poller *poller, struct edip_context *ctx, size_t got);
bool edip_poller_stuck(const struct edip_poller *poller);

#endif /* EDIP_POLL_H */
