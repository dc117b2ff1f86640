// SPDX-License-Identifier: GPL-2.0-only
/*
 * SPI and I2C controllers for the test guest, whose board has neither. Each
 * message crosses a UART to the emulator, with its clock, mode and pauses, and
 * then takes as long as it would on the wire.
 *
 * Like the Raspberry Pi's, the SPI controller ignores word_delay and, unless
 * the device tree says otherwise, cannot send LSB first.
 */
#include <linux/completion.h>
#include <linux/hrtimer.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/serdev.h>
#include <linux/spi/spi.h>

#include "bridge.h"

/* Generous, since a busy host can stall the emulator. */
#define BRIDGE_TIMEOUT		(10 * HZ)

/* An emulated CPU wakes about this late, so the last stretch is spun. */
#define BRIDGE_WAKE_NS		(250 * NSEC_PER_USEC)

/* The SPI and I2C cores send one message at a time, which guards all but @rx. */
struct bridge {
	struct serdev_device *serdev;
	struct i2c_adapter adapter;
	u32 i2c_hz;
	ktime_t idle_since;

	struct {
		struct bridge_request header;
		u8 data[BRIDGE_MAX_LENGTH];
	} tx;
	size_t tx_length;
	struct bridge_segment last;	/* a copy of the one at @last_offset */
	size_t last_offset;

	spinlock_t rx_lock;		/* guards @rx_length, and @rx until @replied */
	struct {
		struct bridge_reply header;
		u8 data[BRIDGE_MAX_LENGTH];
	} rx;
	size_t rx_length;
	struct completion replied;
};

/* The kernel changed this type twice. */
#define receive_result typeof(((struct serdev_device_ops *)0)->receive_buf(NULL, NULL, 0))

static receive_result bridge_receive(struct serdev_device *serdev, const u8 *data, size_t count)
{
	struct bridge *bridge = serdev_device_get_drvdata(serdev);
	const size_t header = sizeof(bridge->rx.header);
	size_t taken;

	spin_lock(&bridge->rx_lock);
	taken = min(count, sizeof(bridge->rx) - bridge->rx_length);
	memcpy((u8 *)&bridge->rx + bridge->rx_length, data, taken);
	bridge->rx_length += taken;
	if (bridge->rx_length >= header &&
	    bridge->rx_length - header >= le32_to_cpu(bridge->rx.header.length))
		complete(&bridge->replied);
	spin_unlock(&bridge->rx_lock);

	return count;
}

static const struct serdev_device_ops bridge_serdev_ops = {
	.receive_buf = bridge_receive,
	.write_wakeup = serdev_device_write_wakeup,
};

static int bridge_append(struct bridge *bridge, const void *data, size_t length)
{
	if (length > sizeof(bridge->tx.data) - bridge->tx_length)
		return -EMSGSIZE;
	memcpy(bridge->tx.data + bridge->tx_length, data, length);
	bridge->tx_length += length;
	return 0;
}

static int bridge_add_segment(struct bridge *bridge, const struct bridge_segment *segment)
{
	bridge->last = *segment;
	bridge->last_offset = bridge->tx_length;
	return bridge_append(bridge, segment, sizeof(*segment));
}

static void bridge_wait_until(ktime_t end)
{
	ktime_t wake = ktime_sub_ns(end, BRIDGE_WAKE_NS);

	while (ktime_before(ktime_get(), wake)) {
		set_current_state(TASK_UNINTERRUPTIBLE);
		schedule_hrtimeout(&wake, HRTIMER_MODE_ABS);
	}
	while (ktime_before(ktime_get(), end))
		cpu_relax();
}

