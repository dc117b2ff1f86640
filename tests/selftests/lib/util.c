// SPDX-License-Identifier: GPL-2.0-only
/* Time, files, processes and the kernel's log. */
#include <glob.h>
#include <stdarg.h>
#include <sys/prctl.h>
#include <time.h>

#include "rig.h"

long long now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000LL + now.tv_nsec / 1000;
}

/* Looks less often as time passes, since looking takes time from the guest. */
bool keep_waiting(long long since_us)
{
	long long waited = now_us() - since_us;

	usleep(MIN(2000 + waited / 4, 200000));
	return waited < PATIENCE_MS * 1000LL;
}

void die(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	printf("# ");
	vprintf(format, arguments);
	printf("\n");
	va_end(arguments);
	fflush(stdout);
	_exit(EXIT_FAILURE);
}

char *text(const char *format, ...)
{
	va_list arguments;
	char *result;

	va_start(arguments, format);
	if (vasprintf(&result, format, arguments) < 0)
		die("out of memory");
	va_end(arguments);
	return result;
}

void *allocate(size_t size)
{
	void *memory = calloc(1, size);

	if (!memory)
		die("out of memory");
	return memory;
}

bool rig_is(const char *variable, const char *value)
{
	return !strcmp(getenv(variable) ?: "", value);
}

int error_of(long result)
{
	return result < 0 ? errno : 0;
}

int must_open(const char *path, int flags)
{
	int fd = open(path, flags | O_CLOEXEC | O_NOCTTY);

	if (fd < 0)
		die("cannot open %s: %m", path);
	return fd;
}

void write_all(int fd, const void *bytes, size_t length)
{
	for (size_t done = 0; done < length;) {
		ssize_t more = write(fd, bytes + done, length - done);

		if (more <= 0)
			die("cannot write byte %zu of %zu: %m", done, length);
		done += more;
	}
}

int ready(int fd, int events, int timeout_ms)
{
	struct pollfd wanted = { .fd = fd, .events = events };

	if (poll(&wanted, 1, timeout_ms) < 0)
		die("poll: %m");
	return wanted.revents;
}

char *find_path(const char *pattern)
{
	glob_t found;
	char *path;

	if (glob(pattern, 0, NULL, &found))
		return NULL;
	path = text("%s", found.gl_pathv[0]);
	globfree(&found);
	return path;
}

bool exists(const char *folder, const char *name)
{
	return !access(text("%s/%s", folder, name), F_OK);
}

static char *read_stream(FILE *stream, const char *name)
{
	char *content = NULL;
	size_t size = 0;
	ssize_t length;

	if (!stream)
		die("cannot open %s: %m", name);
	length = getdelim(&content, &size, 0, stream);
	if (ferror(stream))
		die("cannot read %s: %m", name);
	if (length > 0 && content[length - 1] == '\n')
		content[length - 1] = 0;
	return length > 0 ? content : text("%s", "");
}

char *read_text(const char *folder, const char *name)
{
	char *path = text("%s/%s", folder, name);
	FILE *file = fopen(path, "re");
	char *content = read_stream(file, path);

	fclose(file);
	return content;
}

long long read_number(const char *folder, const char *name)
{
	char *content = read_text(folder, name), *end;
	long long number = strtoll(content, &end, 10);

	if (end == content || *end)
		die("%s/%s holds '%s', not a number", folder, name, content);
	return number;
}

int try_store(const char *folder, const char *name, const char *value)
{
	int fd = must_open(text("%s/%s", folder, name), O_WRONLY);
	int error = error_of(write(fd, value, strlen(value)));

	close(fd);
	return error;
}

void store(const char *folder, const char *name, long long value)
{
	int error = try_store(folder, name, text("%lld\n", value));

	if (error)
		die("cannot write %lld to %s/%s: %s", value, folder, name, strerror(error));
}

int count_of(const char *haystack, const char *needle)
{
	int count = 0;

	for (; (haystack = strstr(haystack, needle)); haystack++)
		count++;
	return count;
}

pid_t spawn(void)
{
	pid_t child;

	fflush(stdout);
	child = fork();
	if (child < 0)
		die("fork: %m");
	if (!child)
		prctl(PR_SET_PDEATHSIG, SIGKILL);
	return child;
}

pid_t spawn_shell(const char *command)
{
	pid_t child = spawn();

	if (!child) {
		execl("/bin/sh", "sh", "-c", command, NULL);
		die("cannot start a shell: %m");
	}
	return child;
}

bool succeeded(pid_t child)
{
	int status;

	return waitpid(child, &status, 0) == child && !status;
}

void stop(pid_t child)
{
	kill(child, SIGKILL);
	waitpid(child, NULL, 0);
}

char *shell(const char *command)
{
	FILE *pipe = popen(command, "re");
	char *output = read_stream(pipe, command);

	if (pclose(pipe))
		die("'%s' failed: %s", command, output);
	return output;
}

int open_log(bool from_boot)
{
	int log = must_open("/dev/kmsg", O_RDONLY | O_NONBLOCK);

	lseek(log, 0, from_boot ? SEEK_SET : SEEK_END);
	return log;
}

char *read_log(int log, int level, const char *needle)
{
	char *lines = text("%s", ""), record[8192];
	ssize_t length;

	/* "PRIORITY,...;MESSAGE\n", and perhaps lines of keys. */
	while ((length = read(log, record, sizeof(record) - 1)) > 0) {
		record[length] = 0;
		*strchrnul(record, '\n') = 0;
		if (atoi(record) <= level && strstr(record, needle))
			lines = text("%s%s\n", lines, strchr(record, ';') + 1);
	}
	return lines;
}
