// SPDX-License-Identifier: GPL-2.0-only
/*
 * Compares what writers asked for with what the emulator ran, and what the
 * emulator reported with what readers got.
 */
#include <stdarg.h>

#include "faults.h"

#define DC1		0x11
#define SCAN_MATRIX	0x100
#define TRAP_ROW_BYTES	16

/* How each writer's commands begin in the ledger. The driver sends none of these. */
static const char *const signatures[WRITERS][5] = {
	{ "cmd AR ", "cmd YW 1 2", "cmd SB 5 1b42", "cmd VD 2" },
	{ "cmd AF ", "cmd YW 2 2" },
};

/* Echo tokens, and replies to the driver's questions about AIN1 and the inputs. */
static const char *const private_records[] = { "ecd", "1b440301", "1b59", NULL };

void add_line(struct lines *lines, const char *format, ...)
{
	va_list arguments;
	char *line;
	int length;

	va_start(arguments, format);
	length = vasprintf(&line, format, arguments);
	va_end(arguments);
	lines->text = length < 0 ? NULL : realloc(lines->text, lines->length + length + 2);
	if (!lines->text)
		die("out of memory");
	lines->length += sprintf(lines->text + lines->length, "%s\n", line);
	free(line);
}

static const char *text_of(const struct lines *lines)
{
	return lines->length ? lines->text : "";
}

static void discard(struct lines *lines)
{
	free(lines->text);
	*lines = (struct lines){ };
}

static bool starts_with(const char *line, const char *prefix)
{
	return !strncmp(line, prefix, strlen(prefix));
}

static bool starts_with_any(const char *line, const char *const *prefixes)
{
	while (*prefixes && !starts_with(line, *prefixes))
		prefixes++;
	return *prefixes;
}

static void add_bytes(struct writer *writer, const void *bytes, size_t length)
{
	if (writer->length + length > sizeof(writer->bytes))
		die("too many commands in one batch");
	memcpy(writer->bytes + writer->length, bytes, length);
	writer->length += length;
}

void add_numbered(struct writer *writer)
{
	char letter = "RF"[writer->index];

	add_bytes(writer, (__u8[]){ ESC, 'A', letter, ++writer->number }, 4);
	add_line(&writer->asked, "cmd A%c %d", letter, writer->number);
}

/* An old eDIP240 has no output. */
void add_invert(struct writer *writer)
{
	if (!(dut.free_outputs & BIT(writer->index)))
		return;
	add_bytes(writer, (__u8[]){ ESC, 'Y', 'W', 1 + writer->index, 2 }, 5);
	add_line(&writer->asked, "cmd YW %d 2", 1 + writer->index);
}

/* The echo has the form of a bar graph's record. */
void add_echo(struct writer *writer)
{
	add_bytes(writer, (__u8[]){ ESC, 'S', 'B', 5, ESC, 'B', 2, 1, ++writer->number }, 9);
	add_line(&writer->asked, "cmd SB 5 1b420201%02x", writer->number);
}

void add_question(struct writer *writer)
{
	if (!dut.model->steps_per_mv)
		return;
	add_bytes(writer, BYTES("\033VD\2"));
	add_line(&writer->asked, "cmd VD 2");
}

static int trap_rows(void)
{
	return 2 * dut.model->packet / TRAP_ROW_BYTES + 1;
}

static int trap_width(void)
{
	return 8 * TRAP_ROW_BYTES / dut.model->depth;
}

/* Returns the length of the pattern that the pixels repeat. */
static size_t trap_pattern(__u8 *pattern, unsigned int seed)
{
	static const __u8 packet[] = { DC1, 5, ESC, 'Y', 'W', 3, 2, 0xe6 };
	__u8 *at = mempcpy(pattern, packet, sizeof(packet));

	while (at < pattern + dut.model->packet * 3 / 4) {
		at = mempcpy(at, BYTES("\033YW\4\2#YW4,2,"));
		*at++ = 0x80 | seed++;
	}
	return at - pattern;
}

void add_trap(struct writer *writer, unsigned int seed)
{
	__u8 pattern[256], picture[1024];
	__u8 *end = put_picture(picture, trap_width(), trap_rows(), pattern,
				   trap_pattern(pattern, seed));

	add_bytes(writer, picture, end - picture);
	/* The terminal's cursor would hide some of it. */
	add_bytes(writer, BYTES("\033TA"));
}

