// SPDX-License-Identifier: GPL-2.0-only
/* Whose commands go next, and who is told when they have run or failed. */

#include "core/core.h"

/* Turns in a row for the driver's own commands while others wait. */
#define EDIP_CONTROL_TURNS	4

#define EDIP_HOLD_USERS		(HZ / 2)

void edip_channel_init(struct edip_channel *channel, enum edip_source source)
{
	INIT_LIST_HEAD(&channel->node);
	INIT_LIST_HEAD(&channel->requests);
	channel->source = source;
}

void edip_queue_init(struct edip_queue *queue)
{
	spin_lock_init(&queue->lock);
	INIT_LIST_HEAD(&queue->channels);
	INIT_LIST_HEAD(&queue->sent);
	edip_channel_init(&queue->control, EDIP_FROM_DRIVER);
	queue->error = -ETIMEDOUT;
}

/* Returns 0 if the request's done() will be called. */
int edip_submit(struct edip *edip, struct edip_channel *channel, struct edip_request *request)
{
	struct edip_queue *queue = &edip->queue;

	scoped_guard(spinlock, &queue->lock) {
		if (queue->error)
			return queue->error;
		if (channel->error)
			return channel->error;
		if (queue->owner && channel->source == EDIP_FROM_DRIVER)
			return -EBUSY;

		request->channel = channel;
		request->taken = 0;
		list_add(&request->node,
			 request->first ? &channel->requests : channel->requests.prev);
		channel->backlog += request->len;
		if (list_empty(&channel->node))
			list_add_tail(&channel->node, &queue->channels);
	}

	edip_kick(edip);

	return 0;
}

/* Puts commands ahead of a channel that has requests and is between commands. */
void edip_queue_prepend(struct edip *edip, struct edip_channel *channel,
			struct edip_request *request)
{
	spin_lock(&edip->queue.lock);
	list_add(&request->node, &channel->requests);
	channel->backlog += request->len;
	spin_unlock(&edip->queue.lock);
}

int edip_take_error(struct edip *edip, struct edip_channel *channel)
{
	int error;

	spin_lock(&edip->queue.lock);
	error = channel->error;
	channel->error = 0;
	spin_unlock(&edip->queue.lock);

	return error;
}

void edip_cancel(struct edip *edip, struct edip_channel *channel)
{
	scoped_guard(spinlock, &edip->queue.lock)
		channel->cancelled = true;

	edip_kick(edip);
}

void edip_set_owner(struct edip *edip, struct edip_channel *owner)
{
	scoped_guard(spinlock, &edip->queue.lock)
		WRITE_ONCE(edip->queue.owner, owner);

	wake_up(&edip->wait);
	edip_kick(edip);
}

void edip_hold_users(struct edip *edip, bool hold)
{
	scoped_guard(spinlock, &edip->queue.lock) {
		edip->queue.hold_users = hold;
		edip->queue.hold_until = jiffies + EDIP_HOLD_USERS;
	}

	edip_kick(edip);
}

/* Lets the command in progress end, and then serves only the driver's own channel. */
void edip_queue_pause(struct edip *edip, bool pause)
{
	scoped_guard(spinlock, &edip->queue.lock)
		edip->queue.paused = pause;

	edip_kick(edip);
}

static bool edip_may_send(const struct edip_queue *queue, const struct edip_channel *channel)
{
	if (queue->paused)
		return false;

	switch (channel->source) {
	case EDIP_FROM_FRAMEBUFFER:
		return !queue->owner;
	case EDIP_FROM_USER:
		return !queue->hold_users;
	default:
		return true;
	}
}

/* Returns the next channel other than the driver's own, if one may send. */
static struct edip_channel *edip_pick_other(struct edip_queue *queue)
{
	struct edip_channel *channel, *first = NULL;

	lockdep_assert_held(&queue->lock);

	if (time_after(jiffies, queue->hold_until) || queue->owner)
		queue->hold_users = false;

	list_for_each_entry(channel, &queue->channels, node) {
		if (channel->cancelled)
			return channel;
		/* An owner starts when the others have finished. */
		if (channel != &queue->control && edip_may_send(queue, channel) &&
		    (!first || first == queue->owner))
			first = channel;
	}

	return first;
}

static bool edip_control_goes_before(const struct edip_queue *queue,
				     const struct edip_channel *other)
{
	return !other || queue->owner || queue->control_turns < EDIP_CONTROL_TURNS;
}

/* Whether the driver's own channel would get the next turn, if it had a request. */
bool edip_queue_control_is_due(struct edip *edip)
{
	bool due;

	spin_lock(&edip->queue.lock);
	due = edip_control_goes_before(&edip->queue, edip_pick_other(&edip->queue));
	spin_unlock(&edip->queue.lock);

	return due;
}

static struct edip_channel *edip_pick(struct edip_queue *queue)
{
	struct edip_channel *control = &queue->control, *other = edip_pick_other(queue);

