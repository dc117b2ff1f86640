// SPDX-License-Identifier: GPL-2.0-only
/* monitor: prints a display's records and input events, one a line, as they come. */

#include <errno.h>
#include <fcntl.h>
#include <libevdev/libevdev.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "charset.h"
#include "info.h"
#include "output.h"
#include "protocol/record.h"

static const char *const input_keys[] = { "touchscreen", "keys" };

/**
 * struct monitor - what is being watched
 * @parser: cuts what is read into records
 * @display: where they come from
 * @inputs: the devices of input_keys[]; NULL where there is none
 * @started: when the watch began
 * @lines_left: how many more to print; negative without a limit
 * @hardcopy_len: how much of a hardcopy has passed
 */
struct monitor {
	struct edip_parser parser;
	struct display display;
	struct libevdev *inputs[ARRAY_SIZE(input_keys)];
	s64 started;
	int lines_left;
	size_t hardcopy_len;
};

/* Records whose data is a few one-byte fields, and whose letter means the same on every model. */
static const struct {
	u8 id;
	const char *type;
	const char *fields[2];
} simple_records[] = {
	{ 'A', "touch-key", { "code" } },
	{ 'B', "bar", { "number", "value" } },
	{ 'F', "instrument", { "number", "value" } },
	{ 'G', "radio-group", { "group", "code" } },
	{ 'M', "matrix-key", { "key" } },
	{ 'N', "menu", { "item" } },
	{ 'P', "inputs", { "levels" } },
	{ 'T', "menu-request", {} },
	{ 'X', "switch", { "code", "value" } },
	{ 'Y', "port", { "line", "value" } },
};

/* Returns false once enough lines have been printed. */
static bool begin_line(struct monitor *monitor, const char *type)
{
	if (!monitor->lines_left)
		return false;
	if (monitor->lines_left > 0)
		monitor->lines_left--;

	output_object(NULL);
	output_number("ms", now_ms() - monitor->started);
	output_string("type", type);

	return true;
}

static void print_text(const u8 *data, size_t len)
{
	char *text = charset_decode(data, len);

	output_string("text", text);
	free(text);
}

static void print_touch(const u8 *data, size_t len)
{
	static const char *const actions[] = { "up", "down", "drag" };
	unsigned int size = (len - 1) / 2;

	output_string("action", *data < ARRAY_SIZE(actions) ? actions[*data] : "unknown");
	output_number("x", get_le(data + 1, size));
	output_number("y", get_le(data + 1 + size, size));
}

static void print_analog(const u8 *data, size_t len)
{
	(void)len;
	output_number("channel", data[0]);
	output_number("raw", get_le(data + 1, 2));
}

static void print_scaled(const u8 *data, size_t len)
{
	output_number("channel", data[0]);
	print_text(data + 1, len - 1);
}

static void print_bytes(const u8 *data, size_t len)
{
	output_hex("data", data, len);
}

static void print_info(const u8 *data, size_t len)
{
	if (len >= 4) {
		output_number("width", get_le(data, 2));
		output_number("height", get_le(data + 2, 2));
	}
	print_bytes(data, len);
}

/* The other records. A letter's meaning differs by model, so the parser's kind counts too. */
static const struct {
	enum edip_record_kind kind;
	const char *ids;
	const char *type;
	void (*print)(const u8 *data, size_t len);
} other_records[] = {
	{ EDIP_RECORD_TOUCH, NULL, "touch", print_touch },
	{ EDIP_RECORD_ANALOG, NULL, "analog", print_analog },
	{ EDIP_RECORD_VERSION, NULL, "version", print_text },
	{ EDIP_RECORD_INFO, NULL, "system-info", print_info },
	{ EDIP_RECORD_OTHER, "VW", "scaled-analog", print_scaled },
	{ EDIP_RECORD_OTHER, "J", "project", print_text },
	{ EDIP_RECORD_OTHER, "E", "eeprom", print_bytes },
	{ EDIP_RECORD_OTHER, "I", "i2c", print_bytes },
};

static bool print_known(struct monitor *monitor, const struct edip_record *record)
{
	u8 id = record->raw[1];

	for (size_t i = 0; i < ARRAY_SIZE(other_records); i++) {
		if (record->kind != other_records[i].kind ||
		    (other_records[i].ids && !strchr(other_records[i].ids, id)))
			continue;
		if (begin_line(monitor, other_records[i].type)) {
			other_records[i].print(record->data, record->len);
			output_end();
		}
		return true;
	}

	for (size_t i = 0; i < ARRAY_SIZE(simple_records); i++) {
		const char *const *fields = simple_records[i].fields;

		if (id != simple_records[i].id)
			continue;
		if (begin_line(monitor, simple_records[i].type)) {
			for (size_t j = 0; j < min_t(size_t, record->len, 2) && fields[j]; j++)
				output_number(fields[j], record->data[j]);
			output_end();
		}
		return true;
	}

	return false;
}

