/* SPDX-License-Identifier: GPL-2.0-only */
/* What the driver says about a display. */
#ifndef EDIPCTL_INFO_H
#define EDIPCTL_INFO_H

#include "display.h"

char *info_find_node(unsigned int index, const char *key);
const char *info_bus_name(const struct edip_info *info);

#endif /* EDIPCTL_INFO_H */
