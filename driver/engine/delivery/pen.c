// SPDX-License-Identifier: GPL-2.0-only
/*
 * The display has one set of colours, zoom and modes, and two kinds of user.
 * Each gets its own settings back before its commands run.
 */

#include <linux/errno.h>
#include <linux/string.h>

#include "pen.h"

#define EDIP_SLOT_TERMINAL	EDIP_PEN_SETTINGS
#define EDIP_SLOT_CURSOR	(EDIP_PEN_SETTINGS + 1)
#define EDIP_SLOT_COLOURS	(EDIP_PEN_SETTINGS + 2)

/* As a TFT's colour number: leave it as it is. */
#define EDIP_SAME_COLOUR	255

static const struct edip_slot edip_terminal_on = { 3, { EDIP_ESC, 'T', 'E' } };
static const struct edip_slot edip_terminal_off = { 3, { EDIP_ESC, 'T', 'A' } };
static const struct edip_slot edip_cursor_off = { 4, { EDIP_ESC, 'T', 'C', 0 } };

static void edip_pen_reset(struct edip_pen *pen, const struct edip_model *model)
{
	const struct edip_setting *setting;
	struct edip_slot *slot = pen->slot;

	memset(pen, 0, sizeof(*pen));

	for (setting = model->settings; setting->len; setting++, slot++) {
		slot->len = 3 + setting->len;
		slot->command[0] = EDIP_ESC;
		memcpy(slot->command + 1, setting->name, 2);
		memcpy(slot->command + 3, setting->initial, setting->len);
	}

	pen->slot[EDIP_SLOT_CURSOR] = edip_cursor_off;
}

void edip_pens_init(struct edip_pens *pens, const struct edip_setup *setup)
{
	pens->setup = setup;
	edip_pen_reset(&pens->framebuffer, setup->model);
	pens->framebuffer.slot[EDIP_SLOT_TERMINAL] = edip_terminal_off;
	edip_pens_forget(pens, true);
}

/* The display's settings are unknown. After a restart, users expect the defaults. */
void edip_pens_forget(struct edip_pens *pens, bool restarted)
{
	memset(&pens->display, 0, sizeof(pens->display));
	pens->macro_ran = false;
	if (restarted)
		edip_pen_reset(&pens->user, pens->setup->model);
}

static struct edip_pen *edip_pen_of(struct edip_pens *pens, enum edip_source source)
{
	if (!pens->setup->framebuffer)
		return NULL;
	if (source == EDIP_FROM_FRAMEBUFFER)
		return &pens->framebuffer;

	return source == EDIP_FROM_USER ? &pens->user : NULL;
}

static int edip_slot_of(const struct edip_model *model, const struct edip_command *command)
{
	const struct edip_setting *setting;

	for (setting = model->settings; setting->len; setting++) {
		if (!memcmp(command->name, setting->name, 2))
			return setting - model->settings;
	}

	if (edip_command_is(command, "TA") || edip_command_is(command, "TE"))
		return EDIP_SLOT_TERMINAL;
	if (edip_command_is(command, "TC"))
		return EDIP_SLOT_CURSOR;
	if (edip_command_is(command, "FP") && command->arg[0] >= EDIP_FIRST_OWN_COLOUR &&
	    command->arg[0] <= EDIP_LAST_OWN_COLOUR)
		return EDIP_SLOT_COLOURS + command->arg[0] - EDIP_FIRST_OWN_COLOUR;

	return -ENOENT;
}

/* The display has got @command. */
void edip_pens_observe(struct edip_pens *pens, enum edip_source source,
		       const struct edip_command *command)
{
	struct edip_pen *pen = edip_pen_of(pens, source);
	struct edip_slot *slot;
	int index, i;

	if (!pen)
		return;

	if (command->flags & EDIP_COMMAND_MACRO) {
		memset(&pens->display, 0, sizeof(pens->display));
		pens->macro_ran = true;
	} else if (pen != &pens->user) {
		pens->macro_ran = false;
	}

	index = edip_slot_of(pens->setup->model, command);
	if (index < 0 || 3U + command->nargs > sizeof(slot->command))
		return;

	slot = &pen->slot[index];
	slot->len = 3 + command->nargs;
	slot->command[0] = EDIP_ESC;
	memcpy(slot->command + 1, command->name, 2);
	for (i = 0; i < command->nargs; i++) {
		if (index >= EDIP_PEN_SETTINGS || command->name[0] != 'F' ||
		    command->arg[i] != EDIP_SAME_COLOUR)
			slot->command[3 + i] = command->arg[i];
	}

	pens->display.slot[index] = *slot;
}

/* Text is meant to be seen, unless a writer has switched the terminal off. */
bool edip_needs_terminal(const struct edip_pens *pens, const struct edip_request *request)
{
	return request->has_text && pens->setup->framebuffer &&
	       !pens->user.slot[EDIP_SLOT_TERMINAL].len;
}

/* Writes the commands that restore the settings for @request. Returns whether they all fitted. */
bool edip_pens_prepare(struct edip_pens *pens, const struct edip_request *request, u8 *buf,
		       size_t room, size_t *len)
{
	struct edip_pen *pen = edip_pen_of(pens, request->channel->source);
	int i;

	*len = 0;
	if (!pen)
		return true;

	if (edip_needs_terminal(pens, request)) {
		pen->slot[EDIP_SLOT_TERMINAL] = edip_terminal_on;
		pens->macro_ran = false;
	}

	if (pen == &pens->user && pens->macro_ran)
		return true;

	for (i = 0; i < EDIP_PEN_SLOTS; i++) {
		const struct edip_slot *slot = &pen->slot[i];

		if (!memcmp(slot, &pens->display.slot[i], sizeof(*slot)))
			continue;
		if (*len + slot->len > room)
			return false;

		memcpy(buf + *len, slot->command, slot->len);
		*len += slot->len;
	}

	return true;
}
