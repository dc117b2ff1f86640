// SPDX-License-Identifier: GPL-2.0-only
#include <linux/kernel.h>
#include <stdlib.h>
#include <string.h>

#include "properties.h"
#include "scenes.h"

#define FRAMES		10
#define MAX_AREA	(112 * 56)
#define G16_BPP		10
#define G16_TRANSPARENT	11
#define G16_FLAGS_16BPP	29

struct rules {
	size_t max_command;
	bool plain;
};

/* The letters of the commands that the encoder may use: all, and when plain. */
static const char *const vocabulary[][2] = {
	[EDIP_GLASS_RGB565] = { "UL UZ RF RC GP FP FU FG", "UL UZ" },
	[EDIP_GLASS_MONO] = { "UL RS RL CS CK UV", "UL UV" },
	[EDIP_GLASS_16_COLOURS] = { "RF RS GP CS CK FD FG CN", "RF RS FD" },
};

#define SEND(replay, ...) do {						\
	const u8 bytes[] = { __VA_ARGS__ };				\
	edipsim_feed((replay)->sim, bytes, sizeof(bytes));		\
} while (0)

static struct rules begin(struct replay *replay, bool plain, u32 *seed)
{
	static const size_t limits[] = { EDIP_ENCODE_COMMAND_MIN, 247, 600, 2048, 2048, 2048 };
	/* On a slow wire a small photograph is worth a preview. */
	static const unsigned int rates[] = { 0, 960, 960, 3840, WIRE_RATE, 24614 };
	struct rules rules = { limits[random_below(seed, ARRAY_SIZE(limits))], plain };

	replay->bytes_per_second = rates[random_below(seed, ARRAY_SIZE(rates))];
	replay_begin(replay, rules.max_command, plain);
	return rules;
}

static bool command_allowed(struct replay *replay, struct rules rules, const u8 *command,
			    size_t size)
{
	const char letters[] = { command[1], command[2], 0 };

	if (size < 3 || command[0] != EDIP_ESC ||
	    !strstr(vocabulary[replay->model->glass][rules.plain], letters))
		return replay_fail(replay, "command %02x %s is not allowed", command[0], letters);
	if (size > rules.max_command)
		return replay_fail(replay, "%s has %zu bytes, over %zu",
				   letters, size, rules.max_command);
	if (!strcmp(letters, "FP") && command[3] < EDIP_FIRST_OWN_COLOUR)
		return replay_fail(replay, "colour %d was redefined", command[3]);
	if (!strcmp(letters, "UZ")) {
		replay->zoomed = command[3] != 1 || command[4] != 1;
		if (replay->zoomed && (rules.plain || !replay->bytes_per_second))
			return replay_fail(replay, "a zoom is not allowed");
	} else if (rules.plain && replay->model->glass == EDIP_GLASS_RGB565 &&
		   (command[G16_BPP] != 16 || command[G16_TRANSPARENT] || command[G16_FLAGS_16BPP]))
		return replay_fail(replay, "a picture is not plain");

	return true;
}

/* Sends the chunk, letting the emulator say where each command ends. */
static bool send_commands(struct replay *replay, struct rules rules, size_t size)
{
	size_t start = 0;

	for (size_t at = 0; at < size;) {
		edipsim_feed(replay->sim, &replay->chunk[at++], 1);
		if (!edipsim_between_commands(replay->sim))
			continue;
		if (!command_allowed(replay, rules, &replay->chunk[start], at - start))
			return false;
		start = at;
	}

	if (replay->zoomed)
		return replay_fail(replay, "a chunk leaves the zoom on");

	return start == size || replay_fail(replay, "a chunk ends inside a command");
}

static bool send_within_box(struct replay *replay, struct rules rules, size_t size)
{
	const struct edip_rect *box = &replay->touched;
	u16 *before = must_alloc(replay->pixels * sizeof(u16));
	size_t width = replay->model->width;
	const u16 *after;
	bool good;

	memcpy(before, edipsim_pixels(replay->sim), replay->pixels * sizeof(u16));
	good = send_commands(replay, rules, size);
	after = edipsim_pixels(replay->sim);
	for (size_t y = box->y1; y < box->y2; y++)
		memcpy(before + y * width + box->x1, after + y * width + box->x1,
		       (box->x2 - box->x1) * sizeof(u16));
	if (good && memcmp(before, after, replay->pixels * sizeof(u16)))
		good = replay_fail(replay, "a chunk drew outside its box");

	free(before);
	return good;
}

