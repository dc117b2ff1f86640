/* SPDX-License-Identifier: GPL-2.0-only */
/* The record parser: cuts what a display sends into whole responses. */
#ifndef EDIP_RECORD_H
#define EDIP_RECORD_H

#include <linux/types.h>

/*
 * The driver has the display echo ESC, this identifier and a 16-bit number,
 * to learn how far it has got. No display uses the identifier.
 */
#define EDIP_TOKEN_ID		0xec
#define EDIP_TOKEN_LEN		4

struct edip_replies;

enum edip_record_kind {
	EDIP_RECORD_STRAY,	/* bytes outside any record, as from ESC S B */
	EDIP_RECORD_TOKEN,	/* data: le16 */
	EDIP_RECORD_TOUCH,	/* data: type, x, y; 3 or 5 bytes */
	EDIP_RECORD_TOUCH_KEY,	/* data: code */
	EDIP_RECORD_MATRIX_KEY,	/* data: key number */
	EDIP_RECORD_INPUTS,	/* the inputs changed; data: levels */
	EDIP_RECORD_PORT,	/* reply to ESC Y R; data: line, value */
	EDIP_RECORD_ANALOG,	/* data: channel, le16 */
	EDIP_RECORD_VERSION,	/* data: the string, without a terminator */
	EDIP_RECORD_INFO,	/* reply to ESC S I; data: at least 8 bytes */
	EDIP_RECORD_HARDCOPY,	/* comes in pieces */
	EDIP_RECORD_OTHER,	/* of no interest to the driver */
};

/**
 * struct edip_record - a response, or a piece of a hardcopy
 * @kind: what it means; the length of @data has been checked against it
 * @raw: the bytes as the display sent them
 * @raw_len: length of @raw
 * @data: the part of @raw behind the header
 * @len: length of @data
 * @more: further pieces follow
 */
struct edip_record {
	enum edip_record_kind kind;
	const u8 *raw;
	size_t raw_len;
	const u8 *data;
	size_t len;
	bool more;
};

struct edip_parser;

typedef void (*edip_record_fn)(struct edip_parser *parser, const struct edip_record *record);

struct edip_parser {
	const struct edip_replies *replies;
	edip_record_fn deliver;
};

void edip_parser_init(struct edip_parser *parser, const struct edip_replies *replies,
		      edip_record_fn deliver);
void edip_parser_feed(struct edip_parser *parser, const u8 *buf, size_t len);
bool edip_parser_idle(const struct edip_parser *parser);
bool edip_parser_in_hardcopy(const struct edip_parser *parser);
void edip_parser_flush(struct edip_parser *parser);

#endif /* EDIP_RECORD_H */
