// SPDX-License-Identifier: GPL-2.0-only
/* The GPIO character device. */
#include "rig.h"

int open_chip(void)
{
	return must_open(child_node("gpiochip*", "/dev"), O_RDWR);
}

__u64 output_lines(unsigned int outputs)
{
	return (__u64)outputs << dut.model->inputs;
}

int try_lines(__u64 mask, __u64 flags, __u64 levels)
{
	struct gpio_v2_line_request request = {
		.consumer = "selftest",
		.event_buffer_size = 256,
		.config.flags = flags,
	};
	struct gpio_v2_line_config_attribute *initial = request.config.attrs;
	int chip = open_chip(), error;

	for (unsigned int offset = 0; offset < GPIO_V2_LINES_MAX; offset++)
		if (mask & BIT(offset))
			request.offsets[request.num_lines++] = offset;
	if (flags & GPIO_V2_LINE_FLAG_OUTPUT) {
		request.config.num_attrs = 1;
		initial->mask = BIT(request.num_lines) - 1;
		initial->attr.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES;
		initial->attr.values = levels;
	}

	error = error_of(ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &request));
	close(chip);
	return error ? -error : request.fd;
}

int request_lines(__u64 mask, __u64 flags, __u64 levels)
{
	int request = try_lines(mask, flags, levels);

	if (request < 0)
		die("cannot request lines %#llx: %s", mask, strerror(-request));
	return request;
}

__u64 get_lines(int request, __u64 mask)
{
	struct gpio_v2_line_values values = { .mask = mask };

	if (ioctl(request, GPIO_V2_LINE_GET_VALUES_IOCTL, &values))
		die("cannot read lines: %m");
	return values.bits;
}

void set_lines(int request, __u64 mask, __u64 levels)
{
	struct gpio_v2_line_values values = { .mask = mask, .bits = levels };

	if (ioctl(request, GPIO_V2_LINE_SET_VALUES_IOCTL, &values))
		die("cannot set lines: %m");
}
