/* SPDX-License-Identifier: GPL-2.0-only */
/* Gives each character of a source its code: the display's own, or a code table's. */
#ifndef EDIPCTL_CODES_H
#define EDIPCTL_CODES_H

#include "line.h"

bool add_character(struct line *line, struct buffer *out);
void codes_select(struct source *source, u8 number);
bool codes_define(struct line *line, u32 character, u8 code);
void codes_free(struct source *source);

#endif /* EDIPCTL_CODES_H */