void start_batch(struct writer *writer)
{
	ssize_t taken = write(writer->fd, writer->bytes, writer->length);

	writer->error = error_of(taken);
	if (taken >= 0 && taken != writer->length)
		die("write() took %zd of %zu bytes", taken, writer->length);
	writer->length = 0;
}

int finish_batch(struct writer *writer)
{
	int error = writer->error ?: error_of(fsync(writer->fd));

	if (error && error != EIO && error != ECONNRESET && error != ETIMEDOUT)
		die("a writer gets an undocumented error: %s", strerror(error));
	writer->error = error;
	return error;
}

void audit_open(struct audit *audit)
{
	*audit = (struct audit){
		.reader = open_display(O_RDONLY | O_NONBLOCK),
		.touch = open_input("eDIP touchscreen"),
		.keys = open_input("eDIP keys"),
	};
	for (int i = 0; i < WRITERS; i++) {
		audit->writers[i].fd = open_display(O_WRONLY);
		audit->writers[i].index = i;
	}
	audit_skip(audit);
}

static size_t common_start(const char *a, const char *b)
{
	size_t same = 0;

	for (size_t i = 0; a[i] && a[i] == b[i]; i++)
		if (a[i] == '\n')
			same = i + 1;
	return same;
}

static void report_difference(struct audit *audit, const char *what, const struct lines *expected,
			      const struct lines *got)
{
	size_t same = common_start(text_of(expected), text_of(got));

	add_line(&audit->findings, "%s: %d expected, %d seen; they part at\n%.60s\n-- and\n%.60s",
		 what, count_of(text_of(expected), "\n"), count_of(text_of(got), "\n"),
		 text_of(expected) + same, text_of(got) + same);
}

/* Whether @ran is @asked with a stretch repeated that has no output in it. */
static bool repeats_harmlessly(const struct lines *asked, const struct lines *ran)
{
	size_t same = common_start(text_of(asked), ran->text), extra = ran->length - asked->length;

	return extra <= same && !strcmp(ran->text + same, asked->text + same - extra) &&
	       !memmem(ran->text + same, extra, BYTES("YW"));
}

/* Everything runs, or after an error nothing but its beginning. */
static enum flaw judge_writer(struct audit *audit, const struct writer *writer,
			      const struct lines *ran)
{
	const struct lines *asked = &writer->asked;

	audit->commands += count_of(text_of(asked), "\n");
	audit->errors += !!writer->error;
	if (starts_with(text_of(asked), text_of(ran)) &&
	    (writer->error || ran->length == asked->length))
		return 0;

	report_difference(audit, text("writer %d (%s)", writer->index, strerror(writer->error)),
			  asked, ran);
	if (count_of(text_of(ran), "\n") <= count_of(text_of(asked), "\n"))
		return FLAW_COMMANDS;
	return repeats_harmlessly(asked, ran) ? FLAW_RAN_TWICE : FLAW_SURPLUS;
}

/* The driver sets outputs, but never inverts one. */
static bool is_foreign(const char *line)
{
	int output, action;

	return sscanf(line, "cmd YW %d %d", &output, &action) == 2 && output && action > 1;
}

/* One entry of the ledger may hold several records. */
static void add_records(struct lines *records, const char *hex)
{
	unsigned int count;

	while (*hex) {
		int length = strlen(hex);

		if (sscanf(hex, "1b%*2x%2x", &count) == 1)
			length = MIN(length, 2 * (3 + count));
		add_line(records, "%.*s", length, hex);
		hex += length;
	}
}

/* Adds what the input devices should make of a record. */
static void predict_input(struct audit *audit, const __u8 *record, struct lines *touches,
			  struct lines *keys)
{
	const __u8 *data = record + 3;
	bool touch = record[1] == 'H', wide = record[2] == 5;
	bool releases = touch ? data[0] < 2 :
			record[1] == EDIP_RECORD_NOTICE && data[0] != EDIP_NOTICE_ONLINE;

	if (releases && audit->finger_down) {
		add_line(touches, "up");
		audit->finger_down = false;
	}
	if (touch && data[0] == 1) {
		add_line(touches, "down %d %d", wide ? data[1] | data[2] << 8 : data[1],
			 wide ? data[3] | data[4] << 8 : data[2]);
		audit->finger_down = true;
	}
	if (record[1] == 'A' || record[1] == 'M')
		add_line(keys, "down %d\nup", data[0] + (record[1] == 'M' ? SCAN_MATRIX : 0));
	audit->input_changes += record[1] == 'P';
}

