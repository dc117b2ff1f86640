/* SPDX-License-Identifier: GPL-2.0-only */
/* One display, as the core sees it. */
#ifndef EDIP_CORE_H
#define EDIP_CORE_H

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/kref.h>
#include <linux/notifier.h>
#include <linux/workqueue.h>

#include "edip.h"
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

struct gpio_desc;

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
 * @work: runs when it answers after that
 */
struct edip_arrival {
	struct delayed_work timeout;
	unsigned long boot_time;
	bool booting;
	bool was_reset;
	bool overdue;
	bool late;
	struct work_struct work;
};

/**
 * struct edip - one display
 * @dev: the bound device
 * @model: what it is
 * @info: constant after probe
 * @config: likewise
 * @name: "edipN"
 * @wait: as in edip.h, like the fields above
 * @kref: open files outlive the binding
 * @urgency: see edip_urgency_get()
 * @functions: their devices
 * @function_count: how many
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
	struct device *dev;
	const struct edip_model *model;
	struct edip_info info;
	struct edip_config config;
	char name[16];
	wait_queue_head_t wait;

	struct kref kref;
	atomic_t urgency;
	struct platform_device *functions[EDIP_FUNCTIONS_MAX];
	unsigned int function_count;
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

static inline void edip_notify(struct edip *edip, enum edip_event event, const void *data)
{
	blocking_notifier_call_chain(&edip->events, event, (void *)data);
}

/* core.c */
struct edip *edip_of(struct device *dev);
int edip_arrive(struct edip *edip);
void edip_pulse(struct gpio_desc *line);

/* config.c */
int edip_read_config(struct edip *edip);

/* arrival.c */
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
void edip_query_arm(struct edip *edip, u16 token);
bool edip_query_take(struct edip *edip, const struct edip_record *record);

/* functions.c */
int edip_functions_init(struct edip_function *const *functions);
void edip_functions_exit(void);
int edip_functions_add(struct edip *edip);
void edip_functions_remove(struct edip *edip);

#endif /* EDIP_CORE_H */
