// SPDX-License-Identifier: GPL-2.0-only
/* Cuts the next packet's payload from a channel. */

#include "edip.h"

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
		staged->tracked = true;
	}

	memcpy(staged->payload, rest, len);
	staged->len = len;
}

static bool edip_only_draws(const struct edip_command *command)
{
	u8 group = command->name[0];

	return command->flags == EDIP_COMMAND_DRAWS &&
	       (group == 'G' || group == 'R' || group == 'Z');
}

/* Adds whole commands from a request. Returns whether they all fitted. */
static bool edip_stage_commands(struct edip *edip, const struct edip_request *request, size_t room)
{
	struct edip_scanner *scanner = &edip->sender.lookahead;
	struct edip_staged *staged = &edip->sender.staged;
	const struct edip_command *command = &scanner->command;
	size_t offset, len;
	bool ends;

	for (offset = request->taken; offset < request->len; offset += len) {
		/* The first command goes whole if it can, whatever the noise. */
		size_t limit = staged->len ? room - min(room, staged->len) : edip->link.max_payload;

		len = edip_measure(scanner, request->data + offset,
				   min(request->len - offset, limit), &ends);
		if (!ends || (staged->len && command->flags & EDIP_COMMAND_FINAL))
			return false;

		memcpy(staged->payload + staged->len, request->data + offset, len);
		staged->len += len;
		staged->switches |= edip_command_is(command, "YW") ||
				    edip_command_is(command, "YE") ||
				    command->flags & EDIP_COMMAND_MACRO;
		staged->draws |= !!(command->flags & EDIP_COMMAND_DRAWS);
		staged->tracked |= !edip_only_draws(command);
		if (edip_command_is(command, "X"))
			staged->pause += command->arg[0] * HZ / 10;

		/* Pixels that spell a packet are worth splitting a short picture for. */
		if (edip_command_is(command, "UL") &&
		    edip_safe_length(edip, request->data + offset, len) < len) {
			staged->len -= len;
			return false;
		}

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

	/* Only users' bulk data is worth the risk of an error. */
	return channel->source != EDIP_FROM_USER || channel->backlog <= edip->link.payload_limit;
}

static void edip_stage_packet(struct edip *edip, struct edip_channel *channel, bool echo)
{
	size_t room = edip->link.payload_limit - (echo ? EDIP_ECHO_LEN : 0);
	struct edip_sender *sender = &edip->sender;
	struct edip_staged *staged = &sender->staged;
	struct edip_request *request;

	*staged = (struct edip_staged){ .channel = channel };

	if (channel->source != EDIP_FROM_OWNER && edip_scan_idle(&sender->scanner)) {
		edip_scan_init(&sender->lookahead, edip->model->syntax);
		list_for_each_entry(request, &channel->requests, node) {
			if (staged->len && request->alone)
				break;
			if (!edip_stage_commands(edip, request, room) || request->alone)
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
}

/* Fills in &edip_sender.staged. Nothing is used up until the display has it. */
void edip_stage(struct edip *edip, struct edip_channel *channel)
{
	bool echo;

	spin_lock(&edip->queue.lock);

	echo = edip_wants_echo(edip, channel);
	edip_stage_packet(edip, channel, echo);

	/* Without an echo, an ACK that noise turns into NAK would switch twice. */
	if (!echo && edip->sender.staged.switches)
		edip_stage_packet(edip, channel, true);

	spin_unlock(&edip->queue.lock);
}
