// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turns commands as people write them into the bytes that a display takes.
 * edipctl.1 gives the grammar. The driver's table says what each command needs,
 * and its scanner has the last word.
 */

#include <ctype.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "charset.h"
#include "compile.h"
#include "protocol/scan.h"
#include "protocol/syntax.h"

#define MAX_REPORTED	20
#define MAX_QUOTED	24
#define MAX_LIST	255

/**
 * struct line - a line that is being compiled
 * @model: the display that it is for
 * @out: where its bytes go
 * @at: what has not been read yet
 * @name: the letters of the command at hand, if any
 * @error: the cause, once a function has returned false
 */
struct line {
	const struct edip_model *model;
	struct buffer *out;
	const char *at;
	char name[3];
	char error[200];
};

__printf(2, 3) static bool fail(struct line *line, const char *format, ...)
{
	int len = *line->name ? sprintf(line->error, "#%s: ", line->name) : 0;
	va_list args;

	va_start(args, format);
	vsnprintf(line->error + len, sizeof(line->error) - len, format, args);
	va_end(args);

	return false;
}

/* The next word, made safe to print. */
static const char *next_word(const struct line *line)
{
	static char word[MAX_QUOTED + 8];
	const char *at = line->at;
	int len = 0;

	while (*at && len < MAX_QUOTED && (!len || !strchr(" \t,;", *at))) {
		const char *start = at;
		u32 code = utf8_next(&at);

		if (code == NOT_UTF8 || code < ' ' || (code >= 0x7f && code < 0xa0))
			len += sprintf(word + len, "\\x%02x", (u8)*start);
		else
			len += sprintf(word + len, "%.*s", (int)(at - start), start);
	}
	word[len] = 0;

	return word;
}

static bool take(struct line *line, const char *text)
{
	if (strncmp(line->at, text, strlen(text)))
		return false;
	line->at += strlen(text);

	return true;
}

static bool is_keyword(const char *at, const char *word)
{
	return !strncmp(at, word, strlen(word)) && !isalnum((u8)at[strlen(word)]);
}

/* Pasted text brings no-break spaces, and joined files bring byte-order marks. */
static void skip_blanks(struct line *line)
{
	while (take(line, " ") || take(line, "\t") || take(line, "\f") || take(line, "\u00a0") ||
	       take(line, "\ufeff"))
		;
}

static void skip_separator(struct line *line)
{
	skip_blanks(line);
	take(line, ",");
	skip_blanks(line);
}

static bool at_line_end(const struct line *line)
{
	return !*line->at || *line->at == ';';
}

static bool at_command(const struct line *line)
{
	return *line->at == '#' || is_keyword(line->at, "ESC");
}

static bool at_command_end(const struct line *line)
{
	return at_line_end(line) || at_command(line);
}

static bool at_quote(const struct line *line)
{
	const char *at = line->at;
	u32 code = *at ? utf8_next(&at) : 0;

	return code == '"' || code == u'“' || code == u'„' || code == u'”';
}

static int digit_value(char digit)
{
	if (!isxdigit((u8)digit))
		return 16;

	return isdigit((u8)digit) ? digit - '0' : tolower(digit) - 'a' + 10;
}

/* Appends a number of @size bytes: 12, $0C, 0x0C, %1100 or 'c'. */
static bool add_number(struct line *line, unsigned int size)
{
	u32 highest = size == 1 ? 0xff : 0xffff, value = 0;
	const char *start = line->at, *digits;
	int base = 10;

	if (start[0] == '\'' && isprint((u8)start[1]) && start[2] == '\'') {
		buffer_add_le(line->out, start[1], size);
		line->at += 3;
		return true;
	}

	if (take(line, "$") || take(line, "0x") || take(line, "0X"))
		base = 16;
	else if (take(line, "%"))
		base = 2;
	for (digits = line->at; digit_value(*line->at) < base; line->at++)
		value = min(value * base + digit_value(*line->at), highest + 1);

	if (line->at == digits || isalnum((u8)*line->at) || *line->at == '.' || value > highest) {
		line->at = start;
		return fail(line, "expected a number from 0 to %u, found '%s'", highest,
			    next_word(line));
	}
	buffer_add_le(line->out, value, size);

	return true;
}

static bool add_character(struct line *line)
{
	const char *why = charset_encode(line->out, &line->at);

	return !why || fail(line, "%s", why);
}

/* "text", in which "" is one quote; or the same between typographic quotes. */
static bool add_quoted(struct line *line)
{
	bool plain = utf8_next(&line->at) == '"';

	while (*line->at) {
		if (take(line, "\"\"")) {
			buffer_add_u8(line->out, '"');
		} else if (plain ? *line->at == '"' : at_quote(line)) {
			utf8_next(&line->at);
			return true;
		} else if (!add_character(line)) {
			return false;
		}
	}

	return fail(line, "the closing quote is missing");
}

