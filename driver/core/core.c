// SPDX-License-Identifier: GPL-2.0-only
/* Driver for the EA eDIP intelligent displays: the life of one display. */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/idr.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/random.h>
#include <linux/regulator/consumer.h>
#include <linux/vmalloc.h>

#include "gpio/edges.h"
#include "edip.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

static bool framebuffer = true;
module_param(framebuffer, bool, 0644);
MODULE_PARM_DESC(framebuffer, "Make each display a DRM device when it is probed (default: 1)");

/* The datasheets give no length for it. */
#define EDIP_RESET_PULSE_MS	10

static DEFINE_IDA(edip_ida);

/* Displays are probed at the same time, so only an alias gives one a fixed number. */
static int edip_alloc_id(struct device *dev)
{
	int alias = of_alias_get_id(dev->of_node, "edip");

	if (alias >= 0)
		return ida_alloc_range(&edip_ida, alias, alias, GFP_KERNEL);

	return ida_alloc_min(&edip_ida, max(of_alias_get_highest_id("edip") + 1, 0), GFP_KERNEL);
}

static void edip_free(struct kref *kref)
{
	vfree(container_of(kref, struct edip, kref));
}

void edip_put(struct edip *edip)
{
	kref_put(&edip->kref, edip_free);
}

static void edip_release(struct device *dev, void *resource)
{
	struct edip *edip = *(struct edip **)resource;

	if (edip->link.id >= 0)
		ida_free(&edip_ida, edip->link.id);
	edip_put(edip);
}

/* Returns NULL for a device that only carries an RS-485 line. */
struct edip *edip_of(struct device *dev)
{
	struct edip **resource = devres_find(dev, edip_release, NULL, NULL);

	return resource ? *resource : NULL;
}

struct edip_listener {
	struct edip *edip;
	struct notifier_block *block;
};

static void edip_unlisten(void *data)
{
	struct edip_listener *listener = data;

	blocking_notifier_chain_unregister(&listener->edip->events, listener->block);
}

/* Has @call told of each enum edip_event until the driver is unbound. */
int devm_edip_listen(struct edip *edip, struct notifier_block *block, notifier_fn_t call)
{
	struct edip_listener *listener = devm_kmalloc(edip->dev, sizeof(*listener), GFP_KERNEL);

	if (!listener)
		return -ENOMEM;

	*listener = (struct edip_listener){ edip, block };
	block->notifier_call = call;
	blocking_notifier_chain_register(&edip->events, block);

	return devm_add_action_or_reset(edip->dev, edip_unlisten, listener);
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

static void edip_describe(struct edip *edip)
{
	static const u8 depths[] = {
		[EDIP_GLASS_RGB565] = 16, [EDIP_GLASS_MONO] = 1, [EDIP_GLASS_16_COLOURS] = 4,
	};
	const struct edip_model *model = edip->model;
	struct edip_info *info = &edip->info;

	strscpy(info->model, model->name, sizeof(info->model));
	info->bus = edip->link.port->bus;
	info->speed = edip->link.port->speed;
	info->width = model->width;
	info->height = model->height;
	info->max_packet = model->max_packet;
	info->bits_per_pixel = depths[model->glass];
	info->inputs = model->inputs;
	info->analog_inputs = model->analog_inputs;
	if (EDIP_HAVE_DRM && READ_ONCE(framebuffer))
		info->flags |= EDIP_INFO_FRAMEBUFFER;
}

static void edip_setup(struct edip *edip)
{
	struct edip_link *link = &edip->link;

	snprintf(edip->name, sizeof(edip->name), "edip%d", link->id);
	BLOCKING_INIT_NOTIFIER_HEAD(&edip->events);
	mutex_init(&edip->io_lock);
	mutex_init(&edip->query.lock);
	init_waitqueue_head(&edip->worker.wait);

	link->checked_at = jiffies;
	link->busy_until = jiffies;
	link->noisy_until = jiffies;
	if (edip_has(edip, EDIP_HAS_PACKETS))
		edip_small_init(link, edip->model->max_packet);
	else
		edip_stream_init(link);

	/* The send buffer may still hold the tokens of an earlier probe. */
	edip->echo.issued = get_random_u32();
	edip->echo.returned = edip->echo.issued;

	edip_describe(edip);
	edip_queue_init(&edip->queue);
	edip_state_init(edip);
	edip_pens_init(edip);
	edip_receiver_init(edip);
	edip_resync_forget(edip);
	edip_scan_init(&edip->sender.scanner, edip->model->syntax);
}

static int edip_power_up(struct edip *edip)
{
	struct device *dev = edip->dev;
	int ret;

	if (device_property_present(dev, "vdd-supply")) {
		ret = devm_regulator_get_enable(dev, "vdd");
		if (ret)
			return dev_err_probe(dev, ret, "cannot switch the supply on\n");
	}

	/* Released, not pulsed: a reset would drop the outputs of a running display. */
	edip->reset = devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_LOW);
	if (IS_ERR(edip->reset))
		return dev_err_probe(dev, PTR_ERR(edip->reset), "cannot get the reset line\n");

	edip->wakeup = devm_gpiod_get_optional(dev, "wakeup", GPIOD_OUT_LOW);
	if (IS_ERR(edip->wakeup))
		return dev_err_probe(dev, PTR_ERR(edip->wakeup), "cannot get the WUP line\n");

	return 0;
}

