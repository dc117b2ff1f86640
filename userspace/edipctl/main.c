// SPDX-License-Identifier: GPL-2.0-only
/* edipctl: reads the command line and runs a subcommand. */

#include <ctype.h>
#include <errno.h>
#include <getopt.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "edipctl.h"
#include "output.h"

/**
 * struct option_def - an option of any subcommand
 * @key: names it in &subcommand.options; a lower-case key is also the short option
 * @name: the long option
 * @value: what it takes, or NULL
 * @help: one line
 */
struct option_def {
	char key;
	const char *name;
	const char *value;
	const char *help;
};

/**
 * struct subcommand - a word that edipctl knows
 * @name: the word
 * @run: does the work
 * @min_args: fewest arguments
 * @max_args: most arguments
 * @options: the keys of those that it takes
 * @usage: its arguments
 * @summary: one line
 * @details: further help
 */
struct subcommand {
	const char *name;
	enum status (*run)(const struct options *options);
	int min_args;
	int max_args;
	const char *options;
	const char *usage;
	const char *summary;
	const char *details;
};

static const struct option_def option_defs[] = {
	{ 'd', "device", "DEVICE", "/dev/edipN, edipN or N; needed with several displays" },
	{ 'j', "json", NULL, "print JSON" },
	{ 'f', "file", "FILE", "read the commands from FILE; - is standard input" },
	{ 'E', "encoding", "NAME", "the file's encoding, if not Unicode or Windows-1252" },
	{ 'o', "output", "FILE", "write to FILE; - is standard output" },
	{ 'n', "dry-run", NULL, "print what would be sent, and send nothing" },
	{ 'Z', "force", NULL, "send the file even if it fails the checks" },
	{ 'm', "model", "MODEL", "ediptft43, ediptft32, edip240, edip128 or kit320f" },
	{ 'b', "baud", "RATE", "the display's baud rate" },
	{ 'a', "address", "N", "an RS-485 address; give it once for each display" },
	{ 'r', "rotation", "DEGREES", "0, 90, 180 or 270" },
	{ 'P', "positive", NULL, "monochrome glass shows dark on bright (J and W types)" },
	{ 'W', "own-program", NULL, "the display runs its own macros: leave it alone" },
	{ 'L', "no-packets", NULL, "the program sends no packets, as with DPROT closed" },
	{ 'X', "exclusive", NULL, "have the display alone, and pass any byte on" },
	{ 'G', "foreground", NULL, "do not go into the background" },
	{ 'O', "font", "N", "select this font first" },
	{ 'A', "align", "SIDE", "left (default), center or right" },
	{ 'R', "replace", NULL, "show ? for a character that the display lacks" },
	{ 'F', "fit", "HOW", "contain (default), cover or none" },
	{ 'D', "no-dither", NULL, "take the nearest colour for each pixel" },
	{ 'U', "plain-pictures", NULL, "no preview, zoom or compression" },
	{ 'p', "picture", "N", "take only the Nth picture of a G16 file, from 0" },
	{ 'I', "invert", NULL, "invert the colours" },
	{ 'c', "count", "N", "stop after N lines" },
	{ 't', "timeout", "SECONDS", "stop after this time" },
	{ 'h', "help", NULL, "show this help" },
	{ 'V', "version", NULL, "show the version" },
};

static const struct subcommand subcommands[] = {
	{ "list", cmd_list, 0, 0, "j", "", "List the displays", "" },
	{ "info", cmd_info, 0, 0, "dj", "",
	  "Show a display's firmware, device nodes and link counters", "" },
	{ "attach", cmd_attach, 1, 1, "jmbarPWG", "TTY", "Use a display on a serial port",
	  "Finds the baud rate and the model, prints the new device node, and stays in\n"
	  "the background until the port is unplugged or detached.\n" },
	{ "detach", cmd_detach, 1, 1, "", "TTY", "Release a serial port", "" },
	{ "send", cmd_send, 0, INT_MAX, "dfEnm", "[COMMAND...]", "Send commands from the datasheet",
	  "Each argument is a line. Nothing is sent unless every line is right.\n\n"
	  "  edipctl send '#DL' '#ZL 10,5,\"Hello\"' '#GD 0,20,127,20 ; a line'\n"
	  "  edipctl send --dry-run --model edip128 --file panel.txt\n" },
	{ "text", cmd_text, 3, 3, "dnmOAR", "X Y STRING", "Draw text",
	  "STRING is UTF-8 and is shown as it is. A newline starts a new line.\n" },
	{ "image", cmd_image, 1, 1, "dnmrFDUpI", "FILE",
	  "Show a PNG, JPEG, BMP, G16 or BLH picture",
	  "It is fitted to the screen, and dithered on monochrome glass and the KIT.\n" },
	{ "screenshot", cmd_screenshot, 1, 1, "dr", "FILE.png", "Save what the display shows",
	  "The display sends it over the link, which can take a minute or two.\n" },
	{ "convert", cmd_convert, 2, 2, "mrFpID", "INPUT OUTPUT", "Convert to and from G16 and BLH",
	  "INPUT is PNG, JPEG, BMP, G16 or BLH. OUTPUT ends in .png, .g16 or .blh.\n"
	  "The pictures of a G16 file that has several are laid side by side.\n"
	  "With --model, the picture is fitted to that display's screen and colours.\n" },
	{ "monitor", cmd_monitor, 0, 0, "djct", "", "Print records and input events as they come",
	  "" },
	{ "compile", cmd_compile, 1, 1, "oEm", "SOURCE.kmc", "Build an eDIP240's stored program",
	  "Writes SOURCE.eep, with its macros, fonts and pictures, for 'edipctl upload'.\n" },
	{ "upload", cmd_upload, 1, 1, "dnmjZ", "FILE", "Check and store a .df or .eep file",
	  "This replaces the macros, fonts and pictures that the display has stored.\n"
	  "A cut, damaged or foreign file is refused. --dry-run lists the contents.\n" },
	{ "tty", cmd_tty, 1, 1, "daLX", "LINK", "Be a serial port for an existing program",
	  "LINK leads to a pseudo-terminal that answers as the display would, at any baud\n"
	  "rate and whatever bus the display is on. It runs until it is stopped.\n" },
	{ "selftest", cmd_selftest, 0, 0, "dj", "", "Check the driver's assumptions on a display",
	  "Draws over the screen, but touches no output and no stored data.\n" },
};

