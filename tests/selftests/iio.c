// SPDX-License-Identifier: GPL-2.0-only
/* The analogue inputs. */
#include "suite.h"

FIXTURE(adc) {
	char *sysfs;
};

FIXTURE_SETUP(adc)
{
	if (!dut.model->steps_per_mv)
		SKIP(return, "no analogue inputs");
	self->sysfs = child_path("iio:device*");
	ASSERT_TRUE(self->sysfs);
}

FIXTURE_TEARDOWN(adc)
{
	store(self->sysfs, "buffer/enable", 0);
}

/* Channels count from 0, and voltages are in the converter's steps. */
static void apply(int channel, int steps)
{
	sim("ain %d %.1f", channel + 1, (double)steps / dut.model->steps_per_mv);
}

static int full_scale(void)
{
	return dut.model->steps_per_mv == 1 ? 5000 : 2500;
}

static long long raw(const char *sysfs, int channel)
{
	return read_number(sysfs, text("in_voltage%d_raw", channel));
}

TEST_F(adc, reads_each_channel_to_scale)
{
	const int steps[] = { 0, 0x11b, full_scale() };

	EXPECT_STREQ("edip", read_text(self->sysfs, "name"));
	EXPECT_STREQ(dut.model->steps_per_mv == 1 ? "1.000000000" : "0.100000000",
		     read_text(self->sysfs, "in_voltage_scale"));
	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		apply(0, steps[i]);
		apply(1, full_scale() - steps[i]);
		EXPECT_EQ(steps[i], raw(self->sysfs, 0));
		EXPECT_EQ(full_scale() - steps[i], raw(self->sysfs, 1));
	}
}

TEST_F(adc, is_fresh_after_a_raw_command_stopped_the_scan)
{
	apply(0, 100);
	run("#VA0,");
	apply(0, 200);
	EXPECT_EQ(200, raw(self->sysfs, 0));
}

TEST_F(adc, readers_at_once_get_their_own_channel)
{
	pid_t other;

	apply(0, 111);
	apply(1, 222);
	other = spawn();
	for (int i = 0; i < 8; i++)
		if (raw(self->sysfs, !other) != (other ? 111 : 222))
			die("channel %d gave another's reading", !other);
	if (!other)
		_exit(0);
	EXPECT_TRUE(succeeded(other));
}

TEST_F(adc, calibration_corrects_one_channel)
{
	apply(0, 2000);
	apply(1, 2000);
	sim("set analogue-gain=1100");
	EXPECT_EQ(2200, raw(self->sysfs, 1));
	store(self->sysfs, "in_voltage1_calibrate", 2000);
	apply(1, 1000);
	EXPECT_EQ(1000, raw(self->sysfs, 1));
	EXPECT_EQ(2200, raw(self->sysfs, 0));

	sim("set analogue-gain=1000");
	apply(1, 2345);
	store(self->sysfs, "in_voltage1_calibrate", 2345);
	EXPECT_EQ(2345, raw(self->sysfs, 1));
}

TEST_F(adc, calibration_out_of_range_is_refused)
{
	const int wrong[] = { dut.model->steps_per_mv == 1 ? 1999 : 1499, full_scale() + 1, 70000 };
	long long writes = sim_get("nonvolatile-writes");

	for (size_t i = 0; i < ARRAY_SIZE(wrong); i++)
		EXPECT_EQ(ERANGE, try_store(self->sysfs, "in_voltage0_calibrate",
					    text("%d", wrong[i])));
	EXPECT_EQ(EINVAL, try_store(self->sysfs, "in_voltage0_calibrate", "two volts"));
	EXPECT_EQ(writes, sim_get("nonvolatile-writes"));
}

static int start_buffer(const char *sysfs, bool first_channel, bool timestamp)
{
	int fd = must_open(child_node("iio:device*", "/dev"), O_RDONLY | O_NONBLOCK);

	store(sysfs, "scan_elements/in_voltage0_en", first_channel);
	store(sysfs, "scan_elements/in_voltage1_en", 1);
	store(sysfs, "scan_elements/in_timestamp_en", timestamp);
	store(sysfs, "sampling_frequency", 50);
	store(sysfs, "buffer/length", 64);
	store(sysfs, "buffer/enable", 1);
	return fd;
}

TEST_F(adc, buffer_follows_both_channels)
{
	struct {
		__u16 steps[2];
		__s64 time;
	} scan, last;
	int fd;

	apply(0, 1234);
	apply(1, 567);
	fd = start_buffer(self->sysfs, true, true);
	read_all(fd, &last, sizeof(last));
	EXPECT_EQ(1234, last.steps[0]);

	apply(0, 89);
	for (int i = 0; i < 100 && last.steps[0] != 89; i++, last = scan) {
		read_all(fd, &scan, sizeof(scan));
		EXPECT_EQ(567, scan.steps[1]);
		EXPECT_LT(last.time, scan.time);
	}
	EXPECT_EQ(89, last.steps[0]);
}

TEST_F(adc, buffer_of_the_second_channel_alone)
{
	__u16 steps[2];

	apply(0, 1);
	apply(1, 2);
	read_all(start_buffer(self->sysfs, false, false), steps, sizeof(steps));
	EXPECT_EQ(2, steps[0]);
	EXPECT_EQ(2, steps[1]);
	EXPECT_EQ(EINVAL, try_store(self->sysfs, "sampling_frequency", "0"));
	EXPECT_EQ(EINVAL, try_store(self->sysfs, "sampling_frequency", "101"));
}
