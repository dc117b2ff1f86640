// SPDX-License-Identifier: GPL-2.0-only
/* AIN1 and AIN2. Readings are exact: the converter's ten bits are left out. */
#include "commands.h"

void analogue_reset(struct display *d)
{
	static const struct scale tft = { { 0, 5000 }, { 0, 5 }, 2 };
	static const struct scale kit = { { 0, 200 }, { 0, 200 }, 1 };

	d->state.analogue_scan = !!(d->model->bit & KIT);
	for (int channel = 0; channel < 2; channel++)
		d->state.scales[channel] = d->model->bit & KIT ? kit : tft;
}

/* Before calibration. With the scan off it is the last sample. */
static double microvolts(struct display *d, int channel)
{
	if (d->state.analogue_scan)
		d->state.sampled_uv[channel] = d->lasting.analogue_uv[channel];
	return d->state.sampled_uv[channel] * (d->settings.analogue_gain / 1000.0);
}

static int reading(struct display *d, int channel)
{
	double steps = microvolts(d, channel) * d->lasting.calibration[channel] /
		       d->model->analogue_step_uv;

	return MIN(steps + 0.5, d->model->analogue_max);
}

void op_analogue_scan(struct display *d, const struct call *call)
{
	microvolts(d, 0);
	microvolts(d, 1);
	d->state.analogue_scan = call->arg[0];
}

void op_analogue_read(struct display *d, const struct call *call)
{
	int value = reading(d, call->arg[0] - 1);

	send_reply(d, 'D', (u8[]){ call->arg[0], value, value >> 8 }, 3);
}

void op_analogue_calibrate(struct display *d, const struct call *call)
{
	int channel = call->arg[0] - 1;
	double told_mv = call->args > 1 ? call->arg[1] : atof((const char *)call->data);
	double seen_mv = d->lasting.analogue_uv[channel] * (d->settings.analogue_gain / 1e6);

	d->count.nonvolatile_writes++;
	if (seen_mv > 0 && told_mv > 0 && told_mv <= UINT16_MAX)
		d->lasting.calibration[channel] = told_mv / seen_mv;
}

void op_analogue_scale(struct display *d, const struct call *call)
{
	char values[2][16];
	int millivolts[2];
	struct scale scale = { 0 };

	if (sscanf((const char *)call->data, "%5d=%15[-+0-9.,];%5d=%15[-+0-9.,]", &millivolts[0],
		   values[0], &millivolts[1], values[1]) != 4 || millivolts[0] == millivolts[1]) {
		command_violation(d, "command VE: the format is not mV=value;mV=value");
		return;
	}
	for (int i = 0; i < 2; i++) {
		char *point = strpbrk(values[i], ".,");

		if (point) {
			*point = '.';
			scale.decimals = MAX(scale.decimals, (int)strlen(point + 1));
		}
		scale.millivolts[i] = millivolts[i];
		scale.value[i] = atof(values[i]);
	}
	d->state.scales[call->arg[0] - 1] = scale;
}

void op_analogue_text(struct display *d, const struct call *call)
{
	int channel = call->arg[0] - 1;
	const struct scale *scale = &d->state.scales[channel];
	const struct style *style = &d->state.channel[channel];
	double millivolts = reading(d, channel) * d->model->analogue_step_uv / 1000.0;
	double slope = (scale->value[1] - scale->value[0]) /
		       (scale->millivolts[1] - scale->millivolts[0]);
	char record[48] = { call->arg[0] }, *text = record + 1;

	snprintf(text, sizeof(record) - 1, "%.*f", scale->decimals,
		 scale->value[0] + (millivolts - scale->millivolts[0]) * slope);
	if (call->letter == 'S')
		send_reply(d, d->model->bit & KIT ? 'V' : 'W', record, strlen(record));
	else if (call->letter == 'T')
		terminal_print(d, text);
	else
		text_draw(d, style, style_inks(d, style),
			  rect_sized(call->arg[1], call->arg[2], 1, 1), PLACE_RIGHT, text);
}
