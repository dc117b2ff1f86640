// SPDX-License-Identifier: GPL-2.0-only
/* What follows a restart, an outage, a lost echo or an owner's leaving. */

#include "core/core.h"
#include "core/trace.h"

/* A display that has just appeared may be in the middle of a picture. */
#define EDIP_RETURN_PATIENCE	(HZ / 2)

void edip_record_recovery(struct edip *edip, enum edip_counter cause)
{
	edip_count(&edip->link, cause);
	trace_edip_recovery(edip->link.id, cause);
}

/* Nothing on the display can be relied on. */
void edip_restore(struct edip *edip, bool restarted)
{
	edip_pens_forget(edip, restarted);
	edip_state_restore(edip);
	edip_notify(edip, EDIP_EVENT_GLASS_LOST, NULL);
	edip_kick(edip);
}

/* Stops waiting for the tokens that are out. */
static void edip_write_off(struct edip *edip, int error)
{
	struct edip_echo *echo = &edip->echo;

	edip_sender_abandon(edip, error);
	edip_queue_fail_started(edip, error);

	/* The reply to a query may yet come, and must still be kept from readers. */
	if (edip->query.armed && edip->query.armed_at == echo->returned)
		edip->query.armed_at = echo->issued;

	echo->returned = echo->issued;
	echo->gap = false;
	echo->owed = false;
	echo->unsent = false;

	if (!edip->sender.unscanned)
		edip_resync_begin(edip, EDIP_RETURN_PATIENCE);
}

static void edip_restarted(struct edip *edip)
{
	struct edip_link *link = &edip->link;

	dev_warn_ratelimited(edip->dev, "the display has restarted; restoring its state\n");
	edip_record_recovery(edip, EDIP_RESETS);

	link->restarted = false;
	link->busy_until = jiffies;
	WRITE_ONCE(link->noisy_until, jiffies);
	WRITE_ONCE(link->payload_limit, link->max_payload);

	edip_resync_forget(edip);
	edip_write_off(edip, -ECONNRESET);
	edip_receiver_restart(edip);
	edip_restore(edip, true);
	edip_notify(edip, EDIP_EVENT_INPUT_LOST, NULL);
	edip_notify(edip, EDIP_EVENT_RESTART, NULL);
}

/* Commands that the display acknowledged were read as something else. */
static void edip_out_of_step(struct edip *edip)
{
	dev_warn_ratelimited(edip->dev, "commands were lost to noise that passed the checksum\n");
	edip_record_recovery(edip, EDIP_UNCERTAIN);

	edip_resync_guess(edip, 0);
	edip_write_off(edip, -EIO);
	edip_restore(edip, false);
}

static void edip_go_offline(struct edip *edip)
{
	dev_warn_ratelimited(edip->dev, "the display does not answer\n");
	edip_record_recovery(edip, EDIP_DISCONNECTS);

	edip_resync_guess(edip, 0);
	edip_write_off(edip, -ETIMEDOUT);
	edip_queue_set_error(edip, -ETIMEDOUT);
	edip_notify(edip, EDIP_EVENT_INPUT_LOST, NULL);
	edip_notify(edip, EDIP_EVENT_OFFLINE, NULL);
}

static void edip_go_online(struct edip *edip)
{
	edip_queue_set_error(edip, 0);

	if (!edip->worker.was_online) {
		edip->worker.was_online = true;
		edip_arrived(edip);
		return;
	}

	dev_info_ratelimited(edip->dev, "the display answers again\n");
	edip_notify(edip, EDIP_EVENT_ONLINE, NULL);

	/* There is no telling what happened to a KIT meanwhile. */
	if (edip_has(edip, EDIP_HAS_PACKETS))
		edip_restore(edip, false);
	else
		edip_restarted(edip);
}

/* An owner may have left the display in any state, also inside a command. */
void edip_take_back(struct edip *edip)
{
	edip->sender.unscanned = false;
	edip->sender.quiet = false;
	edip_resync_begin(edip, EDIP_RETURN_PATIENCE);
	edip_restore(edip, false);
}

/* Acts on whatever the last use of the link has brought to light. */
void edip_recover(struct edip *edip)
{
	struct edip_link *link = &edip->link;
	int error = edip_error(edip);

	if (link->lost_input) {
		link->lost_input = false;
		edip->sender.staged.lost_input = true;
		edip_receiver_flush(edip);
		edip_notify(edip, EDIP_EVENT_INPUT_LOST, NULL);
	}

	/* A stream loses echoes to noise and to restarts alike; assume the worse. */
	if (link->restarted || (edip->echo.gap && !edip_has(edip, EDIP_HAS_PACKETS)))
		edip_restarted(edip);
	else if (edip->echo.gap)
		edip_out_of_step(edip);

	edip_queue_retire(edip, edip->echo.returned);

	if (edip->sender.unscanned && !READ_ONCE(edip->queue.owner))
		edip_take_back(edip);

	if (!error && (link->down || edip_resync_hopeless(edip)))
		edip_go_offline(edip);
	else if (error == -ETIMEDOUT && !link->down && !edip->resync.active)
		edip_go_online(edip);
}