/* {48656C6C6F} */
static bool add_hex(struct line *line)
{
	take(line, "{");
	for (skip_blanks(line); !take(line, "}"); skip_blanks(line)) {
		if (!*line->at)
			return fail(line, "the closing brace is missing");
		if (!isxdigit((u8)line->at[0]) || !isxdigit((u8)line->at[1]))
			return fail(line, "expected pairs of hex digits, found '%s'",
				    next_word(line));
		buffer_add_u8(line->out, digit_value(line->at[0]) << 4 | digit_value(line->at[1]));
		line->at += 2;
	}

	return true;
}

/* Appends quoted text, hex and numbers up to the end of the command. */
static bool add_pieces(struct line *line, unsigned int number_size)
{
	for (; !at_command_end(line); skip_separator(line)) {
		bool good = true;

		if (at_quote(line))
			good = add_quoted(line);
		else if (*line->at == '{')
			good = add_hex(line);
		else if (take(line, "NUL"))
			buffer_add_u8(line->out, 0);
		else
			good = add_number(line, number_size);
		if (!good)
			return false;
	}

	return true;
}

/* Text without quotes runs to the end of the line, or to a comment or last NUL after a blank. */
static bool add_bare(struct line *line)
{
	while (*line->at) {
		const char *start = line->at, *next;

		skip_blanks(line);
		next = line->at;
		if (next != start) {
			if (take(line, "NUL"))
				skip_blanks(line);
			if (at_line_end(line))
				break;
		}
		for (line->at = start; line->at <= next;) {
			if (!add_character(line))
				return false;
		}
	}

	return true;
}

static bool add_string(struct line *line)
{
	struct buffer *out = line->out;
	size_t start = out->len;

	if (at_line_end(line))
		return fail(line, "the text is missing; write \"\" for none");
	if (!(at_quote(line) || *line->at == '{' ? add_pieces(line, 1) : add_bare(line)))
		return false;

	if (out->len > start && !out->data[out->len - 1])
		out->len--;
	for (size_t i = start; i < out->len; i++) {
		/* What followed would reach the display as commands. */
		if (!out->data[i] || out->data[i] == '\r' || out->data[i] == '\n')
			return fail(line, "the code %u would end the text early; '|' breaks a line",
				    out->data[i]);
	}
	buffer_add_u8(out, 0);

	return true;
}

/* The datasheets write a list behind its count; the vendor's editor quotes it and counts. */
static bool add_list(struct line *line, unsigned int size)
{
	bool counted = !at_quote(line) && *line->at != '{';
	struct buffer *out = line->out;
	size_t start = out->len + 1, count;
	bool bare;

	if (!counted)
		buffer_add_u8(out, 0);
	else if (!add_number(line, 1))
		return false;
	skip_separator(line);
	bare = size == 1 && isalpha((u8)*line->at) && !at_command(line) &&
	       !is_keyword(line->at, "NUL");
	if (!(bare ? add_bare(line) : add_pieces(line, size)))
		return false;
	if ((out->len - start) % size)
		return fail(line, "the list holds half a 16-bit value");

	count = (out->len - start) / size;
	if (counted && count != out->data[start - 1])
		return fail(line, "the count is %u, but the list behind it holds %zu",
			    out->data[start - 1], count);
	if (!count || count > MAX_LIST)
		return fail(line, "takes 1 to %d values, not %zu", MAX_LIST, count);
	out->data[start - 1] = count;

	return true;
}

static bool add_parameter(struct line *line, enum edip_param param)
{
	switch (param) {
	case EDIP_PARAM_STRING:
		return add_string(line);
	case EDIP_PARAM_BYTES:
		return add_list(line, 1);
	case EDIP_PARAM_WORDS:
		return add_list(line, 2);
	case EDIP_PARAM_G16:
	case EDIP_PARAM_BLH:
	case EDIP_PARAM_BH7:
		if (at_quote(line) || *line->at == '<')
			return fail(line, "takes the picture's bytes; %s",
				    "for a file, use 'edipctl image'");
		return add_pieces(line, 1);
	case EDIP_PARAM_CHAR:
		if (at_quote(line))
			return add_quoted(line);
		if ((isalpha((u8)*line->at) || strchr("+-", *line->at)) &&
		    !isalnum((u8)line->at[1])) {
			buffer_add_u8(line->out, toupper(*line->at++));
			return true;
		}
		break;
	default:
		break;
	}

	return add_number(line, edip_param_size(line->model->syntax, param));
}

