# SPDX-License-Identifier: GPL-2.0-only
# Each TOPIC.c becomes the guest's program selftest-TOPIC.

packages := libdrm
guest: $(patsubst %.c,$(O)/selftest-%,$(wildcard *.c)) $(O)/ioctl32

include lib/lib.mk

flags += -isystem $(KSELFTEST)
# The harness's macros are slow to optimise, and gain nothing by it.
$(O)/objects/%.o: CFLAGS += -O0

$(O)/selftest-%: $(O)/objects/%.o $(rig)
	$(link)

$(O)/ioctl32: compat/ioctl32.c $(top)/driver/uapi/linux/edip.h
	$(CC32) -Wall -Wextra -Werror -Os -s -static -I$(top)/driver/uapi -o $@ $<

.PHONY: guest
