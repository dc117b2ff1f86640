/* SPDX-License-Identifier: GPL-2.0-only */
/* One display, as the core and its functions see it. */
#ifndef EDIP_H
#define EDIP_H

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/kref.h>
#include <linux/notifier.h>
#include <linux/workqueue.h>

#include "engine/echo.h"
#include "engine/link.h"
#include "engine/pen.h"
#include "engine/queue.h"
#include "protocol/record.h"
#include "engine/resync.h"
#include "engine/sender.h"
#include "engine/state.h"

/* A little over a second, so that an idle link never has two requests in one. */
#define EDIP_HEARTBEAT		(HZ + HZ / 20)

/* The outputs that drive a chain of shift registers, from OUT1. */
#define EDIP_CHAIN_PINS		3

#define EDIP_HAVE_GPIO	(IS_ENABLED(CONFIG_GPIOLIB) && IS_ENABLED(CONFIG_IRQ_DOMAIN))
#define EDIP_HAVE_DRM \
	(IS_ENABLED(CONFIG_DRM_GEM_SHMEM_HELPER) && IS_ENABLED(CONFIG_DRM_KMS_HELPER))

struct gpio_desc;

/* What the worker tells the functions. They must not wait for the display in return. */
enum edip_event {
	EDIP_EVENT_RECORD,		/* struct edip_record */
	EDIP_EVENT_REPLY,		/* struct edip_record: to the driver's query */
	EDIP_EVENT_COMMAND,		/* struct edip_command: raw, just sent */
	EDIP_EVENT_RESTART,
	EDIP_EVENT_OFFLINE,
	EDIP_EVENT_ONLINE,
	EDIP_EVENT_INPUT_LOST,		/* records are missing, or may be */
	EDIP_EVENT_GLASS_CHANGED,	/* by raw commands that may have run */
	EDIP_EVENT_GLASS_LOST,		/* draw the last frame again */
};

/**
 * struct edip_config - what the device tree says is wired
 * @lines: parameters of ESC Y M; all 0 if it says nothing
 * @chain_lines: outputs of the shift registers
 * @brightness: at probe
 */
struct edip_config {
	u8 lines[3];
	u16 chain_lines;
	u8 brightness;
};

/**
 * struct edip_query - the driver's one question to the display
 * @lock: held by the asker; guards the fields up to @error while @busy is clear
 * @request: carries @command
 * @command: the question
 * @kind: of the reply
 * @reply: its data
 * @reply_len: bytes in @reply, or -ENODATA
 * @error: of @request
 * @busy: the worker has @request, perhaps for an asker who has left
 * @armed: a reply is expected; &edip.io_lock guards this and the fields below
 * @armed_at: the token that it follows
 * @armed_kind: its kind
 * @wanted: it is not too late for it
 */
struct edip_query {
	struct mutex lock; /* see above */
	struct edip_request request;
	u8 command[16];
	enum edip_record_kind kind;
	u8 reply[64];
	int reply_len;
	int error;
	bool busy;
	bool armed;
	u16 armed_at;
	enum edip_record_kind armed_kind;
	bool wanted;
};

/**
 * struct edip_receiver - the worker's state on the way up
 * @parser: cuts records
 * @bytes: @held bytes that may be the start of a token, then the new ones
 * @held: see @bytes
 * @received_at: when the last byte other than a token came, in jiffies
 */
struct edip_receiver {
	struct edip_parser parser;
	u8 bytes[EDIP_TOKEN_LEN + EDIP_PAYLOAD_MAX];
	size_t held;
	unsigned long received_at;
};

/**
 * struct edip_worker - the thread that does all talking to the display
 * @task: the thread
 * @wait: where it sleeps
 * @flags: see worker.c
 * @irq: of SBUF, or 0
 * @irq_wakes: it is armed to end a suspend
 * @empty_fetches: in a row, with SBUF asserted
 * @fetched_at: when the last fetch was made, in jiffies
 * @fetch_again: the last one left more behind
 * @tried_at: when a display that is down was last tried
 * @was_online: it has answered at least once
 */
struct edip_worker {
	struct task_struct *task;
	wait_queue_head_t wait;
	unsigned long flags;
	int irq;
	bool irq_wakes;
	unsigned int empty_fetches;
	unsigned long fetched_at;
	bool fetch_again;
	unsigned long tried_at;
	bool was_online;
};

/**
 * struct edip_arrival - waiting for the display's first answer
 * @timeout: moves on to the next remedy; it alone writes the fields up to @overdue
 * @boot_time: how long the display may take to start, in jiffies
 * @booting: that time is not over
 * @was_reset: the reset line has been tried
 * @overdue: its absence has been reported
 * @late: probe has returned without it; guarded by &edip_queue.lock
 * @reprobe: runs when it answers after that
 */
