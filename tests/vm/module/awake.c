// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps the test guest's virtio devices out of system suspend. Resume would
 * reset them, and 9p, which carries /usr, does not survive that.
 */
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>

static int __init awake_init(void)
{
	struct platform_device *pdev;
	struct device_node *node;

	for_each_node_by_name(node, "virtio_mmio") {
		pdev = of_find_device_by_node(node);
		if (!pdev)
			continue;
		dev_pm_syscore_device(&pdev->dev, true);
		platform_device_put(pdev);
	}
	return 0;
}
module_init(awake_init);

MODULE_DESCRIPTION("Keeps the eDIP test guest's virtio devices awake");
MODULE_LICENSE("GPL");