/* Sends up to @chunks chunks. Between them someone else uses the clipboard. */
static bool send_chunks(struct replay *replay, struct rules rules, int chunks)
{
	size_t size;

	for (int n = 0; n < chunks && (size = replay_next(replay)); n++) {
		bool closely = n < 4 || n % 64 == 0;

		if (!(closely ? send_within_box : send_commands)(replay, rules, size))
			return false;
		if (replay->model->glass == EDIP_GLASS_MONO)
			SEND(replay, EDIP_ESC, 'C', 'S', 0, 0, 1, 1);
		else if (replay->model->glass == EDIP_GLASS_16_COLOURS)
			SEND(replay, EDIP_ESC, 'C', 'S', 0, 0, 0, 0, 1, 0, 1, 0);
	}

	return true;
}

static bool finish(struct replay *replay, struct rules rules)
{
	u16 *wanted = must_alloc(replay->pixels * sizeof(u16));
	bool good;

	memcpy(wanted, replay->frame, replay->pixels * sizeof(u16));
	good = send_chunks(replay, rules, INT_MAX) && replay_matches(replay);
	if (good && memcmp(wanted, replay->frame, replay->pixels * sizeof(u16)))
		good = replay_fail(replay, "the encoder changed the frame");
	free(wanted);

	replay_begin(replay, rules.max_command, rules.plain);
	if (good && replay_next(replay))
		good = replay_fail(replay, "an unchanged frame cost something");

	return good;
}

static void change_frame(struct replay *replay, u32 *seed)
{
	for (int n = 1 + random_below(seed, 6); n; n--)
		mutate_frame(replay, seed);
}

static bool replays(struct replay *replay, u32 seed, bool plain)
{
	for (int frame = 0; frame < FRAMES; frame++) {
		change_frame(replay, &seed);
		if (!finish(replay, begin(replay, plain, &seed)))
			return false;
	}

	return true;
}

bool replays_exactly(struct replay *replay, u32 seed)
{
	return replays(replay, seed, false);
}

bool plain_is_plain(struct replay *replay, u32 seed)
{
	return replays(replay, seed, true);
}

/* As a user of the character device might: draws in @rect and changes every setting. */
static void scribble(struct replay *replay, struct edip_rect rect)
{
	int x2 = rect.x2 - 1, y2 = rect.y2 - 1;

	if (replay->model->glass == EDIP_GLASS_MONO) {
		SEND(replay, EDIP_ESC, 'R', 'I', rect.x1, rect.y1, x2, y2);
		SEND(replay, EDIP_ESC, 'U', 'V', 3, EDIP_ESC, 'G', 'V', 3);
		return;
	}

	SEND(replay, EDIP_ESC, 'R', 'I', rect.x1, rect.x1 >> 8, rect.y1, rect.y1 >> 8,
	     x2, x2 >> 8, y2, y2 >> 8);
	SEND(replay, EDIP_ESC, 'F', 'D', 3, 4, EDIP_ESC, 'F', 'G', 5, 6, EDIP_ESC, 'F', 'U', 2, 7);
	if (replay->model->glass == EDIP_GLASS_16_COLOURS)
		return;

	for (int colour = 1; colour <= EDIP_LAST_OWN_COLOUR; colour++)
		SEND(replay, EDIP_ESC, 'F', 'P', colour, 1, 99, 200);
}

/* Runs the chunk up to the end of the command that has its byte @at. */
static void send_part(struct replay *replay, size_t at)
{
	edipsim_feed(replay->sim, replay->chunk, at);
	while (!edipsim_between_commands(replay->sim))
		edipsim_feed(replay->sim, &replay->chunk[at++], 1);
}

static void cause_trouble(struct replay *replay, u32 *seed)
{
	struct edip_rect rect = random_rect(replay, seed);
	size_t size;

	switch (random_below(seed, 6)) {
	case 0:
		scribble(replay, rect);
		edip_encoder_forget(replay->enc, random_below(seed, 4) ? &rect : NULL);
		break;
	case 1 ... 2:
		/* A chunk is lost, wholly or in part, or only seems so. */
		size = replay_next(replay);
		send_part(replay, size * random_below(seed, 4) / 3);
		edip_encoder_forget(replay->enc, &replay->touched);
		break;
	}
}

bool survives_trouble(struct replay *replay, u32 seed)
{
	for (int frame = 0; frame < 2 * FRAMES; frame++) {
		struct rules rules;

		if (random_below(&seed, 4))
			change_frame(replay, &seed);
		rules = begin(replay, !random_below(&seed, 10), &seed);
		if (frame % 4 == 3) {
			if (!finish(replay, rules))
				return false;
			continue;
		}

		if (!send_chunks(replay, rules, random_below(&seed, 1 << random_below(&seed, 6))))
			return false;
		cause_trouble(replay, &seed);
	}

	return true;
}