static void take_record(struct edip_parser *parser, const struct edip_record *record)
{
	struct monitor *monitor = container_of(parser, struct monitor, parser);

	if (record->kind == EDIP_RECORD_HARDCOPY) {
		monitor->hardcopy_len += record->raw_len;
		if (!record->more && begin_line(monitor, "hardcopy")) {
			output_number("bytes", monitor->hardcopy_len);
			output_end();
			monitor->hardcopy_len = 0;
		}
	} else if ((record->kind == EDIP_RECORD_STRAY || !print_known(monitor, record)) &&
		   begin_line(monitor, "bytes")) {
		print_bytes(record->raw, record->raw_len);
		output_end();
	}
}

/* A break in the stream, which also ends any hardcopy. */
static void print_break(struct monitor *monitor, const char *type)
{
	edip_parser_flush(&monitor->parser);
	monitor->hardcopy_len = 0;
	if (begin_line(monitor, type))
		output_end();
}

static void read_record(struct monitor *monitor)
{
	static const char *const notices[] = {
		[EDIP_NOTICE_RESET] = "reset",
		[EDIP_NOTICE_OFFLINE] = "offline",
		[EDIP_NOTICE_ONLINE] = "online",
	};
	u8 data[4096];
	ssize_t len = read(monitor->display.fd, data, sizeof(data));
	size_t notice = len > 0 ? display_notice(data, len) : 0;

	if (len < 0 && errno == EOVERFLOW) {
		print_break(monitor, "records-lost");
	} else if (len < 0) {
		if (errno != EINTR && errno != EAGAIN)
			display_fail(&monitor->display, errno);
	} else if (notice && notice < ARRAY_SIZE(notices)) {
		print_break(monitor, notices[notice]);
	} else {
		edip_parser_feed(&monitor->parser, data, len);
		/* Only a hardcopy goes on in the next read. */
		if (!edip_parser_in_hardcopy(&monitor->parser))
			edip_parser_flush(&monitor->parser);
	}
}

static void read_events(struct monitor *monitor, size_t which)
{
	unsigned int flags = LIBEVDEV_READ_FLAG_NORMAL;
	struct input_event event;
	int status;

	while ((status = libevdev_next_event(monitor->inputs[which], flags, &event)) >= 0) {
		const char *name = libevdev_event_code_get_name(event.type, event.code);

		/* After SYN_DROPPED, libevdev makes up the events that were missed. */
		if (status == LIBEVDEV_READ_STATUS_SYNC)
			flags = LIBEVDEV_READ_FLAG_SYNC;
		if (libevdev_event_is_code(&event, EV_SYN, SYN_REPORT) ||
		    !begin_line(monitor, "input"))
			continue;
		output_string("device", input_keys[which]);
		if (name)
			output_string("code", name);
		else
			output_number("code", event.code);
		output_number("value", event.value);
		output_end();
	}
	if (status != -EAGAIN && status != -EINTR)
		display_fail(&monitor->display, -status);
}

/* Returns the file descriptor, or -1. */
static int open_input(struct monitor *monitor, size_t which)
{
	char *path = info_find_node(monitor->display.index, input_keys[which]);
	int fd, error;

	if (!path)
		return -1;
	fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	error = fd < 0 ? errno : -libevdev_new_from_fd(fd, &monitor->inputs[which]);
	if (error)
		note("%s: %s; its events are left out", path, strerror(error));
	free(path);

	return error ? -1 : fd;
}

enum status cmd_monitor(const struct options *options)
{
	struct pollfd watched[1 + ARRAY_SIZE(input_keys)];
	struct monitor monitor = { .lines_left = options->count };

	display_open(&monitor.display, options, O_RDONLY | O_NONBLOCK);
	edip_parser_init(&monitor.parser, monitor.display.model->replies, take_record);
	watched[0] = (struct pollfd){ .fd = monitor.display.fd, .events = POLLIN };
	for (size_t i = 0; i < ARRAY_SIZE(input_keys); i++)
		watched[1 + i] = (struct pollfd){ .fd = open_input(&monitor, i), .events = POLLIN };

	if (!options->json)
		output_set_style(OUTPUT_WORDS);
	if (isatty(STDERR_FILENO))
		note("watching %s; Ctrl-C stops", monitor.display.path);

	monitor.started = now_ms();
	while (monitor.lines_left && !fflush(stdout)) {
		s64 left = monitor.started + options->timeout * 1000 - now_ms();

		if (options->timeout > 0 && left <= 0)
			break;
		if (poll(watched, ARRAY_SIZE(watched), options->timeout > 0 ? left : -1) <= 0)
			continue;

		if (watched[0].revents)
			read_record(&monitor);
		for (size_t i = 0; i < ARRAY_SIZE(input_keys); i++) {
			if (watched[1 + i].revents)
				read_events(&monitor, i);
		}
	}

	for (size_t i = 0; i < ARRAY_SIZE(input_keys); i++)
		libevdev_free(monitor.inputs[i]);

	return STATUS_OK;
}
