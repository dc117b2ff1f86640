// SPDX-License-Identifier: GPL-2.0-only
#include <err.h>
#include <linux/kernel.h>
#include <string.h>

#include "wire.h"

void wire_open(struct wire *wire, const struct edip_model *model, const u16 *frame,
	       unsigned int bytes_per_second)
{
	struct replay *replay = &wire->replay;

	*wire = (struct wire){};
	replay_open(replay, model, NULL);
	replay->bytes_per_second = bytes_per_second;
	memcpy(replay->frame, frame, replay->pixels * sizeof(*frame));
	replay_begin(replay, EDIP_ENCODE_COMMAND_MAX, false);
	replay_drain(replay);
}

void wire_close(struct wire *wire)
{
	struct replay *replay = &wire->replay;

	edipsim_feed(replay->sim, wire->queue, wire->queued);
	replay_drain(replay);
	if (!replay_matches(replay))
		errx(EXIT_FAILURE, "%s, at rest: %s", replay->model->name, replay->error);
	replay_close(replay);
}

void wire_commit(struct wire *wire, const u16 *frame)
{
	if (frame)
		memcpy(wire->replay.frame, frame, wire->replay.pixels * sizeof(*frame));
	replay_offer(&wire->replay);
}

bool wire_run(struct wire *wire, size_t bytes)
{
	size_t lead = wire_bytes(EDIP_ENCODE_LEAD_MS), end = wire->now + bytes;
	struct replay *replay = &wire->replay;
	bool busy = false;

	while (wire->now < end) {
		size_t size;

		while (wire->queued <= lead && (size = replay_next(replay))) {
			memcpy(wire->queue + wire->queued, replay->chunk, size);
			wire->queued += size;
		}
		if (!wire->queued)
			break;

		size = wire->queued > lead ? wire->queued - lead : wire->queued;
		size = min(size, end - wire->now);
		edipsim_feed(replay->sim, wire->queue, size);
		wire->queued -= size;
		memmove(wire->queue, wire->queue + size, wire->queued);
		wire->now += size;
		busy = true;
	}

	wire->now = end;
	return busy;
}
