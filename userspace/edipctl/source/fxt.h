/* SPDX-License-Identifier: GPL-2.0-only */
/* Turns an FXT font, which is text, into FH7, as the eDIP240 stores it. */
#ifndef EDIPCTL_FXT_H
#define EDIPCTL_FXT_H

#include "line.h"

bool fxt_compile(struct line *line, char *text, struct buffer *font);
unsigned int font_height(const struct buffer *font);
unsigned int font_width(const struct buffer *font, u8 code);

#endif /* EDIPCTL_FXT_H */
