// SPDX-License-Identifier: GPL-2.0-only
/* Keeps one display selected on RS-485, since two would both run the next command. */

#include "line.h"

#define EDIP_DESELECTIONS	4

/* Writes the request that must go next for @address to be @wanted, or let go, if there is one. */
bool edip_line_prepare(const struct edip_line *line, int address, bool wanted, u8 *request)
{
	bool ours = line->selected == address;

	if (address == EDIP_NO_ADDRESS)
		return false;

	request[0] = 'A';
	request[1] = 'D';
	if (line->selected != EDIP_NO_ADDRESS && ours != wanted) {
		request[2] = line->selected;
		return true;
	}
	if (wanted && !(ours && line->listening)) {
		request[1] = 'S';
		request[2] = address;
		return true;
	}

	/* The line works again, so it may hear this time. */
	request[2] = line->stranded;

	return wanted && line->stranded != EDIP_NO_ADDRESS;
}

void edip_line_note_selection(struct edip_line *line, int address, bool good)
{
	if (good || address != line->selected)
		line->deselections = good ? EDIP_DESELECTIONS : EDIP_DESELECTIONS / 2;
	if (good && line->stranded == address)
		line->stranded = EDIP_NO_ADDRESS;

	line->selected = address;
	line->listening = good;
}

void edip_line_note_deselection(struct edip_line *line, int address, bool good)
{
	if (address != line->selected) {
		line->stranded = EDIP_NO_ADDRESS;
		return;
	}

	if (!good && line->deselections == EDIP_DESELECTIONS)
		line->stranded = address;
	else if (good && line->stranded == address)
		line->stranded = EDIP_NO_ADDRESS;

	line->listening = false;
	if (good || !--line->deselections)
		line->selected = EDIP_NO_ADDRESS;
}

void edip_line_note_silence(struct edip_line *line, int address)
{
	if (line->selected == address)
		line->listening = false;
}
