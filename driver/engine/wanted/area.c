// SPDX-License-Identifier: GPL-2.0-only
/*
 * A free area has no code and cannot be asked for. Areas pile up, and ESC A V
 * removes whichever holds a pixel. So there are two ways to keep one.
 *
 * Where the framebuffer has the glass, and no raw key or macro may have taken the
 * top left pixel, the area is removed by that pixel, and defined afresh in doubt:
 *
 *	ABSENT <-> DEFINED -> UNSURE -> ABSENT
 *
 * Otherwise it is never removed. It gets a mark, a switch of one pixel, which ESC A L 0
 * takes along and ESC A X shows. The area is defined only when the mark is gone:
 *
 *	UNSURE -> MEASURED -> MISSING -> DEFINED -> UNSURE
 *	   ESC S I      | ESC A X           ^
 *	                +-------------------+
 */

#include "area.h"
#include "compat.h"

/* The mark's code, and the one below for the area of a display that is turned. */
#define EDIP_MARK		254
#define EDIP_MARK_Y		1

/* More copies of the area could crowd out a program's keys. */
#define EDIP_SPARES_MAX		4

/* The display can run a macro at any time, without a word. */
#define EDIP_AREA_CHECK		EDIP_MS(1000)

void edip_area_init(struct edip_area *area, struct edip_context *ctx)
{
	area->ctx = ctx;
	area->shared = !ctx->setup.framebuffer;
}

/* The display has restarted, and has certainly not been given the area since. */
void edip_area_restart(struct edip_area *area)
{
	area->asking = false;
	area->state = EDIP_AREA_ABSENT;
	area->shared = !area->ctx->setup.framebuffer;
	area->turned = false;
}

void edip_area_doubt(struct edip_area *area)
{
	area->asking = false;
	if (area->state > EDIP_AREA_ABSENT)
		area->state = EDIP_AREA_UNSURE;
}

static bool edip_may_take_corner(const struct edip_command *command)
{
	u8 letter = command->name[1];

	if (command->name[0] != 'A' || !letter)
		return false;

	/* The place of a bar, an instrument or a key on the grid is not in the command. */
	if (strchr("B+C", letter) || (letter == 'G' && command->nargs > 1))
		return true;

	return strchr("TKUJMDH", letter) && !command->arg[0] && !command->arg[1];
}

/* The display has got a raw command. */
void edip_area_observe(struct edip_area *area, const struct edip_command *command)
{
	const struct edip_setup *setup = &area->ctx->setup;
	bool macro = command->flags & EDIP_COMMAND_MACRO;

	area->shared |= macro || edip_may_take_corner(command);
	if (area->shared && edip_command_is(command, "AV") && area->hits < EDIP_SPARES_MAX)
		area->hits++;

	if (edip_command_is(command, "AL") && !command->arg[0]) {
		edip_area_doubt(area);
		area->state = EDIP_AREA_ABSENT;
		area->shared = !setup->framebuffer;
	} else if (edip_command_is(command, "AV") || (macro && !setup->own_program)) {
		edip_area_doubt(area);
	}
}

/* Returns whether there are commands to send. */
bool edip_area_lags(struct edip_area *area, bool wanted)
{
	if (!area->shared)
		return wanted ? area->state != EDIP_AREA_DEFINED : area->state > EDIP_AREA_ABSENT;

	/* Opening the touchscreen again is a user's way to have it checked. */
	if (area->state == EDIP_AREA_DEFINED &&
	    (!wanted || (!area->ctx->setup.own_program &&
			 edip_due(area->ctx, area->checked_at + EDIP_AREA_CHECK))))
		area->state = EDIP_AREA_UNSURE;

	return wanted && area->state != EDIP_AREA_DEFINED &&
	       !(area->unmarkable && area->state == EDIP_AREA_UNSURE);
}

static void edip_emit_area(const struct edip_area *area, struct edip_script *script)
{
	const struct edip_model *model = area->ctx->setup.model;

	edip_emit(script, EDIP_ESC, 'A', 'H');
	edip_emit_point(script, model, 0, 0);
	if (area->turned)
		edip_emit_point(script, model, model->height - 1, model->width - 1);
	else
		edip_emit_point(script, model, model->width - 1, model->height - 1);
}

static void edip_compose_alone(struct edip_area *area, bool wanted, struct edip_script *script)
{
	if (area->replaces) {
		edip_emit(script, EDIP_ESC, 'A', 'V');
		edip_emit_point(script, area->ctx->setup.model, 0, 0);
		edip_emit(script, 0);
	}

	area->turned = false;
	if (wanted)
		edip_emit_area(area, script);
	area->state = wanted ? EDIP_AREA_DEFINED : EDIP_AREA_ABSENT;
}

/* Writes the next commands for an area that lags. Returns a place for any reply. */
struct edip_reply_slot *edip_area_compose(struct edip_area *area, bool wanted,
					  struct edip_script *script)
{
	const struct edip_model *model = area->ctx->setup.model;
	u8 mark = EDIP_MARK - area->turned;

	area->asking = area->shared;
	area->replaces = area->shared ? area->state == EDIP_AREA_MISSING :
					area->state != EDIP_AREA_ABSENT;
	if (!area->shared) {
		edip_compose_alone(area, wanted, script);
		return NULL;
	}

	if (area->state < EDIP_AREA_MEASURED && model->features & EDIP_HAS_ORIENTATION) {
		area->reply.kind = EDIP_RECORD_INFO;
		edip_emit(script, EDIP_ESC, 'S', 'I');
		return &area->reply;
	}

	if (area->replaces) {
		edip_emit(script, EDIP_ESC, 'A', 'K');
		edip_emit_point(script, model, 0, EDIP_MARK_Y);
		edip_emit_point(script, model, 0, EDIP_MARK_Y);
		edip_emit(script, mark, 0, 0);
		edip_emit_area(area, script);
		area->hits = 0;
		area->spares = 0;
	} else if (area->spares < area->hits && area->state != EDIP_AREA_ABSENT) {
		edip_emit_area(area, script);
		area->spares = area->hits;
	}

	area->reply.kind = EDIP_RECORD_SWITCH;
	edip_emit(script, EDIP_ESC, 'A', 'X', mark);

	return &area->reply;
}

/* The commands of edip_area_compose() have run, or may not have. */
void edip_area_conclude(struct edip_area *area, bool failed)
{
	const struct edip_model *model = area->ctx->setup.model;
	const struct edip_reply_slot *reply = &area->reply;
	bool missing = reply->len < 0;

	if (failed) {
		area->state = EDIP_AREA_UNSURE;
	} else if (area->asking && reply->kind == EDIP_RECORD_INFO) {
		area->turned = reply->len >= 2 && get_unaligned_le16(reply->data) == model->height;
		area->state = EDIP_AREA_MEASURED;
	} else if (area->asking) {
		area->unmarkable = missing && area->replaces;
		area->state = missing && !area->replaces ? EDIP_AREA_MISSING : EDIP_AREA_DEFINED;
		area->checked_at = area->ctx->now;
	}

	/* A finger that was on the old area is never released. */
	if (area->replaces)
		edip_report(area->ctx, EDIP_REPORT_INPUT_LOST);
}
