/* SPDX-License-Identifier: GPL-2.0-only */
/* What differs between the displays and matters only to this tool. */
#ifndef EDIPCTL_TRAITS_H
#define EDIPCTL_TRAITS_H

#include "protocol/model.h"

/**
 * struct traits - more about a row of the driver's model table
 * @name: the row's name
 * @markup: characters that need a backslash to be shown in a string
 * @rle_since: first firmware with ESC U R, in tenths
 */
struct traits {
	const char *name;
	const char *markup;
	u8 rle_since;
};

const struct traits *traits_of(const struct edip_model *model);

#endif /* EDIPCTL_TRAITS_H */
