/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What programs in the guest share. They know the driver by its public
 * interfaces only, and take what they expect from the datasheets, the device
 * tree and the emulator.
 *
 * A function that returns no verdict ends the process, and so fails the test,
 * if it cannot do its job. Returned strings are the caller's; tests are short
 * processes and need not free them.
 */
#ifndef EDIP_TESTS_RIG_H
#define EDIP_TESTS_RIG_H

#include <errno.h>
#include <fcntl.h>
#include <libevdev/libevdev.h>
#include <linux/edip.h>
#include <linux/gpio.h>
#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <sys/wait.h>
#include <unistd.h>

#include "client.h"

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#define BIT(n)			(1ULL << (n))

/* A literal and its length, NULs included. */
#define ARGUMENTS(...)		__VA_ARGS__
#define BYTES(literal)		ARGUMENTS(literal, sizeof(literal) - 1)

/* util.c */

/* Only a failing test waits this long. */
#define PATIENCE_MS		20000

/* Whether the condition comes true. */
#define eventually(condition) ({				\
	long long since = now_us();				\
	bool met;						\
								\
	do {							\
		met = (condition);				\
	} while (!met && keep_waiting(since));			\
	met;							\
})

long long now_us(void);
bool keep_waiting(long long since_us);
void die(const char *format, ...) SIMCTL_PRINTF(1, 2) __attribute((noreturn));
char *text(const char *format, ...) SIMCTL_PRINTF(1, 2);
void *allocate(size_t size);
/* Whether a variable of the rig has this value. */
bool rig_is(const char *variable, const char *value);
/* The errno of a call that returned @result, or 0. */
int error_of(long result);
int must_open(const char *path, int flags);
void write_all(int fd, const void *bytes, size_t length);
/* poll()'s revents. */
int ready(int fd, int events, int timeout_ms);
/* The first match of a shell pattern, or NULL. */
char *find_path(const char *pattern);
/* These take a file in a folder. Text comes without its last newline. */
bool exists(const char *folder, const char *name);
char *read_text(const char *folder, const char *name);
long long read_number(const char *folder, const char *name);
/* Returns errno, or 0. */
int try_store(const char *folder, const char *name, const char *value);
void store(const char *folder, const char *name, long long value);
int count_of(const char *haystack, const char *needle);
/* fork(), for a child that dies with its parent. */
pid_t spawn(void);
pid_t spawn_shell(const char *command);
bool succeeded(pid_t child);
void stop(pid_t child);
/* A command's standard output; it must succeed. */
char *shell(const char *command);
/* The kernel's log: open_log() skips what is there unless @from_boot. */
int open_log(bool from_boot);
/* The new messages of at least this severity that hold @needle, one a line. */
char *read_log(int log, int level, const char *needle);

/* emulator.c: the commands are simctl's, and go to the selected display. */

void sim(const char *format, ...) SIMCTL_PRINTF(1, 2);
long long sim_get(const char *name);
bool sim_reaches(const char *name, long long value);
char *sim_setting(const char *name);
void sim_tap(int x, int y);
void ledger_start(void);
/* The lines that begin with @prefix, since the last call or ledger_start(). */
char *ledger(const char *prefix);

/* display.c */

enum feature {
	HAS_MATRIX	= BIT(0),
	HAS_CONTRAST	= BIT(1),
	HAS_MENUS	= BIT(2),
	HAS_INSTRUMENTS	= BIT(3),
	HAS_STEPS	= BIT(4),	/* ESC Y N and ESC Y P */
	HAS_KIT_PORTS	= BIT(5),
};

struct model {
	const char *name, *product;
	int width, height, width_mm, height_mm;
	int depth;		/* bits per pixel */
	int packet;		/* payload; 0 without packets */
	int spi_hz;		/* the fastest clock without pauses */
	int inputs, outputs;
	int steps_per_mv;	/* 0 without analogue inputs */
	int max_brightness;
	enum feature features;
};

