/* SPDX-License-Identifier: GPL-2.0-only */
/* How well the display answers, and so how long to wait, and how much to send at once. */
#ifndef EDIP_HEALTH_H
#define EDIP_HEALTH_H

#include "exchange.h"

/**
 * struct edip_health - the record of recent exchanges
 * @down: the display does not answer
 * @setbacks: exchanges in a row that have failed
 * @misses: of those, the last ones that have shown no sign of life
 * @missed_at: when the last of them ended
 * @silent_since: when the first began, or the display last showed a sign of life
 * @noisy_until: when the last fault will be forgotten
 * @max_payload: the most that one packet may carry
 * @payload_limit: the most that is worth sending at the present error rate
 */
struct edip_health {
	bool down;
	unsigned int setbacks;
	unsigned int misses;
	ktime_t missed_at;
	ktime_t silent_since;
	ktime_t noisy_until;
	size_t max_payload;
	size_t payload_limit;
};

void edip_health_set_payload(struct edip_health *health, const struct edip_context *ctx,
			     size_t payload);
void edip_health_set_down(struct edip_health *health, bool down);
void edip_health_forget(struct edip_health *health);
void edip_health_fault(struct edip_health *health, struct edip_context *ctx,
		       enum edip_counter counter);
void edip_health_note_answer(struct edip_health *health, const struct edip_exchange *x,
			     bool alive);
void edip_health_note_payload(struct edip_health *health, size_t len, bool damaged);
void edip_health_set_terms(const struct edip_health *health, const struct edip_exchange *x,
			   struct edip_terms *terms);

static inline bool edip_is_noisy(const struct edip_health *health, ktime_t now)
{
	return now < health->noisy_until;
}

#endif /* EDIP_HEALTH_H */
