// SPDX-License-Identifier: GPL-2.0-only
#include "functions.h"

struct news news[SITE_DISPLAYS];

void note_error(int display, int error)
{
	news[display].errors++;
	news[display].last_error = error;
	totals->errors++;
}
