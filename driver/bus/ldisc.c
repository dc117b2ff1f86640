// SPDX-License-Identifier: GPL-2.0-only
/* EA eDIP displays on any tty, for USB adapters and machines without a device tree. */

#include <linux/capability.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/tty.h>
#include <linux/uaccess.h>

#include "bus.h"
#include "compat.h"

#define EDIP_ATTACH_FLAGS (EDIP_ATTACH_ADDRESSED | EDIP_ATTACH_POSITIVE | EDIP_ATTACH_OWN_PROGRAM)

static int ldisc = EDIP_LDISC_DEFAULT;
module_param(ldisc, int, 0444);
MODULE_PARM_DESC(ldisc, "Number of the line discipline, if another driver uses 29");

struct edip_ldisc {
	struct edip_port port;
	struct tty_struct *tty;
	struct mutex lock; /* guards the port's children and its speed */
};

static struct tty_struct *edip_tty_of(struct edip_port *port)
{
	return container_of(port, struct edip_ldisc, port)->tty;
}

static int edip_ldisc_write(struct edip_port *port, const u8 *buf, size_t len)
{
	struct tty_struct *tty = edip_tty_of(port);

	return tty->ops->write(tty, buf, len);
}

static void edip_ldisc_discard(struct edip_port *port)
{
	tty_driver_flush_buffer(edip_tty_of(port));
}

static const struct edip_port_ops edip_ldisc_port_ops = {
	.write = edip_ldisc_write,
	.discard = edip_ldisc_discard,
};

static void edip_ldisc_receive(struct tty_struct *tty, const u8 *buf, const edip_tty_flag_t *flags,
			       edip_tty_count_t count)
{
	struct edip_ldisc *line = tty->disc_data;

	edip_port_receive(&line->port, buf, count);
}

static int edip_ldisc_open(struct tty_struct *tty)
{
	struct edip_ldisc *line;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (!tty->ops->write)
		return -EOPNOTSUPP;

	line = kzalloc(sizeof(*line), GFP_KERNEL);
	if (!line)
		return -ENOMEM;

	/* The model is not known yet. */
	if (kfifo_alloc(&line->port.received, EDIP_RECEIVED_STREAM, GFP_KERNEL)) {
		kfree(line);
		return -ENOMEM;
	}

	line->tty = tty;
	mutex_init(&line->lock);
	edip_port_init(&line->port, &edip_ldisc_port_ops, EDIP_BUS_UART, 0);
	tty->disc_data = line;
	tty->receive_room = U16_MAX;

	return 0;
}

static void edip_ldisc_hangup(struct tty_struct *tty)
{
	struct edip_ldisc *line = tty->disc_data;

	edip_port_close(&line->port);
}

static void edip_ldisc_close(struct tty_struct *tty)
{
	struct edip_ldisc *line = tty->disc_data;

	edip_children_remove(&line->port);
	tty->disc_data = NULL;
	kfifo_free(&line->port.received);
	kfree(line);
}

static int edip_ldisc_attach(struct edip_ldisc *line, struct edip_attach *attach)
{
	struct property_entry properties[4] = {
		PROPERTY_ENTRY_U32("rotation", attach->rotation),
	};
	struct edip_child_info info = { .address = EDIP_NO_ADDRESS, .properties = properties };
	struct property_entry *next = properties + 1;
	int ret;

	if (attach->flags & ~EDIP_ATTACH_FLAGS || attach->reserved0 ||
	    memchr_inv(attach->reserved, 0, sizeof(attach->reserved)) ||
	    !memchr(attach->model, 0, sizeof(attach->model)))
		return -EINVAL;

	info.model = edip_model_of(NULL, attach->model);
	if (!info.model)
		return -EINVAL;
	if (attach->flags & EDIP_ATTACH_ADDRESSED)
		info.address = attach->address;
	if (attach->flags & EDIP_ATTACH_POSITIVE)
		*next++ = PROPERTY_ENTRY_BOOL("displayvisions,positive-glass");
	if (attach->flags & EDIP_ATTACH_OWN_PROGRAM)
		*next++ = PROPERTY_ENTRY_BOOL("displayvisions,own-program");

	if (mutex_lock_interruptible(&line->lock))
		return -ERESTARTSYS;

	if (list_empty(&line->port.children))
		line->port.speed = tty_get_baud_rate(line->tty);
	ret = edip_child_add_and_wait(&line->port, line->tty->dev, &info);
	mutex_unlock(&line->lock);

	attach->index = ret;

	return min(ret, 0);
}

static int edip_ldisc_ioctl(struct tty_struct *tty, unsigned int cmd, unsigned long arg)
{
	void __user *user = (void __user *)arg;
	struct edip_attach attach;
	int ret;

	if (cmd != EDIP_IOC_ATTACH)
		return tty_mode_ioctl(tty, cmd, arg);
	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (copy_from_user(&attach, user, sizeof(attach)))
		return -EFAULT;

	ret = edip_ldisc_attach(tty->disc_data, &attach);
	if (ret)
		return ret;

	return copy_to_user(user, &attach, sizeof(attach)) ? -EFAULT : 0;
}

/* There is nothing to read, but whoever holds the tty open waits for its hangup. */
static __poll_t edip_ldisc_poll(struct tty_struct *tty, struct file *file, poll_table *table)
{
	poll_wait(file, &tty->read_wait, table);

	return tty_hung_up_p(file) || test_bit(TTY_OTHER_CLOSED, &tty->flags) ? EPOLLHUP : 0;
}

static struct tty_ldisc_ops edip_ldisc_ops = {
	.owner = THIS_MODULE,
	.name = "edip",
	.open = edip_ldisc_open,
	.close = edip_ldisc_close,
	.hangup = edip_ldisc_hangup,
	.ioctl = edip_ldisc_ioctl,
	.poll = edip_ldisc_poll,
	.receive_buf = edip_ldisc_receive,
};

static int __init edip_ldisc_init(void)
{
	/* Registering a number takes it from its user without a word. */
	if (ldisc <= N_TTY)
		return -EINVAL;

	edip_ldisc_ops.num = ldisc;

	return tty_register_ldisc(&edip_ldisc_ops);
}
module_init(edip_ldisc_init);

static void __exit edip_ldisc_exit(void)
{
	tty_unregister_ldisc(&edip_ldisc_ops);
}
module_exit(edip_ldisc_exit);

MODULE_ALIAS_LDISC(EDIP_LDISC_DEFAULT);
MODULE_DESCRIPTION("EA eDIP intelligent displays on a tty");
MODULE_LICENSE("GPL");
