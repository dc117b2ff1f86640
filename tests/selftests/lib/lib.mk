# SPDX-License-Identifier: GPL-2.0-only
#
# For a Makefile of guest programs: gives it rig.h, the rule for its objects,
# and $(link), which wants $(rig) among the prerequisites.

rig_dir := $(dir $(lastword $(MAKEFILE_LIST)))
top := $(rig_dir)../../..

CFLAGS ?= -O1
PKG_CONFIG ?= pkg-config
packages += libevdev

flags = -std=gnu11 -D_GNU_SOURCE -Wall -Wextra -Werror -MMD -MP -I$(rig_dir) \
	-I$(top)/driver/uapi -I$(top)/userspace/sim $(shell $(PKG_CONFIG) --cflags $(packages))
link = $(CC) $(CFLAGS) $(LDFLAGS) -Wl,--as-needed -o $@ $^ $(shell $(PKG_CONFIG) --libs $(packages))
rig := $(patsubst %,$(O)/rig/%.o,$(basename $(notdir $(wildcard $(rig_dir)*.c))) client)

define compile
@mkdir -p $(@D)
$(CC) $(flags) $(CPPFLAGS) $(CFLAGS) -c -o $@ $<
endef

$(O)/rig/%.o: $(rig_dir)%.c
	$(compile)

$(O)/rig/client.o: $(top)/userspace/sim/client.c
	$(compile)

$(O)/objects/%.o: %.c
	$(compile)

.SECONDARY:

-include $(wildcard $(O)/rig/*.d $(O)/objects/*.d)
