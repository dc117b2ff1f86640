/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The emulator's wire and displays, and the world around them. The emulator and the
 * driver use the same names for different things, so no file may see both.
 */
#ifndef EDIP_TESTS_SITE_H
#define EDIP_TESTS_SITE_H

#include <linux/types.h>
#include <stdbool.h>
#include <stddef.h>

#define SITE_DISPLAYS	3
#define SITE_SETTINGS	24

enum site_bus { SITE_UART, SITE_SPI, SITE_I2C };
enum site_way { SITE_IN, SITE_OUT };
enum site_fault { SITE_DROP, SITE_CORRUPT, SITE_INSERT, SITE_DELAY, SITE_REFUSE, SITE_FAULTS };
enum site_status { SITE_DONE, SITE_NO_ADDRESS, SITE_NO_DATA };
enum site_sbuf { SITE_SBUF_FREE, SITE_SBUF_LOW, SITE_SBUF_HIGH };
enum site_reset { SITE_AFTER_PACKETS, SITE_AFTER_DATA_PACKETS, SITE_AFTER_BYTES };
enum site_touch { SITE_UP, SITE_DOWN, SITE_MOVE };

/* A line of the emulator's ledger. */
struct entry {
	enum { ENTRY_COMMAND, ENTRY_TEXT, ENTRY_RECORD, ENTRY_LOST, ENTRY_RESET } kind;
	int display;
	__u64 at;
	bool stored;		/* it comes from a macro in the display */
	const char *letters;
	const int *arg;
	int args;
	const __u8 *data;
	size_t length;
};

/* What the emulator counts, of one display. */
struct tally {
	__u64 bytes_in, bytes_out, payload, packets, data_packets, requests, naks, resets,
		violations;
	__u64 nonvolatile_writes, busy_ns;
	/* Damage that no host can detect. On a KIT all of it counts as packets. */
	__u64 false_packets, false_acks, false_naks, false_replies;
};

/* What the driver promises to restore, and when the display is free. */
struct sight {
	int backlight, contrast, outputs, free_areas, keys, matrix_inputs, shared_outputs;
	bool booted, in_command, working, terminal, automatic, echoes, selected;
	size_t unsent;
	__u64 ready_at, busy_until;
};

void site_open(enum site_bus bus, int speed, void (*witness)(const struct entry *entry));
/* @address is 0 for the only display. @settings ends with NULL. */
void site_add(const char *model, int address, const char *const *settings);
void site_set(int display, const char *assignment);

/* Times are nanoseconds, and the host has written nothing more until @now. */
void site_advance(__u64 now);
__u64 site_next_event(void);

void site_uart_write(const __u8 *bytes, size_t length, __u64 now);
size_t site_uart_read(__u8 *bytes, size_t size);
/* Bytes that are written but have not left. */
size_t site_uart_unsent(void);

/* Whether an answer has yet to arrive. */
bool site_uart_answering(void);

/* One SPI message or I2C transfer. Moves *now to its end. */
enum site_status site_transfer(const __u8 *tx, __u8 *rx, size_t length, __u64 *now);

void site_watch_faults(void (*listener)(enum site_way way, enum site_fault fault, __u32 value));
void site_plan(enum site_way way, __u64 distance, enum site_fault fault, __u32 value);
/* @kinds has a bit for each enum site_fault. */
void site_noise(int per_mille, unsigned int kinds, __u64 seed);
/* Returns when the bytes that are already delayed will have arrived. */
__u64 site_calm(void);
bool site_faults_pending(void);
__u64 site_faults(void);
/* Bytes so far that a fault could have hit. */
__u64 site_position(enum site_way way);

void site_reset_after(int display, enum site_reset what, __u64 count);
void site_power(int display, bool on);
void site_plug(int display, bool in);
void site_pulse_wakeup(int display);
void site_stick_sbuf(int display, enum site_sbuf state);
bool site_sbuf_low(int display);
size_t site_unfetched(int display);
/* As by firmware that drops what does not fit in @length. */
void site_cut_unfetched(int display, size_t length);

void site_touch(int display, enum site_touch action, int x, int y);
void site_key(int display, int number);
void site_inputs(int display, __u8 levels);
void site_analogue(int display, int channel, int microvolts);
/* A record of one byte, which is lost if the send buffer is full. */
void site_emit_event(int display, char letter, __u8 value);
void site_emit(int display, const __u8 *bytes, size_t length);
void site_babble(const __u8 *bytes, size_t length, __u64 now);
/* The display answers packets, but runs no command for so long. */
void site_hang(int display, __u64 time);
/* A normal macro, and the one that runs at power-on. */
void site_store(int display, int number, const char *commands);
void site_store_start(int display, const char *commands);
/* As by an event in the display, of which the host knows nothing. */
void site_start_macro(int display, int number);

struct tally site_tally(int display);
struct sight site_sight(int display);
const char *site_violations(int display);
/* A row of the graphics layer. */
const __u16 *site_row(int display, int y);

#endif
