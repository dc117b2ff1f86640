/* SPDX-License-Identifier: GPL-2.0-only */
/* Numbers, constants, operators and assignments. */
#ifndef EDIPCTL_EXPRESSION_H
#define EDIPCTL_EXPRESSION_H

#include "line.h"

bool read_literal(struct line *line, s64 *value);
bool read_expression(struct line *line, s64 *value);
bool read_number(struct line *line, u32 lowest, u32 highest, u32 *number);
bool add_number(struct line *line, struct buffer *out, unsigned int size);
const struct buffer *read_string_name(struct line *line);

bool at_assignment(const struct line *line);
bool read_assignment(struct line *line);

#endif /* EDIPCTL_EXPRESSION_H */
