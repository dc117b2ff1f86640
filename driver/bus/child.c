// SPDX-License-Identifier: GPL-2.0-only
/*
 * A display on a shared RS-485 line, or behind a line discipline, has no device
 * from any bus. It gets a platform device, so that it binds like the others.
 */

#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "bus.h"
#include "compat.h"

#define EDIP_CHILD_NAME	"edip-display"

/* @properties is the software node of one that is not in the device tree. */
struct edip_child {
	struct list_head node;
	struct platform_device *pdev;
	struct fwnode_handle *properties;
	struct edip_endpoint endpoint;
};

static int edip_child_probe(struct platform_device *pdev)
{
	struct edip_child *const *child = dev_get_platdata(&pdev->dev);

	return child ? edip_endpoint_probe(&pdev->dev, &(*child)->endpoint) : -ENODEV;
}

static void edip_child_shutdown(struct platform_device *pdev)
{
	edip_endpoint_shutdown(&pdev->dev);
}

static struct platform_driver edip_child_driver = {
	.driver = {
		.name = EDIP_CHILD_NAME,
		.pm = pm_sleep_ptr(&edip_endpoint_pm_ops),
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
	},
	.probe = edip_child_probe,
	.shutdown = edip_child_shutdown,
};

int edip_children_init(void)
{
	return platform_driver_register(&edip_child_driver);
}

void edip_children_exit(void)
{
	platform_driver_unregister(&edip_child_driver);
}

static int edip_check_address(struct edip_port *port, struct device *parent, int address)
{
	struct edip_child *child;

	list_for_each_entry(child, &port->children, node) {
		int other = child->endpoint.address;

		if (other == address || other == EDIP_NO_ADDRESS || address == EDIP_NO_ADDRESS) {
			dev_err(parent, "displays on one line need an address each\n");
			return -EBUSY;
		}
		if (other == EDIP_POWER_ON_ADDRESS || address == EDIP_POWER_ON_ADDRESS) {
			dev_err(parent,
				"address 7 cannot share a line: after a restart it would run the others' commands\n");
			return -EINVAL;
		}
	}

	return 0;
}

static void edip_child_free(struct edip_child *child)
{
	fwnode_remove_software_node(child->properties);
	kfree(child);
}

static int edip_child_register(struct edip_child *child, struct device *parent,
			       const struct edip_child_info *info)
{
	struct platform_device_info device = {
		.parent = parent,
		.fwnode = info->node,
		.name = EDIP_CHILD_NAME,
		.id = PLATFORM_DEVID_AUTO,
		.data = &child,
		.size_data = sizeof(child),
	};

	if (info->properties) {
		device.fwnode = edip_create_software_node(info->properties);
		if (IS_ERR(device.fwnode))
			return PTR_ERR(device.fwnode);
		child->properties = device.fwnode;
	}

	child->pdev = platform_device_register_full(&device);

	return PTR_ERR_OR_ZERO(child->pdev);
}

static struct edip_child *edip_child_create(struct edip_port *port, struct device *parent,
					    const struct edip_child_info *info)
{
	struct edip_child *child;
	int ret;

	ret = edip_check_address(port, parent, info->address);
	if (ret)
		return ERR_PTR(ret);

	child = kzalloc(sizeof(*child), GFP_KERNEL);
	if (!child)
		return ERR_PTR(-ENOMEM);

	edip_endpoint_init(&child->endpoint, port, info->model);
	child->endpoint.address = info->address;

	ret = edip_child_register(child, parent, info);
	if (ret) {
		edip_child_free(child);
		return ERR_PTR(ret);
	}

	list_add(&child->node, &port->children);

	return child;
}

static void edip_child_remove(struct edip_child *child)
{
	platform_device_unregister(child->pdev);
	list_del(&child->node);
	edip_child_free(child);
}

/* Adds a display, which is probed in the background. */
int edip_child_add(struct edip_port *port, struct device *parent,
		   const struct edip_child_info *info)
{
	return PTR_ERR_OR_ZERO(edip_child_create(port, parent, info));
}
EXPORT_SYMBOL_GPL(edip_child_add);

/* Adds a display if it answers. Returns the N of /dev/edipN, or an error. */
int edip_child_add_and_wait(struct edip_port *port, struct device *parent,
			    const struct edip_child_info *info)
{
	struct edip_child *child = edip_child_create(port, parent, info);
	int ret;

	if (IS_ERR(child))
		return PTR_ERR(child);

	/* The caller's locks are those of the tty, which a suspend does not need. */
	if (wait_event_state(port->wait, READ_ONCE(port->closed) ||
			     READ_ONCE(child->endpoint.result) != -EINPROGRESS,
			     (TASK_KILLABLE | TASK_FREEZABLE_UNSAFE)))
		return -EINTR;

	ret = READ_ONCE(child->endpoint.result);
	if (ret == -EINPROGRESS)
		ret = -ENODEV;
	if (ret < 0)
		edip_child_remove(child);

	return ret;
}
EXPORT_SYMBOL_GPL(edip_child_add_and_wait);

void edip_children_remove(struct edip_port *port)
{
	struct edip_child *child, *next;

	list_for_each_entry_safe(child, next, &port->children, node)
		edip_child_remove(child);
}
EXPORT_SYMBOL_GPL(edip_children_remove);
