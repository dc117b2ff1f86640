// SPDX-License-Identifier: GPL-2.0-only
/* The touchscreen: one free touch area over the whole glass, while it is open. */

#include <linux/input.h>
#include <linux/input/touchscreen.h>

#include "compat.h"
#include "input-common.h"
#include "core/rotate.h"

/* How long open and close wait for the display; it gets the change in any case. */
#define EDIP_TOUCH_WAIT		(2 * HZ)

enum edip_touch_type {
	EDIP_TOUCH_UP,
	EDIP_TOUCH_DOWN,
	EDIP_TOUCH_DRAG,
};

struct edip_touch {
	struct edip *edip;
	struct input_dev *input;
	struct touchscreen_properties properties;
	struct notifier_block listener;
};

static void edip_touch_release(struct edip_touch *touch)
{
	input_report_key(touch->input, BTN_TOUCH, 0);
	input_sync(touch->input);
}

static void edip_touch_report(struct edip_touch *touch, const struct edip_record *record)
{
	const struct edip_model *model = touch->edip->model;
	const u8 *data = record->data;
	bool wide = record->len == 5;
	struct edip_point point = {
		min_t(int, wide ? get_unaligned_le16(data + 1) : data[1], model->width - 1),
		min_t(int, wide ? get_unaligned_le16(data + 3) : data[2], model->height - 1),
	};

	if (data[0] > EDIP_TOUCH_DRAG)
		return;

	/* Two touches stay two, even if the display never reported the release. */
	if (data[0] == EDIP_TOUCH_DOWN)
		edip_touch_release(touch);

	point = edip_from_glass(&touch->edip->info, point);
	touchscreen_report_pos(touch->input, &touch->properties, point.x, point.y, false);
	input_report_key(touch->input, BTN_TOUCH, data[0] != EDIP_TOUCH_UP);
	input_sync(touch->input);
}

static int edip_touch_event(struct notifier_block *listener, unsigned long event, void *data)
{
	struct edip_touch *touch = container_of(listener, struct edip_touch, listener);
	const struct edip_record *record = data;

	if (event == EDIP_REPORT_RECORD && record->kind == EDIP_RECORD_TOUCH)
		edip_touch_report(touch, record);
	else if (event == EDIP_REPORT_INPUT_LOST ||
		 (event == EDIP_REPORT_COMMAND && edip_ends_touches(data, 0)))
		edip_touch_release(touch);

	return NOTIFY_OK;
}

static int edip_touch_open(struct input_dev *input)
{
	struct edip *edip = input_get_drvdata(input);

	edip_want(edip, EDIP_ITEM_TOUCH_AREA, touch_area, true);
	edip_sync(edip, EDIP_TOUCH_WAIT);

	return 0;
}

static void edip_touch_close(struct input_dev *input)
{
	struct edip *edip = input_get_drvdata(input);

	edip_want(edip, EDIP_ITEM_TOUCH_AREA, touch_area, false);
	edip_sync(edip, EDIP_TOUCH_WAIT);

	/* With the area gone, no release will come. */
	input_report_key(input, BTN_TOUCH, 0);
	input_sync(input);
}

int edip_touch_probe(struct edip *edip, struct device *dev)
{
	struct edip_point size = edip_turned(&edip->info, edip->model->width, edip->model->height);
	struct edip_point mm = edip_turned(&edip->info, edip->model->width_mm,
					   edip->model->height_mm);
	struct edip_touch *touch;
	struct input_dev *input;

	if (!(edip->info.flags & EDIP_INFO_TOUCH))
		return 0;

	touch = devm_kzalloc(dev, sizeof(*touch), GFP_KERNEL);
	input = devm_edip_input_alloc(dev, edip, "eDIP touchscreen");
	if (!touch || !input)
		return -ENOMEM;

	touch->edip = edip;
	touch->input = input;
	input->open = edip_touch_open;
	input->close = edip_touch_close;
	input_set_drvdata(input, edip);

	input_set_events_per_packet(input, EDIP_INPUT_BURST);
	__set_bit(INPUT_PROP_DIRECT, input->propbit);
	input_set_capability(input, EV_KEY, BTN_TOUCH);
	input_set_abs_params(input, ABS_X, 0, size.x - 1, 0, 0);
	input_set_abs_params(input, ABS_Y, 0, size.y - 1, 0, 0);
	input_abs_set_res(input, ABS_X, DIV_ROUND_CLOSEST(size.x, mm.x));
	input_abs_set_res(input, ABS_Y, DIV_ROUND_CLOSEST(size.y, mm.y));
	touchscreen_parse_properties(input, false, &touch->properties);

	return devm_edip_input_register(dev, input) ?:
	       devm_edip_listen(dev, edip, &touch->listener, edip_touch_event);
}
