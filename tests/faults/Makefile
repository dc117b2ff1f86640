# SPDX-License-Identifier: GPL-2.0-only

O ?= $(CURDIR)/../../build/guest/tests/faults
programs := soak power outage removal hostile counters stress
shared := $(patsubst %,$(O)/objects/%.o,common audit users pacer scene)

.PHONY: guest
guest: $(programs:%=$(O)/fault-%)

packages := libdrm
include ../selftests/lib/lib.mk
flags += -isystem $(KSELFTEST) -Wno-unused-parameter -Wno-sign-compare \
	-Wno-missing-field-initializers

$(O)/fault-%: $(O)/objects/%.o $(shared) $(rig)
	$(link)
