/* SPDX-License-Identifier: GPL-2.0-only */
/* Compiles commands as people write them, and the sources of the vendor's compiler. */
#ifndef EDIPCTL_COMPILE_H
#define EDIPCTL_COMPILE_H

#include "source.h"

void compile_text(struct source *source, const char *name, char *text);
void compile_file(struct source *source, const char *path);
void compile_check(const struct source *source, const char *consequence);
void source_free(struct source *source);

#endif /* EDIPCTL_COMPILE_H */
