/* SPDX-License-Identifier: GPL-2.0-only */
/* Every difference between the kernels from 6.1 on. */
#ifndef EDIP_COMPAT_H
#define EDIP_COMPAT_H

#ifndef __KERNEL__
#include <linux/unaligned.h>
#else

#include <linux/version.h>

#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 12, 0)
#include <linux/unaligned.h>
#else
#include <asm/unaligned.h>
#endif

#endif /* __KERNEL__ */
#endif /* EDIP_COMPAT_H */
