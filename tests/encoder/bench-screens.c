// SPDX-License-Identifier: GPL-2.0-only
/* bench-screens [DIR]: one line for each folder of PNG frames, or each generated scene. */
#include <dirent.h>
#include <err.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "measure.h"

#define RUNS	3

static bool report(const char *name, struct scene *scene)
{
	struct measurement result;
	bool exact = measure_scene(scene, RUNS, &result);

	free(scene->pixels);
	if (!exact) {
		warnx("%s: %s", name, result.error);
		return false;
	}

	printf("%s bytes=%zu raw=%zu ", name, result.bytes, result.raw);
	if (scene->model->glass == EDIP_GLASS_16_COLOURS)
		printf("vendor=unknown");
	else
		printf("vendor=%zu", result.vendor);
	printf(" updates=%d encode_ms=%.2f worst_ms=%.2f\n", scene->frames - 1,
	       result.total_ns / 1e6 / scene->frames, result.worst_ns / 1e6);

	return true;
}

static bool report_generated(void)
{
	struct scene scene;
	bool exact = true;
	char name[64];

	for (const struct edip_model *const *model = edip_models; *model; model++) {
		for (const struct generated_scene *s = generated_scenes; s->name; s++) {
			snprintf(name, sizeof(name), "%s/%s", (*model)->name, s->name);
			scene_generate(&scene, s, *model);
			exact &= report(name, &scene);
		}
	}

	return exact;
}

static bool report_folder(const char *path)
{
	struct scene scene;

	scene_load(&scene, path);
	return report(basename(path), &scene);
}

static int is_visible(const struct dirent *entry)
{
	return entry->d_name[0] != '.';
}

static bool report_folders(const char *top)
{
	struct dirent **names;
	int count = scandir(top, &names, is_visible, versionsort), scenes = 0;
	char path[PATH_MAX];
	bool exact = true;

	if (count < 0)
		err(EXIT_FAILURE, "%s", top);

	for (int i = 0; i < count; i++) {
		struct stat status;

		snprintf(path, sizeof(path), "%s/%s", top, names[i]->d_name);
		free(names[i]);
		if (stat(path, &status) || !S_ISDIR(status.st_mode))
			continue;

		if (folder_has_frames(path)) {
			exact &= report_folder(path);
			scenes++;
		} else {
			warnx("%s: skipped, it has no PNG files", path);
		}
	}
	free(names);

	if (scenes)
		return exact;
	if (!folder_has_frames(top) || !realpath(top, path))
		errx(EXIT_FAILURE, "%s: has no PNG files, and no folder with any", top);

	return report_folder(path);
}

int main(int argc, char **argv)
{
	if (argc > 2)
		errx(2, "usage: bench-screens [DIR]");

	setvbuf(stdout, NULL, _IOLBF, 0);
	if (argc == 2 ? report_folders(argv[1]) : report_generated())
		return EXIT_SUCCESS;

	return EXIT_FAILURE;
}
