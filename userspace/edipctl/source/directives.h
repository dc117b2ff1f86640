/* SPDX-License-Identifier: GPL-2.0-only */
/* The statements of the vendor's compiler that start with a keyword. */
#ifndef EDIPCTL_DIRECTIVES_H
#define EDIPCTL_DIRECTIVES_H

#include "line.h"

bool at_model_line(const struct line *line);
bool read_model_line(struct line *line);
bool read_directive(struct line *line);

#endif /* EDIPCTL_DIRECTIVES_H */