void edip_pulse(struct gpio_desc *line)
{
	gpiod_set_value_cansleep(line, 1);
	fsleep(EDIP_RESET_PULSE_MS * USEC_PER_MSEC);
	gpiod_set_value_cansleep(line, 0);
}

static int edip_register_functions(struct edip *edip)
{
	static int (* const functions[])(struct edip *edip) = {
		edip_pm_register,
#if IS_ENABLED(CONFIG_INPUT)
		edip_touch_register,
		edip_keys_register,
		edip_beeper_register,
#endif
#if EDIP_HAVE_GPIO
		edip_gpio_register,
#endif
#if IS_ENABLED(CONFIG_IIO_TRIGGERED_BUFFER)
		edip_iio_register,
#endif
#if IS_ENABLED(CONFIG_BACKLIGHT_CLASS_DEVICE)
		edip_backlight_register,
#endif
#if EDIP_HAVE_DRM
		edip_drm_register,
#endif
		/* Last, so that whoever waits for the node finds the rest. */
		edip_cdev_register,
	};
	int i, ret;

	edip_state_restore(edip);
	edip_kick(edip);

	for (i = 0; i < ARRAY_SIZE(functions); i++) {
		ret = functions[i](edip);
		if (ret)
			return dev_err_probe(edip->dev, ret, "%ps failed\n", functions[i]);
	}

	return 0;
}

static void edip_stop(void *data)
{
	edip_worker_stop(data);
}

/**
 * edip_probe() - drive a display until @dev is unbound
 * @dev: the device being probed; its driver data stays the bus module's
 * @port: the wire; it must be released after what this adds to @dev
 * @model: what the display should be
 * @address: on RS-485, or EDIP_NO_ADDRESS
 *
 * Return: the N of /dev/edipN, or an error.
 */
int edip_probe(struct device *dev, struct edip_port *port, const struct edip_model *model,
	       int address)
{
	struct edip **resource = devres_alloc(edip_release, sizeof(*resource), GFP_KERNEL);
	struct edip *edip = vzalloc(sizeof(*edip));
	int ret;

	if (!resource || !edip) {
		devres_free(resource);
		vfree(edip);
		return -ENOMEM;
	}

	kref_init(&edip->kref);
	edip->dev = dev;
	edip->model = model;
	edip->link.port = port;
	edip->link.address = address;
	edip->link.id = edip_alloc_id(dev);

	*resource = edip;
	devres_add(dev, resource);
	if (edip->link.id < 0)
		return dev_err_probe(dev, edip->link.id, "cannot get its number\n");

	ret = edip_read_config(edip) ?: edip_power_up(edip);
	if (ret)
		return ret;

	edip_setup(edip);

	ret = edip_worker_start(edip);
	if (ret)
		return ret;

	ret = edip_arrival_wait(edip) ?: edip_identify(edip) ?: edip_register_functions(edip);
	if (ret && ret != -EINPROGRESS) {
		edip_worker_stop(edip);
		return ret;
	}
	if (!ret)
		dev_info(dev, "%s: %s\n", edip->name, edip->info.firmware);

	/* Added last to run first: a function cannot go while someone waits in it. */
	return devm_add_action_or_reset(dev, edip_stop, edip) ?: edip->link.id;
}
EXPORT_SYMBOL_GPL(edip_probe);

static int __init edip_init(void)
{
	int ret = edip_arrival_init();

	if (ret)
		return ret;

	ret = edip_child_driver_register();
	if (ret)
		edip_arrival_exit();

	return ret;
}
module_init(edip_init);

static void __exit edip_exit(void)
{
	edip_child_driver_unregister();
	edip_arrival_exit();
	edip_edges_free_unused();
}
module_exit(edip_exit);

MODULE_DESCRIPTION("EA eDIP intelligent displays");
MODULE_LICENSE("GPL");
