// SPDX-License-Identifier: GPL-2.0-only
/* The record parser: any bytes from a display. */
#include <stdlib.h>

#include "fuzz.h"
#include "protocol/record.h"

static const struct edip_replies *const models[] = {
	&edip_replies_tft, &edip_replies_240, &edip_replies_128, &edip_replies_kit,
};

/* A run's marks give each byte's kind of record, and whether one starts there. */
#define MARK_START	0x80

static struct edip_parser parser;
static const u8 *input;
static size_t fed, delivered;
static u8 *marks;
static bool more;

/* The lengths that the driver relies on when it reads a record's data. */
static bool length_is_safe(enum edip_record_kind kind, size_t len)
{
	switch (kind) {
	case EDIP_RECORD_TOUCH_KEY:
	case EDIP_RECORD_MATRIX_KEY:
	case EDIP_RECORD_INPUTS:
		return len == 1;
	case EDIP_RECORD_TOKEN:
		return len == EDIP_TOKEN_LEN;
	case EDIP_RECORD_PORT:
		return len == 2;
	case EDIP_RECORD_ANALOG:
		return len == 3;
	case EDIP_RECORD_TOUCH:
		return len == 3 || len == 5;
	default:
		return true;
	}
}

static void deliver(struct edip_parser *from, const struct edip_record *record)
{
	assert(record->raw_len <= EDIP_RECORD_MAX && record->raw_len <= fed - delivered);
	assert(!memcmp(record->raw, input + delivered, record->raw_len));
	assert(record->data >= record->raw);
	assert(record->data + record->len <= record->raw + record->raw_len);
	assert(length_is_safe(record->kind, record->len));
	assert(record->kind == EDIP_RECORD_HARDCOPY || !(more || record->more));
	assert(record->raw_len || (more && !record->more));
	assert(edip_parser_in_hardcopy(from) == record->more);

	memset(marks + delivered, record->kind, record->raw_len);
	if (record->kind != EDIP_RECORD_STRAY && !more)
		marks[delivered] |= MARK_START;
	delivered += record->raw_len;
	more = record->more;
}

static u8 *parse(const struct edip_replies *replies, size_t len, u32 *seed)
{
	marks = malloc(len + 1);
	assert(marks);
	edip_parser_init(&parser, replies, deliver);

	for (fed = 0, delivered = 0; fed < len;) {
		size_t piece = seed ? fuzz_piece(seed, len - fed) : len;

		fed += piece;
		edip_parser_feed(&parser, input + fed - piece, piece);
		assert(fed - delivered < EDIP_RECORD_MAX);
		assert(edip_parser_idle(&parser) == (delivered == fed && !more));
	}

	edip_parser_flush(&parser);
	assert(delivered == len && !more && edip_parser_idle(&parser));

	return marks;
}

int fuzz_one(const u8 *data, size_t len)
{
	const struct edip_replies *replies;
	u8 *whole, *pieces;
	u32 seed;

	if (len < FUZZ_OPTIONS)
		return 0;

	replies = models[data[0] % ARRAY_SIZE(models)];
	seed = data[1];
	input = data + FUZZ_OPTIONS;
	len -= FUZZ_OPTIONS;

	whole = parse(replies, len, NULL);
	pieces = parse(replies, len, &seed);
	assert(!memcmp(whole, pieces, len));
	free(whole);
	free(pieces);

	return 0;
}
