/* SPDX-License-Identifier: GPL-2.0-only */
/* The command scanner: finds where each command of a byte stream ends. */
#ifndef EDIP_SCAN_H
#define EDIP_SCAN_H

#include <linux/bits.h>
#include <linux/types.h>

#define EDIP_COMMAND_MAX_ARGS	12

/* The longest command, in bytes: a full screen of raw pixels fits easily. */
#define EDIP_COMMAND_MAX	(512 * 1024)

struct edip_syntax;

enum edip_command_flag {
	/* Terminal text, not a command. */
	EDIP_COMMAND_TEXT	= BIT(0),
	/* May change pixels, itself or through the macro that it runs. */
	EDIP_COMMAND_DRAWS	= BIT(1),
	/* Runs stored macros, which may change anything. */
	EDIP_COMMAND_MACRO	= BIT(2),
	/*
	 * A command behind it would cancel it or go unheard: automatic macros,
	 * power-down, a new address.
	 */
	EDIP_COMMAND_FINAL	= BIT(3),
};

/**
 * struct edip_command - a scanned command
 * @name: its letters; the second is 0 for ESC X; both are 0 for text
 * @flags: any of enum edip_command_flag
 * @nargs: entries in @arg
 * @arg: the leading numeric parameters, whichever way they were written
 */
struct edip_command {
	u8 name[2];
	u8 flags;
	u8 nargs;
	u16 arg[EDIP_COMMAND_MAX_ARGS];
};

/**
 * struct edip_scanner - position within a command; may be copied
 * @command: valid after EDIP_SCAN_DONE
 * @error: the cause, after EDIP_SCAN_INVALID
 * @syntax: the model's commands
 */
struct edip_scanner {
	struct edip_command command;
	const char *error;
	const struct edip_syntax *syntax;
};

enum edip_scan_result {
	EDIP_SCAN_MORE,		/* all bytes used, the command goes on */
	EDIP_SCAN_DONE,		/* a command ends after the bytes used */
	EDIP_SCAN_INVALID,	/* the scanner is idle again */
	EDIP_SCAN_TOO_LONG,	/* past EDIP_COMMAND_MAX; idle again */
};

/* Results of edip_scan_pad() that are not a byte. */
#define EDIP_PAD_ANY		(-1)	/* any byte will do */
#define EDIP_PAD_ORIGINAL	(-2)	/* this byte decides the length */

void edip_scan_init(struct edip_scanner *scanner, const struct edip_syntax *syntax);
enum edip_scan_result edip_scan(struct edip_scanner *scanner, const u8 *buf,
				size_t len, size_t *used);
bool edip_scan_idle(const struct edip_scanner *scanner);
int edip_scan_pad(const struct edip_scanner *scanner);

#endif /* EDIP_SCAN_H */
