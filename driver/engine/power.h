/* SPDX-License-Identifier: GPL-2.0-only */
/* Suspend, resume and unbind. */
#ifndef EDIP_POWER_H
#define EDIP_POWER_H

#include "engine/base/queue.h"

struct edip_engine;

/* See power.c. */
enum edip_power_state {
	EDIP_AWAKE,
	EDIP_FINISHING,
	EDIP_PARTING,
	EDIP_ASLEEP,
};

enum edip_wish {
	EDIP_WISH_RUN,
	/* These darken the display, and end with EDIP_REPORT_ASLEEP in about 2 s at most. */
	EDIP_WISH_SLEEP,		/* the host has no way to end a power-down */
	EDIP_WISH_SLEEP_DEEPLY,		/* it has, so a display that can is powered down */
	EDIP_WISH_SLEEP_UNTIL_TOUCH,	/* likewise, and a touch is announced */
	/* These end with EDIP_REPORT_GONE, and cannot be taken back. */
	EDIP_WISH_LEAVE,		/* after sending the wanted state, for about 1 s at most */
	EDIP_WISH_ABANDON,		/* in the next step: the wire has gone */
};

/**
 * struct edip_power - the way to sleep and back
 * @wish: the caller's
 * @wishes: how many it has made
 * @followed: how many a step has seen
 * @state: see power.c
 * @deadline: when @state moves on, finished or not
 * @power_down: carries @command; its length is 0 unless that may have been sent
 * @command: ESC P D
 */
struct edip_power {
	enum edip_wish wish;
	unsigned int wishes;
	unsigned int followed;
	enum edip_power_state state;
	ktime_t deadline;
	struct edip_request power_down;
	u8 command[5];
};

void edip_power_wish(struct edip_power *power, enum edip_wish wish);
void edip_power_tend(struct edip_engine *e);

#endif /* EDIP_POWER_H */
