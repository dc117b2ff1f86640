/* SPDX-License-Identifier: GPL-2.0-only */
/* Constants: those that a source defines, and the usual ones of each model. */
#ifndef EDIPCTL_NAMES_H
#define EDIPCTL_NAMES_H

#include "line.h"

bool name_is_defined(const struct source *source, const struct word *name);
bool name_number(const struct source *source, const struct word *name, s64 *value);
const struct buffer *name_string(const struct source *source, const struct word *name);
bool name_set_number(struct line *line, const struct word *name, s64 value);
bool name_set_string(struct line *line, const struct word *name, const struct buffer *value);
void names_free(struct source *source);

#endif /* EDIPCTL_NAMES_H */