/* Sends the segments gathered so far; @expected bytes come back in rx.data. */
static int bridge_exchange(struct bridge *bridge, u8 mode, size_t expected)
{
	const struct bridge_reply *reply = &bridge->rx.header;
	struct bridge_request *request = &bridge->tx.header;
	size_t length = sizeof(*request) + bridge->tx_length;
	ktime_t start = ktime_get();
	ssize_t sent;

	request->magic = BRIDGE_REQUEST_MAGIC;
	request->tag++;
	request->mode = mode;
	request->length = cpu_to_le16(bridge->tx_length);
	request->idle_us = cpu_to_le16(min_t(s64, ktime_us_delta(start, bridge->idle_since),
					     U16_MAX));

	spin_lock(&bridge->rx_lock);
	bridge->rx_length = 0;
	reinit_completion(&bridge->replied);
	spin_unlock(&bridge->rx_lock);

	sent = serdev_device_write(bridge->serdev, (u8 *)&bridge->tx, length, BRIDGE_TIMEOUT);
	if (sent != length)
		return -EIO;
	if (!wait_for_completion_timeout(&bridge->replied, BRIDGE_TIMEOUT))
		return -ETIMEDOUT;
	if (WARN_ON(reply->magic != BRIDGE_REPLY_MAGIC || reply->tag != request->tag ||
		    reply->status == BRIDGE_MALFORMED))
		return -EPROTO;

	bridge_wait_until(ktime_add_ns(start, le32_to_cpu(reply->wire_ns)));
	bridge->idle_since = ktime_get();

	if (reply->status == BRIDGE_NACK)
		return -ENXIO;
	return WARN_ON(le32_to_cpu(reply->length) != expected) ? -EPROTO : 0;
}

/* Folds a run of alike one-byte transfers into one segment. */
static bool bridge_extend_segment(struct bridge *bridge, const struct bridge_segment *next)
{
	struct bridge_segment *last = &bridge->last;

	if (!bridge->tx_length || le16_to_cpu(next->length) != 1 || !last->length ||
	    last->flags != next->flags || last->clock_hz != next->clock_hz ||
	    (le16_to_cpu(last->length) > 1 && last->gap_ns != last->delay_ns))
		return false;

	le16_add_cpu(&last->length, 1);
	last->gap_ns = last->delay_ns;
	last->delay_ns = next->delay_ns;
	memcpy(bridge->tx.data + bridge->last_offset, last, sizeof(*last));
	return true;
}

static int bridge_spi_add(struct bridge *bridge, struct spi_transfer *xfer)
{
	int delay_ns = spi_delay_to_ns(&xfer->delay, xfer);
	struct bridge_segment segment = {
		.flags = (xfer->tx_buf ? BRIDGE_WRITE : 0) | (xfer->rx_buf ? BRIDGE_READ : 0),
		.length = cpu_to_le16(xfer->len),
		.clock_hz = cpu_to_le32(xfer->speed_hz),
		.delay_ns = cpu_to_le32(delay_ns),
	};
	int ret;

	if (delay_ns < 0)
		return delay_ns;
	if (xfer->len > BRIDGE_MAX_LENGTH)
		return -EMSGSIZE;

	ret = bridge_extend_segment(bridge, &segment) ? 0 : bridge_add_segment(bridge, &segment);
	if (ret || !xfer->tx_buf)
		return ret;
	return bridge_append(bridge, xfer->tx_buf, xfer->len);
}

static int bridge_spi_run(struct bridge *bridge, struct spi_message *message)
{
	const u8 *data = bridge->rx.data;
	struct spi_transfer *xfer;
	size_t expected = 0;
	int ret;

	bridge->tx_length = 0;
	list_for_each_entry(xfer, &message->transfers, transfer_list) {
		ret = bridge_spi_add(bridge, xfer);
		if (ret)
			return ret;
		if (xfer->rx_buf)
			expected += xfer->len;
	}
	if (expected > BRIDGE_MAX_LENGTH)
		return -EMSGSIZE;

	ret = bridge_exchange(bridge, message->spi->mode & (SPI_MODE_X_MASK | SPI_CS_HIGH |
							    SPI_LSB_FIRST), expected);
	if (ret)
		return ret;

	list_for_each_entry(xfer, &message->transfers, transfer_list) {
		message->actual_length += xfer->len;
		if (xfer->rx_buf) {
			memcpy(xfer->rx_buf, data, xfer->len);
			data += xfer->len;
		}
	}
	return 0;
}

static int bridge_spi_transfer(struct spi_controller *host, struct spi_message *message)
{
	message->status = bridge_spi_run(spi_controller_get_devdata(host), message);
	spi_finalize_current_message(host);
	return 0;
}

