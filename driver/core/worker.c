// SPDX-License-Identifier: GPL-2.0-only
/*
 * The one thread that talks to a display. Each step empties the send buffer if
 * that is due and then sends one packet, so input never waits for a picture.
 */

#include <linux/delay.h>
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/kthread.h>
#include <linux/moduleparam.h>
#include <linux/property.h>

#include "core.h"

static unsigned int poll_ms = 20;
module_param(poll_ms, uint, 0644);
MODULE_PARM_DESC(poll_ms, "Time between polls where SBUF is not wired, 1 to 1000 (default: 20)");

enum edip_worker_flag {
	EDIP_KICKED,
	EDIP_SBUF,	/* SBUF has fired, and stays masked until the fetch */
};

/* After this many interrupts with nothing to fetch, SBUF is taken to be stuck. */
#define EDIP_EMPTY_FETCHES	4

/* While a token is out, in case SBUF is stuck the other way. */
#define EDIP_TOKEN_POLL		(HZ / 10)

/* A fetch of this much has probably left more behind. */
#define EDIP_FETCH_LARGE	32

#define EDIP_DRAIN_TIME		(HZ / 2)
#define EDIP_DRAIN_PAUSE_US	10000

#define EDIP_RECONNECT		(HZ / 4)
#define EDIP_RECONNECT_SHARED	HZ

/* How long an unbind or a shutdown waits to leave the display tidy. */
#define EDIP_FAREWELL		HZ

void edip_kick(struct edip *edip)
{
	set_bit(EDIP_KICKED, &edip->worker.flags);
	wake_up(&edip->worker.wait);
}

static irqreturn_t edip_sbuf_irq(int irq, void *data)
{
	struct edip *edip = data;

	disable_irq_nosync(irq);
	set_bit(EDIP_SBUF, &edip->worker.flags);
	if (READ_ONCE(edip->worker.irq_wakes))
		pm_wakeup_hard_event(edip->dev);
	edip_kick(edip);

	return IRQ_HANDLED;
}

static void edip_worker_unmask(struct edip *edip)
{
	if (test_and_clear_bit(EDIP_SBUF, &edip->worker.flags))
		enable_irq(edip->worker.irq);
}

/* Returns jiffies until the send buffer should be emptied. */
static unsigned long edip_fetch_due(struct edip *edip)
{
	unsigned long poll = msecs_to_jiffies(clamp(READ_ONCE(poll_ms), 1U, 1000U));
	const struct edip_echo *echo = &edip->echo;
	struct edip_worker *worker = &edip->worker;
	bool awaited = edip_echo_outstanding(echo);

	if (!edip_has(edip, EDIP_HAS_PACKETS))
		return kfifo_is_empty(&edip->link.port->received) ? EDIP_NOTHING_TO_DO : 0;

	if (test_bit(EDIP_SBUF, &worker->flags)) {
		if (worker->empty_fetches < EDIP_EMPTY_FETCHES)
			return 0;
	} else if (worker->irq && !worker->fetch_again) {
		return awaited ? edip_until(edip_later(worker->fetched_at, echo->sent_at),
					    EDIP_TOKEN_POLL) : EDIP_NOTHING_TO_DO;
	}

	if (worker->fetch_again || (awaited && echo->fresh))
		return 0;
	if (awaited)
		poll = min(poll, 1 + (worker->fetched_at - echo->sent_at) / 2);

	return edip_until(worker->fetched_at, poll);
}

static void edip_fetch(struct edip *edip)
{
	struct edip_worker *worker = &edip->worker;
	bool announced = test_bit(EDIP_SBUF, &worker->flags);
	size_t got = edip->link.ops->fetch(&edip->link);

	worker->fetched_at = jiffies;
	worker->fetch_again = !announced && got && (got >= EDIP_FETCH_LARGE ||
						    !edip_parser_idle(&edip->receiver.parser));
	edip->echo.fresh = false;

	if (got)
		worker->empty_fetches = 0;
	else if (announced && worker->empty_fetches < EDIP_EMPTY_FETCHES)
		worker->empty_fetches++;

	if (announced)
		edip_worker_unmask(edip);
}

