// SPDX-License-Identifier: GPL-2.0-only
/* Runs every KUnit suite that is linked in, and prints TAP. */
#include <err.h>
#include <kunit/test.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#define EXIT_SKIPPED	77

static struct kunit_suite *suites, **last_suite = &suites;
static unsigned int number;
static char name[128];
static int case_status;

void kunit_add_suite(struct kunit_suite *suite)
{
	*last_suite = suite;
	last_suite = &suite->next;
}

void *kunit_kzalloc(struct kunit *test, size_t size, int gfp)
{
	return calloc(1, size);
}

void kunit_skip(struct kunit *test, const char *why)
{
	printf("ok %u %s # SKIP %s\n", number, name, why);
	_exit(EXIT_SKIPPED);
}

void kunit_check(struct kunit *test, bool fatal, bool ok, const char *where, int line,
		 const char *format, ...)
{
	va_list args;

	if (ok)
		return;

	printf("# %s:%d: ", where, line);
	va_start(args, format);
	vprintf(format, args);
	va_end(args);
	putchar('\n');

	case_status = EXIT_FAILURE;
	if (fatal)
		_exit(case_status);
}

static bool run_case(const struct kunit_suite *suite, const struct kunit_case *one)
{
	struct kunit test = { };
	int status;
	pid_t pid;

	number++;
	snprintf(name, sizeof(name), "%s.%s", suite->name, one->name);

	pid = fork();
	if (!pid) {
		if (suite->init)
			KUNIT_ASSERT_EQ(&test, suite->init(&test), 0);
		one->run_case(&test);
		_exit(case_status);
	}
	if (pid < 0 || waitpid(pid, &status, 0) < 0)
		err(EXIT_FAILURE, "%s", name);

	if (WIFEXITED(status) && WEXITSTATUS(status) == EXIT_SKIPPED)
		return true;
	printf("%sok %u %s\n", status ? "not " : "", number, name);

	return !status;
}

int main(void)
{
	bool ok = true;

	setlinebuf(stdout);
	for (struct kunit_suite *suite = suites; suite; suite = suite->next)
		for (struct kunit_case *one = suite->test_cases; one->run_case; one++)
			ok &= run_case(suite, one);
	printf("1..%u\n", number);

	return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
