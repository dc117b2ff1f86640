// SPDX-License-Identifier: GPL-2.0-only
/*
 * One display's life, and the order in which the link is put to use.
 *
 *	ABSENT <-> IDENTIFYING -> ONLINE <-> OFFLINE		and from each, GONE
 *
 * Users' requests are accepted only while it is ONLINE. Beside that:
 *
 *	AWAKE -> FINISHING -> PARTING -> ASLEEP -> AWAKE, or GONE
 *
 * FINISHING lets the command in progress end and sends the wanted state. PARTING
 * sends the last packet, a power-down or a deselection. Both have a deadline.
 */

#include <linux/errno.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "engine.h"

/* Between attempts to reach a display. */
#define EDIP_TRY_BOOTING	EDIP_MS(60)
#define EDIP_TRY_OFFLINE	EDIP_MS(250)
#define EDIP_TRY_SHARED		EDIP_MS(1000)

/* A display that was left inside a packet needs this much silence to give it up. */
#define EDIP_TRY_ABSENT		EDIP_MS(2100)

/* A picture that takes longer is finished after the resume, or by the next binding. */
#define EDIP_FINISH_SLEEP	EDIP_MS(2000)
#define EDIP_FINISH_LEAVE	EDIP_MS(1000)
#define EDIP_PART_TIME		EDIP_MS(250)

/* How long SBUF takes to interrupt again, if it is going to. */
#define EDIP_SBUF_SETTLES	EDIP_MS(10)

/* ESC P D: display and backlight off. */
#define EDIP_POWER_DOWN_ALL	0

/* Below this a picture is mostly header. */
#define EDIP_PICTURE_MIN	96

/* Nothing on the display can be relied on. */
static void edip_restore(struct edip_engine *engine, bool at_once)
{
	struct edip_context *ctx = &engine->ctx;

	if (engine->presence != EDIP_ONLINE)
		return;

	edip_state_restore(&engine->state, at_once);
	edip_report(ctx, EDIP_REPORT_GLASS_LOST);
	if (ctx->setup.framebuffer)
		edip_queue_hold_users(&engine->queue, ctx->now);
}

static void edip_restarted(struct edip_engine *engine)
{
	edip_delivery_write_off(&engine->delivery, -ECONNRESET);
	if (engine->presence != EDIP_ONLINE && engine->presence != EDIP_OFFLINE)
		return;

	edip_report_recovery(&engine->ctx, EDIP_RESETS);
	edip_restore(engine, false);
	edip_report(&engine->ctx, EDIP_REPORT_INPUT_LOST);
	edip_report(&engine->ctx, EDIP_REPORT_RESTART);
}

/* Commands that the display acknowledged were read as something else. */
static void edip_out_of_step(struct edip_engine *engine)
{
	/* A stream loses tokens to noise and to restarts alike; assume the worse. */
	if (!edip_has_packets(&engine->ctx)) {
		edip_restarted(engine);
		return;
	}

	edip_report(&engine->ctx, EDIP_REPORT_OUT_OF_STEP);
	edip_report_recovery(&engine->ctx, EDIP_UNCERTAIN);
	edip_delivery_write_off(&engine->delivery, -EIO);
	edip_restore(engine, true);
}

static void edip_go_away(struct edip_engine *engine, enum edip_presence presence)
{
	int error = presence == EDIP_GONE ? -ENODEV : -ETIMEDOUT;

	engine->presence = presence;
	edip_delivery_write_off(&engine->delivery, error);
	edip_queue_set_error(&engine->queue, error);

	if (presence == EDIP_GONE) {
		edip_report(&engine->ctx, EDIP_REPORT_GONE);
		return;
	}

	/* If it still takes packets, only a token shows that it works again. */
	if (!engine->link.health.down)
		edip_delivery_prove(&engine->delivery);

	if (presence == EDIP_OFFLINE) {
		edip_report_recovery(&engine->ctx, EDIP_DISCONNECTS);
		edip_report(&engine->ctx, EDIP_REPORT_INPUT_LOST);
		edip_report(&engine->ctx, EDIP_REPORT_OFFLINE);
	}
}