struct edip_arrival {
	struct delayed_work timeout;
	unsigned long boot_time;
	bool booting;
	bool was_reset;
	bool overdue;
	bool late;
	struct work_struct reprobe;
};

/**
 * struct edip - one display
 * @kref: open files outlive the binding
 * @dev: the bound device
 * @model: what it is
 * @info: constant after probe
 * @config: likewise
 * @name: "edipN"
 * @reset: the optional reset line
 * @wakeup: the optional WUP line
 * @events: the functions; called with @io_lock held
 * @arrival: see there
 * @queue: what is to be sent
 * @state: what users want
 * @query: what the driver wants to know
 * @io_lock: held for each step of the worker; guards the fields below
 * @asleep: the system is suspended, or shuts down
 * @powered_down: and the display with it
 * @link: the way to the display
 * @worker: see there
 * @sender: see there
 * @echo: see there
 * @resync: see there
 * @pens: see there
 * @receiver: see there
 */
struct edip {
	struct kref kref;
	struct device *dev;
	const struct edip_model *model;
	struct edip_info info;
	struct edip_config config;
	char name[16];
	struct gpio_desc *reset;
	struct gpio_desc *wakeup;
	struct blocking_notifier_head events;
	struct edip_arrival arrival;
	struct edip_queue queue;
	struct edip_state state;
	struct edip_query query;

	struct mutex io_lock; /* see above */
	bool asleep;
	bool powered_down;
	struct edip_link link;
	struct edip_worker worker;
	struct edip_sender sender;
	struct edip_echo echo;
	struct edip_resync resync;
	struct edip_pens pens;
	struct edip_receiver receiver;
};

static inline bool edip_has(const struct edip *edip, enum edip_feature feature)
{
	return edip->model->features & feature;
}

/* @name has one letter or two. */
static inline bool edip_command_is(const struct edip_command *command, const char *name)
{
	return command->name[0] == name[0] && command->name[1] == name[1];
}

static inline void edip_notify(struct edip *edip, enum edip_event event, const void *data)
{
	blocking_notifier_call_chain(&edip->events, event, (void *)data);
}

/* core.c */
struct edip *edip_of(struct device *dev);
void edip_put(struct edip *edip);
int devm_edip_listen(struct edip *edip, struct notifier_block *block, notifier_fn_t call);
void edip_pulse(struct gpio_desc *line);

/* config.c */
int edip_read_config(struct edip *edip);

/* arrival.c */
int edip_arrival_init(void);
void edip_arrival_exit(void);
void edip_arrival_start(struct edip *edip);
void edip_arrival_stop(struct edip *edip);
int edip_arrival_wait(struct edip *edip);
unsigned long edip_arrival_interval(struct edip *edip);
void edip_arrived(struct edip *edip);

/* identify.c */
int edip_identify(struct edip *edip);

/* pm.c */
int edip_pm_register(struct edip *edip);

/* child.c */
int edip_child_driver_register(void);
void edip_child_driver_unregister(void);

/* worker.c */
int edip_worker_start(struct edip *edip);
void edip_worker_farewell(struct edip *edip);
void edip_worker_stop(struct edip *edip);
void edip_worker_drain(struct edip *edip);
void edip_worker_arm(struct edip *edip);
void edip_worker_disarm(struct edip *edip);
void edip_kick(struct edip *edip);

/* recovery.c */
void edip_record_recovery(struct edip *edip, enum edip_counter cause);
void edip_recover(struct edip *edip);
void edip_restore(struct edip *edip, bool restarted);
void edip_take_back(struct edip *edip);

/* receiver.c */
void edip_receiver_init(struct edip *edip);
bool edip_receiver_expire(struct edip *edip);
void edip_receiver_flush(struct edip *edip);
void edip_receiver_restart(struct edip *edip);

/* query.c */
int edip_query(struct edip *edip, const char *command, size_t len, enum edip_record_kind kind,
	       u8 *reply, size_t size);
int edip_command(struct edip *edip, const char *command, size_t len);
int edip_query_buffers(struct edip *edip, struct edip_buffers *buffers);
void edip_query_arm(struct edip *edip, u16 token);
bool edip_query_take(struct edip *edip, const struct edip_record *record);

/* The functions. Each leaves itself out where the display lacks it. */
extern const struct attribute_group *edip_groups[];
int edip_cdev_register(struct edip *edip);
struct edip *edip_of_misc(struct device *dev);
int edip_touch_register(struct edip *edip);
int edip_keys_register(struct edip *edip);
int edip_beeper_register(struct edip *edip);
int edip_gpio_register(struct edip *edip);
int edip_iio_register(struct edip *edip);
int edip_backlight_register(struct edip *edip);
int edip_drm_register(struct edip *edip);

#endif /* EDIP_H */