static noreturn void usage_error(const struct subcommand *command, const char *problem)
{
	die(STATUS_USAGE, "%s\nTry 'edipctl %s%s--help'.", problem, command ? command->name : "",
	    command ? " " : "");
}

static void print_overview(void)
{
	puts("Usage: edipctl COMMAND [OPTION...] [ARGUMENT...]\n\n"
	     "Works EA eDIP displays and the KIT320F-8.\n\nCommands:");
	for (size_t i = 0; i < ARRAY_SIZE(subcommands); i++)
		printf("  %-11s %s\n", subcommands[i].name, subcommands[i].summary);
	puts("\n'edipctl COMMAND --help' lists a command's options; edipctl(1) has the rest.\n\n"
	     "Exit status: 0 success, 1 other failure, 2 wrong usage, 3 no display,\n"
	     "4 bad input, 5 link failure, 6 busy or not permitted, 7 selftest disagrees.");
}

static void print_help(const struct subcommand *command)
{
	printf("Usage: edipctl %s [OPTION...]%s%s\n\n%s.\n%s\nOptions:\n", command->name,
	       *command->usage ? " " : "", command->usage, command->summary, command->details);

	for (const struct option_def *def = option_defs;
	     def < option_defs + ARRAY_SIZE(option_defs); def++) {
		if (def->key != 'h' && !strchr(command->options, def->key))
			continue;
		if (islower(def->key))
			printf("  -%c, ", def->key);
		else
			printf("      ");
		printf("--%s %-*s %s\n", def->name, 16 - (int)strlen(def->name), def->value ?: "",
		       def->help);
	}
}

static const struct subcommand *find_subcommand(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(subcommands); i++) {
		if (!strcmp(name, subcommands[i].name))
			return &subcommands[i];
	}
	usage_error(NULL, xasprintf("there is no command '%s'", name));
}

static const struct option_def *find_option(int key)
{
	const struct option_def *def = option_defs;

	while (def->key != key)
		def++;

	return def;
}

/* Returns the place of @value among @choices, which end with NULL. */
static int parse_choice(int key, const char *value, const char *const *choices)
{
	for (int i = 0; choices[i]; i++) {
		if (!strcmp(value, choices[i]))
			return i;
	}
	die(STATUS_USAGE, "--%s takes %s, not '%s'", find_option(key)->name,
	    find_option(key)->help, value);
}

