// SPDX-License-Identifier: GPL-2.0-only
/* A display on a UART that does not answer its probe. */
#include "suite.h"

#define PARAMETERS	"/sys/module/edip/parameters"
#define LOG_WARNING	4

FIXTURE(silent) {
	int log;
	char *device;
};

FIXTURE_SETUP(silent)
{
	self->device = bound_device();
	set_bound(self->device, false);
	store(PARAMETERS, "boot_timeout_ms", 100);
	self->log = open_log(false);
}

/* Once the cause is gone, the display is found without help. */
FIXTURE_TEARDOWN(silent)
{
	store(PARAMETERS, "boot_timeout_ms", 2000);
	sim("power on");
	sim("set host-baud=%lld", sim_get("baud"));
	EXPECT_TRUE(eventually(!access(dut.node, F_OK)));
	sim("clear violations");
}

static bool gives_one_message(int log, const char *needle)
{
	char *messages;

	eventually(*(messages = read_log(log, LOG_WARNING, "edip")));
	printf("# %s", *messages ? messages : "no message\n");
	return count_of(messages, "\n") == 1 && strstr(messages, needle) &&
	       !*read_log(log, LOG_WARNING, "edip");
}

/* udev waits for modprobe, and a boot may wait for udev. */
TEST_F(silent, absent_display_does_not_hold_up_the_boot)
{
	sim("power off");
	shell("rmmod edip-serdev; modprobe edip-serdev");
	EXPECT_STREQ("", read_log(open_log(true), LOG_WARNING, "no answer"));
	EXPECT_TRUE(gives_one_message(self->log, "check power"));
	EXPECT_NE(0, access(dut.node, F_OK));
}

TEST_F(silent, wrong_baud_rate_is_named)
{
	sim("set host-baud=%lld", sim_get("baud") / 2);
	set_bound(self->device, true);
	EXPECT_TRUE(gives_one_message(self->log, text("at %lld baud", sim_get("baud"))));
	EXPECT_NE(0, access(dut.node, F_OK));
}
