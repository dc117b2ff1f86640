/* SPDX-License-Identifier: GPL-2.0-only */
/* The character device, shared between its reading and its writing half. */
#ifndef EDIP_CDEV_H
#define EDIP_CDEV_H

#include <linux/fs.h>
#include <linux/kref.h>
#include <linux/miscdevice.h>
#include <linux/poll.h>

#include "core/edip.h"

/**
 * struct edip_cdev - /dev/edipN; lives as long as the binding or any client
 * @kref: see above
 * @edip: the display
 * @misc: the node
 * @listener: for records
 * @queued: bytes charged to the requests of all clients
 * @read_wait: woken for new records and for @gone
 * @lock: guards the fields below and every &struct edip_reader
 * @clients: the open files
 * @in_hardcopy: the last record was an unfinished hardcopy
 * @gone: the driver is unbound
 */
struct edip_cdev {
	struct kref kref;
	struct edip *edip;
	struct miscdevice misc;
	struct notifier_block listener;
	atomic_t queued;
	wait_queue_head_t read_wait;
	struct mutex lock; /* see above */
	struct list_head clients;
	bool in_hardcopy;
	bool gone;
};

/**
 * struct edip_reader - records that a file has not read yet
 * @enabled: the file is open for reading
 * @pieces: the queue
 * @records: how many begin in it
 * @bytes: the memory that it takes
 * @overflowed: records were lost behind the last piece
 * @skipping: the present hardcopy's start was missed, so its rest is of no use
 */
struct edip_reader {
	bool enabled;
	struct list_head pieces;
	unsigned int records;
	size_t bytes;
	bool overflowed;
	bool skipping;
};

/* Bytes scanned at a time. */
#define EDIP_WRITE_STEP		SZ_4K

/* A longer request is mostly one command, and not worth its bitmaps. */
#define EDIP_MARKED_MAX		(EDIP_WRITE_STEP + EDIP_PAYLOAD_MAX)

/**
 * struct edip_writer - commands that a file has written
 * @channel: the whole ones
 * @queued: bytes charged to those that are not done
 * @lock: held by a write; guards the fields below
 * @scanner: the state at the end of @partial
 * @partial: the start of an unfinished command
 * @len: bytes in @partial
 * @size: room in @partial
 * @drawing_ends: for the next &struct edip_request
 * @other_ends: likewise
 * @error: to be reported by the next call
 */
struct edip_writer {
	struct edip_channel channel;
	atomic_t queued;
	struct mutex lock; /* see above */
	struct edip_scanner scanner;
	u8 *partial;
	size_t len;
	size_t size;
	DECLARE_BITMAP(drawing_ends, EDIP_MARKED_MAX);
	DECLARE_BITMAP(other_ends, EDIP_MARKED_MAX);
	int error;
};

/* An open file. It lives on until its requests are done. */
struct edip_client {
	struct kref kref;
	struct edip_cdev *cdev;
	struct list_head node;
	struct edip_reader reader;
	struct edip_writer writer;
};

extern const struct attribute_group *edip_groups[];

/* @dev is the class device in /sys/class/misc. */
static inline struct edip *edip_of_misc(struct device *dev)
{
	struct miscdevice *misc = dev_get_drvdata(dev);

	return container_of(misc, struct edip_cdev, misc)->edip;
}

void edip_cdev_put(void *data);
void edip_client_put(struct edip_client *client);

void edip_reader_push(struct edip_client *client, const struct edip_record *record);
void edip_reader_clear(struct edip_reader *reader);
__poll_t edip_reader_poll(struct edip_client *client);
ssize_t edip_cdev_read(struct file *file, char __user *buf, size_t count, loff_t *pos);

__poll_t edip_writer_poll(struct edip_client *client);
ssize_t edip_cdev_write(struct file *file, const char __user *buf, size_t count, loff_t *pos);
int edip_cdev_fsync(struct file *file, loff_t start, loff_t end, int datasync);
int edip_cdev_flush(struct file *file, fl_owner_t id);

#endif /* EDIP_CDEV_H */