/* Reads the letters of a command into the line's name. */
static const struct edip_command_def *read_name(struct line *line)
{
	const struct edip_syntax *syntax = line->model->syntax;
	const struct edip_command_def *def = NULL;
	char name[3] = "";

	if (!take(line, "#"))
		take(line, "ESC");
	for (int i = 0; i < 2 && !def; i++) {
		skip_blanks(line);
		if (!isalpha((u8)*line->at) && *line->at != '@' && *line->at != '+')
			break;
		name[i] = toupper(*line->at++);
		def = edip_syntax_find(syntax, name[0], name[1]);
	}

	if (def)
		memcpy(line->name, name, sizeof(name));
	else if (*name)
		fail(line, "%s has no command #%s", line->model->name, name);
	else
		fail(line, "the command's letters are missing; comments start with ';'");

	return def;
}

/* The driver must find the command's end where it was meant to be. */
static bool scan_command(struct line *line, size_t start)
{
	size_t len = line->out->len - start, used;
	struct edip_scanner scanner;

	edip_scan_init(&scanner, line->model->syntax);
	switch (edip_scan(&scanner, line->out->data + start, len, &used)) {
	case EDIP_SCAN_DONE:
		return used == len || fail(line, "%zu bytes too many", len - used);
	case EDIP_SCAN_MORE:
		return fail(line, "the data ends too early");
	case EDIP_SCAN_TOO_LONG:
		return fail(line, "longer than the limit of %d KiB", EDIP_COMMAND_MAX / 1024);
	default:
		return fail(line, "%s", scanner.error);
	}
}

static bool add_whole_command(struct line *line)
{
	const struct edip_command_def *def = read_name(line);
	size_t start = line->out->len, count;

	if (!def)
		return false;
	buffer_add_u8(line->out, EDIP_ESC);
	buffer_add(line->out, line->name, strlen(line->name));

	count = strlen(def->params);
	for (size_t i = 0; i < count; i++) {
		skip_separator(line);
		if (def->params[i] != EDIP_PARAM_STRING && at_command_end(line))
			return fail(line, "takes %zu parameter%s on %s, not %zu", count,
				    count == 1 ? "" : "s", line->model->name, i);
		if (!add_parameter(line, def->params[i]))
			return false;
	}

	skip_separator(line);
	if (!at_command_end(line))
		return fail(line, "takes %zu parameter%s on %s, so '%s' is too much", count,
			    count == 1 ? "" : "s", line->model->name, next_word(line));

	return scan_command(line, start);
}

/* A spreadsheet may quote every field, which would turn a file of commands into text. */
static bool check_not_command(struct line *line, const char *text)
{
	struct line inner = { .model = line->model, .at = text };

	skip_blanks(&inner);
	if (inner.at[0] != '#' || inner.at[1] == ' ' || !read_name(&inner))
		return true;

	return fail(line, "#%s: in quotes this is terminal text; %s {23} \"%s\" to print it",
		    inner.name, "remove them to run the command, or start with", inner.name);
}

static bool add_terminal_text(struct line *line)
{
	struct buffer text = {}, *out = line->out;
	bool good, quoted = at_quote(line);

	line->out = &text;
	good = add_pieces(line, 1);
	line->out = out;

	buffer_add_u8(&text, 0);
	text.len--;
	if (good && quoted)
		good = check_not_command(line, (const char *)text.data);

	for (size_t i = 0; good && i < text.len; i++) {
		if (text.data[i] == EDIP_ESC)
			good = fail(line, "terminal text cannot hold ESC");
		if (text.data[i] == '#')
			buffer_add_u8(out, '#');
		buffer_add_u8(out, text.data[i]);
	}
	buffer_free(&text);

	return good;
}

static bool compile_line(struct line *line)
{
	for (skip_blanks(line); !at_line_end(line); *line->name = 0) {
		const char *word = next_word(line);
		bool good;

		if (at_command(line))
			good = add_whole_command(line);
		else if (at_quote(line) || *line->at == '{')
			good = add_terminal_text(line);
		else if (strchr(word, ':'))
			good = fail(line, "'%s' is for the vendor's compiler; %s", word,
				    "send its output with 'edipctl upload'");
		else
			good = fail(line, "expected a command such as #DL, found '%s'", word);
		if (!good)
			return false;
	}

	return true;
}

/* Compiles the UTF-8 @text, which it cuts into lines, and reports errors under @name. */
void compile(struct compiler *compiler, const char *name, char *text)
{
	for (unsigned int number = 1; text; number++) {
		struct line line = { .model = compiler->model, .out = &compiler->out, .at = text };
		char *end = strpbrk(text, "\r\n");

		text = end ? end + 1 + !strncmp(end, "\r\n", 2) : NULL;
		if (end)
			*end = 0;
		if (!compile_line(&line) && compiler->errors++ < MAX_REPORTED)
			note("%s, line %u: %s", name, number, line.error);
	}
}
