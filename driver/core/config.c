// SPDX-License-Identifier: GPL-2.0-only
/* Reads what the device tree says, and refuses what the model cannot do. */

#include <linux/input.h>
#include <linux/input/matrix_keypad.h>
#include <linux/property.h>

#include "core.h"

#define EDIP_DEBOUNCE_STEPS_MAX	7
#define EDIP_DEBOUNCE_MS	20

/* Leaves *value alone if the property is absent. */
static int edip_read_number(struct edip *edip, const char *name, bool supported, u32 most,
			    u32 *value)
{
	struct device *dev = edip->dev;

	if (!device_property_present(dev, name))
		return 0;
	if (!supported)
		return dev_err_probe(dev, -EINVAL, "%s: the %s has no such function\n", name,
				     edip->model->name);
	if (device_property_read_u32(dev, name, value) || *value > most)
		return dev_err_probe(dev, -EINVAL, "%s must be a number up to %u\n", name, most);

	return 0;
}

static int edip_check_bus(struct edip *edip)
{
	const struct edip_port *port = edip->link.port;
	const struct edip_model *model = edip->model;

	if (!edip_has(edip, EDIP_HAS_PACKETS) && port->bus != EDIP_BUS_UART)
		return dev_err_probe(edip->dev, -EINVAL, "the %s has no %s, only a UART\n",
				     model->name, port->bus == EDIP_BUS_SPI ? "SPI" : "I2C");
	if (!edip_has(edip, EDIP_HAS_PACKETS) && edip->link.address != EDIP_NO_ADDRESS)
		return dev_err_probe(edip->dev, -EINVAL, "the %s has no RS-485 address\n",
				     model->name);
	if (port->bus == EDIP_BUS_UART && !edip_model_has_baud(model, port->speed))
		return dev_err_probe(edip->dev, -EINVAL,
				     "the %s cannot run at %u baud: it has the standard rates from %u to %u\n",
				     model->name, port->speed, model->min_baud, model->max_baud);

	return 0;
}

/* matrix_keypad_build_keymap() lays keys out differently, and knows no matrix without rows. */
static int edip_read_keymap(struct edip *edip, unsigned int rows, unsigned int columns)
{
	u32 entries[EDIP_MATRIX_KEYS];
	int count, i;

	memset16(edip->config.keymap, KEY_UNKNOWN, EDIP_MATRIX_KEYS);
	if (!device_property_present(edip->dev, "linux,keymap"))
		return 0;

	count = device_property_count_u32(edip->dev, "linux,keymap");
	if (count <= 0 || count > ARRAY_SIZE(entries) ||
	    device_property_read_u32_array(edip->dev, "linux,keymap", entries, count))
		return dev_err_probe(edip->dev, -EINVAL, "linux,keymap must have 1 to 64 keys\n");

	for (i = 0; i < count; i++) {
		unsigned int row = KEY_ROW(entries[i]), column = KEY_COL(entries[i]);

		if (row >= rows || column >= columns || KEY_VAL(entries[i]) > KEY_MAX)
			return dev_err_probe(edip->dev, -EINVAL,
					     "linux,keymap: %#x is no key of a %u by %u matrix\n",
					     entries[i], rows, columns);

		edip->config.keymap[row * columns + column] = KEY_VAL(entries[i]);
	}

	return 0;
}

static int edip_read_matrix(struct edip *edip)
{
	u32 rows = 0, columns = 0, debounce = EDIP_DEBOUNCE_MS;
	bool supported = edip_has(edip, EDIP_HAS_MATRIX);
	u32 step = edip->model->debounce_step_ms;
	struct edip_config *config = &edip->config;
	int ret;

	ret = edip_read_number(edip, "keypad,num-rows", supported, EDIP_LINES, &rows) ?:
	      edip_read_number(edip, "keypad,num-columns", supported, EDIP_LINES, &columns) ?:
	      edip_read_number(edip, "debounce-delay-ms", supported,
			       EDIP_DEBOUNCE_STEPS_MAX * step, &debounce);
	if (ret)
		return ret;

	if (!columns && (rows || device_property_present(edip->dev, "linux,keymap")))
		return dev_err_probe(edip->dev, -EINVAL, "a key matrix needs keypad,num-columns\n");
	if (config->chain_lines && rows > EDIP_LINES - EDIP_CHAIN_PINS)
		return dev_err_probe(edip->dev, -EINVAL,
				     "a matrix of %u rows collides with the shift registers on OUT1 to OUT3\n",
				     rows);

	if (columns) {
		config->lines[0] = columns;
		config->lines[1] = rows;
		config->lines[2] = DIV_ROUND_UP(debounce, step);
	}

	return edip_read_keymap(edip, rows ?: 1, columns);
}

static int edip_read_lines(struct edip *edip)
{
	bool shared = edip_has(edip, EDIP_HAS_SHARED_LINES);
	u32 registers = 0, outputs;
	int ret;

	ret = edip_read_number(edip, "displayvisions,shift-registers",
			       edip_has(edip, EDIP_HAS_CHAIN), EDIP_CHAIN_MAX / 8, &registers);
	if (ret)
		return ret;

	outputs = shared && registers ? EDIP_CHAIN_PINS : 0;
	ret = edip_read_number(edip, "displayvisions,output-lines", shared, EDIP_LINES, &outputs);
	if (ret)
		return ret;
	if (shared && registers && outputs < EDIP_CHAIN_PINS)
		return dev_err_probe(edip->dev, -EINVAL,
				     "shift registers need displayvisions,output-lines of 3 or more\n");

	edip->config.chain_lines = registers * 8;
	edip->config.lines[0] = outputs;

	return edip_read_matrix(edip);
}

int edip_read_config(struct edip *edip)
{
	u32 brightness = edip->model->backlight_max;
	u32 rotation = 0;
	int ret;

	ret = edip_check_bus(edip) ?: edip_read_lines(edip) ?:
	      edip_read_number(edip, "default-brightness", true, brightness, &brightness) ?:
	      edip_read_number(edip, "rotation", true, 270, &rotation);
	if (ret)
		return ret;
	if (rotation % 90)
		return dev_err_probe(edip->dev, -EINVAL, "rotation must be 0, 90, 180 or 270\n");

	edip->config.brightness = brightness;
	edip->info.rotation = rotation;
	if (edip->model->glass == EDIP_GLASS_MONO &&
	    device_property_read_bool(edip->dev, "displayvisions,positive-glass"))
		edip->info.flags |= EDIP_INFO_POSITIVE;

	return 0;
}
