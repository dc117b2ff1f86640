/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * libedipsim: an emulated display without a wire. Command bytes go in with no
 * packet framing and run at once. Displays are independent of each other.
 */
#ifndef EDIPSIM_H
#define EDIPSIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct edipsim;

enum edipsim_format {
	EDIPSIM_RGB565,
	EDIPSIM_MONO,		/* 1 is a set pixel, whatever the glass */
	EDIPSIM_INDEXED,	/* the KIT's colour number, as in its commands */
};

/*
 * Returns a display that has just booted, or NULL after a message on stderr.
 * @settings is NULL or a NULL-terminated list of "NAME=VALUE".
 */
struct edipsim *edipsim_create(const char *model, const char *const *settings);
void edipsim_destroy(struct edipsim *sim);

/* The bytes may be cut anywhere across calls. */
void edipsim_feed(struct edipsim *sim, const void *bytes, size_t length);

/* False while the display waits for the rest of a command. */
bool edipsim_between_commands(const struct edipsim *sim);

/* Takes up to @size bytes of replies and events; returns how many. */
size_t edipsim_read(struct edipsim *sim, void *bytes, size_t size);

/* The glass, which no orientation command turns. */
int edipsim_width(const struct edipsim *sim);
int edipsim_height(const struct edipsim *sim);
enum edipsim_format edipsim_format(const struct edipsim *sim);

/*
 * All that is visible, terminal and cursor included: width * height values in
 * rows from the top. Valid until the next call on @sim.
 */
const uint16_t *edipsim_pixels(struct edipsim *sim);

/* How a value from edipsim_pixels() looks, as 0xRRGGBB. */
uint32_t edipsim_rgb(const struct edipsim *sim, uint16_t pixel);

/* The time that all commands so far would have kept the display busy. */
uint64_t edipsim_busy_ns(const struct edipsim *sim);

/* The number of violations, and a line of text for each of the first 64. */
unsigned long edipsim_violations(const struct edipsim *sim);
const char *edipsim_violation_text(const struct edipsim *sim);

#endif
