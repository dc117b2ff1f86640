// SPDX-License-Identifier: GPL-2.0-only
/* Bytes to and from a bus module, and how long they take. */

#include <linux/export.h>
#include <linux/jiffies.h>
#include <linux/sched.h>

#include "bus.h"
#include "engine/link.h"

void edip_port_init(struct edip_port *port, const struct edip_port_ops *ops, u32 bus,
		    u32 speed)
{
	port->ops = ops;
	port->bus = bus;
	port->speed = speed;
	port->idle_at = jiffies;
	port->selected = EDIP_POWER_ON_ADDRESS;
	mutex_init(&port->lock);
	INIT_KFIFO(port->received);
	init_waitqueue_head(&port->wait);
	INIT_LIST_HEAD(&port->children);
}
EXPORT_SYMBOL_GPL(edip_port_init);

/* Bytes that find no room are lost as they would be on the wire. */
void edip_port_receive(struct edip_port *port, const u8 *buf, size_t len)
{
	kfifo_in(&port->received, buf, len);
	wake_up(&port->wait);
}
EXPORT_SYMBOL_GPL(edip_port_receive);

/* Ends every wait on the port. */
void edip_port_close(struct edip_port *port)
{
	WRITE_ONCE(port->closed, true);
	WRITE_ONCE(port->leaving, true);
	wake_up(&port->wait);
}
EXPORT_SYMBOL_GPL(edip_port_close);

static unsigned int edip_port_bits_per_byte(const struct edip_port *port)
{
	switch (port->bus) {
	case EDIP_BUS_SPI:
		return 8;
	case EDIP_BUS_I2C:
		return 9;
	default:
		return 10;
	}
}

/* Returns jiffies, rounded up. */
unsigned long edip_port_time(const struct edip_port *port, size_t bytes)
{
	return DIV_ROUND_UP(bytes * edip_port_bits_per_byte(port) * HZ, port->speed);
}

size_t edip_port_bytes(const struct edip_port *port, unsigned int ms)
{
	return port->speed / edip_port_bits_per_byte(port) * ms / MSEC_PER_SEC;
}

/* Returns the number of bytes taken, or an error. */
int edip_port_write(struct edip_port *port, const u8 *buf, size_t len)
{
	int taken;

	lockdep_assert_held(&port->lock);

	if (READ_ONCE(port->closed))
		return -ENODEV;

	taken = port->ops->write(port, buf, len);

	/* A bound on the backlog also copes with a wrap after a long rest. */
	if (!time_in_range(port->idle_at, jiffies, jiffies + 10 * HZ))
		port->idle_at = jiffies;
	if (taken > 0 && !edip_port_is_clocked(port))
		port->idle_at += edip_port_time(port, taken);

	return taken;
}

/* Returns the number of bytes read; 0 if a UART had none by the deadline. */
int edip_port_read(struct edip_port *port, u8 *buf, size_t len, u8 dummy,
		   unsigned long deadline)
{
	long left = deadline - jiffies;

	lockdep_assert_held(&port->lock);

	if (edip_port_is_clocked(port))
		return port->ops->read(port, buf, len, dummy) ?: len;

	if (left > 0)
		wait_event_idle_timeout(port->wait, !kfifo_is_empty(&port->received) ||
					READ_ONCE(port->closed), left);

	return kfifo_out(&port->received, buf, len);
}
