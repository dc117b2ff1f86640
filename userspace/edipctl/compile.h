/* SPDX-License-Identifier: GPL-2.0-only */
/* Turns commands as people write them into the bytes that a display takes. */
#ifndef EDIPCTL_COMPILE_H
#define EDIPCTL_COMPILE_H

#include "protocol/model.h"
#include "util.h"

/**
 * struct compiler - the result so far; the caller sets only @model
 * @model: the display that the commands are for
 * @out: binary commands; of use only without @errors
 * @errors: how many lines were wrong; each has been reported
 */
struct compiler {
	const struct edip_model *model;
	struct buffer out;
	unsigned int errors;
};

void compile(struct compiler *compiler, const char *name, char *text);

#endif /* EDIPCTL_COMPILE_H */
