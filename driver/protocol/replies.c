// SPDX-License-Identifier: GPL-2.0-only
/* The responses of every display. The same letter can mean different things. */
#include "record.h"

static const struct edip_reply edip_list_tft[] = {
	{ 'A', 1, 1, EDIP_RECORD_TOUCH_KEY },
	{ 'B', 2, 2, EDIP_RECORD_OTHER },	/* bar */
	{ 'D', 3, 3, EDIP_RECORD_ANALOG },
	{ 'F', 2, 2, EDIP_RECORD_OTHER },	/* instrument */
	{ 'G', 2, 2, EDIP_RECORD_OTHER },	/* radio group */
	{ 'H', 5, 5, EDIP_RECORD_TOUCH },
	{ 'I', 0, 255, EDIP_RECORD_INFO },
	{ 'J', 0, 255, EDIP_RECORD_OTHER },	/* project name */
	{ 'M', 1, 1, EDIP_RECORD_MATRIX_KEY },
	{ 'P', 1, 1, EDIP_RECORD_INPUTS },
	{ 'V', 1, 255, EDIP_RECORD_VERSION },
	{ 'W', 1, 255, EDIP_RECORD_OTHER },	/* scaled voltage */
	{ 'X', 2, 2, EDIP_RECORD_SWITCH },
	{ 'Y', 2, 2, EDIP_RECORD_PORT },
	{ }
};

const struct edip_replies edip_replies_tft = {
	.list = edip_list_tft,
	.hardcopy = EDIP_PICTURE_G16,
};

static const struct edip_reply edip_list_240[] = {
	{ 'A', 1, 1, EDIP_RECORD_TOUCH_KEY },
	{ 'B', 2, 2, EDIP_RECORD_OTHER },	/* bar */
	{ 'G', 2, 2, EDIP_RECORD_OTHER },	/* radio group (inferred from the eDIP128) */
	{ 'H', 3, 3, EDIP_RECORD_TOUCH },
	{ 'I', 0, 255, EDIP_RECORD_INFO },
	{ 'N', 1, 1, EDIP_RECORD_OTHER },	/* menu item */
	{ 'T', 0, 0, EDIP_RECORD_OTHER },	/* a menu asks to be opened */
	{ 'V', 1, 255, EDIP_RECORD_VERSION },
	{ 'X', 2, 2, EDIP_RECORD_SWITCH },
	{ }
};

const struct edip_replies edip_replies_240 = {
	.list = edip_list_240,
	.hardcopy = EDIP_PICTURE_BLH,
};

static const struct edip_reply edip_list_128[] = {
	{ 'A', 1, 1, EDIP_RECORD_TOUCH_KEY },
	{ 'B', 2, 2, EDIP_RECORD_OTHER },	/* bar */
	{ 'G', 2, 2, EDIP_RECORD_OTHER },	/* radio group */
	{ 'H', 3, 3, EDIP_RECORD_TOUCH },	/* inferred */
	{ 'H', 5, 5, EDIP_RECORD_TOUCH },	/* documented */
	{ 'I', 0, 255, EDIP_RECORD_INFO },
	{ 'J', 0, 255, EDIP_RECORD_OTHER },	/* project name */
	{ 'N', 1, 1, EDIP_RECORD_OTHER },	/* menu item */
	{ 'P', 1, 1, EDIP_RECORD_INPUTS },
	{ 'T', 0, 0, EDIP_RECORD_OTHER },	/* a menu asks to be opened */
	{ 'V', 1, 255, EDIP_RECORD_VERSION },
	{ 'X', 2, 2, EDIP_RECORD_SWITCH },
	{ 'Y', 2, 2, EDIP_RECORD_PORT },
	{ }
};

const struct edip_replies edip_replies_128 = {
	.list = edip_list_128,
	.hardcopy = EDIP_PICTURE_BLH,
};

static const struct edip_reply edip_list_kit[] = {
	{ 'A', 1, 1, EDIP_RECORD_TOUCH_KEY },
	{ 'B', 2, 2, EDIP_RECORD_OTHER },	/* bar */
	{ 'D', 3, 3, EDIP_RECORD_ANALOG },
	{ 'E', 1, 255, EDIP_RECORD_OTHER },	/* EEPROM data */
	{ 'H', 5, 5, EDIP_RECORD_TOUCH },
	{ 'I', 1, 255, EDIP_RECORD_OTHER },	/* I2C data */
	{ 'M', 1, 1, EDIP_RECORD_MATRIX_KEY },
	{ 'N', 1, 1, EDIP_RECORD_OTHER },	/* menu item */
	{ 'P', 1, 1, EDIP_RECORD_INPUTS },
	{ 'T', 0, 0, EDIP_RECORD_OTHER },	/* a menu asks to be opened */
	{ 'V', 1, 255, EDIP_RECORD_OTHER },	/* scaled voltage */
	{ 'X', 2, 2, EDIP_RECORD_SWITCH },
	{ 'Y', 2, 2, EDIP_RECORD_PORT },
	{ }
};

const struct edip_replies edip_replies_kit = {
	.list = edip_list_kit,
	.hardcopy = EDIP_PICTURE_BMP,
	.bare_version = true,
};
