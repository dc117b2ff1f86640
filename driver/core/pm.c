// SPDX-License-Identifier: GPL-2.0-only
/* System suspend and shutdown. The outputs keep their levels; only suspend darkens. */

#include <linux/interrupt.h>
#include <linux/property.h>
#include <linux/reboot.h>

#include "core.h"

/* A picture that takes longer is finished after the resume. */
#define EDIP_SUSPEND_WAIT	(2 * HZ)

/* ESC P D: display and backlight off. */
#define EDIP_POWER_DOWN_ALL	0

static void edip_wakeup_disable(void *dev)
{
	device_init_wakeup(dev, false);
}

struct edip_shutdown {
	struct edip *edip;
	struct notifier_block notifier;
};

/* Leaves the display between commands, and silent. serdev has no shutdown operation. */
static int edip_shutdown(struct notifier_block *notifier, unsigned long action, void *data)
{
	struct edip *edip = container_of(notifier, struct edip_shutdown, notifier)->edip;

	edip_worker_farewell(edip);
	WRITE_ONCE(edip->link.hurried, true);
	scoped_guard(mutex, &edip->io_lock)
		WRITE_ONCE(edip->asleep, true);
	wake_up(&edip->wait);

	return NOTIFY_DONE;
}

int edip_pm_register(struct edip *edip)
{
	struct edip_shutdown *shutdown = devm_kzalloc(edip->dev, sizeof(*shutdown), GFP_KERNEL);
	int ret;

	if (!shutdown)
		return -ENOMEM;

	shutdown->edip = edip;
	shutdown->notifier.notifier_call = edip_shutdown;
	ret = devm_register_reboot_notifier(edip->dev, &shutdown->notifier);
	if (ret)
		return ret;

	/* The I2C core reads the property itself. */
	if (!device_property_read_bool(edip->dev, "wakeup-source") || device_can_wakeup(edip->dev))
		return 0;

	return device_init_wakeup(edip->dev, true) ?:
	       devm_add_action_or_reset(edip->dev, edip_wakeup_disable, edip->dev);
}

/* A display that is powered down ignores its UART and SPI. */
static bool edip_can_power_down(struct edip *edip)
{
	return edip_has(edip, EDIP_HAS_POWER_DOWN) && !edip->link.down &&
	       !edip->resync.active && !edip->sender.unscanned && !edip->sender.staged.channel &&
	       (edip->wakeup || edip->reset || edip->link.port->bus == EDIP_BUS_I2C ||
		device_may_wakeup(edip->dev));
}

static int edip_suspend(struct device *dev)
{
	struct edip *edip = edip_of(dev);
	bool wakes = device_may_wakeup(dev);
	const u8 power_down[] = { EDIP_ESC, 'P', 'D', EDIP_POWER_DOWN_ALL, wakes };

	if (!edip)
		return 0;

	edip_want(edip, EDIP_ITEM_BACKLIGHT, suspended, true);
	if (wakes && edip->info.flags & EDIP_INFO_TOUCH)
		edip_want(edip, EDIP_ITEM_TOUCH_AREA, touch_wakes, true);
	edip_queue_pause(edip, true);
	edip_sync(edip, EDIP_SUSPEND_WAIT);

	WRITE_ONCE(edip->link.hurried, true);
	scoped_guard(mutex, &edip->io_lock) {
		if (wakes && edip->worker.irq)
			edip_worker_drain(edip);
		WRITE_ONCE(edip->asleep, true);
		if (edip_can_power_down(edip))
			edip->powered_down = edip_send(edip, power_down, sizeof(power_down), 0) !=
					     EDIP_HELD_BACK;
		if (wakes && edip->worker.irq)
			edip_worker_arm(edip);
	}
	wake_up(&edip->wait);

	return 0;
}

/* If the display has lost power meanwhile, the worker finds out as it always does. */
static int edip_resume(struct device *dev)
{
	struct edip *edip = edip_of(dev);
	struct edip_wanted wanted;
	struct edip_link *link;

	if (!edip)
		return 0;

	link = &edip->link;
	edip_worker_disarm(edip);

	scoped_guard(mutex, &edip->io_lock) {
		if (edip->powered_down && edip->wakeup)
			edip_pulse(edip->wakeup);
		else if (edip->powered_down && edip->reset && link->port->bus != EDIP_BUS_I2C &&
			 !device_may_wakeup(dev))
			edip_pulse(edip->reset);

		edip->powered_down = false;
		edip->echo.progress_at = jiffies;
		link->checked_at = jiffies - EDIP_HEARTBEAT;
		link->ops->resume(link);
		WRITE_ONCE(link->hurried, false);
		WRITE_ONCE(edip->asleep, false);
	}

	edip_get_wanted(edip, &wanted);
	if (wanted.touch_wakes)
		edip_want(edip, EDIP_ITEM_TOUCH_AREA, touch_wakes, false);
	edip_want(edip, EDIP_ITEM_BACKLIGHT, suspended, false);
	edip_queue_pause(edip, false);

	return 0;
}

const struct dev_pm_ops edip_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(edip_suspend, edip_resume)
};
EXPORT_SYMBOL_GPL(edip_pm_ops);
