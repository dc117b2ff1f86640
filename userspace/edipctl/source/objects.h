/* SPDX-License-Identifier: GPL-2.0-only */
/* The fonts, pictures, strings and macros that a source defines, and their files. */
#ifndef EDIPCTL_OBJECTS_H
#define EDIPCTL_OBJECTS_H

#include "line.h"
#include "source.h"

struct object *object_find(const struct source *source, enum object_kind kind, u8 number, u8 page);
struct object *object_add(struct line *line, enum object_kind kind, u8 number, u8 page);
bool object_load(struct line *line, struct object *object);
void objects_free(struct source *source);

#endif /* EDIPCTL_OBJECTS_H */
