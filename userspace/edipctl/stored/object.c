// SPDX-License-Identifier: GPL-2.0-only
/* What a stored program is made of. */

#include "object.h"

const char *object_kind_name(enum object_kind kind)
{
	static const char *const names[OBJECT_KINDS] = {
		[OBJECT_FONT] = "font",
		[OBJECT_PICTURE] = "picture",
		[OBJECT_BUTTON] = "button",
		[OBJECT_ANIMATION] = "animation",
		[OBJECT_INSTRUMENT] = "instrument",
		[OBJECT_PATTERN] = "pattern",
		[OBJECT_BORDER] = "border",
		[OBJECT_STRING] = "string",
		[OBJECT_SYSTEM_MACRO] = "system macro",
		[OBJECT_MACRO] = "macro",
		[OBJECT_TOUCH_MACRO] = "touch macro",
		[OBJECT_MENU_MACRO] = "menu macro",
		[OBJECT_OTHER_MACRO] = "macro of this kind",
	};

	return names[kind];
}
