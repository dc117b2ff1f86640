#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# In a guest with an eDIP240: compiles a program, uploads it, and sees it run.

# shellcheck disable=SC2317
here=$(dirname "$(realpath "$0")")
. "$here/../tap.sh"
. "$here/common.sh"
. "$here/panel.sh"

sends_nothing()
{
	simctl ledger on
	refused 4 "$1" edipctl upload "$2" && edipctl send '#GP 1,2' &&
		same 'cmd GP 1 2' "$(simctl ledger | grep -v '^cmd SB\|^rec ')"
}

uploads()
{
	edipctl upload panel/panel.eep && same 1 "$(simctl get uploads)"
}

# The framebuffer would paint over what the program draws.
runs_by_itself()
{
	driver=$(realpath /sys/class/misc/edip0/device/driver)
	basename "$(realpath /sys/class/misc/edip0/device)" >"$driver/unbind" &&
		simctl power-cycle && eventually panel_is_drawn && panel_key_works
}

copy_panel
# The console's cursor stands still once a raw command has drawn.
edipctl send '#GP 0,0'
simctl settle
check 'the panel compiles' edipctl compile panel/panel.kmc
head -c 2000 panel/panel.eep >half.eep
check 'half a file is refused' sends_nothing 'cut short' half.eep
check 'a font is refused' sends_nothing "font's source" panel/Fonts/digits.fxt
check 'the display stores it' uploads
check 'the display works afterwards' edipctl send '#DL'
check 'it runs after a power cycle' runs_by_itself
check 'the emulator saw no violation' same 0 "$(simctl get violations)"

finish
