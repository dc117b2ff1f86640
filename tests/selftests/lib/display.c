// SPDX-License-Identifier: GPL-2.0-only
/* What to expect of the display under test, and its character device. */
#include <endian.h>
#include <stdarg.h>

#include "rig.h"

#define TFT	.depth = 16, .packet = 255, .spi_hz = 200000, .inputs = 8, .outputs = 8, \
		.steps_per_mv = 1, .max_brightness = 100,				\
		.features = HAS_MATRIX | HAS_INSTRUMENTS | HAS_STEPS
#define MONO	.depth = 1, .packet = 64, .spi_hz = 100000, .max_brightness = 100

static const struct model models[] = {
	{ "ediptft43", "eDIPTFT43", 480, 272, 95, 54, TFT },
	{ "ediptft32", "eDIPTFT32", 320, 240, 65, 49, TFT },
	{ "edip240", "eDIP240", 240, 128, 96, 51, MONO, .outputs = 7, .features = HAS_MENUS },
	{ "edip128", "eDIP128", 128, 64, 61, 31, MONO, .inputs = 8, .outputs = 8,
	  .features = HAS_MENUS | HAS_CONTRAST },
	{ "kit320f", "KIT320", 320, 240, 115, 86, .depth = 4, .inputs = 8, .outputs = 8,
	  .steps_per_mv = 10, .max_brightness = 2,
	  .features = HAS_MATRIX | HAS_MENUS | HAS_CONTRAST | HAS_KIT_PORTS },
};

struct display dut;

bool has(enum feature feature)
{
	return dut.model->features & feature;
}

bool has_property(const char *name)
{
	return exists(text("%s/device/of_node", dut.sysfs), name);
}

long long property(const char *name, long long otherwise)
{
	__u32 cell;
	int fd;

	if (!has_property(name))
		return otherwise;
	fd = must_open(text("%s/device/of_node/%s", dut.sysfs, name), O_RDONLY);
	read_all(fd, &cell, sizeof(cell));
	close(fd);
	return be32toh(cell);
}

/* Points the emulator's client at this display, and returns its declared model. */
static const char *select_wire(void)
{
	char *second = strchr(getenv("EDIP_SECOND") ?: "", ':');
	int first_wire = 1 + count_of(getenv("EDIP_ADDRESSES") ?: "", " ");
	bool is_second = second && dut.index >= first_wire;

	dut.bus = is_second ? second + 1 : getenv("EDIP_BUS");
	dut.sbuf = !is_second && rig_is("EDIP_SBUF", "1");

	setenv("EDIP_SIM_CONTROL1", getenv("EDIP_SIM_CONTROL"), false);
	setenv("EDIP_SIM_CONTROL", getenv(is_second ? "EDIP_SIM_CONTROL2" : "EDIP_SIM_CONTROL1"),
	       true);
	unsetenv("EDIP_SIM_DISPLAY");
	if (!strcmp(dut.bus, "rs485"))
		setenv("EDIP_SIM_DISPLAY", text("%lld", property("reg", 0)), true);

	if (!has_property("compatible"))
		return getenv("EDIP_MODEL");
	return strchr(read_text(dut.sysfs, "device/of_node/compatible"), ',') + 1;
}

/* A matrix, and the eDIP128's outputs, take lines from 8 downward; a chain takes OUT1 to 3. */
static void count_lines(void)
{
	int inputs = dut.model->inputs, outputs = dut.model->outputs;

	dut.columns = property("keypad,num-columns", 0);
	dut.rows = property("keypad,num-rows", 0);
	dut.chain = 8 * property("displayvisions,shift-registers", 0);

	if (!strcmp(dut.model->name, "edip240"))
		outputs = dut.firmware < 16 ? 0 : strcmp(dut.bus, "spi") ? 7 : 5;
	dut.outputs = outputs;
	if (!strcmp(dut.model->name, "edip128")) {
		outputs = property("displayvisions,output-lines", 0);
		inputs -= outputs;
	}
	dut.free_inputs = BIT(inputs - dut.columns) - 1;
	dut.free_outputs = (BIT(outputs - dut.rows) - 1) & (dut.chain ? ~7 : ~0);
}

