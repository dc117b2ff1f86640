// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps two kinds of the test guest's devices out of system suspend.
 *
 * Resume would reset virtio devices, and 9p, which carries /usr, does not
 * survive that. The PL061's driver would restore the interrupt mask from before
 * the suspend, and so unmask, behind the IRQ core's back, the level interrupt
 * that has just woken the system. It would then fire for ever.
 */
#include <linux/amba/bus.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>

static int keep_awake_if_named(struct device *dev, void *name)
{
	if (of_node_name_eq(dev->of_node, name))
		dev_pm_syscore_device(dev, true);
	return 0;
}

static int __init awake_init(void)
{
	return bus_for_each_dev(&platform_bus_type, NULL, "virtio_mmio", keep_awake_if_named) ?:
	       bus_for_each_dev(&amba_bustype, NULL, "pl061", keep_awake_if_named);
}
module_init(awake_init);

MODULE_DESCRIPTION("Keeps some of the eDIP test guest's devices awake");
MODULE_LICENSE("GPL");
