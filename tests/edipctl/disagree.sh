#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Sets the emulator to disagree with the driver, one fact at a time, and expects
# selftest to name exactly what fails and the way round it. Runs in the guest.

# shellcheck disable=SC2317
here=$(dirname "$(realpath "$0")")
. "$here/../tap.sh"
. "$here/common.sh"

# finds SETTING OTHER-VALUE USUAL-VALUE WORKAROUND CHECK...
finds()
{
	setting=$1 other=$2 usual=$3
	shift 3
	simctl set "$setting=$other"
	check "selftest on $EDIP_MODEL with $setting=$other" reports "$@"
	simctl set "$setting=$usual"
	simctl clear violations
}

plain=edip.plain_pictures=1 off=edip.framebuffer=0 none='none known'
[ "$EDIP_MODEL" = edip240 ] || simctl inputs 0xfe

case $EDIP_MODEL in
ediptft*)
	finds overlap backward naive $plain copy-up copy-left
	finds g16-big-endian 1 0 $off hardcopy g16-16bpp g16-16bpp-rle transparent-16bpp
	finds g16-mono-inverted 1 0 $plain g16-1bpp g16-1bpp-rle transparent-1bpp
	finds g16-transparency 0 1 $plain transparent-16bpp transparent-8bpp transparent-4bpp
	finds g16-rle 0 1 $plain g16-16bpp-rle g16-8bpp-rle g16-4bpp-rle g16-1bpp-rle
	finds g16-broken-depth 4 0 $plain g16-4bpp g16-4bpp-rle transparent-4bpp
	finds g16-broken-depth 8 0 $plain g16-8bpp g16-8bpp-rle transparent-8bpp
	finds g16-picture 1 -1 $off g16-16bpp g16-16bpp-rle g16-8bpp g16-8bpp-rle g16-4bpp \
		g16-4bpp-rle g16-1bpp g16-1bpp-rle transparent-16bpp transparent-8bpp \
		transparent-4bpp transparent-1bpp
	finds picture-zoom 0 1 $plain zoom zoom-rle zoom-transparent zoom-most
	finds port-reversed 1 0 edip.reversed_ports=1 port-order
	finds hardcopy-depth 8 16 "$none" hardcopy
	;;
edip*)
	finds blh-lsb-first 1 0 $off hardcopy blh
	finds blh-inverted 1 0 $off hardcopy blh
	finds overlap no-copy naive $plain copy copy-up copy-left
	;;
*)
	finds pixel-ns 32000 100 $plain fill-time copy-time
	finds overlap no-copy naive $plain copy copy-up copy-left
	;;
esac

finish