void select_display(int index)
{
	const char *model;

	if (!getenv("EDIP_BUS") || !getenv("EDIP_SIM_CONTROL"))
		die("this program runs in the guest of tests/vm/run");
	if (index < 0)
		index = atoi(getenv("EDIP_DISPLAY") ?: "0");
	dut = (struct display){
		.index = index,
		.node = text("/dev/edip%d", index),
		.sysfs = text("/sys/class/misc/edip%d", index),
		.backlight = text("/sys/class/backlight/edip%d", index),
	};
	if (access(dut.node, F_OK))
		die("there is no %s", dut.node);

	model = select_wire();
	for (size_t i = 0; i < ARRAY_SIZE(models); i++)
		if (!strcmp(model, models[i].name))
			dut.model = &models[i];
	if (!dut.model)
		die("unknown model '%s'", model);

	dut.firmware = 10 * atof(sim_setting("firmware")) + 0.5;
	dut.touch = atoi(sim_setting("touch-panel"));
	dut.positive = !strcmp(sim_setting("glass"), "positive");
	dut.framebuffer = *read_text("/sys/module/edip/parameters", "framebuffer") == 'Y';
	dut.rotation = property("rotation", 0);
	dut.width = dut.rotation % 180 ? dut.model->height : dut.model->width;
	dut.height = dut.rotation % 180 ? dut.model->width : dut.model->height;
	count_lines();
}

char *child_path(const char *pattern)
{
	return find_path(text("%s/device/%s", dut.sysfs, pattern));
}

char *child_node(const char *pattern, const char *folder)
{
	char *path = child_path(pattern);

	if (!path)
		die("%s has no %s", dut.node, pattern);
	return text("%s/%s", folder, basename(path));
}

long long link_counter(const char *name)
{
	return read_number(text("%s/link", dut.sysfs), name);
}

int open_display(int flags)
{
	return must_open(dut.node, flags);
}

void run(const char *format, ...)
{
	int fd = open_display(O_WRONLY), length;
	va_list arguments;
	char *commands;

	va_start(arguments, format);
	length = vasprintf(&commands, format, arguments);
	va_end(arguments);
	if (length < 0)
		die("out of memory");
	write_all(fd, commands, length);
	if (close(fd))
		die("commands '%s': %m", commands);
	free(commands);
}

/* To learn that a command has run, the driver has to empty the send buffer. */
void drain(void)
{
	run("\033X%c", 0);
}

char *next_record(int fd)
{
	__u8 bytes[512];
	ssize_t length = ready(fd, POLLIN, PATIENCE_MS) ? read(fd, bytes, sizeof(bytes)) : 0;
	char *hex;

	if (length < 0)
		die("cannot read a record: %m");
	hex = allocate(2 * length + 1);
	for (ssize_t i = 0; i < length; i++)
		sprintf(hex + 2 * i, "%02x", bytes[i]);
	return hex;
}

void read_all(int fd, void *bytes, size_t length)
{
	for (size_t done = 0; done < length;) {
		ssize_t more = 0;

		errno = ETIMEDOUT;
		if (ready(fd, POLLIN, PATIENCE_MS))
			more = read(fd, bytes + done, length - done);
		if (more <= 0)
			die("cannot read byte %zu of %zu: %m", done, length);
		done += more;
	}
}

__u8 *put_coordinates(__u8 *at, int x, int y)
{
	if (dut.model->depth == 1)
		return mempcpy(at, (__u8[]){ x, y }, 2);
	return mempcpy(at, (__u8[]){ x, x >> 8, y, y >> 8 }, 4);
}

__u8 *put_point(__u8 *at, int x, int y)
{
	return put_coordinates(mempcpy(at, BYTES("\033GP")), x, y);
}

__u8 *put_picture(__u8 *at, int width, int height, const void *pattern, size_t length)
{
	size_t size = (width * dut.model->depth + 7) / 8 * height;

	at = put_coordinates(mempcpy(at, BYTES("\033UL")), 0, 0);
	if (dut.model->depth == 16) {
		at = put_coordinates(mempcpy(at, BYTES("G16\020\0\0\0\0\3\0\0")), width, height);
		/* The data is 30 bytes from the start, without RLE. */
		at = mempcpy(put_coordinates(at, width, height), BYTES("\036\0\0\0"));
	} else {
		at = put_coordinates(at, width, height);
	}
	for (size_t i = 0; i < size; i++)
		*at++ = ((const __u8 *)pattern)[i % length];
	return at;
}

char *bound_device(void)
{
	return realpath(text("%s/device", dut.sysfs), NULL);
}

void set_bound(const char *device, bool bound)
{
	/* Probe may refuse the display; callers look at the outcome. */
	if (bound)
		try_store(device, "subsystem/drivers_probe", basename(device));
	else if (try_store(device, "driver/unbind", basename(device)))
		die("cannot unbind %s", device);
}