static enum flaw judge_input(struct audit *audit, struct libevdev *input, struct lines *expected)
{
	struct lines got = { };
	struct report report;
	bool same;

	while (report_within(input, &report, 0)) {
		if (!report.value)
			add_line(&got, "up");
		else if (report.key == BTN_TOUCH)
			add_line(&got, "down %d %d", report.x, report.y);
		else if (report.value > 0)
			add_line(&got, "down %d", report.scan);
	}
	same = !strcmp(text_of(expected), text_of(&got));
	if (!same)
		report_difference(audit, libevdev_get_name(input), expected, &got);
	discard(&got);
	discard(expected);
	return same ? 0 : FLAW_INPUT;
}

static bool is_subsequence(const char *part, const char *whole)
{
	for (size_t length; *part && *whole; whole += length) {
		length = strcspn(whole, "\n") + 1;
		if (!strncmp(part, whole, length))
			part += length;
	}
	return !*part;
}

/* A restart empties the send buffer, so only then may records be missing. */
static enum flaw judge_records(struct audit *audit, const struct lines *sent, int restarts)
{
	struct lines got = { }, touches = { }, keys = { };
	enum flaw flaws = 0;
	__u8 record[512];
	char hex[2 * sizeof(record) + 1];
	ssize_t length;
	int told = 0;

	while ((length = read(audit->reader, record, sizeof(record))) > 0) {
		if (length > 3 && record[0] == ESC) {
			predict_input(audit, record, &touches, &keys);
			if (record[1] == EDIP_RECORD_NOTICE) {
				told += record[3] == EDIP_NOTICE_RESET;
				continue;
			}
		}
		for (ssize_t i = 0; i < length; i++)
			sprintf(hex + 2 * i, "%02x", record[i]);
		add_line(&got, "%s", hex);
		audit->records++;
	}
	if (errno != EAGAIN)
		die("cannot read a record: %m");

	if (restarts ? !is_subsequence(text_of(&got), text_of(sent)) :
		       strcmp(text_of(&got), text_of(sent))) {
		report_difference(audit, "records", sent, &got);
		flaws |= FLAW_RECORDS;
	}
	if (told != restarts) {
		add_line(&audit->findings, "%d notices of %d restarts", told, restarts);
		flaws |= FLAW_STATE;
	}
	discard(&got);
	flaws |= judge_input(audit, audit->touch, &touches);
	return flaws | judge_input(audit, audit->keys, &keys);
}

enum flaw audit_check(struct audit *audit)
{
	struct lines ran[WRITERS] = { }, sent = { };
	char *entries, *rest, *line;
	enum flaw flaws = 0;
	int restarts = 0;

	catch_up();
	entries = ledger("");
	for (rest = entries; (line = strsep(&rest, "\n"));) {
		int owner = 0;

		while (owner < WRITERS && !starts_with_any(line, signatures[owner]))
			owner++;
		if (owner < WRITERS) {
			add_line(&ran[owner], "%s", line);
		} else if (starts_with(line, "rec ")) {
			if (!starts_with_any(line + 4, private_records))
				add_records(&sent, line + 4);
		} else if (is_foreign(line) && !(flaws & FLAW_FOREIGN)) {
			add_line(&audit->findings, "nobody asked for '%s'", line);
			flaws |= FLAW_FOREIGN;
		}
		restarts += !strcmp(line, "reset");
		audit->overflows += starts_with(line, "lost ");
	}

	for (int i = 0; i < WRITERS; i++) {
		flaws |= judge_writer(audit, &audit->writers[i], &ran[i]);
		audit->writers[i].error = 0;
		discard(&audit->writers[i].asked);
		discard(&ran[i]);
	}
	flaws |= judge_records(audit, &sent, restarts);
	discard(&sent);
	free(entries);
	return flaws;
}

void audit_skip(struct audit *audit)
{
	struct audit before = *audit;

	audit_check(audit);
	discard(&audit->findings);
	audit->commands = before.commands;
	audit->records = before.records;
	audit->errors = before.errors;
}