/* Takes the replies that are on their way, which would otherwise end a suspend at once. */
void edip_worker_drain(struct edip *edip)
{
	unsigned long start = jiffies;

	lockdep_assert_held(&edip->io_lock);

	while (edip_until(start, EDIP_DRAIN_TIME) && !edip->link.down) {
		fsleep(EDIP_DRAIN_PAUSE_US);
		if (!edip_echo_outstanding(&edip->echo) &&
		    !test_bit(EDIP_SBUF, &edip->worker.flags))
			break;
		edip_fetch(edip);
		edip_recover(edip);
	}
}

/* Lets SBUF end a suspend, unless it is stuck and would end every one. */
void edip_worker_arm(struct edip *edip)
{
	struct edip_worker *worker = &edip->worker;

	lockdep_assert_held(&edip->io_lock);

	if (worker->empty_fetches >= EDIP_EMPTY_FETCHES ||
	    (edip->link.down && test_bit(EDIP_SBUF, &worker->flags)))
		return;

	WRITE_ONCE(worker->irq_wakes, !enable_irq_wake(worker->irq));
	edip_worker_unmask(edip);
}

void edip_worker_disarm(struct edip *edip)
{
	if (edip->worker.irq_wakes)
		disable_irq_wake(edip->worker.irq);
	WRITE_ONCE(edip->worker.irq_wakes, false);
}

static unsigned long edip_reconnect(struct edip *edip)
{
	struct edip_link *link = &edip->link;
	unsigned long interval = link->address == EDIP_NO_ADDRESS ? EDIP_RECONNECT :
								    EDIP_RECONNECT_SHARED;
	unsigned long wait;

	if (!edip->worker.was_online)
		interval = edip_arrival_interval(edip);

	wait = edip_until(edip->worker.tried_at, interval);
	if (wait)
		return wait;

	link->ops->check(link);
	edip->worker.tried_at = jiffies;

	return 0;
}

/* Returns jiffies until the next step. */
static unsigned long edip_step(struct edip *edip)
{
	struct edip_link *link = &edip->link;
	unsigned long wait, heartbeat;
	bool holding;

	if (link->down)
		return edip_reconnect(edip);

	if (edip_echo_settled(&edip->echo) && edip_scan_idle(&edip->sender.scanner)) {
		link->busy_until = jiffies;
		link->drawing = false;
	}

	if (!edip_fetch_due(edip)) {
		edip_fetch(edip);
		edip_recover(edip);
		if (link->down)
			return 0;
	}

	/* Only now: while the last packet waited for a busy display, nothing could be fetched. */
	holding = edip_receiver_expire(edip);

	wait = edip_sender_step(edip);

	heartbeat = edip_until(link->checked_at, EDIP_HEARTBEAT);
	if (!link->down && (!heartbeat || (wait && link->wants_check))) {
		if (!heartbeat && !test_bit(EDIP_SBUF, &edip->worker.flags))
			edip->worker.empty_fetches = 0;
		link->ops->check(link);
		return 0;
	}

	if (holding || READ_ONCE(edip->queue.hold_users))
		wait = min(wait, HZ / 20UL);

	return min3(wait, heartbeat, edip_fetch_due(edip));
}

static bool edip_woken(struct edip *edip)
{
	if (test_and_clear_bit(EDIP_KICKED, &edip->worker.flags) || kthread_should_stop())
		return true;

	return !edip_has(edip, EDIP_HAS_PACKETS) && !READ_ONCE(edip->asleep) &&
	       !edip->link.down && !kfifo_is_empty(&edip->link.port->received);
}

