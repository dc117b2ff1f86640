/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef KCOMPAT_CTYPE_H
#define KCOMPAT_CTYPE_H

#include <ctype.h>

#endif
