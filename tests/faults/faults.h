/* SPDX-License-Identifier: GPL-2.0-only */
/* What the fault tests share, on top of the kselftests' rig.h. */
#ifndef EDIP_TESTS_FAULTS_H
#define EDIP_TESTS_FAULTS_H

#include "rig.h"

#define ESC		0x1b
#define TRACING		"/sys/kernel/tracing"
#define PARAMETERS	"/sys/module/edip/parameters"

/* Seconds. A test that hangs is ended by one of its own waits long before. */
#define TEST_LIMIT	600
#define LONG_TEST_LIMIT	7200

/* Long enough for one of the driver's tokens to fall into it, however busy the host. */
#define KIT_BOOT_MS	1000

/* common.c */

/* Undoes whatever an earlier test did, even one that died halfway. */
void start_afresh(bool framebuffer);
/* The display's device in sysfs, bound or not. */
const char *device_path(void);
void unbind(void);
void rebind(void);
void await_node(bool present);
int open_shown_fbdev(void);
/* A positive number from the environment. */
long knob(const char *name, long otherwise);
long long elapsed_ms(long long since_us);
bool link_is(const char *state);
/* Runs a harmless command, and returns errno or 0. */
int ping(void);
/* Returns once a command gets through, and so all records before it have been read. */
void catch_up(void);
/* Cuts the power briefly, and returns once the driver has dealt with it. */
void restart_display(void);
/* The next of the driver's notices, or 0 if none comes in time. */
int next_notice(int reader, int timeout_ms);
/* Channel 0 in the display's units, or a negative errno. */
int try_analogue(void);
/* Sets an input to a level that depends on @seed; returns what try_query() should give. */
int set_queried_input(unsigned int seed);
int try_query(void);
/* Whether the child has ended within the time. */
bool ends_within(pid_t child, int timeout_ms, int *status);
/* Returns once the child sleeps in the kernel, or has ended. */
void await_blocked(pid_t child);
void trace_start(void);
void trace_mark(void);
/* The driver's events since the last mark. */
char *trace_since_mark(void);
/* Prints text as TAP comments. */
void comment(const char *lines);

/* audit.c: compares what was asked with the emulator's ledger. */

#define WRITERS	2

/* A growing string. */
struct lines {
	char *text;
	size_t length;
};

/* An open file, and its commands since the last audit. */
struct writer {
	int fd, index, error;
	__u8 number;
	__u8 bytes[4096];
	size_t length;
	struct lines asked;
};

struct audit {
	struct writer writers[WRITERS];
	int reader;
	struct libevdev *touch, *keys;
	bool finger_down;
	/* Totals. */
	long commands, records, errors, overflows, input_changes;
	/* What the last audit found wrong. */
	struct lines findings;
};

enum flaw {
	FLAW_COMMANDS	= BIT(0),	/* missing, changed or out of order */
	FLAW_RAN_TWICE	= BIT(1),	/* one stretch of commands, none of them an output's */
	FLAW_SURPLUS	= BIT(2),	/* any other way of running more than was asked */
	FLAW_FOREIGN	= BIT(3),	/* pixels ran as commands */
	FLAW_RECORDS	= BIT(4),
	FLAW_INPUT	= BIT(5),
	FLAW_REPLY	= BIT(6),
	FLAW_PIXELS	= BIT(7),
	FLAW_STATE	= BIT(8),
};

void add_line(struct lines *lines, const char *format, ...) SIMCTL_PRINTF(2, 3);
void audit_open(struct audit *audit);
/* Judges all that has happened since the last call. */
enum flaw audit_check(struct audit *audit);
/* The same, without counting or judging. */
void audit_skip(struct audit *audit);

void add_numbered(struct writer *writer);
void add_invert(struct writer *writer);
/* Only the first writer has these. */
void add_echo(struct writer *writer);
void add_question(struct writer *writer);
/* A picture of several packets whose pixels spell commands and a whole valid packet. */
void add_trap(struct writer *writer, unsigned int seed);
void start_batch(struct writer *writer);
/* Waits for the outcome; returns errno or 0. */
int finish_batch(struct writer *writer);

/* users.c: processes that use each of the display's nodes. */

/* Each maps what it can and sleeps in a read or write. */
void start_sleepers(void);
bool sleepers_are_alive(void);
/* Whether, the display having gone, each can wake, try all else in vain, and leave. */
bool sleepers_leave(void);
/* Each keeps working, and opens its node again whenever that has gone. */
void start_workers(void);
/* Waits until each worker has succeeded so many more times. */
bool workers_advance(long operations);
void stop_user(const char *name);
void stop_users(void);

/* pacer.c: processes that do nothing but wait for the next vertical blank. */

enum pace {
	PACE_BY_FLIPS,		/* must be the first to open the card */
	PACE_BY_WAIT_VBLANK,
	PACE_BY_FBDEV,
};

struct pacer {
	pid_t pid;
	long *blanks;
};

/* Returns once it has seen a blank. */
struct pacer start_pacer(enum pace pace);
/* Whether it has met no error and goes on, at no more than the mode's rate. */
bool keeps_pace(const struct pacer *pacer);

/* scene.c: all that the driver promises to restore. */

struct scene {
	__u32 *frame;
	struct libevdev *touch;
	int fb, reader, brightness, outputs;
};

void set_scene(struct scene *scene);
/* Waits for everything, and tries a touch. */
bool scene_works(struct scene *scene);
/* Starts a frame that takes a second or so, and returns in the middle of it. */
void start_long_frame(struct scene *scene);
/* The same with a raw picture whose pixels spell ESC Y W. Returns the writer's file. */
int start_long_picture(int flags, bool whole);
/* How often that picture's pixels were read as commands. Empties the ledger. */
int count_pixels_run(void);

#endif
