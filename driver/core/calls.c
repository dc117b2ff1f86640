// SPDX-License-Identifier: GPL-2.0-only
/* What the functions may ask of a display. */

#include "core.h"

/* Wire time of the longest picture, which a short command may have to wait for. */
#define EDIP_PICTURE_MS		180
#define EDIP_URGENT_PICTURE_MS	35

/* Below this a picture is mostly header. */
#define EDIP_PICTURE_MIN	96

/* Returns why no request is accepted: -ETIMEDOUT while offline, -ENODEV once unbound. */
int edip_error(struct edip *edip)
{
	return READ_ONCE(edip->queue.error);
}

/* Returns why the channel's requests were dropped. It takes none until edip_take_error(). */
int edip_peek_error(const struct edip_channel *channel)
{
	return READ_ONCE(channel->error);
}

/* For a listener to EDIP_EVENT_GLASS_CHANGED: fails what has not been sent, with -ECANCELED. */
void edip_drop_waiting(struct edip *edip, struct edip_channel *channel)
{
	edip_channel_fail(edip, channel, -ECANCELED);
}

bool edip_is_owned(struct edip *edip)
{
	return READ_ONCE(edip->queue.owner);
}

bool edip_is_noisy(struct edip *edip)
{
	return edip_link_noisy(&edip->link);
}

unsigned long edip_read_counter(struct edip *edip, enum edip_counter counter)
{
	return atomic_long_read(&edip->link.counters[counter]);
}

/* Returns the bytes of the longest command that is worth sending now. */
size_t edip_longest_picture(struct edip *edip)
{
	unsigned int ms = atomic_read(&edip->urgency) ? EDIP_URGENT_PICTURE_MS : EDIP_PICTURE_MS;
	const struct edip_link *link = &edip->link;
	size_t worth = max_t(size_t, READ_ONCE(link->payload_limit), EDIP_PICTURE_MIN);
	size_t packet = link->max_payload;

	/* Every picture then fits in a packet, with an echo to tell its fate. */
	if (edip_link_noisy(link))
		return min(packet, worth) - EDIP_ECHO_LEN;

	return max(edip_port_bytes(link->port, ms), packet - EDIP_ECHO_LEN);
}

/* Returns what the wire carries, before the packets' few bytes of framing. */
unsigned int edip_bytes_per_second(struct edip *edip)
{
	return edip_port_bytes(edip->link.port, MSEC_PER_SEC);
}

/* Keeps pictures short, while lines or the ADC are in use. Counted; never sleeps. */
void edip_urgency_get(struct edip *edip)
{
	atomic_inc(&edip->urgency);
}

void edip_urgency_put(struct edip *edip)
{
	atomic_dec(&edip->urgency);
}
