// SPDX-License-Identifier: GPL-2.0-only
/* The command scanner: any bytes from a writer. */
#include <stdlib.h>

#include "fuzz.h"
#include "protocol/scan.h"
#include "protocol/syntax.h"

static const struct edip_syntax *const syntaxes[] = {
	&edip_syntax_tft43, &edip_syntax_tft32, &edip_syntax_240, &edip_syntax_128,
	&edip_syntax_kit,
};

static struct edip_scanner whole, pieces, padded;

/* Cutting a command up changes neither its end nor its meaning. */
static void check_pieces(const u8 *data, size_t len, enum edip_scan_result expected, u32 *seed)
{
	enum edip_scan_result result = EDIP_SCAN_MORE;
	size_t used;

	for (size_t at = 0; at < len; at += used) {
		size_t piece = fuzz_piece(seed, len - at);

		assert(result == EDIP_SCAN_MORE);
		result = edip_scan(&pieces, data + at, piece, &used);
		assert(used == piece);
	}

	assert(result == expected);
	assert(!memcmp(&pieces.command, &whole.command, sizeof(whole.command)));
	assert(edip_scan_pad(&pieces) == edip_scan_pad(&whole));
	if (result == EDIP_SCAN_INVALID || result == EDIP_SCAN_TOO_LONG)
		assert(whole.error && pieces.error == whole.error);
}

/* Padding ends a command, no later than the command's own bytes would. */
static void check_padding(const u8 *data, size_t len, size_t cut)
{
	enum edip_scan_result result = edip_scan(&padded, data, cut, &cut);

	for (size_t at = cut, used; result == EDIP_SCAN_MORE; at++) {
		int pad = edip_scan_pad(&padded);
		u8 byte = pad;

		assert(at < len);
		if (pad == EDIP_PAD_ANY)
			byte = '\r';
		else if (pad == EDIP_PAD_ORIGINAL)
			byte = data[at];
		result = edip_scan(&padded, &byte, 1, &used);
	}

	assert(result == EDIP_SCAN_DONE);
}

/* What the driver sends for a writer is what the scanner takes, and as long. */
static void check_respelling(const u8 *data, size_t len)
{
	static struct edip_scanner writer, display;
	u8 *sent = memcpy(malloc(len), data, len);
	size_t used, again;

	edip_scan_init(&writer, whole.syntax);
	display = writer;
	for (size_t at = FUZZ_OPTIONS; at < len; at += used) {
		enum edip_scan_result result;

		result = edip_scan_respell(&writer, sent + at, len - at, &used);
		assert(edip_scan(&display, sent + at, len - at, &again) == result && again == used);
		assert(!memcmp(&writer.command, &display.command, sizeof(writer.command)));
		for (size_t i = at; i < at + used; i++)
			assert(sent[i] == data[i] || (data[at] == '#' && strchr(", ", sent[i])));
	}
	free(sent);
}

int fuzz_one(const u8 *data, size_t len)
{
	size_t used;
	u32 seed;

	if (len < FUZZ_OPTIONS)
		return 0;

	edip_scan_init(&whole, syntaxes[data[0] % ARRAY_SIZE(syntaxes)]);
	pieces = whole;
	padded = whole;
	seed = data[1];
	check_respelling(data, len);

	for (size_t at = FUZZ_OPTIONS; at < len; at += used) {
		enum edip_scan_result result = edip_scan(&whole, data + at, len - at, &used);

		assert(used && used <= len - at);
		assert(edip_scan_idle(&whole) == (result != EDIP_SCAN_MORE));
		assert(result != EDIP_SCAN_MORE || at + used == len);
		assert(whole.command.nargs <= EDIP_COMMAND_MAX_ARGS);

		check_pieces(data + at, used, result, &seed);
		if (result == EDIP_SCAN_DONE)
			check_padding(data + at, used, fuzz_piece(&seed, used));
	}

	return 0;
}
