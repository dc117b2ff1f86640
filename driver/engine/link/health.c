// SPDX-License-Identifier: GPL-2.0-only
/* Adapts waits and packet sizes to the wire, and says when a display has gone. */

#include <linux/minmax.h>

#include "health.h"

/* How long a fault makes the driver trade speed for certainty. */
#define EDIP_NOISY_TIME		EDIP_MS(10000)

/* How late an answer may be. A clean link can afford to wait out a busy host. */
#define EDIP_SLACK_CLEAN	EDIP_MS(250)
#define EDIP_SLACK_NOISY	EDIP_MS(8)
#define EDIP_SLACK_SLOW		EDIP_MS(50)

/* Fillers must arrive before the display gives the packet up. */
#define EDIP_PROMPT_CLEAN	EDIP_MS(40)
#define EDIP_PROMPT_NOISY	EDIP_MS(1)

/* A gap in an answer, and how often setbacks double what is added to each wait. */
#define EDIP_QUIET		EDIP_MS(4)
#define EDIP_DOUBLINGS		6U

/* Fewer could all be due to one stall of the host. */
#define EDIP_MISSES_MIN		3

#define EDIP_PAYLOAD_LIMIT_MIN	32
#define EDIP_PAYLOAD_LIMIT_STEP	6

void edip_health_set_payload(struct edip_health *health, const struct edip_context *ctx,
			     size_t payload)
{
	if (ctx->setup.max_write)
		payload = min(payload, ctx->setup.max_write - EDIP_PACKET_OVERHEAD);

	health->max_payload = payload;
	health->payload_limit = payload;
}

void edip_health_set_down(struct edip_health *health, bool down)
{
	health->down = down;
}

/* The trouble so far had another cause than the wire. */
void edip_health_forget(struct edip_health *health)
{
	health->misses = 0;
	health->noisy_until = 0;
	health->payload_limit = health->max_payload;
}

void edip_health_fault(struct edip_health *health, struct edip_context *ctx,
		       enum edip_counter counter)
{
	edip_count(ctx, counter, 1);
	health->noisy_until = ctx->now + EDIP_NOISY_TIME;
}

void edip_health_note_answer(struct edip_health *health, const struct edip_exchange *x,
			     bool alive)
{
	health->setbacks = x->answer == EDIP_ANSWER_GOOD ? 0 : health->setbacks + 1;
	if (alive) {
		health->misses = 0;
		return;
	}

	if (!health->misses++)
		health->silent_since = x->began_at;
	health->missed_at = x->ctx->now;
	if (health->misses >= EDIP_MISSES_MIN && x->began_at >= x->terms.silent_until)
		health->down = true;
}

/* Smaller packets get through more noise: shrink quickly, grow slowly. */
void edip_health_note_payload(struct edip_health *health, size_t len, bool damaged)
{
	size_t limit = health->payload_limit;

	if (damaged)
		limit = max_t(size_t, limit * 3 / 4, EDIP_PAYLOAD_LIMIT_MIN);
	else if (len > EDIP_PAYLOAD_LIMIT_MIN / 2)
		limit += EDIP_PAYLOAD_LIMIT_STEP;

	health->payload_limit = min(limit, health->max_payload);
}

void edip_health_set_terms(const struct edip_health *health, const struct edip_exchange *x,
			   struct edip_terms *terms)
{
	/* On a slow path, such as USB, hasty tries would only pile answers up. */
	ktime_t backoff = EDIP_MS(BIT(min(health->setbacks, EDIP_DOUBLINGS)) - 1);
	ktime_t lateness = 2 * x->latency + backoff;
	const struct edip_context *ctx = x->ctx;

	terms->quiet = EDIP_QUIET + backoff;

	if (ctx->setup.address != EDIP_NO_ADDRESS) {
		/* An early filler would collide with the answer, and others wait. */
		terms->prompt = EDIP_PROMPT_CLEAN;
		terms->slack = EDIP_PROMPT_CLEAN;
	} else if (health->down || edip_is_noisy(health, ctx->now)) {
		terms->prompt = min(EDIP_PROMPT_NOISY + lateness, EDIP_PROMPT_CLEAN);
		terms->slack = min(EDIP_SLACK_NOISY + lateness, EDIP_SLACK_SLOW);
	} else {
		terms->prompt = EDIP_PROMPT_CLEAN;
		terms->slack = EDIP_SLACK_CLEAN;
	}
}
