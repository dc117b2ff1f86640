// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps one display selected on RS-485, since two would both run the next command.
 *
 * Silence does not show that a deselection has failed, for one that has obeyed need
 * not answer again. And where the last packet had no answer, all displays may be
 * inside it, and an ACK may be an old one. So a deselection counts only directly
 * behind a good answer, and is then repeated until its ACK comes or none is owed.
 */

#include <linux/minmax.h>

#include "line.h"

/* For a display that has answered its selection, and for one that is likely absent. */
#define EDIP_DESELECTIONS	4
#define EDIP_DESELECTIONS_ABSENT 1

void edip_line_init(struct edip_line *line)
{
	*line = (struct edip_line){ .selection.address = EDIP_POWER_ON_ADDRESS };
}

static bool edip_request(u8 *request, u8 action, u8 address)
{
	request[0] = 'A';
	request[1] = action;
	request[2] = address;

	return true;
}

/* Writes the next request, if one is needed, for @address alone to listen, or else not to. */
bool edip_selection_next(const struct edip_selection *selection, int address, bool wanted,
			 u8 *request)
{
	bool ours = selection->address == address;
	int other;

	if (address == EDIP_NO_ADDRESS)
		return false;
	if (selection->address != EDIP_NO_ADDRESS && ours != wanted)
		return edip_request(request, 'D', selection->address);
	if (!wanted)
		return selection->owed[address] && edip_request(request, 'D', address);
	if (!selection->listening)
		return edip_request(request, 'S', address);

	for (other = 0; other < sizeof(selection->owed); other++) {
		if (selection->owed[other] && other != address)
			return edip_request(request, 'D', other);
	}

	return false;
}

void edip_selection_note(struct edip_selection *selection, const u8 *request,
			 enum edip_answer answer)
{
	u8 address = request[2], *owed = &selection->owed[address];
	bool good = answer == EDIP_ANSWER_GOOD;

	if (request[1] == 'S') {
		*owed = max_t(u8, *owed, good ? EDIP_DESELECTIONS : EDIP_DESELECTIONS_ABSENT);
		selection->address = address;
		selection->listening = good;
		return;
	}

	/* The line works, and someone listens: try again at once. */
	if (answer == EDIP_ANSWER_NAK && *owed > 1) {
		(*owed)--;
		return;
	}

	if (selection->listening || address != selection->address)
		*owed = good ? 0 : *owed - 1;
	if (address == selection->address)
		selection->address = EDIP_NO_ADDRESS;
	selection->listening &= good && selection->address != EDIP_NO_ADDRESS;
}

/* Answers are missing or out of place, so the ACK of the selection may have been an old one. */
void edip_selection_doubt(struct edip_selection *selection)
{
	selection->listening = false;
}
