// SPDX-License-Identifier: GPL-2.0-only
/*
 * Suspend, resume and unbind.
 *
 *	AWAKE -> FINISHING -> PARTING -> ASLEEP -> AWAKE, or the display is gone
 *
 * FINISHING lets the command in progress end and sends the wanted state. PARTING
 * sends the last packet, a power-down or a deselection. Both have a deadline, and
 * ASLEEP begins only between exchanges.
 */

#include <linux/errno.h>
#include <linux/string.h>

#include "power.h"

/* A picture that takes longer is finished after the resume, or by the next binding. */
#define EDIP_FINISH_SLEEP	EDIP_MS(2000)
#define EDIP_FINISH_LEAVE	EDIP_MS(1000)
#define EDIP_PART_TIME		EDIP_MS(250)

/* How long SBUF takes to interrupt again, if it is going to. */
#define EDIP_SBUF_SETTLES	EDIP_MS(10)

/* ESC P D: display and backlight off. */
#define EDIP_POWER_DOWN_ALL	0

static void edip_set_suspended(struct edip_power *power, struct edip_presence *p, bool suspended)
{
	bool wakes = suspended && power->wish == EDIP_WISH_SLEEP_UNTIL_TOUCH &&
		     p->identifier->identity.touch;
	struct edip_state *state = p->wanted;

	if (p->ctx->setup.own_program)
		return;

	if (state->wanted.suspended != suspended)
		edip_state_want(state, EDIP_ITEM_BACKLIGHT, suspended, suspended);
	if (state->wanted.touch_wakes != wakes)
		edip_state_want(state, EDIP_ITEM_TOUCH_AREA, touch_wakes, wakes);
}

static void edip_wake(struct edip_power *power, struct edip_presence *p)
{
	if (power->power_down.status == -EINPROGRESS && !edip_link_in_exchange(p->link))
		edip_queue_withdraw(&power->power_down);

	if (power->state == EDIP_ASLEEP) {
		edip_delivery_resume(p->delivery);
		if (power->power_down.len)
			edip_report(p->ctx, EDIP_REPORT_INPUT_LOST);

		/* A KIT cannot be asked whether it has restarted. */
		if (edip_has_packets(p->ctx))
			edip_small_resume(p->link);
		else if (p->state == EDIP_ONLINE)
			edip_presence_restart(p);
	}

	power->state = EDIP_AWAKE;
	edip_set_suspended(power, p, false);
	edip_queue_pause(p->queue, false);
}

static void edip_begin_finishing(struct edip_power *power, struct edip_presence *p)
{
	bool leaving = power->wish == EDIP_WISH_LEAVE;

	power->state = EDIP_FINISHING;
	power->deadline = p->ctx->now + (leaving ? EDIP_FINISH_LEAVE : EDIP_FINISH_SLEEP);
	power->power_down.len = 0;
	edip_queue_pause(p->queue, true);

	if (leaving)
		edip_state_withdraw(p->wanted);
	else
		edip_set_suspended(power, p, true);
}

static bool edip_has_finished(struct edip_power *power, struct edip_presence *p)
{
	const struct edip_poller *poller = &p->link->poller;

	if (p->state != EDIP_ONLINE || p->queue->owner)
		return true;
	if (!edip_delivery_between_commands(p->delivery) ||
	    !edip_tokens_settled(&p->delivery->tokens) ||
	    !edip_state_applied(p->wanted, p->wanted->changes))
		return false;

	/* What is still to be fetched would end the suspend at once. */
	return power->wish != EDIP_WISH_SLEEP_UNTIL_TOUCH || edip_poller_stuck(poller) ||
	       (poller->announcement == EDIP_UNANNOUNCED &&
		edip_due(p->ctx, poller->fetched_at + EDIP_SBUF_SETTLES));
}

/* On RS-485 it would sleep through its deselection, and wake to run the others' commands. */
static bool edip_may_power_down(const struct edip_power *power, const struct edip_presence *p)
{
	const struct edip_setup *setup = &p->ctx->setup;

	return setup->model->features & EDIP_HAS_POWER_DOWN && !setup->own_program &&
	       setup->address == EDIP_NO_ADDRESS && power->wish != EDIP_WISH_SLEEP &&
	       p->state == EDIP_ONLINE && !p->queue->owner;
}

static void edip_begin_parting(struct edip_power *power, struct edip_presence *p, bool finished)
{
	const u8 command[] = {
		EDIP_ESC, 'P', 'D', EDIP_POWER_DOWN_ALL, power->wish == EDIP_WISH_SLEEP_UNTIL_TOUCH,
	};

	power->state = EDIP_PARTING;
	power->deadline = p->ctx->now + EDIP_PART_TIME;

	if (power->wish == EDIP_WISH_LEAVE && edip_has_packets(p->ctx)) {
		edip_small_release(p->link);
	} else if (finished && edip_may_power_down(power, p)) {
		power->power_down.data = memcpy(power->command, command, sizeof(command));
		power->power_down.len = sizeof(command);
		edip_queue_put_first(p->queue, &power->power_down);
	}
}

static void edip_part(struct edip_power *power, struct edip_presence *p)
{
	struct edip_request *power_down = &power->power_down;

	if (power_down->status == -EINPROGRESS) {
		if (!edip_due(p->ctx, power->deadline))
			return;
		edip_queue_withdraw(power_down);
	}

	power->state = EDIP_ASLEEP;
	if (power->wish == EDIP_WISH_LEAVE)
		edip_presence_end(p);
	else
		edip_report(p->ctx, EDIP_REPORT_ASLEEP);
}

/* Follows the wish as far as it can. */
void edip_power_tend(struct edip_power *power, struct edip_presence *p)
{
	bool finished;

	/* Also between two wishes to sleep that no step has come between. */
	if (power->followed != power->wishes && power->state != EDIP_AWAKE)
		edip_wake(power, p);
	power->followed = power->wishes;

	if (power->wish != EDIP_WISH_RUN && power->state == EDIP_AWAKE)
		edip_begin_finishing(power, p);

	if (edip_link_in_exchange(p->link)) {
		if (power->state != EDIP_AWAKE && edip_due(p->ctx, power->deadline))
			edip_exchange_hurry(&p->link->exchange);
		return;
	}

	if (power->state == EDIP_FINISHING) {
		finished = edip_has_finished(power, p);
		if (finished || edip_due(p->ctx, power->deadline))
			edip_begin_parting(power, p, finished);
	}

	if (power->state == EDIP_PARTING && !edip_link_in_exchange(p->link))
		edip_part(power, p);
}

void edip_power_wish(struct edip_power *power, enum edip_wish wish)
{
	if (power->wish >= EDIP_WISH_LEAVE && wish != EDIP_WISH_ABANDON)
		return;

	power->wish = wish;
	power->wishes++;
}
