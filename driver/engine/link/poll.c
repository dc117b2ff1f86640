// SPDX-License-Identifier: GPL-2.0-only
/* When to empty the send buffer: as SBUF says, or by the clock where it cannot be trusted. */

#include <linux/compiler.h>
#include <linux/minmax.h>

#include "poll.h"

/* After this many SBUF is taken to be stuck low. */
#define EDIP_FALSE_ALARMS	4

/* In case SBUF is stuck high while a token is out, or an expander has missed a pulse. */
#define EDIP_BACKSTOP		EDIP_MS(100)

#define EDIP_POLL_MIN		(250 * NSEC_PER_USEC)

/* A fetch of this much has probably left more behind. */
#define EDIP_FETCH_LARGE	32

void edip_poller_announce(struct edip_poller *poller)
{
	poller->announcement = EDIP_ANNOUNCED;
}

bool edip_poller_stuck(const struct edip_poller *poller)
{
	return poller->false_alarms >= EDIP_FALSE_ALARMS;
}

/* @awaited_since is 0 unless the display owes a token or the rest of a record. */
bool edip_poller_due(const struct edip_poller *poller, struct edip_context *ctx,
		     ktime_t awaited_since, bool mid_record)
{
	ktime_t interval = EDIP_MS(clamp_t(u32, READ_ONCE(ctx->setup.tuning->poll_ms), 1, 1000));
	bool announced = poller->announcement != EDIP_UNANNOUNCED;
	enum edip_sbuf sbuf = ctx->setup.sbuf;

	if (announced && !edip_poller_stuck(poller))
		return true;
	if (poller->unheralded &&
	    (poller->unheralded >= EDIP_FETCH_LARGE || mid_record || sbuf == EDIP_SBUF_CHANGES))
		return true;

	if (sbuf != EDIP_SBUF_UNWIRED && !announced)
		return (awaited_since || sbuf == EDIP_SBUF_CHANGES) &&
		       edip_due(ctx, max(poller->fetched_at, awaited_since) + EDIP_BACKSTOP);

	/* At once, and then less often the longer the token takes. */
	if (awaited_since > poller->fetched_at)
		return true;
	if (awaited_since)
		interval = min(interval,
			       EDIP_POLL_MIN + ((poller->fetched_at - awaited_since) >> 1));

	return edip_due(ctx, poller->fetched_at + interval);
}

void edip_poller_begin(struct edip_poller *poller)
{
	if (poller->announcement == EDIP_ANNOUNCED)
		poller->announcement = EDIP_BEING_SERVED;
}

void edip_poller_end(struct edip_poller *poller, struct edip_context *ctx, size_t got)
{
	bool served = poller->announcement == EDIP_BEING_SERVED;
	bool masked = served && ctx->setup.sbuf == EDIP_SBUF_LEVEL;

	if (got)
		poller->false_alarms = 0;
	else if (masked && !edip_poller_stuck(poller))
		poller->false_alarms++;

	poller->fetched_at = ctx->now;
	poller->unheralded = masked ? 0 : got;
	if (served)
		poller->announcement = EDIP_UNANNOUNCED;
	if (masked)
		edip_report(ctx, EDIP_REPORT_REARM);
}
