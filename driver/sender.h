/* SPDX-License-Identifier: GPL-2.0-only */
/* The worker's state on the way down. &edip.io_lock guards all of it. */
#ifndef EDIP_SENDER_H
#define EDIP_SENDER_H

#include <linux/bitmap.h>
#include <linux/sizes.h>

#include "encode.h"
#include "link.h"
#include "record.h"
#include "scan.h"

struct edip;
struct edip_channel;

/* ESC S B, a count and the token. */
#define EDIP_ECHO_LEN		(4 + EDIP_TOKEN_LEN)

/*
 * An echo and its fetch take a twentieth of a full packet's time. Back-to-back
 * packets on a clean link do without, for up to this many bytes.
 */
#define EDIP_UNECHOED_MAX	SZ_16K

/* Harmless as text, as a parameter and as pixels, and it ends a string. */
#define EDIP_PADDING		'\r'

/* A step's result when only a kick can give it more to do. */
#define EDIP_NOTHING_TO_DO	HZ

/**
 * struct edip_echo - numbered tokens that the display sends back as it gets to them
 * @issued: the last one sent
 * @returned: the last one that came back
 * @doubted: the one in a packet that may not have arrived, if @doubting
 * @doubting: see @doubted
 * @doubted_missing: a later one came back, and @doubted did not
 * @gap: one that did arrive was skipped: the display is not where it should be
 * @owed: commands have gone out behind @issued
 * @bare: @issued went without commands, so it can be sent again
 * @unsent: @issued is bare and the display may not have it
 * @fresh: @issued was sent after the last fetch
 * @sent_at: when @issued was sent, in jiffies
 * @progress_at: when the display was last seen to be working through commands
 */
struct edip_echo {
	u16 issued;
	u16 returned;
	u16 doubted;
	bool doubting;
	bool doubted_missing;
	bool gap;
	bool owed;
	bool bare;
	bool unsent;
	bool fresh;
	unsigned long sent_at;
	unsigned long progress_at;
};

static inline u16 edip_echo_outstanding(const struct edip_echo *echo)
{
	return echo->issued - echo->returned;
}

/* The display has run all that it was sent. */
static inline bool edip_echo_settled(const struct edip_echo *echo)
{
	return !edip_echo_outstanding(echo) && !echo->owed;
}

void edip_echo_put(u8 *buf, u16 token);
void edip_echo_issue(struct edip_echo *echo, bool bare);
bool edip_echo_expected(const struct edip_echo *echo, u16 token);
void edip_echo_return(struct edip_echo *echo, u16 token);
bool edip_echo_late(struct edip *edip, unsigned long limit);
unsigned long edip_echo_probe(struct edip *edip, size_t padding, unsigned int copies);

/**
 * struct edip_staged - the packet being sent: whole commands, or part of a long one
 * @channel: whose they are
 * @payload: @len bytes of them, then any echo
 * @len: see @payload
 * @has_echo: see @payload
 * @partial: part of a command
 * @question: the driver's own; a display that has restarted would answer wrongly
 * @draws: it may keep the display from answering
 * @tracked: a bit at the start of each command, or part, that the driver must follow
 * @pause: its ESC X commands, in jiffies
 * @final: nothing may follow it, so its ACK must do
 * @verdict: what the link said
 * @rx_bytes: the link's counter when it was sent
 * @stray_bytes: likewise
 */
struct edip_staged {
	struct edip_channel *channel;
	u8 payload[EDIP_PAYLOAD_MAX];
	size_t len;
	bool has_echo;
	bool partial;
	bool question;
	bool draws;
	DECLARE_BITMAP(tracked, EDIP_PAYLOAD_MAX);
	unsigned long pause;
	bool final;
	enum edip_verdict verdict;
	long rx_bytes;
	long stray_bytes;
};

/**
 * struct edip_sender - what has been sent
 * @staged: the packet being sent
 * @scanner: where the display's parser is
 * @lookahead: scratch
 * @unechoed: bytes sent since the last echo
 * @unscanned: an owner has written, so @scanner means nothing
 * @quiet: the last command would be cancelled by a heartbeat echo
 * @held: the display has no room
 * @held_at: since when, in jiffies
 * @pinged_at: when the last heartbeat echo was sent
 */
