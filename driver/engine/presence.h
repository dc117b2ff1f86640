/* SPDX-License-Identifier: GPL-2.0-only */
/* Whether the display is there, and what follows a restart or an outage. */
#ifndef EDIP_PRESENCE_H
#define EDIP_PRESENCE_H

#include "delivery.h"
#include "identify.h"

/* See presence.c. */
enum edip_presence_state {
	EDIP_ABSENT,
	EDIP_IDENTIFYING,
	EDIP_ONLINE,
	EDIP_OFFLINE,
	EDIP_GONE,
};

/* The remedies for a display that has never answered, in their order. */
enum edip_arrival {
	EDIP_BOOTING,
	EDIP_BOOTING_AGAIN,
	EDIP_GIVING_SILENCE,
	EDIP_OVERDUE,
};

/* The pointers lead to the engine's other parts. @arrival moves on at @remedy_at. */
struct edip_presence {
	struct edip_context *ctx;
	struct edip_link *link;
	struct edip_queue *queue;
	struct edip_state *wanted;
	struct edip_delivery *delivery;
	struct edip_identifier *identifier;
	enum edip_presence_state state;
	enum edip_arrival arrival;
	ktime_t remedy_at;
};

void edip_presence_init(struct edip_presence *p, struct edip_link *link,
			struct edip_delivery *delivery, struct edip_identifier *identifier);
void edip_presence_tend(struct edip_presence *p);
void edip_presence_restart(struct edip_presence *p);
void edip_presence_out_of_step(struct edip_presence *p);
void edip_presence_end(struct edip_presence *p);
ktime_t edip_presence_interval(const struct edip_presence *p);

#endif /* EDIP_PRESENCE_H */
