// SPDX-License-Identifier: GPL-2.0-only
/*
 * Prints each command that the driver knows for a model, in binary and in ASCII:
 * a line has the command's bytes in hexadecimal, then its letters.
 */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#include "../kunit/vectors.h"
#include "protocol/model.h"
#include "protocol/scan.h"
#include "protocol/syntax.h"

/* Every number is 1, so a list has one item. */
static struct bytes sample(const struct edip_syntax *syntax, enum edip_param param, bool ascii)
{
	switch (param) {
	case EDIP_PARAM_STRING:
		return (struct bytes)BYTES("1=1;2=2\r");
	case EDIP_PARAM_BYTES:
		return ascii ? (struct bytes)BYTES("1,1,") : (struct bytes)BYTES("\1\1");
	case EDIP_PARAM_WORDS:
		return ascii ? (struct bytes)BYTES("1,1,") : (struct bytes)BYTES("\1\1\0");
	case EDIP_PARAM_G16:
		return (struct bytes)BYTES(G16_TWO_FRAMES);
	case EDIP_PARAM_BLH:
		return (struct bytes)BYTES("\x09\1##");
	default:
		return ascii ? (struct bytes)BYTES("1,") :
			       (struct bytes){ (const u8 *)"\1", edip_param_size(syntax, param) };
	}
}

static void print_command(const struct edip_syntax *syntax, const char *name, const char *params,
			  bool ascii)
{
	static struct edip_scanner scanner;
	u8 buf[128];
	size_t len = sprintf((char *)buf, "%c%s", ascii ? '#' : EDIP_ESC, name), used;

	for (; *params; params++) {
		struct bytes param = sample(syntax, *params, ascii);

		for (size_t i = 0; i < param.len; i++)
			buf[len++] = param.data[i];
	}

	/* The driver never sends what its scanner refuses. */
	edip_scan_init(&scanner, syntax);
	if (edip_scan(&scanner, buf, len, &used) == EDIP_SCAN_INVALID)
		return;
	if (used != len || !edip_scan_idle(&scanner))
		errx(EXIT_FAILURE, "the scanner ends %s elsewhere than its pattern", name);

	for (size_t i = 0; i < len; i++)
		printf("%02x", buf[i]);
	printf(" %s\n", name);
}

int main(int argc, char **argv)
{
	const struct edip_model *model = argc == 2 ? edip_model_by_name(argv[1]) : NULL;

	if (!model)
		errx(EXIT_FAILURE, "usage: every-command MODEL");

	for (unsigned int letters = 0; letters < 128 * 128; letters++) {
		const char name[] = { letters / 128, letters % 128, 0 };
		const struct edip_command_def *def;

		def = edip_syntax_find(model->syntax, name[0], name[1]);
		if (!def)
			continue;
		print_command(model->syntax, name, def->params, false);
		print_command(model->syntax, name, def->params, true);
	}

	return EXIT_SUCCESS;
}
