// SPDX-License-Identifier: GPL-2.0-only
/* The KIT's link: plain bytes, paced by RTS/CTS, with no check of any kind. */

#include <linux/delay.h>

#include "link.h"

/* What one send puts on the wire, and so how long an urgent command may wait. */
#define EDIP_STREAM_PIECE_MS	25

/* How long CTS may hold bytes back; erasing the flash takes a while. */
#define EDIP_STREAM_STALL	(10 * HZ)

static size_t edip_stream_fetch(struct edip_link *link)
{
	u8 buf[EDIP_PAYLOAD_MAX];
	int got;

	scoped_guard(mutex, &link->port->lock)
		got = edip_port_read(link->port, buf, sizeof(buf), 0, jiffies);

	if (got) {
		edip_count(link, EDIP_RX_PACKETS);
		atomic_long_add(got, &link->counters[EDIP_RX_BYTES]);
		link->receive(link, buf, got);
	}

	return got;
}

/* Only an echo shows that a KIT is there, and echoes are the caller's business. */
static void edip_stream_check(struct edip_link *link)
{
	link->down = READ_ONCE(link->port->closed);
	link->checked_at = jiffies;
}

static enum edip_verdict edip_stream_send(struct edip_link *link, const u8 *payload, size_t len,
					  unsigned int care)
{
	unsigned long deadline = edip_link_free_at(link) + EDIP_STREAM_STALL;
	struct edip_port *port = link->port;
	size_t sent = 0;
	int ret;

	/* Bytes that queue in the UART cannot be overtaken. */
	if (time_in_range(port->idle_at, jiffies + edip_port_time(port, link->max_payload) + 1,
			  deadline))
		return EDIP_HELD_BACK;

	for (;;) {
		scoped_guard(mutex, &port->lock)
			ret = edip_port_write(port, payload + sent, len - sent);

		if (ret < 0 || time_after(jiffies, deadline) || READ_ONCE(link->stopping)) {
			port->ops->discard(port);
			edip_count(link, EDIP_TIMEOUTS);
			link->down = true;
			return EDIP_UNHEARD;
		}

		sent += ret;
		if (sent == len)
			break;

		edip_stream_fetch(link);
		msleep(20);
	}

	edip_count(link, EDIP_TX_PACKETS);
	atomic_long_add(len, &link->counters[EDIP_TX_BYTES]);

	return EDIP_ACCEPTED;
}

/* A KIT cannot be asked whether it has restarted. */
static void edip_stream_resume(struct edip_link *link)
{
	link->restarted = true;
}

/* Closing a UART waits for bytes that CTS holds back. */
static void edip_stream_release(struct edip_link *link)
{
	link->port->ops->discard(link->port);
}

static const struct edip_link_ops edip_stream_ops = {
	.check = edip_stream_check,
	.send = edip_stream_send,
	.fetch = edip_stream_fetch,
	.resume = edip_stream_resume,
	.release = edip_stream_release,
};

void edip_stream_init(struct edip_link *link)
{
	link->ops = &edip_stream_ops;
	link->max_payload = clamp_t(size_t, edip_port_bytes(link->port, EDIP_STREAM_PIECE_MS),
				    EDIP_PAYLOAD_ANY_MODEL, EDIP_PAYLOAD_MAX);
	link->payload_limit = link->max_payload;
}
