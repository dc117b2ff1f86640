/* SPDX-License-Identifier: GPL-2.0-only */
/* What the displays on one wire share: who is selected, and whether the wire is quiet. */
#ifndef EDIP_LINE_H
#define EDIP_LINE_H

#include <linux/ktime.h>

#include "protocol/packet.h"

/**
 * struct edip_line - one wire; only exchange.c writes it
 * @idle_at: when the last byte written will have left
 * @selected: the RS-485 address that may be listening
 * @listening: it has said so, and has not been silent since
 * @deselections: how often to try to deselect it; one that has obeyed does not answer again
 * @stranded: an address that was listening and never acknowledged its deselection
 * @unanswered: the last packet may still get an answer
 * @echoes: the host hears its own bytes
 */
struct edip_line {
	ktime_t idle_at;
	int selected;
	bool listening;
	unsigned int deselections;
	int stranded;
	bool unanswered;
	bool echoes;
};

/* Public: for whoever owns the wire, before any engine uses it. */
static inline void edip_line_init(struct edip_line *line)
{
	*line = (struct edip_line){
		.selected = EDIP_POWER_ON_ADDRESS, .deselections = 1, .stranded = EDIP_NO_ADDRESS,
	};
}

/* DC2 A, S or D, and an address. */
#define EDIP_SELECTION_LEN	3

bool edip_line_prepare(const struct edip_line *line, int address, bool wanted, u8 *request);
void edip_line_note_selection(struct edip_line *line, int address, bool good);
void edip_line_note_deselection(struct edip_line *line, int address, bool good);
void edip_line_note_silence(struct edip_line *line, int address);

#endif /* EDIP_LINE_H */
