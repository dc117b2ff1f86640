// SPDX-License-Identifier: GPL-2.0-only
/*
 * Whether the display is there, and what follows a restart or an outage.
 *
 *	ABSENT <-> IDENTIFYING -> ONLINE <-> OFFLINE		and from each, GONE
 *
 * Users' requests are accepted only while it is ONLINE, and all fail when that
 * ends. Whatever may have changed the display behind the driver's back is followed
 * by the wanted state and the picture.
 */

#include <linux/errno.h>

#include "presence.h"

/* Between attempts to reach a display. */
#define EDIP_TRY_BOOTING	EDIP_MS(60)
#define EDIP_TRY_OFFLINE	EDIP_MS(250)
#define EDIP_TRY_SHARED		EDIP_MS(1000)

/* A display that was left inside a packet needs this much silence to give it up. */
#define EDIP_TRY_ABSENT		EDIP_MS(2100)

/* Nothing on the display can be relied on. */
static void edip_restore(struct edip_presence *p, bool at_once)
{
	struct edip_context *ctx = p->ctx;

	if (p->state != EDIP_ONLINE)
		return;

	edip_state_restore(p->wanted, at_once);
	edip_report(ctx, EDIP_REPORT_GLASS_LOST);
	if (ctx->setup.framebuffer)
		edip_queue_hold_users(p->queue, ctx->now);
}

void edip_presence_restart(struct edip_presence *p)
{
	edip_delivery_write_off(p->delivery, -ECONNRESET);
	if (p->link->witness.sign == EDIP_BY_SETTINGS)
		edip_area_restart(&p->wanted->area);
	else
		edip_area_doubt(&p->wanted->area);

	if (p->state != EDIP_ONLINE && p->state != EDIP_OFFLINE)
		return;

	edip_report_recovery(p->ctx, EDIP_RESETS);
	edip_restore(p, false);
	edip_report(p->ctx, EDIP_REPORT_INPUT_LOST);
	edip_report(p->ctx, EDIP_REPORT_RESTART);
}

/* Commands that the display acknowledged were read as something else. */
void edip_presence_out_of_step(struct edip_presence *p)
{
	/* A stream loses tokens to noise and to restarts alike; assume the worse. */
	if (!edip_has_packets(p->ctx)) {
		edip_presence_restart(p);
		return;
	}

	edip_report(p->ctx, EDIP_REPORT_OUT_OF_STEP);
	edip_report_recovery(p->ctx, EDIP_UNCERTAIN);
	edip_delivery_write_off(p->delivery, -EIO);
	edip_area_doubt(&p->wanted->area);
	edip_restore(p, true);
}

static void edip_go_away(struct edip_presence *p, enum edip_presence_state state)
{
	int error = state == EDIP_GONE ? -ENODEV : -ETIMEDOUT;

	p->state = state;
	edip_delivery_write_off(p->delivery, error);
	edip_queue_set_error(p->queue, error);

	if (state == EDIP_GONE) {
		edip_report(p->ctx, EDIP_REPORT_GONE);
		return;
	}

	/* If it still takes packets, only a token shows that it works again. */
	if (!p->link->health.down)
		edip_delivery_prove(p->delivery);

	if (state == EDIP_OFFLINE) {
		edip_report_recovery(p->ctx, EDIP_DISCONNECTS);
		edip_report(p->ctx, EDIP_REPORT_INPUT_LOST);
		edip_report(p->ctx, EDIP_REPORT_OFFLINE);
	}
}

static void edip_come_back(struct edip_presence *p)
{
	p->state = EDIP_ONLINE;
	edip_queue_set_error(p->queue, 0);
	edip_report(p->ctx, EDIP_REPORT_ONLINE);

	/* There is no telling what happened to a KIT meanwhile. */
	if (edip_has_packets(p->ctx))
		edip_restore(p, false);
	else
		edip_presence_restart(p);
}

static void edip_allow_boot(struct edip_presence *p)
{
	p->remedy_at = p->ctx->now + EDIP_MS(READ_ONCE(p->ctx->setup.tuning->boot_timeout_ms));
}

