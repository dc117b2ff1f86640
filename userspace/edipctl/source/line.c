// SPDX-License-Identifier: GPL-2.0-only
/* Reads the words and signs of one line of a source. */

#include <ctype.h>
#include <stdarg.h>
#include <string.h>

#include "charset.h"
#include "line.h"

#define MAX_QUOTED	120
#define MAX_QUOTED_WORD	24

/* Always returns false. */
bool fail(struct line *line, const char *format, ...)
{
	int len = *line->command ? sprintf(line->error, "#%s: ", line->command) : 0;
	va_list args;

	va_start(args, format);
	vsnprintf(line->error + len, sizeof(line->error) - len, format, args);
	va_end(args);

	return false;
}

/* The start of this text, made safe to print. It lasts until the next call. */
const char *printable(const char *start, const char *end)
{
	static char text[MAX_QUOTED + 8];
	int len = 0;

	for (const char *next = start; next < end && len < MAX_QUOTED; start = next) {
		u32 code = utf8_next(&next);

		if (code == NOT_UTF8 || code < ' ' || (code >= 0x7f && code < 0xa0))
			len += sprintf(text + len, "\\x%02x", (u8)*start);
		else
			len += sprintf(text + len, "%.*s", (int)(next - start), start);
	}
	text[len] = 0;

	return text;
}

const char *next_word(const struct line *line)
{
	const char *end = line->at;

	while (*end && end - line->at < MAX_QUOTED_WORD &&
	       (end == line->at || !strchr(" \t,;", *end)))
		end++;

	return printable(line->at, end);
}

bool take(struct line *line, const char *text)
{
	if (strncmp(line->at, text, strlen(text)))
		return false;
	line->at += strlen(text);

	return true;
}

static bool is_in_word(char letter)
{
	return isalnum((u8)letter) || letter == '_';
}

/* Takes nothing unless a word of at most WORD_LIMIT characters is next. */
bool take_word(struct line *line, struct word *word)
{
	size_t len;

	if (!isalpha((u8)*line->at))
		return false;
	for (len = 0; is_in_word(line->at[len]); len++) {
		if (len == WORD_LIMIT)
			return false;
		word->text[len] = toupper(line->at[len]);
	}
	word->text[len] = 0;
	line->at += len;

	return true;
}

bool expect(struct line *line, const char *text)
{
	skip_blanks(line);
	if (take(line, text))
		return true;
	if (at_line_end(line))
		return fail(line, "'%s' is missing", text);

	return fail(line, "expected '%s', found '%s'", text, next_word(line));
}

/* Pasted text brings no-break spaces, and joined files bring byte-order marks. */
void skip_blanks(struct line *line)
{
	while (take(line, " ") || take(line, "\t") || take(line, "\f") || take(line, "\u00a0") ||
	       take(line, "\ufeff"))
		;
}

void skip_separator(struct line *line)
{
	skip_blanks(line);
	take(line, ",");
	skip_blanks(line);
}

bool at_keyword(const struct line *line, const char *keyword)
{
	size_t len = strlen(keyword);

	return !strncmp(line->at, keyword, len) && !is_in_word(line->at[len]);
}

bool at_line_end(const struct line *line)
{
	return !*line->at || *line->at == ';';
}

/* Without letters behind it, ESC is the name of a code. */
bool at_command(const struct line *line)
{
	struct line ahead;

	if (!at_keyword(line, "ESC"))
		return *line->at == '#';

	ahead.at = line->at + strlen("ESC");
	skip_blanks(&ahead);

	return isalpha((u8)*ahead.at) || *ahead.at == '@';
}

bool at_command_end(const struct line *line)
{
	return at_line_end(line) || at_command(line);
}

bool at_double_quote(const struct line *line)
{
	const char *at = line->at;
	u32 code = *at ? utf8_next(&at) : 0;

	return code == '"' || code == u'“' || code == u'„' || code == u'”';
}

/* One character between single quotes, which is a number. */
bool at_character(const struct line *line)
{
	const char *at = line->at + 1;

	if (*line->at != '\'' || !*at || (*at == '\'' && at[1] != '\''))
		return false;
	utf8_next(&at);

	return *at == '\'';
}

/* Returns 16 for what is no digit. */
int digit_value(char digit)
{
	if (!isxdigit((u8)digit))
		return 16;

	return isdigit((u8)digit) ? digit - '0' : tolower(digit) - 'a' + 10;
}

/* Returns the first line of @text, which moves on to the next, or to NULL. */
char *cut_line(char **text)
{
	char *line = *text, *end = strpbrk(line, "\r\n");

	*text = end ? end + 1 + !strncmp(end, "\r\n", 2) : NULL;
	if (end)
		*end = 0;

	return line;
}
