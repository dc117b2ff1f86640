// SPDX-License-Identifier: GPL-2.0-only
/* The emulator's side of a test. */
#include <stdarg.h>

#include "rig.h"

static char *ask(const char *command)
{
	char *output = simctl_output(NULL, "%s", command);

	if (!output)
		die("the emulator did not take '%s'", command);
	return output;
}

void sim(const char *format, ...)
{
	va_list arguments;
	char *command;

	va_start(arguments, format);
	if (vasprintf(&command, format, arguments) < 0)
		die("out of memory");
	va_end(arguments);
	free(ask(command));
	free(command);
}

long long sim_get(const char *name)
{
	long long value = simctl_get(name);

	if (value < 0)
		die("the emulator has no value '%s'", name);
	return value;
}

bool sim_reaches(const char *name, long long value)
{
	if (eventually(sim_get(name) == value))
		return true;
	printf("# %s stays at %lld, not %lld\n", name, sim_get(name), value);
	return false;
}

char *sim_setting(const char *name)
{
	char *value = strstr(text("\n%s", ask("settings")), text("\n%s=", name));

	if (!value)
		die("the emulator has no setting '%s'", name);
	value = strchr(value, '=') + 1;
	value[strcspn(value, "\n")] = 0;
	return value;
}

void sim_tap(int x, int y)
{
	sim("touch down %d %d", x, y);
	sim("touch up %d %d", x, y);
}

void ledger_start(void)
{
	/* Reading empties it; "clear" would also empty the others' on an RS-485 line. */
	sim("ledger");
	sim("ledger on");
}

char *ledger(const char *prefix)
{
	char *all = ask("ledger"), *kept = all;

	for (char *line = all, *end; (end = strchr(line, '\n')); line = end + 1) {
		if (!strncmp(line, prefix, strlen(prefix))) {
			memmove(kept, line, end + 1 - line);
			kept += end + 1 - line;
		}
	}
	*kept = 0;
	return all;
}
