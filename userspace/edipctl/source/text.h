/* SPDX-License-Identifier: GPL-2.0-only */
/* Strings and lists, which are made of pieces: text in quotes, hex, constants and numbers. */
#ifndef EDIPCTL_TEXT_H
#define EDIPCTL_TEXT_H

#include "line.h"

bool at_string(const struct line *line);
bool at_bare_text(const struct line *line);
bool add_quoted(struct line *line, struct buffer *out);
bool add_pieces(struct line *line, struct buffer *out, unsigned int number_size);
bool add_bare(struct line *line, struct buffer *out);
bool read_stored_string(struct line *line, struct buffer *string);

bool at_string_assignment(const struct line *line);
bool read_string_assignment(struct line *line);
bool at_code_assignment(const struct line *line);
bool read_code_assignment(struct line *line);

#endif /* EDIPCTL_TEXT_H */
