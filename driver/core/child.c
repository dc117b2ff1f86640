// SPDX-License-Identifier: GPL-2.0-only
/*
 * A display on a shared RS-485 line, or behind a line discipline, has no device
 * from any bus. It gets a platform device, so that it binds like the others.
 */

#include <linux/completion.h>
#include <linux/platform_device.h>
#include <linux/slab.h>

#include "core.h"

#define EDIP_CHILD_NAME	"edip-display"

struct edip_child {
	struct list_head node;
	struct platform_device *pdev;
	struct edip_port *port;
	const struct edip_model *model;
	int address;
	struct completion probed;
	int result;
};

static int edip_child_probe(struct platform_device *pdev)
{
	struct edip_child *const *data = dev_get_platdata(&pdev->dev);
	struct edip_child *child;

	if (!data)
		return -ENODEV;

	child = *data;
	child->result = edip_probe(&pdev->dev, child->port, child->model, child->address);
	complete_all(&child->probed);

	return min(child->result, 0);
}

static struct platform_driver edip_child_driver = {
	.driver = {
		.name = EDIP_CHILD_NAME,
		.pm = pm_sleep_ptr(&edip_pm_ops),
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
	},
	.probe = edip_child_probe,
};

int edip_child_driver_register(void)
{
	return platform_driver_register(&edip_child_driver);
}

void edip_child_driver_unregister(void)
{
	platform_driver_unregister(&edip_child_driver);
}

static int edip_check_address(struct edip_port *port, struct device *parent, int address)
{
	struct edip_child *other;

	list_for_each_entry(other, &port->children, node) {
		if (other->address == address || other->address == EDIP_NO_ADDRESS ||
		    address == EDIP_NO_ADDRESS) {
			dev_err(parent, "displays on one line need an address each\n");
			return -EBUSY;
		}
		if (other->address == EDIP_POWER_ON_ADDRESS || address == EDIP_POWER_ON_ADDRESS) {
			dev_err(parent,
				"address 7 cannot share a line: after a restart it would run the others' commands\n");
			return -EINVAL;
		}
	}

	return 0;
}

static struct edip_child *edip_child_create(struct edip_port *port, struct device *parent,
					    const struct edip_child_info *info)
{
	struct edip_child *child;
	const struct platform_device_info device = {
		.parent = parent,
		.fwnode = info->node,
		.name = EDIP_CHILD_NAME,
		.id = PLATFORM_DEVID_AUTO,
		.data = &child,
		.size_data = sizeof(child),
		.properties = info->properties,
	};
	int ret;

	ret = edip_check_address(port, parent, info->address);
	if (ret)
		return ERR_PTR(ret);

	child = kzalloc(sizeof(*child), GFP_KERNEL);
	if (!child)
		return ERR_PTR(-ENOMEM);

	child->port = port;
	child->model = info->model;
	child->address = info->address;
	init_completion(&child->probed);

	child->pdev = platform_device_register_full(&device);
	if (IS_ERR(child->pdev)) {
		ret = PTR_ERR(child->pdev);
		kfree(child);
		return ERR_PTR(ret);
	}

	list_add(&child->node, &port->children);

	return child;
}

static void edip_child_remove(struct edip_child *child)
{
	platform_device_unregister(child->pdev);
	list_del(&child->node);
	kfree(child);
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

	/* The probe goes on without us; removing the device would wait for it. */
	if (wait_for_completion_killable(&child->probed))
		return -EINTR;

	ret = child->result;
	if (ret < 0)
		edip_child_remove(child);

	return ret;
}
EXPORT_SYMBOL_GPL(edip_child_add_and_wait);

void edip_children_remove(struct edip_port *port)
{
	struct edip_child *child, *next;

	WRITE_ONCE(port->leaving, true);
	wake_up(&port->wait);

	list_for_each_entry_safe(child, next, &port->children, node)
		edip_child_remove(child);
}
EXPORT_SYMBOL_GPL(edip_children_remove);