static int bridge_spi_register(struct bridge *bridge)
{
	struct device *dev = &bridge->serdev->dev;
	struct spi_controller *host;

	host = __devm_spi_alloc_controller(dev, 0, false);
	if (!host)
		return -ENOMEM;

	spi_controller_set_devdata(host, bridge);
	host->dev.of_node = dev->of_node;
	host->bits_per_word_mask = SPI_BPW_MASK(8);
	host->transfer_one_message = bridge_spi_transfer;
	host->mode_bits = SPI_CPOL | SPI_CPHA | SPI_CS_HIGH;
	if (device_property_read_bool(dev, "edip,can-lsb-first"))
		host->mode_bits |= SPI_LSB_FIRST;

	return devm_spi_register_controller(dev, host);
}

static int bridge_i2c_transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	struct bridge *bridge = i2c_get_adapdata(adapter);
	const u8 *data = bridge->rx.data;
	struct i2c_msg *msg;
	size_t expected = 0;
	int ret;

	bridge->tx_length = 0;
	for (msg = messages; msg < messages + count; msg++) {
		bool read = msg->flags & I2C_M_RD;
		struct bridge_segment segment = {
			.flags = read ? BRIDGE_READ : BRIDGE_WRITE,
			.address = msg->addr,
			.length = cpu_to_le16(msg->len),
			.clock_hz = cpu_to_le32(bridge->i2c_hz),
		};

		ret = bridge_add_segment(bridge, &segment) ?:
		      bridge_append(bridge, msg->buf, read ? 0 : msg->len);
		if (ret)
			return ret;
		if (read)
			expected += msg->len;
	}
	if (expected > BRIDGE_MAX_LENGTH)
		return -EMSGSIZE;

	ret = bridge_exchange(bridge, 0, expected);
	if (ret)
		return ret;

	for (msg = messages; msg < messages + count; msg++) {
		if (msg->flags & I2C_M_RD) {
			memcpy(msg->buf, data, msg->len);
			data += msg->len;
		}
	}
	return count;
}

/* No I2C_M_STOP, which most real controllers lack too. */
static u32 bridge_i2c_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm bridge_i2c_algorithm = {
	.master_xfer = bridge_i2c_transfer,
	.functionality = bridge_i2c_functionality,
};

static int bridge_i2c_register(struct bridge *bridge)
{
	struct i2c_adapter *adapter = &bridge->adapter;
	struct device *dev = &bridge->serdev->dev;
	int ret;

	ret = device_property_read_u32(dev, "clock-frequency", &bridge->i2c_hz);
	if (ret)
		return ret;

	strscpy(adapter->name, KBUILD_MODNAME, sizeof(adapter->name));
	adapter->owner = THIS_MODULE;
	adapter->algo = &bridge_i2c_algorithm;
	adapter->dev.parent = dev;
	adapter->dev.of_node = dev->of_node;
	i2c_set_adapdata(adapter, bridge);

	return devm_i2c_add_adapter(dev, adapter);
}

static int bridge_probe(struct serdev_device *serdev)
{
	int (*register_controller)(struct bridge *bridge);
	struct bridge *bridge;
	int ret;

	bridge = devm_kzalloc(&serdev->dev, sizeof(*bridge), GFP_KERNEL);
	if (!bridge)
		return -ENOMEM;

	bridge->serdev = serdev;
	spin_lock_init(&bridge->rx_lock);
	init_completion(&bridge->replied);
	serdev_device_set_drvdata(serdev, bridge);
	serdev_device_set_client_ops(serdev, &bridge_serdev_ops);

	ret = devm_serdev_device_open(&serdev->dev, serdev);
	if (ret)
		return ret;
	serdev_device_set_flow_control(serdev, false);
	serdev_device_set_baudrate(serdev, 115200);

	register_controller = device_get_match_data(&serdev->dev);
	return register_controller(bridge);
}

static const struct of_device_id bridge_of_match[] = {
	{ .compatible = "edip,test-spi", .data = bridge_spi_register },
	{ .compatible = "edip,test-i2c", .data = bridge_i2c_register },
	{ }
};
MODULE_DEVICE_TABLE(of, bridge_of_match);

static struct serdev_device_driver bridge_driver = {
	.probe = bridge_probe,
	.driver = {
		.name = "rig-bridge",
		.of_match_table = bridge_of_match,
	},
};
module_serdev_device_driver(bridge_driver);

MODULE_DESCRIPTION("SPI and I2C controllers of the eDIP test guest");
MODULE_LICENSE("GPL");
