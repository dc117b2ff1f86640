// SPDX-License-Identifier: GPL-2.0-only
/* Driver for the EA eDIP intelligent displays: the core, with the functions that are built. */

#include <linux/module.h>

#include "core/edip.h"
#include "gpio/edges.h"

static struct edip_function *const edip_functions[] = {
#if IS_ENABLED(CONFIG_INPUT)
	&edip_input_function,
#endif
#if EDIP_HAVE_GPIO
	&edip_gpio_function,
#endif
#if IS_ENABLED(CONFIG_IIO_TRIGGERED_BUFFER)
	&edip_iio_function,
#endif
#if IS_ENABLED(CONFIG_BACKLIGHT_CLASS_DEVICE)
	&edip_backlight_function,
#endif
#if EDIP_HAVE_DRM
	&edip_drm_function,
#endif
	/* Last, so that whoever waits for the node finds the rest. */
	&edip_cdev_function,
	NULL
};

static int __init edip_init(void)
{
	return edip_core_init(edip_functions);
}
module_init(edip_init);

static void __exit edip_exit(void)
{
	edip_core_exit();
	edip_edges_free_unused();
}
module_exit(edip_exit);

MODULE_DESCRIPTION("EA eDIP intelligent displays");
MODULE_LICENSE("GPL");
