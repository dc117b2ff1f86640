// SPDX-License-Identifier: GPL-2.0-only
/* Works the emulator from the command line. */
#include <err.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "client.h"

#define EXIT_USAGE 2

static const char usage[] =
	"Usage: simctl [-c PATH] [-d ADDRESS] COMMAND\n"
	"Works edip-sim through the socket or character device PATH ($EDIP_SIM_CONTROL).\n"
	"ADDRESS ($EDIP_SIM_DISPLAY) picks a display on an RS-485 line.\n"
	"\n"
	"  touch down|move|up X Y      key NUMBER\n"
	"  inputs MASK                 ain CHANNEL MILLIVOLTS\n"
	"  burst touch|key|inputs COUNT INTERVAL_US\n"
	"  get NAME                    settle [MS]\n"
	"  screenshot FILE             pixel X Y\n"
	"  hd44780                     ledger [on|off]\n"
	"  violations                  clear violations|ledger|faults\n"
	"  power-cycle                 power on|off\n"
	"  reset [hold|release|watchdog|brown-out]\n"
	"  reset-after packets|data-packets|bytes N\n"
	"  wake                        sbuf low|high|free\n"
	"  unplug                      plug\n"
	"  set NAME=VALUE              settings\n"
	"  fault PER_MILLE SEED [KINDS]\n"
	"  inject in|out N drop|corrupt MASK|insert BYTE|delay MS|refuse\n"
	"  store KIND [NUMBER[/PAGE]] HEX|#TEXT\n"
	"  start KIND [NUMBER]         erase\n"
	"  macro|emit|babble HEX       after MS COMMAND...\n";

static int save(const char *command, const char *path)
{
	size_t length;
	char *output = simctl_output(&length, "%s", command);
	FILE *file;

	if (!output)
		return EXIT_FAILURE;
	file = path ? fopen(path, "wb") : stdout;
	if (!file || fwrite(output, 1, length, file) != length || fclose(file))
		err(EXIT_FAILURE, "cannot write %s", path ? path : "the output");
	free(output);
	return EXIT_SUCCESS;
}

static int save_screen(int count, char **words)
{
	const char *suffix;

	if (count != 2)
		errx(EXIT_USAGE, "usage: screenshot FILE");
	suffix = strrchr(words[1], '.');
	return save(suffix && !strcasecmp(suffix, ".png") ? "screenshot png" : "screenshot ppm",
		    strcmp(words[1], "-") ? words[1] : NULL);
}

static int await_quiet(int count, char **words)
{
	char *end = "";
	long quiet_ms = count > 1 ? strtol(words[1], &end, 10) : 0;

	if (count > 2 || *end || quiet_ms < 0 || quiet_ms > 600000)
		errx(EXIT_USAGE, "usage: settle [MS], with at most 600000");
	return simctl_settle(quiet_ms) ? EXIT_FAILURE : EXIT_SUCCESS;
}

static int pass_on(int count, char **words)
{
	char *command;
	size_t length;
	FILE *line = open_memstream(&command, &length);
	int status;

	for (int i = 0; line && i < count; i++)
		fprintf(line, "%s ", words[i]);
	if (!line || fclose(line))
		err(EXIT_FAILURE, "cannot build the command");
	status = save(command, NULL);
	free(command);
	return status;
}

int main(int argc, char **argv)
{
	static const struct option options[] = {
		{ "control", required_argument, NULL, 'c' },
		{ "display", required_argument, NULL, 'd' },
		{ "help", no_argument, NULL, 'h' },
		{ 0 }
	};
	int option;

	while ((option = getopt_long(argc, argv, "+c:d:h", options, NULL)) != -1) {
		if (option == 'h')
			return fputs(usage, stdout) < 0;
		if (option == '?')
			errx(EXIT_USAGE, "see simctl --help");
		setenv(option == 'c' ? "EDIP_SIM_CONTROL" : "EDIP_SIM_DISPLAY", optarg, 1);
	}
	argc -= optind;
	argv += optind;
	if (!argc)
		errx(EXIT_USAGE, "no command; see simctl --help");

	if (!strcmp(argv[0], "screenshot"))
		return save_screen(argc, argv);
	if (!strcmp(argv[0], "settle"))
		return await_quiet(argc, argv);
	return pass_on(argc, argv);
}
