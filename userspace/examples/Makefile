# SPDX-License-Identifier: GPL-2.0-only

O ?= $(abspath ../../build/examples)
CFLAGS ?= -O2

all guest: $(patsubst %.c,$(O)/%,$(wildcard *.c))

$(O)/%: %.c ../../driver/uapi/linux/edip.h
	@mkdir -p $(@D)
	$(CC) -Wall -Wextra -Werror -I../../driver/uapi $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o $@ $<

.PHONY: all guest
