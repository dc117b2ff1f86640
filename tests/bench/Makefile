# SPDX-License-Identifier: GPL-2.0-only

guest: $(O)/edip-bench

include ../selftests/lib/lib.mk

$(O)/edip-bench: $(patsubst %.c,$(O)/objects/%.o,$(wildcard *.c)) $(rig)
	$(link)

.PHONY: guest
