// SPDX-License-Identifier: GPL-2.0-only
/* What probe made of the display: its devices, sysfs and the ioctls. */
#include <xf86drm.h>

#include "suite.h"

static bool on_bus(const char *bus)
{
	return !strcmp(dut.bus, bus);
}

static struct edip_info get_info(void)
{
	int fd = open_display(O_RDONLY);
	struct edip_info info;

	memset(&info, 0xff, sizeof(info));
	if (ioctl(fd, EDIP_IOC_INFO, &info))
		die("EDIP_IOC_INFO: %m");
	close(fd);
	return info;
}

TEST(autoloads_without_complaint)
{
	const char *module = on_bus("usb") ? "ldisc" :
			     on_bus("spi") || on_bus("i2c") ? dut.bus : "serdev";

	EXPECT_TRUE(exists("/sys/module", text("edip_%s", module)));
	/* Those from the module loader are about the modules being out of tree. */
	EXPECT_STREQ("", read_log(open_log(true), 4, text("%s: ", basename(bound_device()))));
}

TEST(has_the_models_functions_and_no_others)
{
	EXPECT_EQ(dut.touch, !!input_node("eDIP touchscreen"));
	EXPECT_EQ(dut.touch || has(HAS_MATRIX), !!input_node("eDIP keys"));
	EXPECT_TRUE(input_node("eDIP beeper"));
	EXPECT_EQ(dut.model->inputs || dut.outputs, !!child_path("gpiochip*"));
	EXPECT_EQ(!!dut.model->steps_per_mv, !!child_path("iio:device*"));
	EXPECT_TRUE(child_path(text("backlight/edip%d", dut.index)));
	EXPECT_EQ(dut.framebuffer, !!child_path("drm/card*"));
	EXPECT_EQ(dut.framebuffer, !!child_path("graphics/fb*"));
	EXPECT_EQ(has(HAS_CONTRAST), exists(dut.sysfs, "contrast"));
}

/* As Mesa, mpv and wlroots look for it. */
TEST(libdrm_finds_the_card)
{
	drmDevicePtr device;

	if (!dut.framebuffer)
		SKIP(return, "no framebuffer");
	EXPECT_EQ(0, drmGetDevice2(must_open(child_node("drm/card*", "/dev/dri"), O_RDWR), 0,
				   &device));
}

TEST(names_model_and_firmware)
{
	char *version = read_text(dut.sysfs, "firmware_version");

	EXPECT_STREQ(dut.model->name, read_text(dut.sysfs, "model"));
	EXPECT_EQ(version, strstr(version, text("EA %s", dut.model->product)));
	EXPECT_TRUE(strstr(version, text(" V%d.%d ", dut.firmware / 10, dut.firmware % 10)));
	EXPECT_FALSE(strchr(version, '?'));
	EXPECT_STREQ("", read_text(dut.sysfs, "quirks"));
}

/* udev may have granted more; the event shows what the kernel asked for. */
TEST(node_is_for_root_alone)
{
	char *mode = strstr(read_text(dut.sysfs, "uevent"), "DEVMODE=");

	EXPECT_EQ(0600, mode ? strtol(strchr(mode, '=') + 1, NULL, 8) : 0600);
}

TEST(info_describes_the_display)
{
	struct edip_info info = get_info();

	EXPECT_STREQ(dut.model->name, info.model);
	EXPECT_STREQ(read_text(dut.sysfs, "firmware_version"), info.firmware);
	EXPECT_EQ(on_bus("spi") ? EDIP_BUS_SPI : on_bus("i2c") ? EDIP_BUS_I2C : EDIP_BUS_UART,
		  info.bus);
	EXPECT_EQ(EDIP_INFO_ONLINE | dut.touch * EDIP_INFO_TOUCH | dut.sbuf * EDIP_INFO_SBUF |
		  dut.framebuffer * EDIP_INFO_FRAMEBUFFER | dut.positive * EDIP_INFO_POSITIVE,
		  info.flags);
	EXPECT_EQ(dut.model->width, info.width);
	EXPECT_EQ(dut.model->height, info.height);
	EXPECT_EQ(dut.rotation, info.rotation);
	EXPECT_EQ(dut.model->packet, info.max_packet);
	EXPECT_EQ(dut.model->depth, info.bits_per_pixel);
	EXPECT_EQ(dut.model->inputs, info.inputs);
	EXPECT_EQ(dut.outputs, info.outputs);
	EXPECT_EQ(dut.model->steps_per_mv ? 2 : 0, info.analog_inputs);
	for (size_t i = 0; i < ARRAY_SIZE(info.reserved); i++)
		EXPECT_EQ(0, info.reserved[i]);
}