static void edip_come_back(struct edip_engine *engine)
{
	engine->presence = EDIP_ONLINE;
	edip_queue_set_error(&engine->queue, 0);
	edip_report(&engine->ctx, EDIP_REPORT_ONLINE);

	/* There is no telling what happened to a KIT meanwhile. */
	if (edip_has_packets(&engine->ctx))
		edip_restore(engine, false);
	else
		edip_restarted(engine);
}

static void edip_try_remedy(struct edip_engine *engine)
{
	struct edip_context *ctx = &engine->ctx;

	if (edip_has_packets(ctx) && !engine->link.health.down &&
	    !edip_delivery_stalled(&engine->delivery)) {
		/* It takes packets, so it is there: busy, or in the middle of a picture. */
		engine->remedy_at = ctx->now + EDIP_HEARTBEAT;
	} else if (engine->arrival == EDIP_BOOTING && ctx->setup.has_reset) {
		edip_report(ctx, EDIP_REPORT_PULSE_RESET);
		engine->arrival = EDIP_BOOTING_AGAIN;
		engine->remedy_at = ctx->now + EDIP_MS(READ_ONCE(ctx->setup.tuning->boot_timeout_ms));
	} else if (engine->arrival < EDIP_GIVING_SILENCE) {
		engine->arrival = EDIP_GIVING_SILENCE;
		engine->remedy_at = ctx->now + EDIP_TRY_ABSENT + 2 * EDIP_TRY_OFFLINE;
	} else {
		edip_report(ctx, EDIP_REPORT_SILENT);
		engine->arrival = EDIP_OVERDUE;
	}
}

static void edip_await_arrival(struct edip_engine *engine)
{
	struct edip_delivery *delivery = &engine->delivery;
	bool up = !engine->link.health.down;

	if (up && (engine->ctx.setup.own_program || delivery->state == EDIP_IDLE)) {
		engine->presence = EDIP_IDENTIFYING;
		edip_queue_set_error(&engine->queue, 0);
		return;
	}

	if (up)
		edip_delivery_prove(delivery);
	if (engine->arrival != EDIP_OVERDUE && edip_due(&engine->ctx, engine->remedy_at))
		edip_try_remedy(engine);
}

static void edip_identified(struct edip_engine *engine)
{
	const struct edip_identity *identity = &engine->identifier.identity;

	edip_report(&engine->ctx, EDIP_REPORT_IDENTIFIED);
	if (identity->model != engine->ctx.setup.model) {
		edip_go_away(engine, EDIP_GONE);
		return;
	}

	engine->presence = EDIP_ONLINE;
	edip_state_begin(&engine->state, identity->outputs);
}

static void edip_follow_presence(struct edip_engine *engine)
{
	struct edip_delivery *delivery = &engine->delivery;
	bool lost = engine->link.health.down || edip_delivery_stalled(delivery);

	if (engine->presence == EDIP_ABSENT)
		edip_await_arrival(engine);

	if (engine->presence == EDIP_IDENTIFYING && lost)
		edip_go_away(engine, EDIP_ABSENT);
	else if (engine->presence == EDIP_IDENTIFYING &&
		 edip_identify(&engine->identifier, &engine->link, &engine->queue))
		edip_identified(engine);
	else if (engine->presence == EDIP_ONLINE && lost)
		edip_go_away(engine, EDIP_OFFLINE);
	else if (engine->presence == EDIP_OFFLINE && !lost &&
		 edip_delivery_between_commands(delivery))
		edip_come_back(engine);
}

static void edip_take_back_from_owner(struct edip_engine *engine)
{
	const struct edip_channel *next;

	if (engine->delivery.state != EDIP_PASSING_THROUGH)
		return;

	next = edip_queue_next(&engine->queue, &engine->ctx);
	if (!engine->queue.owner || (next && next != engine->queue.owner)) {
		edip_delivery_take_back(&engine->delivery);
		edip_restore(engine, true);
	}
}

