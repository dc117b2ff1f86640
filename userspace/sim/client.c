// SPDX-License-Identifier: GPL-2.0-only
/*
 * A character device is one connection that its users take in turns, and may
 * still hold the reply to a user that was killed. So each request has a tag of
 * its own, and all that comes before the reply with that tag is skipped.
 */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <time.h>
#include <unistd.h>

#include "client.h"

#define PATIENCE_MS		30000
#define RETRY_US		500

#define SETTLE_QUIET_MS		600
#define SETTLE_POLL_MS		40
#define SETTLE_PATIENCE_MS	900000
/* A flashing cursor never stops: so many pauses between small updates count as settled. */
#define BLINK_PAUSES		12
#define BLINK_PAUSE_MS		100
#define BLINK_BYTES		300

static long long now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000LL + now.tv_nsec / 1000;
}

static int open_socket(const char *path)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	int fd, error;

	if (strlen(path) >= sizeof(address.sun_path))
		return -ENAMETOOLONG;
	memcpy(address.sun_path, path, strlen(path));
	fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
	if (fd < 0)
		return -errno;
	if (!connect(fd, (struct sockaddr *)&address, sizeof(address)))
		return fd;
	error = errno;
	close(fd);
	return -error;
}

/* A virtio port refuses a second opener; other devices need the lock. */
static int open_device(const char *path)
{
	long long deadline = now_us() + PATIENCE_MS * 1000LL;
	int fd;

	while ((fd = open(path, O_RDWR | O_NOCTTY | O_CLOEXEC)) < 0) {
		if (errno != EBUSY || now_us() > deadline)
			return -errno;
		usleep(RETRY_US);
	}
	while (flock(fd, LOCK_EX) && errno == EINTR)
		;
	return fd;
}

int simctl_open(struct simctl *ctl, const char *path)
{
	struct stat status;

	*ctl = (struct simctl){ .fd = -1 };
	if (!path)
		path = getenv("EDIP_SIM_CONTROL");
	if (!path)
		return -EDESTADDRREQ;
	if (stat(path, &status))
		return -errno;
	ctl->fd = S_ISCHR(status.st_mode) ? open_device(path) : open_socket(path);
	return ctl->fd < 0 ? ctl->fd : 0;
}

void simctl_close(struct simctl *ctl)
{
	if (ctl->fd >= 0)
		close(ctl->fd);
	free(ctl->reply);
	*ctl = (struct simctl){ .fd = -1 };
}

static int write_all(int fd, const char *bytes, size_t length)
{
	while (length) {
		ssize_t done = send(fd, bytes, length, MSG_NOSIGNAL);

		if (done < 0 && errno == ENOTSOCK)
			done = write(fd, bytes, length);
		if (done < 0 && errno == EINTR)
			continue;
		if (done < 0)
			return -errno;
		bytes += done;
		length -= done;
	}
	return 0;
}

/* Adds up to @most bytes to the reply. */
static int read_more(struct simctl *ctl, size_t most)
{
	struct pollfd readable = { ctl->fd, POLLIN, 0 };
	char *grown = realloc(ctl->reply, ctl->length + most + 1);
	ssize_t length;

	if (!grown)
		return -ENOMEM;
	ctl->reply = grown;
	length = poll(&readable, 1, PATIENCE_MS);
	if (!length)
		return -ETIMEDOUT;
	if (length > 0)
		length = read(ctl->fd, ctl->reply + ctl->length, most);
	if (!length)
		return -ECONNRESET;
	if (length < 0 && errno != EINTR)
		return -errno;
	ctl->length += length < 0 ? 0 : length;
	ctl->reply[ctl->length] = 0;
	return 0;
}

static int read_reply(struct simctl *ctl, const char *tag)
{
	char *start = NULL, *end = NULL, verdict[8];
	size_t length;
	int ret;

	ctl->length = 0;
	while (!end) {
		ret = read_more(ctl, 4096);
		if (ret)
			return ret;
		start = memmem(ctl->reply, ctl->length, tag, strlen(tag));
		end = start ? strchr(start, '\n') : NULL;
	}
	if (sscanf(start + strlen(tag), "%7s %zu", verdict, &length) != 2)
		return -EPROTO;

	ctl->length -= end + 1 - ctl->reply;
	memmove(ctl->reply, end + 1, ctl->length + 1);
	while (ctl->length < length) {
		ret = read_more(ctl, length - ctl->length);
		if (ret)
			return ret;
	}
	return strcmp(verdict, "ok") ? -EINVAL : 0;
}

