// SPDX-License-Identifier: GPL-2.0-only
/* A 32-bit program: prints the struct edip_info of the display on its standard input. */
#include <assert.h>
#include <linux/edip.h>
#include <stdio.h>
#include <sys/ioctl.h>

static_assert(sizeof(long) == 4, "this is for a 32-bit compiler");

int main(void)
{
	struct edip_info info;

	if (ioctl(0, EDIP_IOC_INFO, &info)) {
		perror("EDIP_IOC_INFO");
		return 1;
	}
	printf("%s %s %u %u %ux%u %u\n", info.model, info.firmware, info.speed, info.flags,
	       info.width, info.height, info.analog_inputs);
	return 0;
}
