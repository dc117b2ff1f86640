// SPDX-License-Identifier: GPL-2.0-only
/* The life of one display. */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/idr.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/random.h>
#include <linux/regulator/consumer.h>
#include <linux/vmalloc.h>

#include "core.h"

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
	struct edip *edip = container_of(kref, struct edip, kref);

	put_device(edip->dev);
	vfree(edip);
}

void edip_get(struct edip *edip)
{
	kref_get(&edip->kref);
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

/* Has @call told of each enum edip_event until @dev is unbound. */
int devm_edip_listen(struct device *dev, struct edip *edip, struct notifier_block *block,
		     notifier_fn_t call)
{
	struct edip_listener *listener = devm_kmalloc(dev, sizeof(*listener), GFP_KERNEL);

	if (!listener)
		return -ENOMEM;

	*listener = (struct edip_listener){ edip, block };
	block->notifier_call = call;
	blocking_notifier_chain_register(&edip->events, block);

	return devm_add_action_or_reset(dev, edip_unlisten, listener);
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
	init_waitqueue_head(&edip->wait);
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

/* The display has answered for the first time. */
int edip_arrive(struct edip *edip)
{
	int ret = edip_identify(edip);

	if (ret)
		return ret;

	edip_state_restore(edip);
	edip_kick(edip);

	ret = edip_functions_add(edip);
	if (!ret)
		dev_info(edip->dev, "%s: %s\n", edip->name, edip->info.firmware);

	return ret;
}

/* In this order: a function cannot go while someone waits in it. */
static void edip_stop(void *data)
{
	struct edip *edip = data;

	edip_worker_stop(edip);
	cancel_work_sync(&edip->arrival.work);
	edip_functions_remove(edip);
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
	edip->dev = get_device(dev);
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

	ret = edip_pm_register(edip) ?: edip_arrival_wait(edip) ?: edip_arrive(edip);
	if (ret && ret != -EINPROGRESS) {
		edip_stop(edip);
		return ret;
	}

	return devm_add_action_or_reset(dev, edip_stop, edip) ?: edip->link.id;
}
EXPORT_SYMBOL_GPL(edip_probe);

int edip_core_init(struct edip_function *const *functions)
{
	int ret = edip_functions_init(functions);

	if (ret)
		return ret;

	ret = edip_child_driver_register();
	if (ret)
		edip_functions_exit();

	return ret;
}

void edip_core_exit(void)
{
	edip_child_driver_unregister();
	edip_functions_exit();
}
