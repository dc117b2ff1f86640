// SPDX-License-Identifier: GPL-2.0-only
/* EA eDIP displays on SPI. */

#include <linux/bitrev.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include "bus.h"

/* Before each byte read. The datasheets ask for 6 us; working hosts wait longer for the ACK. */
#define EDIP_SPI_READ_PAUSE_US	8
#define EDIP_SPI_ACK_PAUSE_US	20

/* Each byte read takes a transfer. */
#define EDIP_SPI_READ_MAX	64

/* The buffers are apart so that they are safe for DMA. */
struct edip_spi {
	struct edip_port port;
	struct edip_endpoint endpoint;
	struct spi_device *spi;
	bool reverse_bits;
	struct spi_transfer transfers[EDIP_SPI_READ_MAX];
	u8 *tx;
	u8 *rx;
};

static void edip_spi_copy(const struct edip_spi *bus, u8 *to, const u8 *from, size_t len)
{
	size_t i;

	for (i = 0; i < len; i++)
		to[i] = bus->reverse_bits ? bitrev8(from[i]) : from[i];
}

static int edip_spi_write(struct edip_port *port, const u8 *buf, size_t len)
{
	struct edip_spi *bus = container_of(port, struct edip_spi, port);
	struct spi_transfer transfer = {
		.tx_buf = bus->tx,
		.len = len,
		.delay = { EDIP_SPI_ACK_PAUSE_US, SPI_DELAY_UNIT_USECS },
	};

	edip_spi_copy(bus, bus->tx, buf, len);

	return spi_sync_transfer(bus->spi, &transfer, 1) ?: len;
}

/* A transfer for each byte, since few controllers honour word_delay. */
static int edip_spi_read(struct edip_port *port, u8 *buf, size_t len, u8 dummy)
{
	struct edip_spi *bus = container_of(port, struct edip_spi, port);
	size_t i;
	int ret;

	edip_spi_copy(bus, bus->tx, &dummy, 1);
	for (i = 0; i < len; i++) {
		bus->transfers[i] = (struct spi_transfer){
			.tx_buf = bus->tx,
			.rx_buf = bus->rx + i,
			.len = 1,
			.delay = { EDIP_SPI_READ_PAUSE_US, SPI_DELAY_UNIT_USECS },
		};
	}

	ret = spi_sync_transfer(bus->spi, bus->transfers, len);
	edip_spi_copy(bus, buf, bus->rx, len);

	return ret;
}

static const struct edip_port_ops edip_spi_port_ops = {
	.write = edip_spi_write,
	.read = edip_spi_read,
};

static int edip_spi_probe(struct spi_device *spi)
{
	struct device *dev = &spi->dev;
	const struct edip_model *model = edip_model_of(dev_fwnode(dev), spi->modalias);
	struct edip_spi *bus;
	int ret;

	if (!model)
		return -ENODEV;

	bus = devm_kzalloc(dev, sizeof(*bus), GFP_KERNEL);
	if (!bus)
		return -ENOMEM;

	bus->tx = devm_kmalloc(dev, EDIP_PACKET_MAX, GFP_KERNEL);
	bus->rx = devm_kzalloc(dev, EDIP_SPI_READ_MAX, GFP_KERNEL);
	if (!bus->tx || !bus->rx)
		return -ENOMEM;

	/* The SPI core refuses spi-lsb-first on a controller that lacks it. */
	bus->spi = spi;
	bus->reverse_bits = device_property_read_bool(dev, "displayvisions,lsb-first") &&
			    !(spi->mode & SPI_LSB_FIRST);

	/* A faster clock needs 100 us after each byte, and so is slower. */
	spi->max_speed_hz = min_not_zero(spi->max_speed_hz, model->spi_max_hz);
	spi->bits_per_word = 8;
	ret = spi_setup(spi);
	if (ret)
		return dev_err_probe(dev, ret, "cannot set SPI up at %u Hz\n", spi->max_speed_hz);

	edip_port_init(&bus->port, &edip_spi_port_ops, EDIP_BUS_SPI, spi->max_speed_hz);
	bus->port.max_write = min_t(size_t, spi_max_transfer_size(spi), EDIP_PACKET_MAX);
	bus->port.max_read = min_t(size_t, spi_max_message_size(spi), EDIP_SPI_READ_MAX);
	edip_endpoint_init(&bus->endpoint, &bus->port, model);

	return edip_endpoint_probe(dev, &bus->endpoint);
}

static void edip_spi_shutdown(struct spi_device *spi)
{
	edip_endpoint_shutdown(&spi->dev);
}

/* The KIT is here only so that the core can say why it cannot work. */
static const struct of_device_id edip_spi_of_ids[] = {
	{ .compatible = "displayvisions,ediptft43" },
	{ .compatible = "displayvisions,ediptft32" },
	{ .compatible = "displayvisions,edip240" },
	{ .compatible = "displayvisions,edip128" },
	{ .compatible = "displayvisions,kit320f" },
	{ }
};
MODULE_DEVICE_TABLE(of, edip_spi_of_ids);

static const struct spi_device_id edip_spi_ids[] = {
	{ "ediptft43" },
	{ "ediptft32" },
	{ "edip240" },
	{ "edip128" },
	{ "kit320f" },
	{ }
};
MODULE_DEVICE_TABLE(spi, edip_spi_ids);

static struct spi_driver edip_spi_driver = {
	.driver = {
		.name = "edip-spi",
		.of_match_table = edip_spi_of_ids,
		.pm = pm_sleep_ptr(&edip_endpoint_pm_ops),
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
	},
	.id_table = edip_spi_ids,
	.probe = edip_spi_probe,
	.shutdown = edip_spi_shutdown,
};
module_spi_driver(edip_spi_driver);

MODULE_DESCRIPTION("EA eDIP intelligent displays on SPI");
MODULE_LICENSE("GPL");
