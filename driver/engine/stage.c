// SPDX-License-Identifier: GPL-2.0-only
/* Cuts the next packet's payload from a channel. */

#include "core/core.h"
#include "protocol/syntax.h"

/* Returns how many of @len bytes belong to the command, and whether it ends there. */
static size_t edip_measure(struct edip_scanner *scanner, const u8 *buf, size_t len, bool *ends)
{
	size_t used = 0;

	*ends = edip_scan(scanner, buf, len, &used) != EDIP_SCAN_MORE;

	return used;
}

static size_t edip_safe_length(struct edip *edip, const u8 *buf, size_t len)
{
	return edip_has(edip, EDIP_HAS_PACKETS) ? edip_packet_safe_length(buf, len) : len;
}

static void edip_stage_part(struct edip *edip, const struct edip_request *request)
{
	struct edip_sender *sender = &edip->sender;
	struct edip_staged *staged = &sender->staged;
	const u8 *rest = request->data + request->taken;
	size_t len = min(request->len - request->taken, edip->link.payload_limit);
	bool ends;

	len = edip_safe_length(edip, rest, len);

	if (staged->channel->source == EDIP_FROM_OWNER) {
		staged->final = true;
	} else {
		sender->lookahead = sender->scanner;
		len = edip_measure(&sender->lookahead, rest, len, &ends);
		staged->partial = true;
		__set_bit(0, staged->tracked);
	}

	memcpy(staged->payload, rest, len);
	staged->len = len;
}

/* The first command goes whole if it can, whatever the noise. */
static size_t edip_stage_room(const struct edip *edip, bool echo)
{
	size_t used = edip->sender.staged.len;

	if (!used)
		return edip->link.max_payload;

	used += echo ? EDIP_ECHO_LEN : 0;

	return edip->link.payload_limit - min(edip->link.payload_limit, used);
}

static void edip_stage_bytes(struct edip_staged *staged, const u8 *bytes, size_t len, bool draws)
{
	memcpy(staged->payload + staged->len, bytes, len);
	staged->len += len;
	staged->draws |= draws;
}

/* Returns how many bytes from @start to @end are known to be commands that only draw. */
static size_t edip_known_drawing(const struct edip_request *request, size_t start, size_t end)
{
	if (!request->drawing_ends)
		return 0;

	end = find_next_bit(request->other_ends, end, start);
	while (end > start && !test_bit(end - 1, request->drawing_ends))
		end--;

	return end - start;
}

/* Adds whole commands from a request. Returns whether they all fitted. */
static bool edip_stage_commands(struct edip *edip, const struct edip_request *request, bool *echo)
{
	struct edip_scanner *scanner = &edip->sender.lookahead;
	struct edip_staged *staged = &edip->sender.staged;
	const struct edip_command *command = &scanner->command;
	size_t offset, len;
	bool ends;

	for (offset = request->taken; offset < request->len; offset += len) {
		size_t room = min(request->len - offset, edip_stage_room(edip, *echo));
		const u8 *bytes = request->data + offset;

		len = staged->len ? edip_known_drawing(request, offset, offset + room) : 0;
		if (len) {
			edip_stage_bytes(staged, bytes, len, true);
			continue;
		}

		len = edip_measure(scanner, bytes, room, &ends);
		if (!ends || (staged->len && command->flags & EDIP_COMMAND_FINAL))
			return false;

		/* Pixels that spell a packet are worth splitting a short picture for. */
		if (edip_command_is(command, "UL") && edip_safe_length(edip, bytes, len) < len)
			return false;

		/*
		 * Without an echo, an ACK that noise turns into NAK would switch twice,
		 * and one that a pause holds back would be an error.
		 */
		if (command->flags & EDIP_COMMAND_SWITCHES || edip_command_is(command, "X")) {
			if (len > edip_stage_room(edip, true))
				return false;
			*echo = true;
		}

		if (!edip_only_draws(command))
			__set_bit(staged->len, staged->tracked);
		edip_stage_bytes(staged, bytes, len, command->flags & EDIP_COMMAND_DRAWS);
		if (edip_command_is(command, "X"))
			staged->pause += command->arg[0] * HZ / 10;

		if (command->flags & EDIP_COMMAND_FINAL) {
			staged->final = true;
			return false;
		}
	}

	return true;
}

static bool edip_wants_echo(struct edip *edip, const struct edip_channel *channel)
{
	if (edip_careful(edip) || edip->sender.unechoed >= EDIP_UNECHOED_MAX)
		return true;

	/* A display may hold its ACK back for as long as it pauses. */
	if (time_after(edip->link.busy_until, jiffies))
		return true;

	/* Only users' bulk data is worth the risk of an error. */
	return channel->source != EDIP_FROM_USER || channel->backlog <= edip->link.payload_limit;
}

/* Fills in &edip_sender.staged. Nothing is used up until the display has it. */
void edip_stage(struct edip *edip, struct edip_channel *channel)
{
	struct edip_sender *sender = &edip->sender;
	struct edip_staged *staged = &sender->staged;
	struct edip_request *request;
	bool echo;

	spin_lock(&edip->queue.lock);

	*staged = (struct edip_staged){
		.channel = channel,
		.question = edip_channel_head(channel)->alone,
	};
	echo = edip_wants_echo(edip, channel);

	if (channel->source != EDIP_FROM_OWNER && edip_scan_idle(&sender->scanner)) {
		edip_scan_init(&sender->lookahead, edip->model->syntax);
		list_for_each_entry(request, &channel->requests, node) {
			if (staged->len && (request->alone || edip_needs_terminal(edip, request)))
				break;
			if (!edip_stage_commands(edip, request, &echo) || request->alone)
				break;
		}
	}

	if (!staged->len) {
		edip_stage_part(edip, edip_channel_head(channel));
	} else if (echo && !staged->final &&
		   staged->len + EDIP_ECHO_LEN <= edip->link.max_payload) {
		edip_echo_put(staged->payload + staged->len, edip->echo.issued + 1);
		staged->has_echo = true;
	}

	spin_unlock(&edip->queue.lock);
}

static bool edip_spells_switch(const struct edip_syntax *syntax, const u8 *buf, size_t len)
{
	const struct edip_command_def *def;

	for (; len >= 3; buf++, len--) {
		if (buf[0] != EDIP_ESC && buf[0] != EDIP_HASH)
			continue;

		def = edip_syntax_find(syntax, buf[1], buf[2]);
		if (def && def->flags & EDIP_COMMAND_SWITCHES)
			return true;
	}

	return false;
}

/*
 * A display that gets the staged part of a command twice ends the command early,
 * and runs what is left of it. Returns whether that could switch something.
 */
bool edip_stage_is_unrepeatable(struct edip *edip)
{
	struct edip_sender *sender = &edip->sender;
	const struct edip_request *request = edip_queue_head(edip, sender->staged.channel);
	const u8 *rest = request->data + request->taken;
	size_t end, early_end = 0;
	bool ends;

	sender->lookahead = sender->scanner;
	end = edip_measure(&sender->lookahead, rest, request->len - request->taken, &ends);

	sender->lookahead = sender->scanner;
	edip_measure(&sender->lookahead, rest, sender->staged.len, &ends);
	if (!ends)
		early_end = edip_measure(&sender->lookahead, rest, end, &ends);

	return edip_spells_switch(edip->model->syntax, rest + early_end, end - early_end);
}
