/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef KCOMPAT_SCHED_H
#define KCOMPAT_SCHED_H

/* A process is preempted without asking. */
static inline void cond_resched(void)
{
}

#endif