struct display {
	int index;
	const struct model *model;
	const char *bus;	/* uart, spi, i2c, usb or rs485 */
	const char *node;	/* /dev/edipN */
	const char *sysfs;	/* /sys/class/misc/edipN */
	const char *backlight;
	int firmware;		/* in tenths */
	int rotation;
	int width, height;	/* after rotation */
	bool touch, sbuf, framebuffer, positive;
	int columns, rows;	/* of the key matrix */
	int outputs, chain;	/* lines */
	unsigned int free_inputs, free_outputs;
};

/* The display under test. */
extern struct display dut;

/* Selects /dev/edipN. A negative index means $EDIP_DISPLAY, or else 0. */
void select_display(int index);
bool has(enum feature feature);
/* A cell of its device-tree node, and whether it has the property. */
long long property(const char *name, long long otherwise);
bool has_property(const char *name);
/* A path below its device, or NULL. */
char *child_path(const char *pattern);
/* The /dev node of such a path. */
char *child_node(const char *pattern, const char *folder);
long long link_counter(const char *name);
int open_display(int flags);
/* Writes commands and waits until they have run. */
void run(const char *format, ...) SIMCTL_PRINTF(1, 2);
/* Returns once all that the display had to say has reached its readers. */
void drain(void);
/* One read(), waited for, in hexadecimal; "" if nothing comes. */
char *next_record(int fd);
/* Exactly so many bytes, in any number of reads. */
void read_all(int fd, void *bytes, size_t length);
/* These append a binary command or part of one, and return the new end. */
__u8 *put_coordinates(__u8 *at, int x, int y);
__u8 *put_point(__u8 *at, int x, int y);
/* A G16 or BLH picture whose pixels repeat @pattern. Not on the KIT. */
__u8 *put_picture(__u8 *at, int width, int height, const void *pattern, size_t length);
/* Binds or unbinds its device; @device is the real path from bound_device(). */
char *bound_device(void);
void set_bound(const char *device, bool bound);

/* input.c */

/* What came before one SYN_REPORT. */
struct report {
	long long time_us;	/* as now_us() */
	int scan, key, value;	/* -1 where there was none */
	int x, y;
};

/* The event node of the display's "eDIP touchscreen", "eDIP keys"..., or NULL. */
char *input_node(const char *name);
struct libevdev *open_evdev(const char *node);
struct libevdev *open_input(const char *name);
void close_input(struct libevdev *input);
bool report_within(struct libevdev *input, struct report *report, int timeout_ms);
struct report next_report(struct libevdev *input);
/* Whether nothing more has come, after drain(). */
bool input_is_quiet(struct libevdev *input);

/* lines.c: masks are by offset on the chip. */

int open_chip(void);
__u64 output_lines(unsigned int outputs);
/* The request's descriptor, or a negative errno. */
int try_lines(__u64 mask, __u64 flags, __u64 levels);
int request_lines(__u64 mask, __u64 flags, __u64 levels);
/* Here bits count the lines of the request. */
__u64 get_lines(int request, __u64 mask);
void set_lines(int request, __u64 mask, __u64 levels);

/* picture.c: pictures are dut.width by dut.height pixels of 0xRRGGBB. */

#define BLACK	0x000000
#define WHITE	0xffffff

struct point {
	int x, y;
};

struct box {
	int x, y, width, height;
};

extern const __u32 named_colours[16];

struct point to_glass(int x, int y);
__u32 *new_picture(__u32 colour);
void fill(__u32 *picture, struct box box, __u32 colour);
void fill_noise(__u32 *picture, struct box box, unsigned int seed);
/* Smooth shading with grain. */
void fill_photo(__u32 *picture, struct box box, unsigned int seed);
/* Differs for each seed, has no symmetry, and is quick to send. */
__u32 *test_card(unsigned int seed);
__u16 rgb565(__u32 colour);
__u32 sim_pixel(struct point glass);
/* What is on the glass, turned as its user sees it. */
__u32 *screenshot(void);
/* Whether the glass shows the picture as well as it can: now, or in the end. */
bool shows_now(const __u32 *picture);
bool shows(const __u32 *picture);
void hide_cursor(void);
int open_fbdev(void);
void write_fbdev(int fb, const __u32 *picture);
__u32 *read_fbdev(int fb);

#endif
