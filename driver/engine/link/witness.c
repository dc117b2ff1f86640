// SPDX-License-Identifier: GPL-2.0-only
/*
 * A display does not say that it has restarted, but it forgets what DC2 D has set.
 *
 *	NO_SIGN -> SETTINGS_ON_TRIAL -> BY_SETTINGS	DC2 P shows the default timeout
 *	   |               | fails
 *	   +-----> SIZE_ON_TRIAL -----> BY_SIZE		a reply is longer than was allowed
 *	                   | fails
 *	                NO_SIGN
 *
 * A sign reports restarts only once it has been seen to work. A booting display
 * is deaf, so while answers follow each other closely there is no need to ask.
 */

#include <linux/minmax.h>

#include "witness.h"

/*
 * Added to a packet's time to give the display's timeout: a busy host may stall so
 * long. On SPI and I2C a packet is one transfer.
 */
#define EDIP_MARGIN_UART_MS	250
#define EDIP_MARGIN_CLOCKED_MS	100

/* In 10 ms. Ours must be shorter, or a restart would not show. */
#define EDIP_TIMEOUT_DEFAULT	200

/* This holds a touch record, but not the two tokens of a telltale. */
#define EDIP_REPLY_SIZE_SHORT	7

/* Enough that noise does not condemn a sign. */
#define EDIP_SETTINGS_TRIES	8
#define EDIP_SIZE_TRIES		3

void edip_witness_init(struct edip_witness *witness, const struct edip_context *ctx)
{
	u32 packet_ms = ctx->byte_ns / (u32)NSEC_PER_USEC *
			(ctx->setup.model->max_packet + EDIP_PACKET_OVERHEAD) / 1000;
	u32 margin_ms = edip_is_clocked(ctx) ? EDIP_MARGIN_CLOCKED_MS : EDIP_MARGIN_UART_MS;

	witness->timeout = min_t(u32, (packet_ms + margin_ms) / 10 + 1, EDIP_TIMEOUT_DEFAULT - 1);
}

static void edip_witness_take_up(struct edip_witness *witness, enum edip_sign sign)
{
	witness->sign = sign;
	witness->failures = 0;
	witness->reply_size = 0;
}

void edip_witness_choose(struct edip_witness *witness, bool has_settings_query)
{
	edip_witness_take_up(witness, has_settings_query ? EDIP_SETTINGS_ON_TRIAL :
							   EDIP_SIZE_ON_TRIAL);
}

u8 edip_witness_wanted_size(const struct edip_witness *witness, size_t most)
{
	return edip_witness_needs_telltale(witness) ? EDIP_REPLY_SIZE_SHORT : most;
}

void edip_witness_configured(struct edip_witness *witness, u8 reply_size)
{
	witness->reply_size = reply_size;
}

/* Judges the answer to the DC2 P that has followed a DC2 D. */
void edip_witness_try(struct edip_witness *witness, const struct edip_exchange *x)
{
	if (x->answer == EDIP_ANSWER_GOOD && x->reply.data[2] == witness->timeout) {
		witness->sign = EDIP_BY_SETTINGS;
		return;
	}

	witness->reply_size = 0;
	if (++witness->failures == EDIP_SETTINGS_TRIES) {
		edip_report_quirk(x->ctx, EDIP_QUIRK_SETTINGS);
		edip_witness_take_up(witness, EDIP_SIZE_ON_TRIAL);
	}
}

/* Dates the answer from the request, since it may have been on its way for long. */
static void edip_witness_prolong(struct edip_witness *witness, const struct edip_exchange *x)
{
	witness->alive_until = min(x->sent_at, x->ctx->now) + EDIP_SHORTEST_BOOT;
	if (edip_request_letter(edip_exchange_packet(x)) == 'S')
		witness->alive_until += edip_wire_time(x->ctx, x->reply.len);
}

/* Takes a new reply to a check. Returns whether it shows a restart. */
bool edip_witness_check(struct edip_witness *witness, const struct edip_exchange *x)
{
	witness->checked_at = x->ctx->now;
	edip_witness_prolong(witness, x);

	if (witness->sign != EDIP_BY_SETTINGS || !witness->reply_size ||
	    x->reply.data[2] == witness->timeout)
		return false;

	witness->reply_size = 0;

	return true;
}

/* Takes a reply to a fetch. Returns whether it shows a restart. */
bool edip_witness_measure(struct edip_witness *witness, const struct edip_exchange *x)
{
	if (!edip_witness_needs_telltale(witness) || !witness->reply_size ||
	    x->reply.len < witness->reply_size)
		return false;

	if (x->reply.len == witness->reply_size) {
		witness->sign = EDIP_BY_SIZE;
		return false;
	}

	witness->reply_size = 0;
	if (witness->sign == EDIP_SIZE_ON_TRIAL && ++witness->failures == EDIP_SIZE_TRIES) {
		edip_report_quirk(x->ctx, EDIP_QUIRK_REPLY_SIZE);
		edip_witness_take_up(witness, EDIP_NO_SIGN);
	}

	return witness->sign == EDIP_BY_SIZE;
}

/* A reply could not be had. Returns whether that must count as a restart: it may have been long. */
bool edip_witness_miss(struct edip_witness *witness)
{
	if (edip_witness_needs_telltale(witness))
		witness->reply_size = 0;

	return witness->sign == EDIP_BY_SIZE;
}

/* The display has heard a whole packet. */
void edip_witness_note_life(struct edip_witness *witness, const struct edip_exchange *x)
{
	if (x->began_at <= witness->alive_until)
		edip_witness_prolong(witness, x);
}

/* Time has passed that the clock does not show. */
void edip_witness_lapse(struct edip_witness *witness)
{
	witness->alive_until = 0;
	witness->checked_at = 0;
}
