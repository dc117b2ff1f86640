// SPDX-License-Identifier: GPL-2.0-only
/* Input devices, through libevdev. */
#include <glob.h>
#include <time.h>

#include "rig.h"

char *input_node(const char *name)
{
	char *node = NULL;
	glob_t found;

	if (glob(text("%s/device/input/input*/event*", dut.sysfs), 0, NULL, &found))
		return NULL;
	for (char **path = found.gl_pathv; *path; path++)
		if (!strcmp(read_text(*path, "device/name"), name))
			node = text("/dev/input/%s", basename(*path));
	globfree(&found);
	return node;
}

struct libevdev *open_evdev(const char *node)
{
	struct libevdev *input;

	if (libevdev_new_from_fd(must_open(node, O_RDWR | O_NONBLOCK), &input) ||
	    libevdev_set_clock_id(input, CLOCK_MONOTONIC))
		die("libevdev refuses %s", node);
	return input;
}

struct libevdev *open_input(const char *name)
{
	char *node = input_node(name);

	if (!node)
		die("%s has no input device '%s'", dut.node, name);
	return open_evdev(node);
}

void close_input(struct libevdev *input)
{
	close(libevdev_get_fd(input));
	libevdev_free(input);
}

bool report_within(struct libevdev *input, struct report *report, int timeout_ms)
{
	struct input_event event = { .type = EV_MAX };

	*report = (struct report){ .scan = -1, .key = -1, .value = -1 };
	while (event.type != EV_SYN) {
		int status = libevdev_next_event(input, LIBEVDEV_READ_FLAG_NORMAL, &event);

		if (status == -EAGAIN) {
			if (!ready(libevdev_get_fd(input), POLLIN, timeout_ms))
				return false;
		} else if (status) {
			die("%s: %s", libevdev_get_name(input),
			    status < 0 ? strerror(-status) : "evdev has dropped events");
		} else if (event.type == EV_MSC) {
			report->scan = event.value;
		} else if (event.type == EV_KEY) {
			report->key = event.code;
			report->value = event.value;
		}
	}
	report->time_us = event.input_event_sec * 1000000LL + event.input_event_usec;
	report->x = libevdev_get_event_value(input, EV_ABS, ABS_X);
	report->y = libevdev_get_event_value(input, EV_ABS, ABS_Y);
	return true;
}

struct report next_report(struct libevdev *input)
{
	struct report report;

	if (!report_within(input, &report, PATIENCE_MS))
		die("%s reports nothing", libevdev_get_name(input));
	return report;
}

bool input_is_quiet(struct libevdev *input)
{
	struct report report;

	drain();
	return !report_within(input, &report, 0);
}
