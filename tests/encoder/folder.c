// SPDX-License-Identifier: GPL-2.0-only
/* A scene from a folder of PNG files, in the order of their names. */
#include <dirent.h>
#include <err.h>
#include <limits.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "replay.h"
#include "scenes.h"

#define MAX_FRAMES	2000

static int is_png(const struct dirent *entry)
{
	const char *dot = strrchr(entry->d_name, '.');

	return entry->d_name[0] != '.' && dot && !strcasecmp(dot, ".png");
}

static int list_frames(const char *folder, struct dirent ***names)
{
	int count = scandir(folder, names, is_png, versionsort);

	if (count < 0)
		err(EXIT_FAILURE, "%s", folder);

	return count;
}

static void free_names(struct dirent **names, int count)
{
	while (count--)
		free(names[count]);
	free(names);
}

bool folder_has_frames(const char *folder)
{
	struct dirent **names;
	int count = list_frames(folder, &names);

	free_names(names, count);
	return count;
}

static const struct edip_model *model_of_size(const char *path, const png_image *image)
{
	for (const struct edip_model *const *model = edip_models; *model; model++) {
		if ((*model)->width == image->width && (*model)->height == image->height &&
		    (*model)->glass != EDIP_GLASS_16_COLOURS)
			return *model;
	}

	errx(EXIT_FAILURE, "%s: no display has %ux%u pixels", path, image->width, image->height);
}

static void load_frame(struct scene *scene, int frame, const char *path)
{
	png_image image = { .version = PNG_IMAGE_VERSION };
	const struct edip_model *model;
	size_t pixels;
	u8 *rgb;

	if (!png_image_begin_read_from_file(&image, path))
		errx(EXIT_FAILURE, "%s: %s", path, image.message);

	/* libpng would take such samples for linear light, and change them. */
	if (image.format & PNG_FORMAT_FLAG_LINEAR)
		errx(EXIT_FAILURE, "%s: has 16 bits a channel; save it with 8", path);

	model = model_of_size(path, &image);
	pixels = model->width * model->height;
	if (!frame) {
		scene->model = model;
		scene->pixels = must_alloc(scene->frames * pixels * sizeof(u16));
	} else if (model != scene->model) {
		errx(EXIT_FAILURE, "%s: its size differs from the first frame's", path);
	}

	image.format = PNG_FORMAT_RGB;
	rgb = must_alloc(3 * pixels);
	if (!png_image_finish_read(&image, NULL, rgb, 0, NULL))
		errx(EXIT_FAILURE, "%s: damaged PNG file: %s", path, image.message);

	for (size_t i = 0; i < pixels; i++) {
		u32 colour = rgb[3 * i] << 16 | rgb[3 * i + 1] << 8 | rgb[3 * i + 2];

		scene_frame(scene, frame)[i] = edip_glass_pixel(model->glass, false, colour);
	}
	free(rgb);
}

void scene_load(struct scene *scene, const char *folder)
{
	struct dirent **names;
	char path[PATH_MAX];

	scene->frames = list_frames(folder, &names);
	if (!scene->frames || scene->frames > MAX_FRAMES)
		errx(EXIT_FAILURE, "%s: has %d PNG files; a scene needs 1 to %d",
		     folder, scene->frames, MAX_FRAMES);

	for (int frame = 0; frame < scene->frames; frame++) {
		snprintf(path, sizeof(path), "%s/%s", folder, names[frame]->d_name);
		load_frame(scene, frame, path);
	}
	free_names(names, scene->frames);
}