static bool finds_zoom(const struct replay *replay, size_t size, size_t *at)
{
	const u8 *zoom = memmem(replay->chunk, size, "\033UZ", 3);

	*at = zoom ? zoom - replay->chunk : 0;
	return zoom && (zoom[3] != 1 || zoom[4] != 1);
}

/* Whatever its sketches had reached, and wherever a chunk broke off, a photograph ends exact. */
bool survives_lost_zoom(struct replay *replay, u32 seed)
{
	for (int frame = 0; frame < 3; frame++) {
		struct edip_rect area = { 3, 5, 200, 150 };
		struct rules rules = { EDIP_ENCODE_COMMAND_MAX };
		size_t at;

		add_photo(replay, area, &seed);
		replay->bytes_per_second = 3840;
		replay_begin(replay, rules.max_command, false);
		if (!send_chunks(replay, rules, random_below(&seed, 2)))
			return false;
		if (!finds_zoom(replay, replay_next(replay), &at))
			return replay_fail(replay, "the photograph got no preview");

		/* The zoom is set, and perhaps its picture drawn. */
		send_part(replay, at + (frame % 2 ? 6 : 1));
		edip_encoder_forget(replay->enc, &replay->touched);
		rules.plain = frame != 1;
		replay_begin(replay, rules.max_command, rules.plain);
		if (!finish(replay, rules))
			return false;
	}

	return true;
}

/* Frames, small changes and new limits come at any stage of a photograph. */
bool survives_haste(struct replay *replay, u32 seed)
{
	struct rules rules = begin(replay, false, &seed);

	for (int turn = 0; turn < 4 * FRAMES; turn++) {
		struct edip_rect rect = random_rect(replay, &seed);

		if (turn % FRAMES == 0)
			rect = (struct edip_rect){ 0, 0, replay->model->width * 2 / 3, 61 };
		if (turn % FRAMES == 0 || !random_below(&seed, 5))
			add_photo(replay, rect, &seed);
		else if (random_below(&seed, 4))
			scene_add_button(replay->model, replay->frame, rect.x1, rect.y1, seed);
		else
			mutate_frame(replay, &seed);

		if (random_below(&seed, 4))
			replay_offer(replay);
		else
			rules = begin(replay, false, &seed);

		if (!send_chunks(replay, rules, random_below(&seed, 1 << random_below(&seed, 4))))
			return false;
		if (!random_below(&seed, 4))
			cause_trouble(replay, &seed);
	}

	return finish(replay, rules);
}

/* Moves @rect down a row, which on a TFT takes more strips than fit in a chunk. */
static void creep(struct replay *replay, struct edip_rect rect, u32 *seed)
{
	size_t width = replay->model->width;

	for (int y = rect.y2 - 1; y > rect.y1; y--)
		memcpy(replay->frame + y * width + rect.x1,
		       replay->frame + (y - 1) * width + rect.x1,
		       (rect.x2 - rect.x1) * sizeof(u16));
	rect.y2 = rect.y1 + 1;
	add_noise(replay, rect, 0, seed);
}

/*
 * Every frame changes all of a large area, and gets only one chunk. Each pixel
 * must still show its frame at least once in the time of a few plain repaints.
 */
bool starves_nothing(struct replay *replay, u32 seed)
{
	bool mono = replay->model->glass == EDIP_GLASS_MONO;
	int columns = mono ? 112 : 64, rows = mono ? 56 : 32;
	struct edip_rect area = { 8, 8, 8 + columns, 8 + rows };
	size_t max_command = seed % 2 ? 100 : 247, width = replay->model->width;
	int last_right[MAX_AREA] = {}, patience = 4;
	const u16 *shown;

	replay->bytes_per_second = 0;
	replay_begin(replay, max_command, false);
	replay_drain(replay);
	add_noise(replay, area, 0, &seed);
	replay_begin(replay, max_command, true);
	for (size_t size; (size = replay_next(replay)); patience += 2)
		edipsim_feed(replay->sim, replay->chunk, size);

	for (int frame = 1; frame <= 2 * patience; frame++) {
		if (seed % 3)
			add_noise(replay, area, 0, &seed);
		else
			creep(replay, area, &seed);
		replay_begin(replay, max_command, false);
		edipsim_feed(replay->sim, replay->chunk, replay_next(replay));
		shown = edipsim_pixels(replay->sim);

		for (int i = 0; i < columns * rows; i++) {
			size_t at = (area.y1 + i / columns) * width + area.x1 + i % columns;

			if (shown[at] == replay->frame[at])
				last_right[i] = frame;
			if (frame - last_right[i] > patience)
				return replay_fail(replay, "pixel %zu,%zu was wrong for %d frames",
						   at % width, at / width, patience);
		}
	}

	replay_drain(replay);
	return replay_matches(replay);
}
