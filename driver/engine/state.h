/* SPDX-License-Identifier: GPL-2.0-only */
/* What users have asked for, so that a restarted display can be given it again. */
#ifndef EDIP_STATE_H
#define EDIP_STATE_H

#include <linux/bitmap.h>
#include <linux/spinlock.h>

#include "queue.h"
#include "protocol/scan.h"

#define EDIP_LINES		8
#define EDIP_CHAIN_MAX		256

/* The outputs, then the chain. */
#define EDIP_OUTPUTS_MAX	(EDIP_LINES + EDIP_CHAIN_MAX)

#define EDIP_CONTRAST_MAX	40

/* In the order in which they are sent. */
enum edip_item {
	EDIP_ITEM_LINES,	/* the matrix, or which shared lines are outputs */
	EDIP_ITEM_TONE,
	EDIP_ITEM_FADE,
	EDIP_ITEM_BACKLIGHT,
	EDIP_ITEM_CONTRAST,
	EDIP_ITEM_TOUCH_AREA,
	EDIP_ITEM_INPUT_SCAN,
	EDIP_ITEM_INVERSION,
	EDIP_ITEM_ANALOG_SCAN,
	EDIP_ITEMS
};

/**
 * struct edip_wanted - the state itself
 * @lines: parameters of ESC Y M; all 0 to leave the lines alone
 * @tone: an enum edip_tone
 * @brightness: in the backlight device's units
 * @lamp_off: the backlight device is powered down
 * @blanked: the DRM device is off
 * @suspended: the system is asleep
 * @contrast: 0 to EDIP_CONTRAST_MAX
 * @contrast_set: a user has chosen @contrast
 * @touch_area: the touchscreen is open
 * @touch_wakes: a touch should end the system's sleep
 * @input_scan: someone waits for edges
 * @inverted: a raw ESC Y I has inverted the inputs
 * @levels: of the outputs
 * @driven: the outputs that a user has set; the others are never written
 */
struct edip_wanted {
	u8 lines[3];
	u8 tone;
	u8 brightness;
	bool lamp_off;
	bool blanked;
	bool suspended;
	u8 contrast;
	bool contrast_set;
	bool touch_area;
	bool touch_wakes;
	bool input_scan;
	bool inverted;
	DECLARE_BITMAP(levels, EDIP_OUTPUTS_MAX);
	DECLARE_BITMAP(driven, EDIP_OUTPUTS_MAX);
};

/**
 * struct edip_state - the wanted state, and how far the display lags behind it
 * @lock: guards the fields up to @applied; taken with interrupts off, for the beeper
 * @wanted: see there
 * @dirty: a bit for each enum edip_item that is to be sent
 * @dirty_outputs: likewise for outputs
 * @area_defined: the display may have the driver's touch area
 * @area_doubted: or it may not
 * @changes: counts changes
 * @applied: the value of @changes that the display has reached
 * @request: carries changes; it and the fields below belong to the worker
 * @commands: its data
 * @in_flight: it has been submitted
 * @carried: the items in it
 * @carried_area: it defines or removes the touch area
 * @carried_changes: what @applied will be when it is done
 */
struct edip_state {
	spinlock_t lock; /* see above */
	struct edip_wanted wanted;
	unsigned long dirty;
	DECLARE_BITMAP(dirty_outputs, EDIP_OUTPUTS_MAX);
	bool area_defined;
	bool area_doubted;
	u32 changes;
	u32 applied;
	struct edip_request request;
	u8 commands[160];
	bool in_flight;
	unsigned long carried;
	bool carried_area;
	u32 carried_changes;
};

static inline void edip_state_mark(struct edip_state *state, unsigned long items)
{
	lockdep_assert_held(&state->lock);

	state->dirty |= items;
	state->changes++;
}

u8 edip_line_order(u8 lines);
u8 edip_backlight_level(const struct edip_wanted *wanted);
u8 edip_taken_inputs(const struct edip_wanted *wanted);
u8 edip_usable_outputs(const struct edip *edip, const struct edip_wanted *wanted);

/* For the worker. */
void edip_state_init(struct edip *edip);
void edip_state_restore(struct edip *edip);
void edip_state_doubt(struct edip *edip);
void edip_state_observe(struct edip *edip, const struct edip_command *command);
void edip_state_submit(struct edip *edip);
size_t edip_state_compose(struct edip *edip);

#endif /* EDIP_STATE_H */
