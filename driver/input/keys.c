// SPDX-License-Identifier: GPL-2.0-only
/*
 * Touch keys, touch switches and the key matrix. The display sends codes, not
 * states, so a code is a press and a release at once. Only a touch key whose
 * definition the driver has seen, with a code for its release, can be held.
 */

#include <linux/input/matrix_keypad.h>
#include <linux/property.h>

#include "input-common.h"

/* Scan codes: a touch key's own, or this plus the number of a matrix key. */
#define EDIP_SCAN_MATRIX	0x100
#define EDIP_MATRIX_KEYS	(EDIP_LINES * EDIP_LINES)
#define EDIP_SCAN_CODES		(EDIP_SCAN_MATRIX + EDIP_MATRIX_KEYS + 1)

/* The worker alone uses @up_code, by down code, and the held key's fields. */
struct edip_keys {
	struct input_dev *input;
	struct notifier_block listener;
	u16 keymap[EDIP_SCAN_CODES];
	u8 up_code[EDIP_SCAN_MATRIX];
	u8 held;
	u8 held_until;
	u16 held_keycode;
};

static void edip_keys_emit(struct edip_keys *keys, unsigned int scan, u16 keycode, bool down)
{
	input_event(keys->input, EV_MSC, MSC_SCAN, scan);
	input_report_key(keys->input, keycode, down);
	input_sync(keys->input);
}

static void edip_keys_release(struct edip_keys *keys)
{
	if (!keys->held)
		return;

	keys->held = 0;
	input_report_key(keys->input, keys->held_keycode, 0);
	input_sync(keys->input);
}

static void edip_keys_tap(struct edip_keys *keys, unsigned int scan)
{
	u16 keycode = READ_ONCE(keys->keymap[scan]);

	edip_keys_emit(keys, scan, keycode, true);
	input_report_key(keys->input, keycode, 0);
	input_sync(keys->input);
}

static void edip_keys_touched(struct edip_keys *keys, u8 code)
{
	if (keys->held && code == keys->held_until) {
		keys->held = 0;
		edip_keys_emit(keys, code, keys->held_keycode, false);
		return;
	}

	/* The panel knows one finger. */
	edip_keys_release(keys);

	if (!keys->up_code[code]) {
		edip_keys_tap(keys, code);
		return;
	}

	keys->held = code;
	keys->held_until = keys->up_code[code];
	keys->held_keycode = READ_ONCE(keys->keymap[code]);
	edip_keys_emit(keys, code, keys->held_keycode, true);
}

/* A key's or switch's last numbers, before its label, are its down and up codes. */
static void edip_keys_observe(struct edip_keys *keys, const struct edip_command *command)
{
	const u16 *codes = command->arg + command->nargs - 2;

	if (edip_ends_touches(command, keys->held) || edip_ends_touches(command, keys->held_until))
		edip_keys_release(keys);

	if (edip_command_is(command, "AT") || edip_command_is(command, "AU"))
		keys->up_code[(u8)codes[0]] = codes[0] ? codes[1] : 0;
	else if (edip_command_is(command, "AK") || edip_command_is(command, "AJ"))
		keys->up_code[(u8)codes[0]] = 0;
	else if (edip_command_is(command, "AL") && !command->arg[0])
		memset(keys->up_code, 0, sizeof(keys->up_code));
}

static int edip_keys_event(struct notifier_block *listener, unsigned long event, void *data)
{
	struct edip_keys *keys = container_of(listener, struct edip_keys, listener);
	const struct edip_record *record = data;

	switch (event) {
	case EDIP_EVENT_RECORD:
		if (record->kind == EDIP_RECORD_TOUCH_KEY)
			edip_keys_touched(keys, record->data[0]);
		else if (record->kind == EDIP_RECORD_MATRIX_KEY && record->data[0] &&
			 record->data[0] <= EDIP_MATRIX_KEYS)
			edip_keys_tap(keys, EDIP_SCAN_MATRIX + record->data[0]);
		break;
	case EDIP_EVENT_COMMAND:
		edip_keys_observe(keys, data);
		break;
	case EDIP_EVENT_RESTART:
		memset(keys->up_code, 0, sizeof(keys->up_code));
		break;
	case EDIP_EVENT_INPUT_LOST:
		edip_keys_release(keys);
		break;
	}

	return NOTIFY_OK;
}

/* matrix_keypad_build_keymap() lays keys out differently, and knows no matrix without rows. */
static int edip_keys_read_keymap(struct edip *edip, struct edip_keys *keys)
{
	unsigned int columns = edip->config.lines[0];
	unsigned int rows = edip->config.lines[1] ?: 1;
	u32 entries[EDIP_MATRIX_KEYS];
	int count, i;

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

		keys->keymap[EDIP_SCAN_MATRIX + row * columns + column + 1] = KEY_VAL(entries[i]);
	}

	return 0;
}

int edip_keys_register(struct edip *edip)
{
	struct input_dev *input;
	struct edip_keys *keys;
	int scan, ret;

	if (!(edip->info.flags & EDIP_INFO_TOUCH) && !edip_has(edip, EDIP_HAS_MATRIX))
		return 0;

	keys = devm_kzalloc(edip->dev, sizeof(*keys), GFP_KERNEL);
	input = devm_edip_input_alloc(edip, "eDIP keys");
	if (!keys || !input)
		return -ENOMEM;

	/* Codes that no console or desktop acts on. */
	memset16(keys->keymap, KEY_UNKNOWN, EDIP_SCAN_CODES);
	for (scan = 1; scan <= BTN_TRIGGER_HAPPY40 - BTN_TRIGGER_HAPPY1 + 1; scan++)
		keys->keymap[scan] = BTN_TRIGGER_HAPPY1 + scan - 1;

	ret = edip_keys_read_keymap(edip, keys);
	if (ret)
		return ret;

	keys->input = input;
	input->keycode = keys->keymap;
	input->keycodesize = sizeof(keys->keymap[0]);
	input->keycodemax = EDIP_SCAN_CODES;
	input_set_capability(input, EV_MSC, MSC_SCAN);
	input_set_events_per_packet(input, EDIP_INPUT_BURST);
	for (scan = 0; scan < EDIP_SCAN_CODES; scan++)
		input_set_capability(input, EV_KEY, keys->keymap[scan]);

	return input_register_device(input) ?:
	       devm_edip_listen(edip, &keys->listener, edip_keys_event);
}
