// SPDX-License-Identifier: GPL-2.0-only
/* Brings the display into a known state, and looks at driver and processes. */
#include <linux/fb.h>
#include <linux/kd.h>

#include "faults.h"

#define MARK		"fault-mark"
#define SHORT_BOOT_MS	60

static char *device, *settings;

/* Before the first test, since each is a process of its own. */
static void __attribute((constructor)) remember_rig(void)
{
	setvbuf(stdout, NULL, _IOLBF, 0);
	select_display(0);
	device = bound_device();
	settings = simctl_output(NULL, "settings");

	/* A flashing cursor would draw over the tests' pictures. */
	if (ioctl(must_open("/dev/tty1", O_RDWR), KDSETMODE, KD_GRAPHICS))
		die("cannot silence the console: %m");
}

const char *device_path(void)
{
	return device;
}

void unbind(void)
{
	set_bound(device, false);
}

void await_node(bool present)
{
	if (!eventually(!access(dut.node, F_OK) == present))
		die("%s does not %s", dut.node, present ? "come" : "go");
}

void rebind(void)
{
	set_bound(device, true);
	await_node(true);
}

static void restore_settings(void)
{
	char *now = simctl_output(NULL, "settings"), *rest = text("%s", settings), *line;

	while ((line = strsep(&rest, "\n")))
		if (!strstr(now, text("%s\n", line)))
			sim("set %s", strsep(&line, " "));
}

void start_afresh(bool framebuffer)
{
	sim_reaches("events-pending", 0);
	sim("clear faults");
	sim("plug");
	sim("power on");
	sim("touch up 0 0");
	if (dut.model->packet)
		sim("sbuf free");
	restore_settings();

	if (strcmp(dut.bus, "usb")) {
		if (*read_text(PARAMETERS, "framebuffer") != "NY"[framebuffer] &&
		    exists(device, "driver"))
			unbind();
		store(PARAMETERS, "framebuffer", framebuffer);
		if (!exists(device, "driver"))
			rebind();
	}
	select_display(0);
	restart_display();
	ledger_start();
}

/* With the console silenced, nothing else sets a mode on a new device. */
int open_shown_fbdev(void)
{
	struct fb_var_screeninfo mode;
	int fb = open_fbdev();

	if (ioctl(fb, FBIOGET_VSCREENINFO, &mode))
		die("FBIOGET_VSCREENINFO: %m");
	mode.activate = FB_ACTIVATE_NOW | FB_ACTIVATE_FORCE;
	if (ioctl(fb, FBIOPUT_VSCREENINFO, &mode))
		die("FBIOPUT_VSCREENINFO: %m");
	return fb;
}

long knob(const char *name, long otherwise)
{
	char *value = getenv(name), *end;
	long number;

	if (!value)
		return otherwise;
	number = strtol(value, &end, 10);
	if (*end || number < 1)
		die("%s must be a positive number", name);
	return number;
}

long long elapsed_ms(long long since_us)
{
	return (now_us() - since_us) / 1000;
}

bool link_is(const char *state)
{
	return !strcmp(read_text(dut.sysfs, "link/state"), state);
}

int ping(void)
{
	int fd = open_display(O_WRONLY);
	int error = error_of(write(fd, BYTES("\033AS\0"))) ?: error_of(fsync(fd));

	close(fd);
	return error;
}

void catch_up(void)
{
	if (!eventually(!ping()))
		die("the display stays out of reach: %s", strerror(ping()));
}

/* A KIT's restart shows only if it is deaf for a while. */
void restart_display(void)
{
	char *boot_ms = sim_setting("boot-ms");
	long long resets;

	catch_up();
	resets = link_counter("resets");
	sim("set boot-ms=%d", dut.model->packet ? SHORT_BOOT_MS : KIT_BOOT_MS);
	sim("power-cycle");
	sim("set boot-ms=%s", boot_ms);

	if (!eventually((ping(), link_counter("resets") > resets)))
		die("the driver does not notice a restart");
	catch_up();
}

int next_notice(int reader, int timeout_ms)
{
	__u8 record[512];

	while (ready(reader, POLLIN, timeout_ms) & POLLIN) {
		ssize_t length = read(reader, record, sizeof(record));

		if (length == 4 && record[0] == ESC && record[1] == EDIP_RECORD_NOTICE)
			return record[3];
		if (length < 0 && errno != EOVERFLOW)
			die("cannot read a record: %m");
	}
	return 0;
}

int try_analogue(void)
{
	char *path = child_path("iio:device*/in_voltage0_raw"), value[16] = "";
	int fd = open(path ?: "", O_RDONLY);
	int error = error_of(fd) ?: error_of(read(fd, value, sizeof(value) - 1));

	close(fd);
	free(path);
	return error ? -error : atoi(value);
}

int set_queried_input(unsigned int seed)
{
	int millivolts = 1 + seed % 240;

	if (!dut.model->steps_per_mv) {
		sim("inputs %d", 0xf1 | (seed % 8) << 1);
		return seed % 8;
	}
	sim("ain 1 %d", millivolts);
	return millivolts * dut.model->steps_per_mv;
}

int try_query(void)
{
	struct gpio_v2_line_values values = { .mask = 7 };
	int lines, error;

	if (dut.model->steps_per_mv)
		return try_analogue();

	lines = request_lines(7 << 1, GPIO_V2_LINE_FLAG_INPUT, 0);
	error = error_of(ioctl(lines, GPIO_V2_LINE_GET_VALUES_IOCTL, &values));
	close(lines);
	return error ? -error : (int)values.bits;
}

bool ends_within(pid_t child, int timeout_ms, int *status)
{
	long long start = now_us();

	while (waitpid(child, status, WNOHANG) != child) {
		if (elapsed_ms(start) > timeout_ms)
			return false;
		keep_waiting(start);
	}
	return true;
}

static bool is_at_rest(const char *process)
{
	return strchr("SDZ", strrchr(read_text(process, "stat"), ')')[2]);
}

/* On its way to the long sleep a process may take short ones, which end in a switch. */
void await_blocked(pid_t child)
{
	char *process = text("/proc/%d", child), *before = "";
	long long start = now_us();

	do {
		char *switches = strstr(read_text(process, "status"), "voluntary");

		if (is_at_rest(process) && !strcmp(switches, before))
			return;
		before = switches;
		usleep(20000);
	} while (keep_waiting(start));
	die("process %d does not block", child);
}

void trace_start(void)
{
	store(TRACING, "buffer_size_kb", 16);
	store(TRACING, "events/edip/enable", 1);
}

void trace_mark(void)
{
	try_store(TRACING, "trace_marker", MARK);
}

char *trace_since_mark(void)
{
	char *trace = read_text(TRACING, "trace"), *mark;

	while ((mark = strstr(trace, MARK)))
		trace = mark + strlen(MARK);
	return trace;
}

void comment(const char *lines)
{
	while (*lines) {
		int length = strcspn(lines, "\n");

		printf("#   %.*s\n", MIN(length, 200), lines);
		lines += length + !!lines[length];
	}
}
