/* SPDX-License-Identifier: GPL-2.0-only */
/* The functions that an expression can call. */
#ifndef EDIPCTL_FUNCTIONS_H
#define EDIPCTL_FUNCTIONS_H

#include "line.h"

#define MAX_ARGUMENTS	32

/**
 * struct call - what a function is given
 * @name: the function
 * @string: the first argument if that is a string constant, and otherwise NULL
 * @count: of arguments
 * @args: their values
 */
struct call {
	struct word name;
	const struct buffer *string;
	unsigned int count;
	s64 args[MAX_ARGUMENTS];
};

bool function_exists(const struct word *name);
bool function_call(struct line *line, const struct call *call, s64 *value);

#endif /* EDIPCTL_FUNCTIONS_H */
