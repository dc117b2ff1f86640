// SPDX-License-Identifier: GPL-2.0-only
/*
 * Hands each display to the driver. Its device is the bus's own where there is
 * one, since the kernel links the device tree's consumers to that. Those, and any
 * that have had to defer their probe, suspend and shut down before the display.
 */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/property.h>

#include "bus.h"

static const struct edip_endpoint_driver *edip_driver;

/* Before any bus module is loaded. */
void edip_endpoint_set_driver(const struct edip_endpoint_driver *driver)
{
	edip_driver = driver;
}

/* @name is the bus's name for a device that may have no compatible; it may be NULL. */
const struct edip_model *edip_model_of(const struct fwnode_handle *node, const char *name)
{
	const struct edip_model *const *model;
	char compatible[48];

	for (model = edip_models; *model; model++) {
		snprintf(compatible, sizeof(compatible), "displayvisions,%s", (*model)->name);
		if (fwnode_property_match_string(node, "compatible", compatible) >= 0)
			return *model;
	}

	return name ? edip_model_by_name(name) : NULL;
}
EXPORT_SYMBOL_GPL(edip_model_of);

/* Says whether the display has got its devices. The first word stands. */
void edip_endpoint_settle(struct edip_endpoint *endpoint, int result)
{
	cmpxchg(&endpoint->result, -EINPROGRESS, result);
	wake_up(&endpoint->port->wait);
}

/* Drives the display until @dev is unbound. The port must outlast what this adds to @dev. */
int edip_endpoint_probe(struct device *dev, struct edip_endpoint *endpoint)
{
	int ret;

	dev_set_drvdata(dev, endpoint);
	ret = edip_driver->probe(dev, endpoint);
	if (ret)
		edip_endpoint_settle(endpoint, ret);

	return ret;
}
EXPORT_SYMBOL_GPL(edip_endpoint_probe);

static int edip_endpoint_call(struct device *dev, void (*call)(void *display))
{
	struct edip_endpoint *endpoint = dev_get_drvdata(dev);

	if (endpoint->model)
		call(endpoint->display);

	return 0;
}

void edip_endpoint_shutdown(struct device *dev)
{
	edip_endpoint_call(dev, edip_driver->shutdown);
}
EXPORT_SYMBOL_GPL(edip_endpoint_shutdown);

static int edip_endpoint_suspend(struct device *dev)
{
	return edip_endpoint_call(dev, edip_driver->suspend);
}

static int edip_endpoint_resume(struct device *dev)
{
	return edip_endpoint_call(dev, edip_driver->resume);
}

const struct dev_pm_ops edip_endpoint_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(edip_endpoint_suspend, edip_endpoint_resume)
};
EXPORT_SYMBOL_GPL(edip_endpoint_pm_ops);
