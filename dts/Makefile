# SPDX-License-Identifier: GPL-2.0-only
#
#  make O=DIR    compiles the overlays into DIR

O ?= $(abspath ../build/host/dts)
DTC ?= dtc

# These checks know nothing of a parameter named model, a dormant fragment, or a
# spidev node that is switched off at the display's address.
DTC_FLAGS := -@ -Wno-model_is_string -Wno-unit_address_vs_reg -Wno-unique_unit_address

.PHONY: all
all: $(patsubst %.dtso,$(O)/%.dtbo,$(wildcard *.dtso))

$(O)/%.dtbo: %.dtso $(wildcard *.dtsi) Makefile
	@mkdir -p $(@D)
	$(DTC) $(DTC_FLAGS) -I dts -O dtb -o $@ $<
