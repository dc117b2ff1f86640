/* SPDX-License-Identifier: GPL-2.0-only */
/* Which objects a stored program holds. */
#ifndef EDIPCTL_CONTENTS_H
#define EDIPCTL_CONTENTS_H

#include "object.h"

#define SYSTEM_MACROS	4

/**
 * struct contents - the numbers that are in use, on any page
 * @has: by kind and number
 * @unknown: objects of kinds that no known file has
 */
struct contents {
	bool has[OBJECT_KINDS][256];
	unsigned int unknown;
};

void contents_print(const struct contents *contents);

#endif /* EDIPCTL_CONTENTS_H */
