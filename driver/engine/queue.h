/* SPDX-License-Identifier: GPL-2.0-only */
/* Commands on their way to the display, in one channel for each source. */
#ifndef EDIP_QUEUE_H
#define EDIP_QUEUE_H

#include <linux/list.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

struct edip;

enum edip_source {
	EDIP_FROM_DRIVER,	/* goes first */
	EDIP_FROM_FRAMEBUFFER,
	EDIP_FROM_USER,
	EDIP_FROM_OWNER,	/* O_EXCL: not known to be commands */
};

/**
 * struct edip_channel - requests that must run in order
 * @node: in &edip_queue.channels while it has requests
 * @requests: those not yet sent in full
 * @source: whose they are
 * @backlog: bytes not yet sent
 * @error: why requests were dropped; new ones are refused until it is taken
 * @cancelled: drop the requests as soon as no command is half sent
 */
struct edip_channel {
	struct list_head node;
	struct list_head requests;
	enum edip_source source;
	size_t backlog;
	int error;
	bool cancelled;
};

/**
 * struct edip_request - some whole commands
 * @node: in &edip_channel.requests, then in &edip_queue.sent
 * @channel: the channel that fails with it, if any
 * @data: the commands
 * @len: their length
 * @drawing_ends: optional; a bit at the last byte of each command that only draws,
 *	so that the wire does not stand idle while the worker scans them again
 * @other_ends: with @drawing_ends, the same for all other commands
 * @taken: how much of it the display has
 * @token: the echo that will show that it ran
 * @has_text: it writes to the display's terminal
 * @alone: all before it must have run, so that its reply is the next one
 * @first: it overtakes all other requests; only for the driver's own, between turns
 * @done: called once, by the worker
 * @status: for @done; 0 if the commands ran
 */
struct edip_request {
	struct list_head node;
	struct edip_channel *channel;
	const u8 *data;
	size_t len;
	const unsigned long *drawing_ends;
	const unsigned long *other_ends;
	size_t taken;
	u16 token;
	bool has_text;
	bool alone;
	bool first;
	void (*done)(struct edip_request *request);
	int status;
};

/**
 * struct edip_queue - all that waits for the display
 * @lock: guards the fields below and every channel. Anyone may add a request;
 *	only the worker takes one out.
 * @channels: those with requests, in the order of their turns
 * @sent: requests that the display has, but may not have run
 * @control: the driver's own channel
 * @owner: the channel with sole use, if any
 * @error: why no request is accepted at present
 * @paused: only @control is served
 * @control_turns: turns in a row that @control has had
 * @hold_users: the framebuffer is restoring the picture; users draw after it
 * @hold_until: but they wait no longer than this, in jiffies
 */
struct edip_queue {
	spinlock_t lock; /* see above */
	struct list_head channels;
	struct list_head sent;
	struct edip_channel control;
	struct edip_channel *owner;
	int error;
	bool paused;
	unsigned int control_turns;
	bool hold_users;
	unsigned long hold_until;
};

void edip_queue_init(struct edip_queue *queue);
void edip_channel_init(struct edip_channel *channel, enum edip_source source);

void edip_queue_pause(struct edip *edip, bool pause);

/* For the worker. */
bool edip_queue_control_is_due(struct edip *edip);
struct edip_channel *edip_queue_next(struct edip *edip);
const struct edip_request *edip_queue_head(struct edip *edip, struct edip_channel *channel);
void edip_queue_prepend(struct edip *edip, struct edip_channel *channel,
			struct edip_request *request);
void edip_queue_advance(struct edip *edip, struct edip_channel *channel, size_t len, u16 token,
			bool end_turn);
void edip_queue_retire(struct edip *edip, u16 token);
void edip_channel_fail(struct edip *edip, struct edip_channel *channel, int error);
void edip_queue_fail_started(struct edip *edip, int error);
void edip_queue_set_error(struct edip *edip, int error);

static inline struct edip_request *edip_channel_head(struct edip_channel *channel)
{
	return list_first_entry(&channel->requests, struct edip_request, node);
}

#endif /* EDIP_QUEUE_H */