static void edip_set_suspended(struct edip_engine *engine, bool suspended)
{
	bool wakes = suspended && engine->wish == EDIP_WISH_SLEEP_UNTIL_TOUCH &&
		     engine->identifier.identity.touch;
	struct edip_state *state = &engine->state;

	if (engine->ctx.setup.own_program)
		return;

	if (state->wanted.suspended != suspended)
		edip_state_want(state, EDIP_ITEM_BACKLIGHT, suspended, suspended);
	if (state->wanted.touch_wakes != wakes)
		edip_state_want(state, EDIP_ITEM_TOUCH_AREA, touch_wakes, wakes);
}

static void edip_wake(struct edip_engine *engine)
{
	if (engine->power == EDIP_ASLEEP) {
		edip_delivery_resume(&engine->delivery);

		/* A KIT cannot be asked whether it has restarted. */
		if (edip_has_packets(&engine->ctx))
			edip_small_resume(&engine->link);
		else if (engine->presence == EDIP_ONLINE)
			edip_restarted(engine);
	}

	engine->power = EDIP_AWAKE;
	edip_set_suspended(engine, false);
	edip_queue_pause(&engine->queue, false);
}

static void edip_begin_finishing(struct edip_engine *engine)
{
	bool leaving = engine->wish == EDIP_WISH_LEAVE;

	engine->power = EDIP_FINISHING;
	engine->part_at = engine->ctx.now + (leaving ? EDIP_FINISH_LEAVE : EDIP_FINISH_SLEEP);
	engine->power_down.len = 0;
	edip_queue_pause(&engine->queue, true);

	if (leaving)
		edip_state_withdraw(&engine->state);
	else
		edip_set_suspended(engine, true);
}

static bool edip_has_finished(struct edip_engine *engine)
{
	const struct edip_poller *poller = &engine->link.poller;

	if (engine->presence != EDIP_ONLINE || engine->queue.owner)
		return true;
	if (!edip_delivery_between_commands(&engine->delivery) ||
	    !edip_tokens_settled(&engine->delivery.tokens) ||
	    !edip_state_applied(&engine->state, engine->state.changes))
		return false;

	/* What is still to be fetched would end the suspend at once. */
	return engine->wish != EDIP_WISH_SLEEP_UNTIL_TOUCH || edip_poller_stuck(poller) ||
	       (poller->announcement == EDIP_UNANNOUNCED &&
		edip_due(&engine->ctx, poller->fetched_at + EDIP_SBUF_SETTLES));
}

static void edip_begin_parting(struct edip_engine *engine, bool finished)
{
	const struct edip_setup *setup = &engine->ctx.setup;
	const u8 command[] = {
		EDIP_ESC, 'P', 'D', EDIP_POWER_DOWN_ALL, engine->wish == EDIP_WISH_SLEEP_UNTIL_TOUCH,
	};

	engine->power = EDIP_PARTING;
	engine->part_at = engine->ctx.now + EDIP_PART_TIME;

	if (engine->wish == EDIP_WISH_LEAVE && edip_has_packets(&engine->ctx)) {
		edip_small_release(&engine->link);
	} else if (finished && engine->presence == EDIP_ONLINE && !engine->queue.owner &&
		   engine->wish != EDIP_WISH_SLEEP && !setup->own_program &&
		   setup->model->features & EDIP_HAS_POWER_DOWN) {
		engine->power_down.data = memcpy(engine->power_down_command, command,
						 sizeof(command));
		engine->power_down.len = sizeof(command);
		edip_queue_put_first(&engine->queue, &engine->power_down);
	}
}

static void edip_part(struct edip_engine *engine)
{
	struct edip_request *power_down = &engine->power_down;

	if (power_down->status == -EINPROGRESS) {
		if (!edip_due(&engine->ctx, engine->part_at))
			return;
		edip_queue_withdraw(power_down);
		power_down->len = 0;
	}

	engine->power = EDIP_ASLEEP;
	if (engine->wish == EDIP_WISH_LEAVE)
		edip_go_away(engine, EDIP_GONE);
	else
		edip_report(&engine->ctx, EDIP_REPORT_ASLEEP);
}

