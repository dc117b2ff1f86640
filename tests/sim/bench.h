/* SPDX-License-Identifier: GPL-2.0-only */
/* TAP, and a wire with a clock that only the test moves. */
#ifndef EDIP_SIM_TEST_BENCH_H
#define EDIP_SIM_TEST_BENCH_H

#include "wire/wire.h"

/* A string literal as pointer and length. */
#define ARGUMENTS(...)	__VA_ARGS__
#define BYTES(...)	ARGUMENTS((const u8 *)__VA_ARGS__, sizeof(__VA_ARGS__) - 1)
#define E		"\033"

#define CHECK(condition)	check(condition, #condition, __FILE__, __LINE__)
#define TEST(function)		run_test(function, #function)

bool check(bool passed, const char *text, const char *file, int line);
void skip(const char *why);
void run_test(void (*test)(void), const char *name);
int finish_tests(void);

extern struct wire wire;
extern struct display *display;		/* the first on the wire */
extern u64 now;

/* @settings is a list with spaces between. The displays have booted on return. */
void start_on(enum bus bus, const char *model, const char *settings);
void start(const char *model, const char *settings);
void add_display(const char *model, int address);
void set(const char *assignment);

/* Lets time pass with a silent host. */
void pass(u64 ns);

/* On the UART: bytes as they are, or in a packet. Both wait for any answer. */
void put(const u8 *bytes, size_t length);
void put_packet(u8 start, const u8 *data, size_t length);
bool got(const u8 *bytes, size_t length);

/* Past the wire: straight into the receive buffer and out of the send buffer. */
void run(const u8 *bytes, size_t length);
bool sent(const u8 *bytes, size_t length);

int pixel(int x, int y);

/* Whether there was exactly one violation and it says @text. Forgets it. */
bool violated(const char *text);

#endif
