# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# The stored program in panel/, and what the emulator must show when it runs.

copy_panel()
{
	cp -R "${here:?}/panel" . && chmod -R u+w panel && bytes 09 02 c0 80 00 80 >panel/mark.blh
}

# dots Y FIRST-X LAST-X: # where the glass differs from an empty place.
dots()
{
	empty=$(simctl pixel 50 20)
	for x in $(seq "$2" "$3"); do
		[ "$(simctl pixel "$x" "$1")" = "$empty" ] && printf . || printf '#'
	done
}

panel_is_drawn()
{
	same '.#########. ##.......## ##......# ........#' \
		"$(dots 0 0 10) $(dots 1 0 10) $(dots 0 231 239) $(dots 1 231 239)"
}

corner_is()
{
	same "$1" "$(dots 127 6 9)"
}

panel_key_works()
{
	corner_is .... && simctl touch down 120 70 && simctl touch up 120 70 &&
		eventually corner_is '##..'
}