TEST(speed_is_the_declared_one_within_the_models)
{
	long long speed = property("../clock-frequency", 0);

	if (on_bus("spi"))
		speed = MIN(property("spi-max-frequency", 0), dut.model->spi_hz);
	else if (!on_bus("i2c"))
		speed = sim_get("baud");
	EXPECT_EQ(speed, get_info().speed);
}

TEST(info_is_the_same_for_a_32_bit_program)
{
	struct edip_info info = get_info();

	EXPECT_STREQ(text("%s %s %u %u %ux%u %u", info.model, info.firmware, info.speed, info.flags,
			  info.width, info.height, info.analog_inputs),
		     shell(text("exec ioctl32 <%s", dut.node)));
}

TEST(buffers_are_the_displays_own_account)
{
	bool can_say = strcmp(dut.model->name, "edip240") || dut.firmware >= 15;
	int room = MIN(atoi(sim_setting("receive-buffer")), 255);
	int fd = open_display(O_RDONLY), error;
	struct edip_buffers buffers;

	drain();
	error = error_of(ioctl(fd, EDIP_IOC_BUFFERS, &buffers));
	ASSERT_EQ(dut.model->packet ? 0 : EOPNOTSUPP, error);
	if (error)
		return;
	/* Old firmware gets an echo every second. */
	EXPECT_TRUE(eventually(!ioctl(fd, EDIP_IOC_BUFFERS, &buffers) && !buffers.send_pending &&
			       buffers.receive_free == room));
	EXPECT_EQ(can_say ? dut.model->packet : 0, buffers.max_packet);
	EXPECT_EQ(0, buffers.reserved);
}

TEST(bad_ioctls_are_refused)
{
	int fd = open_display(O_RDWR);

	EXPECT_EQ(ENOTTY, error_of(ioctl(fd, _IO(EDIP_IOC_MAGIC, 0))));
	EXPECT_EQ(EFAULT, error_of(ioctl(fd, EDIP_IOC_INFO, NULL)));
}

TEST(link_counts_its_traffic)
{
	static const char *const faults[] = {
		"naks", "buffer_full", "timeouts", "bad_replies", "retries", "uncertain", "resyncs",
		"resets", "disconnects", "stray_bytes",
	};
	static const char *const traffic[] = {
		"tx_bytes", "rx_bytes", "tx_packets", "rx_packets", "requests",
	};
	long long before[ARRAY_SIZE(traffic)];

	for (size_t i = 0; i < ARRAY_SIZE(traffic); i++)
		before[i] = link_counter(traffic[i]);
	run("#SV");
	for (size_t i = 0; i < (dut.model->packet ? ARRAY_SIZE(traffic) : 2); i++) {
		EXPECT_LT(before[i], link_counter(traffic[i]))
			TH_LOG("%s stands still", traffic[i]);
	}
	EXPECT_LE(link_counter("tx_bytes") - 64, sim_get("payload-in"));

	for (size_t i = 0; i < ARRAY_SIZE(faults); i++)
		EXPECT_LE(0, link_counter(faults[i]));
	EXPECT_EQ(0, link_counter("uncertain") + link_counter("resets"));
	EXPECT_STRNE("offline", read_text(dut.sysfs, "link/state"));
}
