// SPDX-License-Identifier: GPL-2.0-only
/*
 * The way from the driver's records to a program. It leaves out what a program
 * that is alone with a display never meets: the driver's notices, and the
 * hardcopies that others have asked for.
 */

#include <errno.h>
#include <unistd.h>

#include "inbound.h"

/* As in a display, a record that finds the buffer full is lost. The first holds a hardcopy. */
#define ATTENDED_LIMIT		(512 * 1024)
#define UNATTENDED_LIMIT	1024

/* A hardcopy that stalls for this long has been cut short. */
#define HARDCOPY_STALL_MS	2000

static void take_record(struct edip_parser *parser, const struct edip_record *record)
{
	struct inbound *inbound = container_of(parser, struct inbound, parser);
	bool hardcopy = record->kind == EDIP_RECORD_HARDCOPY;
	size_t limit = inbound->attended || hardcopy ? ATTENDED_LIMIT : UNATTENDED_LIMIT;

	if (hardcopy) {
		inbound->hardcopy_at = now_ms();
		if (!inbound->hardcopies && !inbound->unfiltered)
			return;
		if (inbound->hardcopies && !record->more)
			inbound->hardcopies--;
	}
	if (inbound->replies && !record->more)
		inbound->replies--;
	if (inbound->bytes.len + record->raw_len <= limit)
		buffer_add(&inbound->bytes, record->raw, record->raw_len);
}

void inbound_init(struct inbound *inbound, const struct display *display, bool unfiltered)
{
	*inbound = (struct inbound){ .display = display, .unfiltered = unfiltered };
	edip_parser_init(&inbound->parser, display->model->replies, take_record);
}

/* The program has sent a command that is answered. */
void inbound_expect(struct inbound *inbound, bool hardcopy)
{
	inbound->replies++;
	inbound->hardcopies += hardcopy;
}

static void take_piece(struct inbound *inbound, const u8 *piece, size_t len)
{
	struct edip_parser *parser = &inbound->parser;
	int notice = display_notice(piece, len);

	if (notice == EDIP_NOTICE_RESET) {
		note("%s: the display has restarted", inbound->display->path);
		edip_parser_flush(parser);
		inbound->replies = 0;
		inbound->hardcopies = 0;
	}
	if (notice)
		return;

	if (now_ms() - inbound->hardcopy_at > HARDCOPY_STALL_MS)
		edip_parser_flush(parser);
	edip_parser_feed(parser, piece, len);
	/* The driver has waited for the end of any other record already. */
	if (!edip_parser_in_hardcopy(parser))
		edip_parser_flush(parser);
}

/* Takes all that the driver has. */
void inbound_fill(struct inbound *inbound)
{
	for (;;) {
		u8 piece[4096];
		ssize_t len = read(inbound->display->fd, piece, sizeof(piece));

		if (len > 0)
			take_piece(inbound, piece, len);
		else if (!len || errno == EAGAIN)
			return;
		else if (errno == EOVERFLOW)
			note("%s: %s", inbound->display->path, display_cause(errno));
		else
			display_fail(inbound->display, errno);
	}
}
