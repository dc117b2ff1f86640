/* SPDX-License-Identifier: GPL-2.0-only */
/* The command line, and the subcommands that act on it. */
#ifndef EDIPCTL_H
#define EDIPCTL_H

#include "protocol/model.h"
#include "util.h"

#define MAX_ADDRESSES	32

enum fit {
	FIT_DEFAULT,
	FIT_CONTAIN,
	FIT_COVER,
	FIT_NONE,
};

/* Numbers that were not given are -1. */
struct options {
	char **args;
	int nargs;
	const char *device;
	const char *file;
	const char *encoding;
	const char *output;
	const struct edip_model *model;
	int baud;
	int rotation;
	int font;
	int picture;
	int count;
	int timeout;
	u8 addresses[MAX_ADDRESSES];
	unsigned int naddresses;
	char align;		/* the second letter of the text command */
	enum fit fit;
	bool json;
	bool dry_run;
	bool force;
	bool positive;
	bool own_program;
	bool foreground;
	bool exclusive;
	bool no_packets;
	bool replace;
	bool no_dither;
	bool plain_pictures;
	bool invert;
};

enum status cmd_attach(const struct options *options);
enum status cmd_compile(const struct options *options);
enum status cmd_convert(const struct options *options);
enum status cmd_detach(const struct options *options);
enum status cmd_image(const struct options *options);
enum status cmd_info(const struct options *options);
enum status cmd_list(const struct options *options);
enum status cmd_monitor(const struct options *options);
enum status cmd_screenshot(const struct options *options);
enum status cmd_selftest(const struct options *options);
enum status cmd_send(const struct options *options);
enum status cmd_text(const struct options *options);
enum status cmd_tty(const struct options *options);
enum status cmd_upload(const struct options *options);

#endif /* EDIPCTL_H */