static void set_option(struct options *options, int key, char *value)
{
	static const char *const rotations[] = { "0", "90", "180", "270", NULL };
	static const char *const sides[] = { "left", "center", "right", "centre", NULL };
	static const char *const fits[] = { "contain", "cover", "none", NULL };

	switch (key) {
	case 'd':
		options->device = value;
		break;
	case 'j':
		options->json = true;
		break;
	case 'f':
		if (options->file)
			die(STATUS_USAGE, "--file can be given only once");
		options->file = value;
		break;
	case 'E':
		options->encoding = value;
		break;
	case 'o':
		options->output = value;
		break;
	case 'Z':
		options->force = true;
		break;
	case 'n':
		options->dry_run = true;
		break;
	case 'm':
		options->model = edip_model_by_name(value);
		if (!options->model)
			die(STATUS_USAGE, "--model takes %s, not '%s'", find_option(key)->help,
			    value);
		break;
	case 'b':
		options->baud = parse_number("--baud", value, 1200, 230400);
		break;
	case 'a':
		if (options->naddresses == MAX_ADDRESSES)
			die(STATUS_USAGE, "at most %d addresses can be given", MAX_ADDRESSES);
		options->addresses[options->naddresses++] =
			parse_number("--address", value, 0, 255);
		break;
	case 'r':
		options->rotation = 90 * parse_choice(key, value, rotations);
		break;
	case 'P':
		options->positive = true;
		break;
	case 'W':
		options->own_program = true;
		break;
	case 'L':
		options->no_packets = true;
		break;
	case 'X':
		options->exclusive = true;
		break;
	case 'G':
		options->foreground = true;
		break;
	case 'O':
		options->font = parse_number("--font", value, 0, 255);
		break;
	case 'A':
		options->align = "LCRC"[parse_choice(key, value, sides)];
		break;
	case 'R':
		options->replace = true;
		break;
	case 'F':
		options->fit = FIT_CONTAIN + parse_choice(key, value, fits);
		break;
	case 'D':
		options->no_dither = true;
		break;
	case 'U':
		options->plain_pictures = true;
		break;
	case 'p':
		options->picture = parse_number("--picture", value, 0, 255);
		break;
	case 'I':
		options->invert = true;
		break;
	case 'c':
		options->count = parse_number("--count", value, 1, INT_MAX);
		break;
	case 't':
		options->timeout = parse_number("--timeout", value, 1, INT_MAX / 1000);
		break;
	}
}

/* The STRING of "text X Y STRING" is no option, even if it is "-5" or "--help". */
static bool string_is_next(const struct subcommand *command, const struct options *options,
			   int argc, char **argv)
{
	return command && command->run == cmd_text && options->nargs == 2 && optind < argc &&
	       (optind == argc - 1 || (argv[optind][0] == '-' && isdigit((u8)argv[optind][1])));
}

static int next_option(int argc, char **argv)
{
	struct option longs[ARRAY_SIZE(option_defs) + 1] = {};
	char shorts[2 * ARRAY_SIZE(option_defs) + 3] = "-:";
	char *end = shorts + strlen(shorts);

	for (size_t i = 0; i < ARRAY_SIZE(option_defs); i++) {
		const struct option_def *def = &option_defs[i];

		longs[i] = (struct option){ def->name, !!def->value, NULL, def->key };
		if (islower(def->key))
			end += sprintf(end, "%c%s", def->key, def->value ? ":" : "");
	}

	return getopt_long(argc, argv, shorts, longs, NULL);
}

static void check_usage(const struct subcommand *command, const struct options *options,
			const bool *given)
{
	for (int key = 'A'; key <= 'z'; key++) {
		if (given[key] && !strchr(command->options, key))
			usage_error(command, xasprintf("%s has no option --%s", command->name,
						       find_option(key)->name));
	}
	if (options->nargs < command->min_args || options->nargs > command->max_args)
		usage_error(command, xasprintf("%s takes %s", command->name,
					       command->max_args ? command->usage : "no argument"));
}

/* Options may stand anywhere. Returns NULL if no subcommand was named. */
static const struct subcommand *parse_arguments(int argc, char **argv, struct options *options,
						bool *given)
{
	const struct subcommand *command = NULL;
	bool options_ended = false;

	while (optind < argc) {
		const char *word = argv[optind];
		int key = 1;

		if (options_ended || string_is_next(command, options, argc, argv))
			optarg = argv[optind++];
		else
			key = next_option(argc, argv);

		if (key == -1) {
			options_ended = true;
		} else if (key == '?') {
			usage_error(command, xasprintf("there is no option '%s'", word));
		} else if (key == ':') {
			usage_error(command, xasprintf("%s needs a value", word));
		} else if (key != 1) {
			given[key] = true;
			set_option(options, key, optarg);
		} else if (command) {
			options->args[options->nargs++] = optarg;
		} else if (!strcmp(optarg, "help")) {
			given['h'] = true;
		} else {
			command = find_subcommand(optarg);
		}
	}

	return command;
}

int main(int argc, char **argv)
{
	struct options options = {
		.args = xcalloc(argc, sizeof(*argv)),
		.baud = -1, .rotation = -1, .font = -1, .picture = -1, .count = -1, .timeout = -1,
		.align = 'L',
	};
	enum status status = STATUS_OK;
	const struct subcommand *command;
	bool given[CHAR_MAX] = {};

	command = parse_arguments(argc, argv, &options, given);
	if (given['V']) {
		puts("edipctl " VERSION);
	} else if (!command) {
		print_overview();
		status = given['h'] ? STATUS_OK : STATUS_USAGE;
	} else if (given['h']) {
		print_help(command);
	} else {
		check_usage(command, &options, given);
		output_set_style(options.json ? OUTPUT_JSON : OUTPUT_LINES);
		status = command->run(&options);
	}

	progress_end();
	exit_if_interrupted();
	if (fflush(stdout) || ferror(stdout))
		die(STATUS_FAILED, "standard output: %s", strerror(errno));
	free(options.args);

	return status;
}
