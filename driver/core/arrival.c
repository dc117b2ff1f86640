// SPDX-License-Identifier: GPL-2.0-only
/*
 * Waits for a display that is not there at probe.
 *
 * Even an asynchronous probe holds up init and the loading of modules. So one
 * that gets no prompt answer binds with the worker alone, and the functions
 * are added when the display answers.
 */

#include <linux/moduleparam.h>

#include "core.h"

static unsigned int boot_timeout_ms = 2000;
module_param(boot_timeout_ms, uint, 0644);
MODULE_PARM_DESC(boot_timeout_ms, "How long a display may take to start (default: 2000)");

/* How long probe waits, beyond the time for its bytes. */
#define EDIP_PROMPT		(HZ / 5)
#define EDIP_PROMPT_BYTES	128

#define EDIP_TRY_BOOTING	(HZ / 16)

/* A display that was left inside a packet needs this much silence to give it up. */
#define EDIP_TRY_ABSENT		(2 * HZ + HZ / 10)

/* Returns jiffies between attempts to reach a display that has never answered. */
unsigned long edip_arrival_interval(struct edip *edip)
{
	return READ_ONCE(edip->arrival.booting) ? EDIP_TRY_BOOTING : EDIP_TRY_ABSENT;
}

static void edip_report_silence(struct edip *edip)
{
	const struct edip_port *port = edip->link.port;
	const char *model = edip->model->name;

	if (port->bus == EDIP_BUS_UART)
		dev_err(edip->dev,
			"no answer from the %s at %u baud: check power, wiring, baud rate and model\n",
			model, port->speed);
	else
		dev_err(edip->dev, "no answer from the %s: check power, wiring and %s\n", model,
			port->bus == EDIP_BUS_SPI ? "SPI mode and bit order" : "the I2C address");
}

static void edip_arrival_timeout(struct work_struct *work)
{
	struct edip *edip = container_of(work, struct edip, arrival.timeout.work);
	struct edip_arrival *arrival = &edip->arrival;

	guard(mutex)(&edip->io_lock);

	if (edip->worker.was_online)
		return;

	if (edip_has(edip, EDIP_HAS_PACKETS) && !edip->link.down && !edip_resync_hopeless(edip)) {
		/* It takes packets, so it is there: busy, or in the middle of a picture. */
		schedule_delayed_work(&arrival->timeout, HZ);
	} else if (edip->reset && !arrival->was_reset) {
		arrival->was_reset = true;
		edip_pulse(edip->reset);
		schedule_delayed_work(&arrival->timeout, arrival->boot_time);
	} else if (arrival->booting) {
		WRITE_ONCE(arrival->booting, false);
		schedule_delayed_work(&arrival->timeout, EDIP_TRY_ABSENT + HZ / 2);
	} else {
		edip_report_silence(edip);
		WRITE_ONCE(arrival->overdue, true);
		wake_up(&edip->wait);
	}
}

static void edip_arrival_work(struct work_struct *work)
{
	edip_arrive(container_of(work, struct edip, arrival.work));
}

/* The display has answered for the first time. */
void edip_arrived(struct edip *edip)
{
	scoped_guard(spinlock, &edip->queue.lock) {
		if (!edip->arrival.late)
			return;
	}

	queue_work(system_freezable_wq, &edip->arrival.work);
}

void edip_arrival_start(struct edip *edip)
{
	struct edip_arrival *arrival = &edip->arrival;

	INIT_DELAYED_WORK(&arrival->timeout, edip_arrival_timeout);
	INIT_WORK(&arrival->work, edip_arrival_work);
	arrival->boot_time = msecs_to_jiffies(READ_ONCE(boot_timeout_ms));
	arrival->booting = true;

	if (edip->wakeup)
		edip_pulse(edip->wakeup);
	schedule_delayed_work(&arrival->timeout, arrival->boot_time);
}

void edip_arrival_stop(struct edip *edip)
{
	cancel_delayed_work_sync(&edip->arrival.timeout);
}

static bool edip_arrival_settled(struct edip *edip)
{
	return !edip_error(edip) || READ_ONCE(edip->arrival.overdue) ||
	       READ_ONCE(edip->link.port->leaving);
}

/* Returns 0 if the display answers, or -EINPROGRESS if that is yet to come. */
int edip_arrival_wait(struct edip *edip)
{
	const struct edip_port *port = edip->link.port;
	unsigned long prompt = EDIP_PROMPT + edip_port_time(port, EDIP_PROMPT_BYTES);
	long left;

	do {
		left = wait_event_killable_timeout(edip->wait, edip_arrival_settled(edip),
						   prompt);
	} while (!left && port->attended);

	if (left < 0)
		return -EINTR;
	if (port->attended)
		return edip_error(edip) ? -ENODEV : 0;

	scoped_guard(spinlock, &edip->queue.lock)
		edip->arrival.late = edip->queue.error;

	return edip->arrival.late ? -EINPROGRESS : 0;
}
