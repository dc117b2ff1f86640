# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# Shared by the device-tree tests, which set $top before reading it.

. "${top:?}/scripts/lib.sh"
. "$top/tests/tap.sh"

linux=$("$top/scripts/kernel" source)
bindings=$top/Documentation/devicetree/bindings
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work" || exit

# Debian 13 has no dt-schema, so every host runs that of Debian 12, with its Python.
fetch_dt_schema()
{
	"$top/scripts/debs" "$GUEST_SUITE" "$(dpkg --print-architecture)" closure dt-schema \
		libc6- dpkg- tar- debconf- "$1"
	home=$cache/dt-schema triplet=$(gcc -print-multiarch)
	mkdir "$1/tools"
	for tool in "$1"/usr/bin/dt-*; do
		cat >"$1/tools/${tool##*/}" <<-END
		#!/bin/sh
		export LD_LIBRARY_PATH="$home/usr/lib/$triplet:$home/lib/$triplet"
		exec "$home/usr/bin/python3" -I "$home/usr/bin/${tool##*/}" "\$@"
		END
	done
	chmod +x "$1"/tools/*
}

once "$cache/dt-schema" fetch_dt_schema
PATH=$cache/dt-schema/tools:$PATH

# Our bindings among the kernel's that they use or that describe their parents.
# All of the kernel's would take minutes.
gather_schemas()
{
	mkdir schemas
	(cd "$linux/Documentation/devicetree/bindings" && cp --parents -t "$work/schemas" \
		input/matrix-keymap.yaml input/touchscreen/touchscreen.yaml \
		leds/common.yaml leds/leds-gpio.yaml serial/serial.yaml \
		serial/serial-peripheral-props.yaml spi/spi-controller.yaml \
		spi/*peripheral-props.yaml)
	cp -R "$bindings/." schemas
	dt-mk-schema -j schemas >schemas.json
}

# complaints DTB...: what dt-schema has against the trees; it always exits with 0.
complaints()
{
	dt-validate -s schemas.json "$@" 2>&1
}