struct edip_sender {
	struct edip_staged staged;
	struct edip_scanner scanner;
	struct edip_scanner lookahead;
	size_t unechoed;
	bool unscanned;
	bool quiet;
	bool held;
	unsigned long held_at;
	unsigned long pinged_at;
};

void edip_stage(struct edip *edip, struct edip_channel *channel);
bool edip_stage_is_unrepeatable(struct edip *edip);
enum edip_verdict edip_send(struct edip *edip, const u8 *payload, size_t len, bool fragile);
unsigned long edip_retry_delay(struct edip *edip, enum edip_verdict verdict);
unsigned long edip_sender_step(struct edip *edip);
void edip_sender_conclude(struct edip *edip, bool padded);
void edip_sender_abandon(struct edip *edip, int error);

/* An unchecked link gets the care that a noisy one does. */
bool edip_careful(struct edip *edip);

/* A G16 header with a full palette, and a packet's length beyond. */
#define EDIP_HEADER_MAX		1024

/**
 * struct edip_guess - one place where the display's parser may be
 * @scanner: the place
 * @offset: the same, in &edip_resync.original
 */
struct edip_guess {
	struct edip_scanner scanner;
	size_t offset;
};

/**
 * struct edip_resync - bringing the display's parser back between commands
 * @active: nothing else is sent
 * @guess: without and with the packet in doubt
 * @trial: @guess after the padding that is being sent
 * @original: how the command would have gone on
 * @original_len: bytes in @original
 * @probed: the echo that ends it has been issued
 * @patience: how long that may take before padding is sent blindly, in jiffies
 * @blind: bytes of blind padding so far
 */
struct edip_resync {
	bool active;
	struct edip_guess guess[2];
	struct edip_guess trial[2];
	u8 original[EDIP_HEADER_MAX];
	size_t original_len;
	bool probed;
	unsigned long patience;
	size_t blind;
};

/* How long commands may take, beyond their pauses, before the parser is thought stuck. */
#define EDIP_ECHO_PATIENCE	(2 * HZ)

/* How long a display that answers packets may go without running commands. */
#define EDIP_BUSY_LIMIT		(60 * HZ)

void edip_resync_begin(struct edip *edip, unsigned long patience);
void edip_resync_guess(struct edip *edip, size_t in_doubt);
void edip_resync_forget(struct edip *edip);
unsigned long edip_resync_step(struct edip *edip);
bool edip_resync_hopeless(struct edip *edip);

/* The model's settings, the terminal, its cursor, and the encoder's colours. */
#define EDIP_PEN_SETTINGS	12
#define EDIP_PEN_SLOTS \
	(EDIP_PEN_SETTINGS + 2 + EDIP_ENCODE_LAST_COLOUR - EDIP_ENCODE_FIRST_COLOUR + 1)

/**
 * struct edip_slot - the command that gives one setting its value
 * @len: 0 if the value is unknown, or does not matter
 * @command: in binary
 */
struct edip_slot {
	u8 len;
	u8 command[7];
};

struct edip_pen {
	struct edip_slot slot[EDIP_PEN_SLOTS];
};

/**
 * struct edip_pens - drawing settings, kept apart for those who share the glass
 * @display: what the display has
 * @framebuffer: what the encoder expects
 * @user: what raw commands expect
 * @holder: whose settings the display has, if anyone's
 */
struct edip_pens {
	struct edip_pen display;
	struct edip_pen framebuffer;
	struct edip_pen user;
	const struct edip_pen *holder;
};

void edip_pens_init(struct edip *edip);
void edip_pens_forget(struct edip *edip, bool restarted);
void edip_pens_observe(struct edip *edip, const struct edip_channel *channel,
		       const struct edip_command *command);
int edip_pens_switch(struct edip *edip, struct edip_channel *channel);

#endif /* EDIP_SENDER_H */
