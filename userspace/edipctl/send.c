// SPDX-License-Identifier: GPL-2.0-only
/* send, text and upload: the subcommands that pass the user's bytes to a display. */

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>

#include "charset.h"
#include "compile.h"
#include "display.h"
#include "image.h"
#include "protocol/syntax.h"
#include "traits.h"

#define SOURCE_LIMIT	(4 * MIB)
/* Twice the largest data flash. */
#define UPLOAD_LIMIT	(8 * MIB)

static void compile_file(struct compiler *compiler, const struct options *options)
{
	const char *name = strcmp(options->file, "-") ? options->file : "standard input";
	struct buffer file = file_read(options->file, SOURCE_LIMIT);
	char *text = text_file_decode(name, &file, options->encoding);

	compile(compiler, name, text);
	free(text);
	buffer_free(&file);
}

enum status cmd_send(const struct options *options)
{
	struct compiler compiler = {};
	struct display display;

	if (!options->file && !options->nargs)
		die(STATUS_USAGE, "send takes commands or --file; %s",
		    "quote each command, or the shell reads # as a comment: edipctl send '#DL'");
	if (options->file && options->nargs)
		die(STATUS_USAGE, "send takes commands or --file, not both");

	display_open(&display, options, O_WRONLY);
	compiler.model = display.model;
	if (options->file)
		compile_file(&compiler, options);
	for (int i = 0; i < options->nargs; i++) {
		char name[32];

		sprintf(name, "argument %d", i + 1);
		compile(&compiler, name, options->args[i]);
	}
	if (compiler.errors)
		die(STATUS_BAD_INPUT, "%u line%s wrong; nothing was sent", compiler.errors,
		    compiler.errors == 1 ? " is" : "s are");

	if (!display_transfer(&display, &compiler.out))
		note("interrupted; the later commands were not sent");
	display_close(&display);
	buffer_free(&compiler.out);

	return STATUS_OK;
}

/* Appends @text so that none of it acts as the display's markup. */
static void add_literal_text(struct buffer *out, const struct edip_model *model, const char *text,
			     bool replace)
{
	while (*text) {
		const char *why;

		if (*text == '\r' || *text == '\n') {
			buffer_add_u8(out, '|');
			text += strncmp(text, "\r\n", 2) ? 1 : 2;
			continue;
		}
		if (strchr(traits_of(model)->markup, *text))
			buffer_add_u8(out, '\\');

		why = charset_encode(out, &text);
		if (why && !replace)
			die(STATUS_BAD_INPUT, "%s; --replace shows ? in its place", why);
		if (why)
			buffer_add_u8(out, '?');
	}
	buffer_add_u8(out, 0);
}

enum status cmd_text(const struct options *options)
{
	const char name[] = { 'Z', options->align, 0 };
	struct buffer commands = {};
	struct display display;
	unsigned int x, y, side;

	display_open(&display, options, O_WRONLY);
	/* A display that was turned with ESC D O has its long side downward. */
	side = display.model->width;
	x = parse_number("X", options->args[0], 0, side - 1);
	if (!edip_syntax_find(display.model->syntax, 'D', 'O'))
		side = display.model->height;
	y = parse_number("Y", options->args[1], 0, side - 1);

	if (options->font >= 0)
		add_command(&commands, display.model, "ZF", options->font);
	add_command(&commands, display.model, name, x, y);
	add_literal_text(&commands, display.model, options->args[2], options->replace);

	display_transfer(&display, &commands);
	display_close(&display);
	buffer_free(&commands);

	return STATUS_OK;
}

enum status cmd_upload(const struct options *options)
{
	const char *path = options->args[0];
	struct buffer file = file_read(path, UPLOAD_LIMIT);
	struct display display;

	/* Nothing checks these bytes later, so catch the likely mix-ups. */
	if (!file.len)
		die(STATUS_BAD_INPUT, "%s: the file is empty", path);
	if (file_has_extension(path, "kmc"))
		die(STATUS_BAD_INPUT, "%s: this is the compiler's input; upload its output", path);
	if (image_is_foreign(&file))
		die(STATUS_BAD_INPUT, "%s: this is a picture; use 'edipctl image'", path);

	display_open(&display, options, O_WRONLY | O_EXCL);
	if (!display_transfer(&display, &file))
		note("interrupted; what the display has stored is incomplete, so upload again");
	display_close(&display);
	buffer_free(&file);

	return STATUS_OK;
}
