// SPDX-License-Identifier: GPL-2.0-only
#include "model.h"

static const struct model models[] = {
	{
		.name = "ediptft43", .product = "eDIPTFT43-A", .bit = T43,
		.format = EDIPSIM_RGB565, .width = 480, .height = 272,
		.firmware = 19, .revision = 'G',
		.baud = 115200, .min_baud = 2400, .max_baud = 230400,
		.packet = 255, .send_packet = 128, .spi_nonstop_hz = 200000,
		.memory_kb = 4096,
		.touch_areas = 60, .bars = 20, .max_zoom = 8, .text_font = 3, .label_font = 5,
		.analogue_step_uv = 1000, .analogue_max = 5000,
	}, {
		.name = "ediptft32", .product = "eDIPTFT32-A", .bit = T32,
		.format = EDIPSIM_RGB565, .width = 320, .height = 240,
		.firmware = 12, .revision = 'A',
		.baud = 115200, .min_baud = 2400, .max_baud = 230400,
		.packet = 255, .send_packet = 128, .spi_nonstop_hz = 200000,
		.memory_kb = 4096,
		.touch_areas = 40, .bars = 20, .max_zoom = 8, .text_font = 5, .label_font = 5,
		.analogue_step_uv = 1000, .analogue_max = 5000,
	}, {
		.name = "edip240", .product = "eDIP240-7", .bit = E240,
		.format = EDIPSIM_MONO, .width = 240, .height = 128,
		.firmware = 16, .revision = 'B', .address_since = 13, .protocol_info_since = 15,
		.baud = 115200, .min_baud = 1200, .max_baud = 115200,
		.packet = 64, .send_packet = 64, .spi_nonstop_hz = 100000,
		.memory_kb = 32,
		.touch_areas = 60, .bars = 32, .max_zoom = 4,
	}, {
		.name = "edip128", .product = "eDIP128-6", .bit = E128,
		.format = EDIPSIM_MONO, .width = 128, .height = 64,
		.firmware = 10, .revision = 'A',
		.baud = 115200, .min_baud = 2400, .max_baud = 230400,
		.packet = 64, .send_packet = 64, .spi_nonstop_hz = 100000,
		.memory_kb = 64,
		.touch_areas = 40, .bars = 32, .max_zoom = 4,
	}, {
		.name = "kit320f", .product = "KIT320F-8", .bit = KIT,
		.format = EDIPSIM_INDEXED, .width = 320, .height = 240,
		.firmware = 10,
		.baud = 9600, .min_baud = 1200, .max_baud = 115200,
		.memory_kb = 512,
		.touch_areas = 80, .bars = 16, .max_zoom = 8, .text_font = 5, .label_font = 5,
		.analogue_step_uv = 100, .analogue_max = 2500,
	},
};

const struct model *model_find(const char *name, struct buffer *error)
{
	for (size_t i = 0; i < ARRAY_SIZE(models); i++)
		if (!strcmp(models[i].name, name))
			return &models[i];

	refuse(error, "no model '%s'; there are", name);
	for (size_t i = 0; i < ARRAY_SIZE(models); i++)
		buffer_printf(error, " %s", models[i].name);
	return NULL;
}
