/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds the files that a source names as Windows would. */
#ifndef EDIPCTL_PATHS_H
#define EDIPCTL_PATHS_H

#include "line.h"

/**
 * struct place - where one file of a source looks for others
 * @folder: its own folder
 * @path: what its last PATH said, or NULL
 */
struct place {
	char *folder;
	char *path;
};

char *take_path(struct line *line);
char *path_find(struct line *line, const char *name);
char *path_for_output(const struct place *place, const char *name);
char *path_folder(const char *path);
const char *path_last(const char *path);

#endif /* EDIPCTL_PATHS_H */