static void edip_follow_wish(struct edip_engine *engine)
{
	bool finished;

	if (engine->wish == EDIP_WISH_RUN ? engine->power != EDIP_AWAKE :
	    engine->wish == EDIP_WISH_LEAVE && engine->power == EDIP_ASLEEP)
		edip_wake(engine);
	if (engine->wish != EDIP_WISH_RUN && engine->power == EDIP_AWAKE)
		edip_begin_finishing(engine);

	if (engine->power == EDIP_FINISHING) {
		finished = edip_has_finished(engine);
		if (finished || edip_due(&engine->ctx, engine->part_at))
			edip_begin_parting(engine, finished);
	}

	if (engine->power == EDIP_PARTING && !edip_link_in_exchange(&engine->link))
		edip_part(engine);
}

static void edip_take(struct edip_engine *engine, const struct edip_event *event)
{
	struct edip_outcome outcome = engine->link.ops->take(&engine->link, event);

	if (outcome.restarted)
		edip_restarted(engine);

	if (outcome.result == EDIP_MEASURED)
		edip_queue_answer_inquiries(&engine->queue, &engine->link.buffers);
	else if (outcome.result)
		edip_delivery_take(&engine->delivery, &outcome);

	if (outcome.result == EDIP_FETCH_LOST)
		edip_report(&engine->ctx, EDIP_REPORT_INPUT_LOST);
}

static struct edip_outlook edip_outlook(const struct edip_engine *engine)
{
	struct edip_outlook outlook = edip_delivery_outlook(&engine->delivery);

	if (engine->presence == EDIP_ABSENT)
		outlook.interval = engine->arrival < EDIP_GIVING_SILENCE ? EDIP_TRY_BOOTING :
									   EDIP_TRY_ABSENT;
	else
		outlook.interval = engine->ctx.setup.address == EDIP_NO_ADDRESS ? EDIP_TRY_OFFLINE :
										  EDIP_TRY_SHARED;

	return outlook;
}

/* Between exchanges: draws the conclusions from the last one. */
static void edip_reflect(struct edip_engine *engine)
{
	struct edip_delivery *delivery = &engine->delivery;

	if (edip_delivery_has_news(delivery) &&
	    edip_witness_vouches(&engine->link.witness, engine->ctx.now) &&
	    !edip_delivery_confirm(delivery))
		edip_out_of_step(engine);

	edip_receiver_tend(&delivery->receiver);
	edip_take_back_from_owner(engine);
	edip_follow_presence(engine);
	edip_state_tend(&engine->state, &engine->queue, false);
	if (engine->presence != EDIP_GONE)
		edip_follow_wish(engine);
}

/* Starts the next exchange, if there is anything to do. */
static void edip_schedule(struct edip_engine *engine)
{
	const struct edip_outlook outlook = edip_outlook(engine);
	struct edip_delivery *delivery = &engine->delivery;
	bool online = engine->presence == EDIP_ONLINE;
	struct edip_link *link = &engine->link;

	if (link->ops->tend(link, &outlook))
		return;

	if (edip_delivery_has_news(delivery)) {
		edip_small_check(link);
	} else if (!list_empty(&engine->queue.inquiries)) {
		edip_small_ask_room(link);
	} else {
		edip_state_tend(&engine->state, &engine->queue,
				online && engine->power != EDIP_PARTING &&
				edip_delivery_between_commands(delivery));
		link->ops->serve(link, edip_delivery_offer(delivery, online &&
				 engine->power == EDIP_AWAKE && !engine->ctx.setup.own_program));
	}
}

static bool edip_is_running(const struct edip_engine *engine)
{
	return engine->presence != EDIP_GONE && engine->power != EDIP_ASLEEP;
}

