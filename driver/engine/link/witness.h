/* SPDX-License-Identifier: GPL-2.0-only */
/* How a restart of the display shows, and when none can have happened. */
#ifndef EDIP_WITNESS_H
#define EDIP_WITNESS_H

#include "exchange.h"

/* No display is thought to restart in less. */
#define EDIP_SHORTEST_BOOT	EDIP_MS(50)

/* See witness.c. */
enum edip_sign {
	EDIP_NO_SIGN,
	EDIP_SETTINGS_ON_TRIAL,
	EDIP_BY_SETTINGS,
	EDIP_SIZE_ON_TRIAL,
	EDIP_BY_SIZE,
};

/**
 * struct edip_witness - the protocol settings that a restart undoes
 * @sign: see witness.c
 * @failures: of the sign that is on trial
 * @timeout: the display's packet timeout is set to this, in 10 ms
 * @reply_size: and its packet size; 0 if they have yet to be set
 * @checked_at: when a check last found no restart
 * @alive_until: no restart since that check can be over before this
 */
struct edip_witness {
	enum edip_sign sign;
	unsigned int failures;
	u8 timeout;
	u8 reply_size;
	ktime_t checked_at;
	ktime_t alive_until;
};

void edip_witness_init(struct edip_witness *witness, const struct edip_context *ctx);
void edip_witness_choose(struct edip_witness *witness, bool has_settings_query);
u8 edip_witness_wanted_size(const struct edip_witness *witness, size_t most);
void edip_witness_configured(struct edip_witness *witness, u8 reply_size);
void edip_witness_try(struct edip_witness *witness, const struct edip_exchange *x);
bool edip_witness_check(struct edip_witness *witness, const struct edip_exchange *x);
bool edip_witness_measure(struct edip_witness *witness, const struct edip_exchange *x);
bool edip_witness_miss(struct edip_witness *witness);
void edip_witness_note_life(struct edip_witness *witness, const struct edip_exchange *x);
void edip_witness_lapse(struct edip_witness *witness);

/* Whether it is certain, or as certain as it can be, that no restart has gone unnoticed. */
static inline bool edip_witness_vouches(const struct edip_witness *witness, ktime_t now)
{
	return witness->sign != EDIP_BY_SETTINGS || now <= witness->alive_until ||
	       now == witness->checked_at;
}

static inline bool edip_witness_needs_telltale(const struct edip_witness *witness)
{
	return witness->sign == EDIP_SIZE_ON_TRIAL || witness->sign == EDIP_BY_SIZE;
}

#endif /* EDIP_WITNESS_H */
