/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The client side of edip-sim's control protocol; link client.c. Commands are
 * those of simctl. Functions return 0 or a negative errno, and -EINVAL means
 * that the emulator refused the command.
 */
#ifndef EDIP_SIM_CLIENT_H
#define EDIP_SIM_CLIENT_H

#include <stddef.h>

#define SIMCTL_PRINTF(f, a) __attribute((format(printf, f, a)))

struct simctl {
	int fd;
	char *reply;	/* the last output or error text, NUL-terminated */
	size_t length;
};

/*
 * @path is a socket or a character device; NULL means $EDIP_SIM_CONTROL. A
 * character device serves one client at a time and the others wait here, so
 * keep it open only as long as needed.
 */
int simctl_open(struct simctl *ctl, const char *path);
int simctl_command(struct simctl *ctl, const char *format, ...) SIMCTL_PRINTF(2, 3);
void simctl_close(struct simctl *ctl);

/*
 * One command on a connection of its own. These print any error on stderr. A
 * command may begin with "@ADDRESS " to pick a display.
 */
int simctl_run(const char *format, ...) SIMCTL_PRINTF(1, 2);

/* The same, returning the output for the caller to free, or NULL. */
char *simctl_output(size_t *length, const char *format, ...) SIMCTL_PRINTF(2, 3);

/* The value of "get @name", or a negative errno. */
long long simctl_get(const char *name);

/* Waits for @quiet_ms without data or drawing; 0 is simctl's default. */
int simctl_settle(unsigned int quiet_ms);

#endif
