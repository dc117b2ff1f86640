// SPDX-License-Identifier: GPL-2.0-only
/*
 * The driver's own questions. Replies carry no reference to their request, so a
 * question is sent between two echoes, and only a reply between them counts.
 */

#include "core.h"

#define EDIP_QUERY_TRIES	3

void edip_query_arm(struct edip *edip, u16 token)
{
	struct edip_query *query = &edip->query;

	query->armed = query->kind != EDIP_RECORD_TOKEN;
	query->armed_at = token;
	query->armed_kind = query->kind;
	query->wanted = true;
}

/* Returns whether @record is the reply, even if nobody waits for it any more. */
bool edip_query_take(struct edip *edip, const struct edip_record *record)
{
	struct edip_query *query = &edip->query;

	if (edip->echo.returned != query->armed_at)
		query->armed = false;
	if (!query->armed || record->kind != query->armed_kind)
		return false;

	query->armed = false;
	if (query->wanted) {
		query->reply_len = min(record->len, sizeof(query->reply));
		memcpy(query->reply, record->data, query->reply_len);
	}

	return true;
}

static void edip_query_done(struct edip_request *request)
{
	struct edip *edip = container_of(request, struct edip, query.request);

	edip->query.error = request->status;
	edip->query.wanted = false;
	/* Pairs with edip_query_is_free(), which then reads the result. */
	smp_store_release(&edip->query.busy, false);
}

static bool edip_query_is_free(struct edip *edip)
{
	/* Pairs with edip_query_done(). */
	return !smp_load_acquire(&edip->query.busy);
}

/* A suspend ends the wait, since it may itself be waiting for the asker's interrupt thread. */
static int edip_query_wait(struct edip *edip)
{
	if (wait_event_interruptible(edip->wait,
				     edip_query_is_free(edip) || READ_ONCE(edip->asleep)))
		return -ERESTARTSYS;

	return edip_query_is_free(edip) ? 0 : -EAGAIN;
}

static int edip_query_once(struct edip *edip, const char *command, size_t len,
			   enum edip_record_kind kind)
{
	struct edip_query *query = &edip->query;
	int ret;

	ret = edip_query_wait(edip);
	if (ret)
		return ret;
	if (READ_ONCE(edip->asleep))
		return -EAGAIN;
	if (WARN_ON_ONCE(len >= sizeof(query->command)))
		return -EMSGSIZE;

	query->command[0] = EDIP_ESC;
	memcpy(query->command + 1, command, len);
	query->request.data = query->command;
	query->request.len = len + 1;
	query->request.alone = true;
	query->request.done = edip_query_done;
	query->kind = kind;
	query->reply_len = -ENODATA;
	query->busy = true;

	ret = edip_submit(edip, &edip->queue.control, &query->request);
	if (ret) {
		query->busy = false;
		return ret;
	}

	return edip_query_wait(edip) ?: query->error;
}

/**
 * edip_query() - ask the display something
 * @edip: the display
 * @command: without its ESC; it must be harmless to repeat
 * @len: its length
 * @kind: the reply to expect
 * @reply: returns the reply's data
 * @size: room in @reply
 *
 * Return: the number of bytes in @reply, or an error.
 */
int edip_query(struct edip *edip, const char *command, size_t len, enum edip_record_kind kind,
	       u8 *reply, size_t size)
{
	struct edip_query *query = &edip->query;
	int tries = EDIP_QUERY_TRIES;
	int ret;

	if (mutex_lock_interruptible(&query->lock))
		return -ERESTARTSYS;

	do {
		ret = edip_query_once(edip, command, len, kind) ?: query->reply_len;
	} while ((ret == -EIO || ret == -ECONNRESET || ret == -ENODATA) && --tries);

	if (ret > 0) {
		ret = min_t(size_t, ret, size);
		memcpy(reply, query->reply, ret);
	}

	mutex_unlock(&query->lock);

	return ret;
}

/* Runs a command that has no reply, once. @command is without its ESC. */
int edip_command(struct edip *edip, const char *command, size_t len)
{
	int ret;

	if (mutex_lock_interruptible(&edip->query.lock))
		return -ERESTARTSYS;

	ret = edip_query_once(edip, command, len, EDIP_RECORD_TOKEN);
	mutex_unlock(&edip->query.lock);

	return ret == -ERESTARTSYS ? -EINTR : ret;
}

int edip_query_buffers(struct edip *edip, struct edip_buffers *buffers)
{
	struct edip_link *link = &edip->link;
	int ret;

	if (!link->ops->buffers)
		return -EOPNOTSUPP;
	if (mutex_lock_interruptible(&edip->io_lock))
		return -ERESTARTSYS;

	ret = edip_error(edip) ?: link->ops->buffers(link, buffers);
	mutex_unlock(&edip->io_lock);
	edip_kick(edip);

	return ret;
}
