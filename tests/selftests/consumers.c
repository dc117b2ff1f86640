// SPDX-License-Identifier: GPL-2.0-only
/* Other drivers use the display: gpio-leds OUT4, gpio-keys IN1 and IN2, iio-hwmon AIN1. */
#include "suite.h"

#define FOR_CONSUMERS	"for n in lamps buttons meter; do "

#define LED	"/sys/class/leds/panel-lamp"
#define METER	"/sys/devices/platform/meter/hwmon/hwmon*"
#define OUT4	BIT(3)

TEST(led_drives_its_output)
{
	ASSERT_TRUE(eventually(exists(LED, "brightness")));
	for (int i = 0; i < 4; i++) {
		store(LED, "brightness", !(i % 2));
		EXPECT_TRUE(sim_reaches("outputs", i % 2 ? 0 : OUT4));
	}
	EXPECT_EQ(-EBUSY, try_lines(output_lines(OUT4), GPIO_V2_LINE_FLAG_OUTPUT, 0));
}

TEST(button_follows_its_input)
{
	struct libevdev *button;
	char *event;

	ASSERT_TRUE(eventually(event = find_path("/sys/devices/platform/buttons/input/*/event*")));
	button = open_evdev(text("/dev/input/%s", basename(event)));
	for (int i = 0; i < 4; i++) {
		struct report report;

		sim("inputs %d", i % 2 ? 0xff : 0xfe);
		report = next_report(button);
		EXPECT_EQ(KEY_PROG1, report.key);
		EXPECT_EQ(!(i % 2), report.value);
	}
}

TEST(a_node_gets_an_input_as_its_interrupt)
{
	struct libevdev *pulse;
	char *event;

	ASSERT_TRUE(eventually(event = find_path("/sys/devices/platform/buttons/input/*/event*")));
	pulse = open_evdev(text("/dev/input/%s", basename(event)));
	sim("inputs %d", 0xfd);
	EXPECT_EQ(KEY_PROG2, next_report(pulse).key);
	sim("inputs %d", 0xff);
}

/* Debian's 6.1 does not. */
static bool kernel_has_meter(void)
{
	return *shell("modinfo -n iio_hwmon 2>/dev/null; :");
}

static bool consumers_are_bound(void)
{
	return exists(LED, "brightness") && find_path("/sys/devices/platform/buttons/input/*") &&
	       (find_path(METER) || !kernel_has_meter());
}

TEST(hwmon_reads_its_channel)
{
	if (!kernel_has_meter())
		SKIP(return, "the kernel has no iio-hwmon");
	ASSERT_TRUE(eventually(find_path(METER)));
	sim("ain 1 2345");
	EXPECT_EQ(2345, read_number(find_path(METER), "in1_input"));
}

TEST(they_bind_when_the_display_answers_late)
{
	char *device = bound_device();

	shell(FOR_CONSUMERS "cd /sys/devices/platform/$n;"
	      "[ ! -e driver ] || echo $n >driver/unbind; done");
	set_bound(device, false);
	sim("power off");
	set_bound(device, true);
	shell(FOR_CONSUMERS "echo $n >/sys/bus/platform/drivers_probe; done; :");
	EXPECT_FALSE(exists(LED, "brightness"));
	sim("power on");
	EXPECT_TRUE(eventually(consumers_are_bound()));
	EXPECT_TRUE(eventually(!access(dut.node, F_OK)));
}
