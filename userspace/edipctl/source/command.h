/* SPDX-License-Identifier: GPL-2.0-only */
/* Turns one command, or text for the terminal, into the bytes that a display takes. */
#ifndef EDIPCTL_COMMAND_H
#define EDIPCTL_COMMAND_H

#include "line.h"

bool add_whole_command(struct line *line, struct buffer *out);
bool add_terminal_text(struct line *line, struct buffer *out);

#endif /* EDIPCTL_COMMAND_H */
