// SPDX-License-Identifier: GPL-2.0-only
/* Errors, memory, files, time and signals. */

#include <ctype.h>
#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "output.h"
#include "util.h"

/* timeout(1) and sudo may deliver one interrupt twice. */
#define SIGNAL_ECHO_MS	250

static atomic_int caught_signal;

static void vnote(const char *format, va_list args)
{
	progress_end();
	fflush(stdout);
	fputs("edipctl: ", stderr);
	vfprintf(stderr, format, args);
	fputc('\n', stderr);
}

void note(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vnote(format, args);
	va_end(args);
}

void die(enum status status, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vnote(format, args);
	va_end(args);
	exit(status);
}

/* The exit code for an errno from a display or its port. */
enum status status_of(int error)
{
	switch (error) {
	case ENOENT:
	case ENODEV:
	case ENXIO:
		return STATUS_NO_DISPLAY;
	case EACCES:
	case EPERM:
	case EBUSY:
		return STATUS_DENIED;
	case EIO:
	case ECONNRESET:
	case ETIMEDOUT:
	case EOVERFLOW:
		return STATUS_LINK;
	default:
		return STATUS_FAILED;
	}
}

static void *allocated(void *memory)
{
	if (!memory)
		die(STATUS_FAILED, "out of memory");

	return memory;
}

void *xcalloc(size_t count, size_t size)
{
	return allocated(calloc(count, size));
}

char *xasprintf(const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	if (vasprintf(&text, format, args) < 0)
		text = NULL;
	va_end(args);

	return allocated(text);
}

void buffer_add(struct buffer *buffer, const void *data, size_t len)
{
	if (!len)
		return;
	if (len > buffer->room - buffer->len) {
		buffer->room = 2 * (buffer->len + len);
		buffer->data = allocated(realloc(buffer->data, buffer->room));
	}
	memcpy(buffer->data + buffer->len, data, len);
	buffer->len += len;
}

void buffer_add_u8(struct buffer *buffer, u8 value)
{
	buffer_add(buffer, &value, 1);
}

void buffer_add_le(struct buffer *buffer, u32 value, unsigned int size)
{
	for (; size; size--, value >>= 8)
		buffer_add_u8(buffer, value);
}

/* Takes @len bytes off the front. */
void buffer_drop(struct buffer *buffer, size_t len)
{
	buffer->len -= len;
	if (len)
		memmove(buffer->data, buffer->data + len, buffer->len);
}

void buffer_free(struct buffer *buffer)
{
	free(buffer->data);
	*buffer = (struct buffer){};
}

u32 get_le(const u8 *data, unsigned int size)
{
	u32 value = 0;

	while (size--)
		value = value << 8 | data[size];

	return value;
}

u32 get_be(const u8 *data, unsigned int size)
{
	return __builtin_bswap32(get_le(data, size)) >> (32 - 8 * size);
}

/* The path "-" is standard input. */
struct buffer file_read(const char *path, size_t limit)
{
	FILE *file = strcmp(path, "-") ? fopen(path, "rb") : stdin;
	struct buffer content = {};
	u8 block[BUFSIZ];
	size_t len;

	if (!file)
		die(STATUS_BAD_INPUT, "%s: %s", path, strerror(errno));

	while ((len = fread(block, 1, sizeof(block), file))) {
		if (content.len + len > limit)
			die(STATUS_BAD_INPUT, "%s: larger than the limit of %zu MiB", path,
			    limit / MIB);
		buffer_add(&content, block, len);
	}
	if (ferror(file))
		die(STATUS_BAD_INPUT, "%s: %s", path, strerror(errno));
	fclose(file);

	return content;
}

/* The path "-" is standard output. */
void file_write(const char *path, const struct buffer *content)
{
	FILE *file = strcmp(path, "-") ? fopen(path, "wb") : stdout;

	if (!file || fwrite(content->data, 1, content->len, file) != content->len ||
	    (file == stdout ? fflush(file) : fclose(file)))
		die(STATUS_FAILED, "%s: %s", path, strerror(errno));
}

/* Lets a mistyped path fail before a long transfer, and leaves the file alone. */
void file_check_writable(const char *path)
{
	char *copy = xasprintf("%s", path);
	struct stat node;

	if (!strcmp(path, "-")) {
		if (isatty(STDOUT_FILENO))
			die(STATUS_USAGE, "binary data is not written to a terminal");
	} else if (!stat(path, &node) && S_ISDIR(node.st_mode)) {
		die(STATUS_FAILED, "%s: %s", path, strerror(EISDIR));
	} else if (access(path, W_OK) && (errno != ENOENT || access(dirname(copy), W_OK))) {
		die(STATUS_FAILED, "%s: %s", path, strerror(errno));
	}
	free(copy);
}

bool file_has_extension(const char *path, const char *extension)
{
	const char *dot = strrchr(path, '.');

	return dot && !strcasecmp(dot + 1, extension);
}

/* Returns the first line of a sysfs file, to be freed, or NULL. */
char *read_attribute(const char *path_format, ...)
{
	char path[PATH_MAX], line[256];
	va_list args;
	FILE *file;
	bool got;

	va_start(args, path_format);
	vsnprintf(path, sizeof(path), path_format, args);
	va_end(args);

	file = fopen(path, "r");
	if (!file)
		return NULL;
	got = fgets(line, sizeof(line), file);
	fclose(file);

	return got ? xasprintf("%.*s", (int)strcspn(line, "\n"), line) : NULL;
}

unsigned int parse_number(const char *what, const char *text, unsigned int lowest,
			  unsigned int highest)
{
	char *end;
	unsigned long value = strtoul(text, &end, strncasecmp(text, "0x", 2) ? 10 : 16);

	if (!isdigit((u8)*text) || *end || value < lowest || value > highest)
		die(STATUS_USAGE, "%s must be a number from %u to %u, not '%s'", what, lowest,
		    highest, text);

	return value;
}

s64 now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * 1000LL + now.tv_nsec / 1000000;
}

static void die_of(int number)
{
	signal(number, SIG_DFL);
	raise(number);
}

static void remember_signal(int number)
{
	static s64 first_at;

	if (!caught_signal)
		first_at = now_ms();
	else if (now_ms() - first_at > SIGNAL_ECHO_MS)
		die_of(number);
	caught_signal = number;
}

/* The signals that ask to stop. Respects nohup. */
static sigset_t stop_signals(void)
{
	struct sigaction hangup;
	sigset_t signals;

	sigemptyset(&signals);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	sigaction(SIGHUP, NULL, &hangup);
	if (hangup.sa_handler != SIG_IGN)
		sigaddset(&signals, SIGHUP);

	return signals;
}

/* For a command that runs until it is stopped: from now on, that makes this readable. */
int signal_descriptor(void)
{
	sigset_t signals = stop_signals();

	sigprocmask(SIG_BLOCK, &signals, NULL);

	return signalfd(-1, &signals, SFD_CLOEXEC);
}

/* The first signal asks to stop at a good moment; a later one kills. */
void catch_interrupts(void)
{
	const struct sigaction action = { .sa_handler = remember_signal };
	sigset_t signals = stop_signals();

	for (int number = 1; number < NSIG; number++) {
		if (sigismember(&signals, number) == 1)
			sigaction(number, &action, NULL);
	}
}

bool interrupted(void)
{
	return caught_signal;
}

/* Dying of the signal tells a calling shell to stop as well. */
void exit_if_interrupted(void)
{
	if (!caught_signal)
		return;

	progress_end();
	fflush(stdout);
	die_of(caught_signal);
}
