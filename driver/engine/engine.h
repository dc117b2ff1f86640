/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The engine decides all that is said to one display. It never sleeps, locks,
 * allocates, reads a clock or touches a bus. A pump drives it:
 *
 *	action = edip_engine_step(engine, &event);
 *	while (edip_engine_report(engine, &report))
 *		pass it on;
 *	event = the result of doing the action;
 *
 * The caller serialises all calls and reads of @queue, @state and channels, and
 * wakes the pump after any change. Only a step makes reports, so the pump may
 * collect them, and use an action's bytes, without that lock.
 *
 * Those above may also use, on @queue and @state, the calls that queue.h and
 * state.h mark as public, and may read @ctx.counters and @identifier.identity.
 */
#ifndef EDIP_ENGINE_H
#define EDIP_ENGINE_H

#include "delivery.h"
#include "identify.h"

/* See engine.c. */
enum edip_presence {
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

enum edip_power {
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
 * struct edip_engine - one display
 * @ctx: see there
 * @link: moves payloads and the send buffer
 * @queue: what is to be sent
 * @state: what users want
 * @delivery: has each command run once
 * @identifier: learns what the display is
 * @presence: see engine.c
 * @arrival: while @presence is EDIP_ABSENT
 * @remedy_at: when @arrival moves on
 * @wish: the caller's
 * @power: see engine.c
 * @part_at: when @power moves on, finished or not
 * @power_down: carries @power_down_command
 * @power_down_command: ESC P D
 */
struct edip_engine {
	struct edip_context ctx;
	struct edip_link link;
	struct edip_queue queue;
	struct edip_state state;
	struct edip_delivery delivery;
	struct edip_identifier identifier;
	enum edip_presence presence;
	enum edip_arrival arrival;
	ktime_t remedy_at;
	enum edip_wish wish;
	enum edip_power power;
	ktime_t part_at;
	struct edip_request power_down;
	u8 power_down_command[5];
};

/* @engine is all zeroes, and must not move afterwards. */
void edip_engine_init(struct edip_engine *engine, const struct edip_setup *setup, ktime_t now);
struct edip_action edip_engine_step(struct edip_engine *engine, const struct edip_event *event);
bool edip_engine_report(struct edip_engine *engine, struct edip_report *report);

void edip_engine_wish(struct edip_engine *engine, enum edip_wish wish);

/* While asleep: whether the display needs waking, and whether SBUF may end the suspend. */
bool edip_engine_powered_down(const struct edip_engine *engine);
bool edip_engine_sbuf_works(const struct edip_engine *engine);

bool edip_engine_noisy(const struct edip_engine *engine, ktime_t now);
size_t edip_engine_longest_picture(const struct edip_engine *engine, ktime_t now, unsigned int ms);

#endif /* EDIP_ENGINE_H */
