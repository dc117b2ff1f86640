// SPDX-License-Identifier: GPL-2.0-only
/* The GPIO character device. */
#include "rig.h"

int open_chip(void)
{
	return must_open(child_node("gpiochip*", "/dev"), O_RDWR);
}

uint64_t output_lines(unsigned int outputs)
{
	return (uint64_t)outputs << dut.model->inputs;
}

int try_lines(uint64_t mask, uint64_t flags, uint64_t levels)
{
	struct gpio_v2_line_request request = {
		.consumer = "selftest",
		.event_buffer_size = 256,
		.config = { .flags = flags, .num_attrs = !!(flags & GPIO_V2_LINE_FLAG_OUTPUT) },
	};
	struct gpio_v2_line_config_attribute *initial = request.config.attrs;
	int chip = open_chip(), error;

	for (unsigned int offset = 0; offset < GPIO_V2_LINES_MAX; offset++)
		if (mask & BIT(offset))
			request.offsets[request.num_lines++] = offset;
	initial->mask = BIT(request.num_lines) - 1;
	initial->attr.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES;
	initial->attr.values = levels;

	error = error_of(ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &request));
	close(chip);
	return error ? -error : request.fd;
}

int request_lines(uint64_t mask, uint64_t flags, uint64_t levels)
{
	int request = try_lines(mask, flags, levels);

	if (request < 0)
		die("cannot request lines %#llx: %s", (unsigned long long)mask, strerror(-request));
	return request;
}

uint64_t get_lines(int request, uint64_t mask)
{
	struct gpio_v2_line_values values = { .mask = mask };

	if (ioctl(request, GPIO_V2_LINE_GET_VALUES_IOCTL, &values))
		die("cannot read lines: %m");
	return values.bits;
}

void set_lines(int request, uint64_t mask, uint64_t levels)
{
	struct gpio_v2_line_values values = { .mask = mask, .bits = levels };

	if (ioctl(request, GPIO_V2_LINE_SET_VALUES_IOCTL, &values))
		die("cannot set lines: %m");
}
