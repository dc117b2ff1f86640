/* SPDX-License-Identifier: GPL-2.0-only */
/* What the displays on one wire share: who is selected, and whether the wire is quiet. */
#ifndef EDIP_LINE_H
#define EDIP_LINE_H

#include "engine/base/context.h"

/* DC2 A, S or D, and an address. */
#define EDIP_SELECTION_LEN	3

/**
 * struct edip_selection - who listens on RS-485; see line.c
 * @address: the last one that was told to, until it has been told to stop
 * @listening: it has said so, and nothing has failed since
 * @owed: for each address, the deselections that it may still need
 */
struct edip_selection {
	int address;
	bool listening;
	u8 owed[256];
};

/**
 * struct edip_line - one wire; exchange.c writes all but @selection
 * @idle_at: when the last byte written will have left
 * @unanswered: the last packet may still get an answer
 * @echoes: the host hears its own bytes
 * @selection: see there
 */
struct edip_line {
	ktime_t idle_at;
	bool unanswered;
	bool echoes;
	struct edip_selection selection;
};

/* Public: for whoever owns the wire, before any engine uses it. */
void edip_line_init(struct edip_line *line);

bool edip_selection_next(const struct edip_selection *selection, int address, bool wanted,
			 u8 *request);
void edip_selection_note(struct edip_selection *selection, const u8 *request,
			 enum edip_answer answer);
void edip_selection_doubt(struct edip_selection *selection);

#endif /* EDIP_LINE_H */
