/* SPDX-License-Identifier: GPL-2.0-only */
/* Learns what the display is, and what its firmware can do. */
#ifndef EDIP_IDENTIFY_H
#define EDIP_IDENTIFY_H

#include "engine/base/queue.h"
#include "engine/link/link.h"

/**
 * struct edip_identity - constant from EDIP_REPORT_IDENTIFIED on
 * @model: if it is not the one declared, EDIP_REPORT_GONE follows
 * @version: printable; empty if the display was not asked or did not say
 * @firmware: in tenths, 16 for V1.6; one that is not known is taken to be recent
 * @outputs: digital outputs, without shift registers
 * @touch: it has a touch panel, or may have
 */
struct edip_identity {
	const struct edip_model *model;
	char version[64];
	unsigned int firmware;
	u8 outputs;
	bool touch;
};

/* @request is the open question, if its length is not 0, and has been asked @tries times. */
struct edip_identifier {
	struct edip_identity identity;
	struct edip_request request;
	struct edip_reply_slot reply;
	unsigned int tries;
};

bool edip_identify(struct edip_identifier *id, struct edip_link *link, struct edip_queue *queue);

#endif /* EDIP_IDENTIFY_H */