static int SIMCTL_PRINTF(2, 0) vcommand(struct simctl *ctl, const char *format, va_list arguments)
{
	const char *display = getenv("EDIP_SIM_DISPLAY");
	char tag[48], *command, *line;
	int ret;

	if (display && !*display)
		display = NULL;
	snprintf(tag, sizeof(tag), "#%x.%llx ", gettid(), now_us());
	if (vasprintf(&command, format, arguments) < 0)
		return -ENOMEM;
	for (char *newline = command; (newline = strchr(newline, '\n'));)
		*newline = ' ';

	ret = asprintf(&line, "%s%s%s %s\n", tag, display ? "@" : "", display ? display : "",
		       command);
	free(command);
	if (ret < 0)
		return -ENOMEM;
	ret = write_all(ctl->fd, line, ret);
	free(line);
	return ret ? ret : read_reply(ctl, tag);
}

int simctl_command(struct simctl *ctl, const char *format, ...)
{
	va_list arguments;
	int ret;

	va_start(arguments, format);
	ret = vcommand(ctl, format, arguments);
	va_end(arguments);
	return ret;
}

/* Leaves @ctl for the caller to close. */
static int SIMCTL_PRINTF(2, 0) run_alone(struct simctl *ctl, const char *format, va_list arguments)
{
	int ret = simctl_open(ctl, NULL);

	if (!ret)
		ret = vcommand(ctl, format, arguments);
	if (ret == -EDESTADDRREQ)
		warnx("EDIP_SIM_CONTROL does not say where the emulator is");
	else if (ret == -EINVAL && ctl->reply)
		warnx("%s", ctl->reply);
	else if (ret)
		warnx("cannot reach the emulator at %s: %s", getenv("EDIP_SIM_CONTROL"),
		      strerror(-ret));
	return ret;
}

int simctl_run(const char *format, ...)
{
	struct simctl ctl;
	va_list arguments;
	int ret;

	va_start(arguments, format);
	ret = run_alone(&ctl, format, arguments);
	va_end(arguments);
	simctl_close(&ctl);
	return ret;
}

char *simctl_output(size_t *length, const char *format, ...)
{
	char *output = NULL;
	struct simctl ctl;
	va_list arguments;

	va_start(arguments, format);
	if (!run_alone(&ctl, format, arguments)) {
		output = ctl.reply;
		ctl.reply = NULL;
	}
	va_end(arguments);
	if (length)
		*length = output ? ctl.length : 0;
	simctl_close(&ctl);
	return output;
}

long long simctl_get(const char *name)
{
	char *output = simctl_output(NULL, "get %s", name);
	long long value = output ? atoll(output) : -EIO;

	free(output);
	return value;
}

int simctl_settle(unsigned int quiet_ms)
{
	long long start = now_us(), payload = 0, last_quiet = 0;
	bool paused = false;
	int pauses = 0;

	if (!quiet_ms)
		quiet_ms = SETTLE_QUIET_MS;
	for (;;) {
		long long waited = (now_us() - start) / 1000, quiet = simctl_get("quiet-ms");

		if (quiet < 0)
			return quiet;
		if (quiet >= quiet_ms && waited >= quiet_ms)
			return 0;

		paused &= quiet >= last_quiet;
		last_quiet = quiet;
		if (!paused && quiet >= BLINK_PAUSE_MS) {
			long long before = payload;

			paused = true;
			payload = simctl_get("payload-in");
			pauses = payload - before < BLINK_BYTES ? pauses + 1 : 0;
			if (pauses >= BLINK_PAUSES && waited >= quiet_ms)
				return 0;
		}
		if (waited > SETTLE_PATIENCE_MS) {
			warnx("the display is still busy after %d s", SETTLE_PATIENCE_MS / 1000);
			return -ETIMEDOUT;
		}
		usleep(SETTLE_POLL_MS * 1000);
	}
}
