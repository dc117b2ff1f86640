// SPDX-License-Identifier: GPL-2.0-only
/* Bytes to and from a bus module. */

#include <linux/export.h>
#include <linux/sched.h>

#include "bus.h"

void edip_port_init(struct edip_port *port, const struct edip_port_ops *ops, u32 bus,
		    u32 speed)
{
	port->ops = ops;
	port->bus = bus;
	port->speed = speed;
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
	wake_up(&port->wait);
}
EXPORT_SYMBOL_GPL(edip_port_close);

/* Returns the number of bytes taken, or an error. */
int edip_port_write(struct edip_port *port, const u8 *buf, size_t len)
{
	return READ_ONCE(port->closed) ? -ENODEV : port->ops->write(port, buf, len);
}

/* Returns the number of bytes read, or an error. A UART gives those that it already has. */
int edip_port_read(struct edip_port *port, u8 *buf, size_t len, u8 dummy)
{
	if (port->ops->read)
		return port->ops->read(port, buf, len, dummy) ?: len;

	return kfifo_out(&port->received, buf, len);
}

/* Whether @result is the bus's own trouble. A display that is busy refuses its I2C address. */
bool edip_port_is_fault(const struct edip_port *port, int result)
{
	if (result >= 0 || READ_ONCE(port->closed))
		return false;

	return port->bus != EDIP_BUS_I2C || (result != -ENXIO && result != -EREMOTEIO);
}