/* Takes the result of the last action, and returns the next. */
struct edip_action edip_engine_step(struct edip_engine *engine, const struct edip_event *event)
{
	struct edip_context *ctx = &engine->ctx;
	struct edip_link *link = &engine->link;

	edip_context_begin(ctx, event->now);

	if (engine->presence != EDIP_GONE && engine->wish == EDIP_WISH_ABANDON)
		edip_go_away(engine, EDIP_GONE);
	if (engine->presence != EDIP_GONE)
		edip_take(engine, event);

	if (engine->presence != EDIP_GONE && !edip_link_in_exchange(link))
		edip_reflect(engine);
	else if (engine->wish != EDIP_WISH_RUN)
		edip_exchange_hurry(&link->exchange);

	/* The framebuffer gets the chance to take back what would land on the raw drawing. */
	if (ctx->kinds & BIT(EDIP_REPORT_GLASS_CHANGED) && ctx->setup.framebuffer)
		edip_due(ctx, ctx->now + 1);
	else if (edip_is_running(engine) && !edip_link_in_exchange(link))
		edip_schedule(engine);

	edip_receiver_tend(&engine->delivery.receiver);
	if (edip_is_running(engine))
		return link->ops->action(link);

	return (struct edip_action){ .deed = EDIP_WAIT, .until = ctx->now + 3600 * EDIP_MS(1000) };
}

/* Returns the last step's reports one by one, the finished requests last. */
bool edip_engine_report(struct edip_engine *engine, struct edip_report *report)
{
	if (edip_context_collect(&engine->ctx, report))
		return true;

	report->kind = EDIP_REPORT_DONE;
	report->request = edip_queue_collect(&engine->queue);

	return report->request;
}

void edip_engine_wish(struct edip_engine *engine, enum edip_wish wish)
{
	if (engine->wish < EDIP_WISH_LEAVE || wish == EDIP_WISH_ABANDON)
		engine->wish = wish;
}

bool edip_engine_powered_down(const struct edip_engine *engine)
{
	return engine->power_down.len;
}

/* A pin that is stuck, or speaks for a display that does not answer, would end every suspend. */
bool edip_engine_sbuf_works(const struct edip_engine *engine)
{
	const struct edip_poller *poller = &engine->link.poller;

	if (edip_poller_stuck(poller))
		return engine->ctx.now > poller->fetched_at + EDIP_HEARTBEAT;

	return !engine->link.health.down || poller->announcement == EDIP_UNANNOUNCED;
}

bool edip_engine_noisy(const struct edip_engine *engine, ktime_t now)
{
	return edip_is_noisy(&engine->link.health, now);
}

/*
 * Returns the length of a picture that keeps other commands waiting for @ms. On a
 * noisy link every picture fits in a packet instead, with a token to tell its fate.
 */
size_t edip_engine_longest_picture(const struct edip_engine *engine, ktime_t now, unsigned int ms)
{
	const struct edip_health *health = &engine->link.health;
	size_t packet = health->max_payload;

	if (edip_is_noisy(health, now))
		return min_t(size_t, packet, max_t(size_t, health->payload_limit, EDIP_PICTURE_MIN)) -
		       EDIP_ECHO_LEN;

	return max_t(size_t, ms * (u32)NSEC_PER_MSEC / engine->ctx.byte_ns, packet - EDIP_ECHO_LEN);
}

void edip_engine_init(struct edip_engine *engine, const struct edip_setup *setup, ktime_t now)
{
	struct edip_context *ctx = &engine->ctx;

	edip_context_init(ctx, setup, now);
	if (edip_has_packets(ctx))
		edip_small_init(&engine->link, ctx);
	else
		edip_stream_init(&engine->link, ctx);

	edip_queue_init(&engine->queue);
	edip_state_init(&engine->state, ctx);
	edip_delivery_init(&engine->delivery, &engine->link, &engine->queue, &engine->state);
	engine->remedy_at = now + EDIP_MS(READ_ONCE(setup->tuning->boot_timeout_ms));
}