static void edip_try_remedy(struct edip_presence *p)
{
	struct edip_context *ctx = p->ctx;

	if (edip_has_packets(ctx) && !p->link->health.down &&
	    !edip_delivery_stalled(p->delivery)) {
		/* It takes packets, so it is there: busy, or in the middle of a picture. */
		p->remedy_at = ctx->now + EDIP_HEARTBEAT;
	} else if (p->arrival == EDIP_BOOTING && ctx->setup.has_reset) {
		edip_report(ctx, EDIP_REPORT_PULSE_RESET);
		p->arrival = EDIP_BOOTING_AGAIN;
		edip_allow_boot(p);
	} else if (p->arrival < EDIP_GIVING_SILENCE) {
		p->arrival = EDIP_GIVING_SILENCE;
		p->remedy_at = ctx->now + EDIP_TRY_ABSENT + 2 * EDIP_TRY_OFFLINE;
	} else {
		edip_report(ctx, EDIP_REPORT_SILENT);
		p->arrival = EDIP_OVERDUE;
	}
}

static void edip_await_arrival(struct edip_presence *p)
{
	struct edip_delivery *delivery = p->delivery;
	bool up = !p->link->health.down;

	if (up && (p->ctx->setup.own_program || delivery->state == EDIP_IDLE)) {
		p->state = EDIP_IDENTIFYING;
		edip_queue_set_error(p->queue, 0);
		return;
	}

	if (up)
		edip_delivery_prove(delivery);
	if (p->arrival != EDIP_OVERDUE && edip_due(p->ctx, p->remedy_at))
		edip_try_remedy(p);
}

static void edip_identified(struct edip_presence *p)
{
	const struct edip_identity *identity = &p->identifier->identity;

	edip_report(p->ctx, EDIP_REPORT_IDENTIFIED);
	if (identity->model != p->ctx->setup.model) {
		edip_go_away(p, EDIP_GONE);
		return;
	}

	p->state = EDIP_ONLINE;
	edip_state_begin(p->wanted, identity->outputs);
}

static void edip_take_back_from_owner(struct edip_presence *p)
{
	const struct edip_channel *next;

	if (p->delivery->state != EDIP_PASSING_THROUGH)
		return;

	next = edip_queue_next(p->queue, p->ctx);
	if (!p->queue->owner || (next && next != p->queue->owner)) {
		edip_delivery_take_back(p->delivery);
		edip_area_doubt(&p->wanted->area);
		edip_restore(p, true);
	}
}

/* Between exchanges: draws the conclusions from the last one. */
void edip_presence_tend(struct edip_presence *p)
{
	struct edip_delivery *delivery = p->delivery;
	bool lost = p->link->health.down || edip_delivery_stalled(delivery);

	edip_take_back_from_owner(p);
	if (p->state == EDIP_ABSENT)
		edip_await_arrival(p);

	if (p->state == EDIP_IDENTIFYING && lost)
		edip_go_away(p, EDIP_ABSENT);
	else if (p->state == EDIP_IDENTIFYING &&
		 edip_identify(p->identifier, p->link, p->queue))
		edip_identified(p);
	else if (p->state == EDIP_ONLINE && lost)
		edip_go_away(p, EDIP_OFFLINE);
	else if (p->state == EDIP_OFFLINE && !lost &&
		 edip_delivery_between_commands(delivery))
		edip_come_back(p);
}

void edip_presence_end(struct edip_presence *p)
{
	if (p->state != EDIP_GONE)
		edip_go_away(p, EDIP_GONE);
}

/* Returns the time between attempts to reach a display that is away. */
ktime_t edip_presence_interval(const struct edip_presence *p)
{
	if (p->state == EDIP_ABSENT)
		return p->arrival < EDIP_GIVING_SILENCE ? EDIP_TRY_BOOTING : EDIP_TRY_ABSENT;

	return p->ctx->setup.address == EDIP_NO_ADDRESS ? EDIP_TRY_OFFLINE : EDIP_TRY_SHARED;
}

void edip_presence_init(struct edip_presence *p, struct edip_link *link,
			struct edip_delivery *delivery, struct edip_identifier *identifier)
{
	*p = (struct edip_presence){
		link->ctx, link, delivery->queue, delivery->wanted, delivery, identifier,
	};
	edip_allow_boot(p);
}
