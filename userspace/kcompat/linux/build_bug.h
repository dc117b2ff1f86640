/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef KCOMPAT_BUILD_BUG_H
#define KCOMPAT_BUILD_BUG_H

#undef static_assert
#define static_assert(condition, ...)	_Static_assert(condition, #condition)

#endif
