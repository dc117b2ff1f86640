// SPDX-License-Identifier: GPL-2.0-only
/* EA eDIP displays on I2C. Each write and read is a transfer of its own, with a stop. */

#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/property.h>

#include "bus.h"
#include "compat.h"

/* I2C has no pause between bytes, so the clock's low phase must cover the display's. */
#define EDIP_I2C_PAUSE_NS	6000
#define EDIP_I2C_MAX_HZ		(NSEC_PER_SEC / (2 * EDIP_I2C_PAUSE_NS))

/* The shortest low phase at 100 kHz, to which DesignWare adds the declared falling time. */
#define EDIP_I2C_LOW_NS		4700

struct edip_i2c {
	struct edip_port port;
	struct edip_endpoint endpoint;
	struct i2c_client *client;
};

static struct i2c_client *edip_i2c_of(struct edip_port *port)
{
	return container_of(port, struct edip_i2c, port)->client;
}

static int edip_i2c_write(struct edip_port *port, const u8 *buf, size_t len)
{
	return i2c_master_send(edip_i2c_of(port), buf, len);
}

static int edip_i2c_read(struct edip_port *port, u8 *buf, size_t len, u8 dummy)
{
	return min(i2c_master_recv(edip_i2c_of(port), buf, len), 0);
}

static const struct edip_port_ops edip_i2c_port_ops = {
	.write = edip_i2c_write,
	.read = edip_i2c_read,
};

/* Returns the bus's clock, and warns if it is too fast. */
static u32 edip_i2c_clock(struct i2c_client *client)
{
	struct i2c_adapter *root = client->adapter;
	u32 clock = 0, falling_ns = 0;

	/* Behind a multiplexer the clock is still the first adapter's. */
	while (i2c_parent_is_i2c_adapter(root))
		root = i2c_parent_is_i2c_adapter(root);

	device_property_read_u32(&root->dev, "clock-frequency", &clock);
	device_property_read_u32(&root->dev, "i2c-scl-falling-time-ns", &falling_ns);
	clock = clock ?: I2C_MAX_STANDARD_MODE_FREQ;

	if (clock > EDIP_I2C_MAX_HZ && (clock > I2C_MAX_STANDARD_MODE_FREQ ||
					falling_ns < EDIP_I2C_PAUSE_NS - EDIP_I2C_LOW_NS))
		dev_warn(&client->dev,
			 "%u Hz is too fast for the display's 6 us read pause: set the bus's clock-frequency to 80000, or on DesignWare to 100000 with i2c-scl-falling-time-ns = <2000>\n",
			 clock);

	return clock;
}

static int edip_i2c_probe(struct i2c_client *client)
{
	struct device *dev = &client->dev;
	const struct edip_model *model = edip_model_of(dev_fwnode(dev), client->name);
	const struct i2c_adapter_quirks *quirks = client->adapter->quirks;
	struct edip_i2c *bus;

	if (!model)
		return -ENODEV;
	if (!i2c_check_functionality(client->adapter, I2C_FUNC_I2C))
		return dev_err_probe(dev, -EOPNOTSUPP, "an SMBus-only adapter will not do\n");

	/* Whether a busy display stretches the clock is not known. */
	if (i2c_check_quirks(client->adapter, I2C_AQ_NO_CLK_STRETCH))
		dev_info(dev,
			 "the controller cannot follow a stretched clock: if the link is noisy, use i2c-gpio\n");

	bus = devm_kzalloc(dev, sizeof(*bus), GFP_KERNEL);
	if (!bus)
		return -ENOMEM;

	bus->client = client;
	edip_port_init(&bus->port, &edip_i2c_port_ops, EDIP_BUS_I2C, edip_i2c_clock(client));
	if (quirks) {
		bus->port.max_write = quirks->max_write_len;
		bus->port.max_read = quirks->max_read_len;
	}
	edip_endpoint_init(&bus->endpoint, &bus->port, model);

	return edip_endpoint_probe(dev, &bus->endpoint);
}

static void edip_i2c_shutdown(struct i2c_client *client)
{
	edip_endpoint_shutdown(&client->dev);
}

/* The KIT is here only so that the core can say why it cannot work. */
static const struct of_device_id edip_i2c_of_ids[] = {
	{ .compatible = "displayvisions,ediptft43" },
	{ .compatible = "displayvisions,ediptft32" },
	{ .compatible = "displayvisions,edip240" },
	{ .compatible = "displayvisions,edip128" },
	{ .compatible = "displayvisions,kit320f" },
	{ }
};
MODULE_DEVICE_TABLE(of, edip_i2c_of_ids);

static const struct i2c_device_id edip_i2c_ids[] = {
	{ "ediptft43" },
	{ "ediptft32" },
	{ "edip240" },
	{ "edip128" },
	{ "kit320f" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, edip_i2c_ids);

static struct i2c_driver edip_i2c_driver = {
	.driver = {
		.name = "edip-i2c",
		.of_match_table = edip_i2c_of_ids,
		.pm = pm_sleep_ptr(&edip_endpoint_pm_ops),
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
	},
	.id_table = edip_i2c_ids,
	.EDIP_I2C_PROBE = edip_i2c_probe,
	.shutdown = edip_i2c_shutdown,
};
module_i2c_driver(edip_i2c_driver);

MODULE_DESCRIPTION("EA eDIP intelligent displays on I2C");
MODULE_LICENSE("GPL");
