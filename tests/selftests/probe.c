// SPDX-License-Identifier: GPL-2.0-only
/* What probe does to the display, seen by binding it anew. */
#include "suite.h"

FIXTURE(probe) {
	char *device;
};

FIXTURE_SETUP(probe)
{
	if (!strcmp(dut.bus, "usb") || !strcmp(dut.bus, "rs485"))
		SKIP(return, "the display has no binding of its own");
	self->device = bound_device();
}

FIXTURE_TEARDOWN(probe)
{
	sim("ledger off");
}

static bool appears(void)
{
	return eventually(!access(dut.node, F_OK));
}

TEST_F(probe, moves_no_output_and_stores_nothing)
{
	long long writes = sim_get("nonvolatile-writes"), resets = sim_get("resets"), outputs;
	char *commands;

	if (rig_is("EDIP_SUPPLY", "1"))
		SKIP(return, "unbinding switches the display off");
	if (dut.free_outputs)
		run("#YW0,%d,", 0x59);
	outputs = sim_get("outputs");

	ledger_start();
	set_bound(self->device, false);
	set_bound(self->device, true);
	ASSERT_TRUE(appears());
	drain();

	commands = ledger("cmd");
	EXPECT_TRUE(strstr(commands, "cmd SV"));
	EXPECT_FALSE(strstr(commands, "cmd YW") || strstr(commands, "cmd YE"));
	EXPECT_EQ(outputs, sim_get("outputs"));
	EXPECT_EQ(writes, sim_get("nonvolatile-writes"));
	EXPECT_EQ(resets, sim_get("resets"));
	EXPECT_TRUE(sim_reaches("backlight", 100 * property("default-brightness",
							    dut.model->max_brightness) /
					     dut.model->max_brightness));
	if (dut.framebuffer)
		EXPECT_TRUE(shows(new_picture(BLACK)));
}

TEST_F(probe, switches_the_supply_and_waits_out_the_boot)
{
	int log = open_log(false);

	if (!rig_is("EDIP_SUPPLY", "1"))
		SKIP(return, "no supply");
	set_bound(self->device, false);
	EXPECT_TRUE(sim_reaches("ready", 0));
	sim("set boot-ms=1200");
	set_bound(self->device, true);
	ASSERT_TRUE(appears());
	EXPECT_EQ(1, sim_get("ready"));
	EXPECT_STREQ("", read_log(log, 4, "edip"));
}

TEST_F(probe, resets_a_silent_display)
{
	long long resets = sim_get("resets");

	if (!rig_is("EDIP_RESET", "1") || rig_is("EDIP_SUPPLY", "1"))
		SKIP(return, "needs a reset line and a fixed supply");
	set_bound(self->device, false);
	sim("unplug");
	set_bound(self->device, true);
	EXPECT_TRUE(eventually(sim_get("resets") > resets));
	sim("plug");
	EXPECT_TRUE(appears());
}