	if (list_empty(&control->requests) || (other && other->cancelled))
		return other;

	if (edip_channel_head(control)->first || edip_control_goes_before(queue, other))
		return control;

	return other;
}

/* Returns the channel whose turn it is, if any. No command may be half sent. */
struct edip_channel *edip_queue_next(struct edip *edip)
{
	struct edip_channel *channel;

	for (;;) {
		spin_lock(&edip->queue.lock);
		channel = edip_pick(&edip->queue);
		spin_unlock(&edip->queue.lock);

		if (!channel || !READ_ONCE(channel->cancelled))
			return channel;
		edip_channel_fail(edip, channel, -ECANCELED);
	}
}

/* The request stays, since only the worker takes one out. */
const struct edip_request *edip_queue_head(struct edip *edip, struct edip_channel *channel)
{
	const struct edip_request *head;

	spin_lock(&edip->queue.lock);
	head = edip_channel_head(channel);
	spin_unlock(&edip->queue.lock);

	return head;
}

/* Notes that the display has @len more bytes, which @token will confirm. */
void edip_queue_advance(struct edip *edip, struct edip_channel *channel, size_t len, u16 token,
			bool end_turn)
{
	struct edip_queue *queue = &edip->queue;

	spin_lock(&queue->lock);

	channel->backlog -= len;

	while (len) {
		struct edip_request *request = edip_channel_head(channel);
		size_t part = min(len, request->len - request->taken);

		request->taken += part;
		len -= part;
		if (request->taken == request->len) {
			request->token = token;
			list_move_tail(&request->node, &queue->sent);
		}
	}

	/* Prepended commands keep the turn for those that they prepare. */
	if (list_empty(&channel->requests))
		list_del_init(&channel->node);
	else if (end_turn && edip_channel_head(channel)->channel)
		list_move_tail(&channel->node, &queue->channels);

	queue->control_turns = channel == &queue->control ? queue->control_turns + 1 : 0;

	spin_unlock(&queue->lock);
}

/* A done() may free its channel, so it runs when the channel is off every list. */
static void edip_finish(struct edip *edip, struct list_head *requests, int error)
{
	struct edip_request *request, *next;

	if (list_empty(requests))
		return;

	list_for_each_entry_safe(request, next, requests, node) {
		list_del(&request->node);
		request->status = error;
		request->done(request);
	}

	wake_up(&edip->wait);
	edip_kick(edip);
}

/* Completes the requests that @token confirms. */
void edip_queue_retire(struct edip *edip, u16 token)
{
	struct edip_request *request, *next;
	LIST_HEAD(finished);

	scoped_guard(spinlock, &edip->queue.lock) {
		list_for_each_entry_safe(request, next, &edip->queue.sent, node) {
			if ((s16)(request->token - token) > 0)
				break;
			list_move_tail(&request->node, &finished);
		}
	}

	edip_finish(edip, &finished, 0);
}

/* What follows a command that may not have run must not run either. */
static void edip_drop(struct edip_channel *channel, struct list_head *dropped, int error)
{
	/* The driver's own requests do not depend on each other. */
	if (channel->source != EDIP_FROM_DRIVER && !channel->error)
		WRITE_ONCE(channel->error, error);

	list_splice_tail_init(&channel->requests, dropped);
	list_del_init(&channel->node);
	channel->backlog = 0;
}

void edip_channel_fail(struct edip *edip, struct edip_channel *channel, int error)
{
	LIST_HEAD(dropped);

	scoped_guard(spinlock, &edip->queue.lock)
		edip_drop(channel, &dropped, error);

	edip_finish(edip, &dropped, error);
}

static void edip_fail(struct edip *edip, int error, bool all)
{
	struct edip_queue *queue = &edip->queue;
	struct edip_channel *channel, *next;
	struct edip_request *request;
	LIST_HEAD(dropped);

	scoped_guard(spinlock, &queue->lock) {
		list_for_each_entry(request, &queue->sent, node) {
			if (request->channel)
				edip_drop(request->channel, &dropped, error);
		}
		list_splice_init(&queue->sent, &dropped);

		list_for_each_entry_safe(channel, next, &queue->channels, node) {
			if (all || edip_channel_head(channel)->taken ||
			    channel->source == EDIP_FROM_FRAMEBUFFER)
				edip_drop(channel, &dropped, error);
		}
	}

	edip_finish(edip, &dropped, error);
}

/* Fails all that was sent but not confirmed, and all that builds on it. */
void edip_queue_fail_started(struct edip *edip, int error)
{
	edip_fail(edip, error, false);
}

/* Fails every request and refuses new ones; 0 accepts them again. -ENODEV is final. */
void edip_queue_set_error(struct edip *edip, int error)
{
	scoped_guard(spinlock, &edip->queue.lock) {
		if (edip->queue.error != -ENODEV)
			WRITE_ONCE(edip->queue.error, error);
	}

	if (error)
		edip_fail(edip, error, true);

	wake_up(&edip->wait);
}
