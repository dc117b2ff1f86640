// SPDX-License-Identifier: GPL-2.0-only
/*
 * The display has one set of colours, zoom and modes, and two kinds of user.
 * Each gets its own settings back before its commands run.
 */

#include <linux/slab.h>

#include "core/core.h"

#define EDIP_SLOT_TERMINAL	EDIP_PEN_SETTINGS
#define EDIP_SLOT_CURSOR	(EDIP_PEN_SETTINGS + 1)
#define EDIP_SLOT_COLOURS	(EDIP_PEN_SETTINGS + 2)

/* As a TFT's colour number: leave it as it is. */
#define EDIP_SAME_COLOUR	255

static const struct edip_slot edip_terminal_on = { 3, { EDIP_ESC, 'T', 'E' } };
static const struct edip_slot edip_terminal_off = { 3, { EDIP_ESC, 'T', 'A' } };
static const struct edip_slot edip_cursor_off = { 4, { EDIP_ESC, 'T', 'C', 0 } };

struct edip_pen_request {
	struct edip *edip;
	struct edip_request request;
	u8 commands[sizeof(struct edip_pen)];
};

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

void edip_pens_init(struct edip *edip)
{
	edip_pen_reset(&edip->pens.framebuffer, edip->model);
	edip->pens.framebuffer.slot[EDIP_SLOT_TERMINAL] = edip_terminal_off;
	edip_pens_forget(edip, true);
}

/* The display's settings are unknown. After a restart, users expect the defaults. */
void edip_pens_forget(struct edip *edip, bool restarted)
{
	struct edip_pens *pens = &edip->pens;

	memset(&pens->display, 0, sizeof(pens->display));
	pens->holder = NULL;
	if (restarted)
		edip_pen_reset(&pens->user, edip->model);
}

static struct edip_pen *edip_pen_of(struct edip *edip, const struct edip_channel *channel)
{
	if (!(edip->info.flags & EDIP_INFO_FRAMEBUFFER))
		return NULL;
	if (channel->source == EDIP_FROM_FRAMEBUFFER)
		return &edip->pens.framebuffer;

	return channel->source == EDIP_FROM_USER ? &edip->pens.user : NULL;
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
	if (edip_command_is(command, "FP") && command->arg[0] >= EDIP_ENCODE_FIRST_COLOUR &&
	    command->arg[0] <= EDIP_ENCODE_LAST_COLOUR)
		return EDIP_SLOT_COLOURS + command->arg[0] - EDIP_ENCODE_FIRST_COLOUR;

	return -ENOENT;
}

/* The display has got @command from @channel. */
void edip_pens_observe(struct edip *edip, const struct edip_channel *channel,
		       const struct edip_command *command)
{
	struct edip_pen *pen = edip_pen_of(edip, channel);
	struct edip_slot *slot;
	int index, i;

	if (!pen)
		return;

	if (command->flags & EDIP_COMMAND_MACRO)
		memset(&edip->pens.display, 0, sizeof(edip->pens.display));

	index = edip_slot_of(edip->model, command);
	if (index < 0 || 3 + command->nargs > sizeof(slot->command))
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

	edip->pens.display.slot[index] = *slot;
}

static void edip_pen_done(struct edip_request *request)
{
	if (request->status)
		edip_pens_forget(container_of(request, struct edip_pen_request, request)->edip,
				 false);
	kfree(container_of(request, struct edip_pen_request, request));
}

/* Text is meant to be seen, unless a writer has switched the terminal off. */
bool edip_needs_terminal(const struct edip *edip, const struct edip_request *request)
{
	return request->has_text && edip->info.flags & EDIP_INFO_FRAMEBUFFER &&
	       !edip->pens.user.slot[EDIP_SLOT_TERMINAL].len;
}

/* Puts any commands that restore its settings at the head of @channel. */
int edip_pens_switch(struct edip *edip, struct edip_channel *channel)
{
	struct edip_pen *pen = edip_pen_of(edip, channel);
	struct edip_pens *pens = &edip->pens;
	struct edip_pen_request *change;
	size_t len = 0;
	int i;

	if (!pen)
		return 0;

	if (edip_needs_terminal(edip, edip_queue_head(edip, channel))) {
		pen->slot[EDIP_SLOT_TERMINAL] = edip_terminal_on;
		pens->holder = NULL;
	}

	if (pens->holder == pen)
		return 0;

	change = kzalloc(sizeof(*change), GFP_KERNEL);
	if (!change)
		return -ENOMEM;

	for (i = 0; i < EDIP_PEN_SLOTS; i++) {
		const struct edip_slot *slot = &pen->slot[i];

		if (memcmp(slot, &pens->display.slot[i], sizeof(*slot))) {
			memcpy(change->commands + len, slot->command, slot->len);
			len += slot->len;
		}
	}

	pens->holder = pen;
	if (!len) {
		kfree(change);
		return 0;
	}

	change->edip = edip;
	change->request.data = change->commands;
	change->request.len = len;
	change->request.done = edip_pen_done;
	edip_queue_prepend(edip, channel, &change->request);

	return 0;
}