static int edip_worker_main(void *data)
{
	struct edip *edip = data;
	DECLARE_WAITQUEUE(on_bytes, current);
	unsigned long wait;

	/* It stands in for an interrupt thread, but bit-banged buses spin in it. */
	set_user_nice(current, MIN_NICE);

	/* A KIT speaks unasked. */
	if (!edip_has(edip, EDIP_HAS_PACKETS))
		add_wait_queue(&edip->link.port->wait, &on_bytes);

	while (!kthread_should_stop()) {
		wait = EDIP_NOTHING_TO_DO;

		scoped_guard(mutex, &edip->io_lock) {
			if (!edip->asleep && !READ_ONCE(edip->link.stopping)) {
				wait = edip_step(edip);
				edip_recover(edip);
			}
		}

		if (wait)
			wait_event_idle_timeout(edip->worker.wait, edip_woken(edip), wait);
		else
			cond_resched();
	}

	if (!edip_has(edip, EDIP_HAS_PACKETS))
		remove_wait_queue(&edip->link.port->wait, &on_bytes);

	return 0;
}

static int edip_request_sbuf(struct edip *edip)
{
	struct device *dev = edip->dev;
	int irq, ret;

	if (!device_property_present(dev, "interrupts") &&
	    !device_property_present(dev, "interrupts-extended"))
		return 0;
	if (!edip_has(edip, EDIP_HAS_PACKETS))
		return dev_err_probe(dev, -EINVAL, "the %s has no SBUF pin: remove interrupts\n",
				     edip->model->name);

	irq = fwnode_irq_get(dev_fwnode(dev), 0);
	if (irq <= 0)
		return dev_err_probe(dev, irq ?: -EINVAL, "cannot get the SBUF interrupt\n");

	/* An edge would be missed while the send buffer stays in use. */
	if (irq_get_trigger_type(irq) & IRQ_TYPE_EDGE_BOTH)
		return dev_err_probe(dev, -EINVAL, "SBUF needs IRQ_TYPE_LEVEL_LOW, not an edge\n");

	edip->worker.irq = irq;
	ret = devm_request_any_context_irq(dev, irq, edip_sbuf_irq, 0, dev_name(dev), edip);
	if (ret < 0)
		return dev_err_probe(dev, ret, "cannot request the SBUF interrupt\n");

	edip->info.flags |= EDIP_INFO_SBUF;

	return 0;
}

int edip_worker_start(struct edip *edip)
{
	struct task_struct *task;
	int ret;

	ret = edip_request_sbuf(edip);
	if (ret)
		return ret;

	edip->link.down = true;
	edip->worker.tried_at = jiffies - EDIP_RECONNECT_SHARED;
	edip_resync_begin(edip, HZ / 2);

	task = kthread_create(edip_worker_main, edip, "%s", edip->name);
	if (IS_ERR(task))
		return PTR_ERR(task);

	edip->worker.task = task;
	edip_arrival_start(edip);
	wake_up_process(task);

	return 0;
}

/* Takes back what only the driver needs. Outputs, brightness and the picture stay. */
void edip_worker_farewell(struct edip *edip)
{
	struct edip_wanted wanted;

	edip_get_wanted(edip, &wanted);
	if (wanted.tone != EDIP_TONE_OFF)
		edip_want(edip, EDIP_ITEM_TONE, tone, EDIP_TONE_OFF);
	if (wanted.inverted)
		edip_want(edip, EDIP_ITEM_INVERSION, inverted, false);
	edip_want(edip, EDIP_ITEM_TOUCH_AREA, touch_area, false);

	edip_queue_pause(edip, true);
	if (!READ_ONCE(edip->link.port->closed))
		edip_sync(edip, EDIP_FAREWELL);
}

/* Ends every wait. */
void edip_worker_stop(struct edip *edip)
{
	edip_arrival_stop(edip);
	edip_worker_farewell(edip);

	WRITE_ONCE(edip->link.stopping, true);
	kthread_stop(edip->worker.task);

	guard(mutex)(&edip->io_lock);

	edip_sender_abandon(edip, -ENODEV);
	edip_queue_set_error(edip, -ENODEV);
	edip->link.ops->release(&edip->link);
}
