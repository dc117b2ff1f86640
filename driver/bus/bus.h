/* SPDX-License-Identifier: GPL-2.0-only */
/* What a bus module gives to the core: a port that moves bytes. */
#ifndef EDIP_BUS_H
#define EDIP_BUS_H

#include <linux/kfifo.h>
#include <linux/mod_devicetable.h>
#include <linux/mutex.h>
#include <linux/pm.h>
#include <linux/wait.h>

#include "protocol/model.h"
#include "uapi/linux/edip.h"

#define EDIP_NO_ADDRESS		(-1)

/* The most that &edip_port_ops.read is asked for. */
#define EDIP_READ_MAX		64

struct device;
struct edip_port;
struct fwnode_handle;
struct property_entry;

/**
 * struct edip_port_ops - how to move bytes
 * @write: returns the number of bytes taken, which only a UART may leave short.
 *	-EAGAIN means that the display is busy and heard none of them.
 * @read: SPI and I2C: clocks in exactly len bytes, sending dummy where the bus
 *	must send something. A UART calls edip_port_receive() instead.
 * @discard: UART: drops the bytes that have not left yet
 */
struct edip_port_ops {
	int (*write)(struct edip_port *port, const u8 *buf, size_t len);
	int (*read)(struct edip_port *port, u8 *buf, size_t len, u8 dummy);
	void (*discard)(struct edip_port *port);
};

/**
 * struct edip_port - one wire, with one display or several on RS-485
 * @ops: the bus module's
 * @bus: one of EDIP_BUS_*
 * @speed: baud rate or clock in Hz
 * @attended: a user waits to hear whether a display is there
 * @closed: the wire has gone for good
 * @leaving: its displays are being removed, so a probe should give up
 * @lock: held for one packet and its answer; guards the fields below, and
 *	makes its holder the only reader of @received
 * @idle_at: when the last byte written will have left, in jiffies
 * @selected: the RS-485 address that may be listening
 * @selected_answers: that display acknowledged its selection
 * @unanswered: the last exchange may still get a reply
 * @received: bytes from a UART; most of a second of what a KIT sends unpaced
 * @wait: woken for @received and @closed
 * @children: displays added by edip_child_add(); the bus module serialises
 */
struct edip_port {
	const struct edip_port_ops *ops;
	u32 bus;
	u32 speed;
	bool attended;
	bool closed;
	bool leaving;
	struct mutex lock; /* see above */
	unsigned long idle_at;
	int selected;
	bool selected_answers;
	bool unanswered;
	DECLARE_KFIFO(received, u8, 8192);
	wait_queue_head_t wait;
	struct list_head children;
};

/* For bus modules. */
void edip_port_init(struct edip_port *port, const struct edip_port_ops *ops, u32 bus,
		    u32 speed);
void edip_port_receive(struct edip_port *port, const u8 *buf, size_t len);
void edip_port_close(struct edip_port *port);

const struct edip_model *edip_model_of(const struct fwnode_handle *node, const char *name);
int edip_probe(struct device *dev, struct edip_port *port, const struct edip_model *model,
	       int address);
extern const struct dev_pm_ops edip_pm_ops;

/**
 * struct edip_child_info - a display that has no bus device of its own
 * @model: what it should be
 * @address: on RS-485, or EDIP_NO_ADDRESS
 * @node: its device-tree node, if it has one
 * @properties: otherwise, what the node would say
 */
struct edip_child_info {
	const struct edip_model *model;
	int address;
	struct fwnode_handle *node;
	const struct property_entry *properties;
};

int edip_child_add(struct edip_port *port, struct device *parent,
		   const struct edip_child_info *info);
int edip_child_add_and_wait(struct edip_port *port, struct device *parent,
			    const struct edip_child_info *info);
void edip_children_remove(struct edip_port *port);

/* For the links. */
unsigned long edip_port_time(const struct edip_port *port, size_t bytes);
size_t edip_port_bytes(const struct edip_port *port, unsigned int ms);
int edip_port_write(struct edip_port *port, const u8 *buf, size_t len);
int edip_port_read(struct edip_port *port, u8 *buf, size_t len, u8 dummy,
		   unsigned long deadline);

/* On SPI and I2C a read always gives a byte, whether or not the display has one. */
static inline bool edip_port_is_clocked(const struct edip_port *port)
{
	return port->ops->read;
}

#endif /* EDIP_BUS_H */
