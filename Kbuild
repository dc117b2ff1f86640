# SPDX-License-Identifier: GPL-2.0-only
#
# Out of tree there is no Kconfig: build each bus that the kernel has.

export CONFIG_EDIP := m
export CONFIG_EDIP_SERDEV := $(if $(CONFIG_SERIAL_DEV_BUS),m)
export CONFIG_EDIP_SPI := $(if $(CONFIG_SPI_MASTER),m)
export CONFIG_EDIP_I2C := $(if $(CONFIG_I2C),m)
export CONFIG_EDIP_LDISC := $(if $(CONFIG_TTY),m)

obj-m += driver/

# Only where KUnit is built in, as it is in a kernel made for testing.
ifeq ($(CONFIG_KUNIT),y)
ifneq ($(wildcard $(src)/tests/kunit/Kbuild),)
obj-m += tests/kunit/
endif
endif
