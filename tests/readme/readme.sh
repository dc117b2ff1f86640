#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# In the guest: types the commands of README.md, and looks at the glass.

# shellcheck source=../tap.sh
. "$EDIP_SOURCE/tests/tap.sh"

sudo()
{
	"$@"
}

# types SUBCOMMAND: the README's first "sudo edipctl SUBCOMMAND ...".
types()
{
	line=$(grep -om1 "sudo edipctl $1 [^\`]*" "$EDIP_SOURCE/README.md") && eval "$line"
}

# Prints how many pixels are lit in rows 20 to 35.
greeting()
{
	simctl screenshot - | tail -c $((480 * (272 - 20) * 3)) | head -c $((480 * 16 * 3)) |
		od -An -v -w3 -tx1 | grep -vc '00 00 00'
}

cursor_blinks()
{
	for _ in $(seq 100); do
		simctl screenshot - | cksum
		sleep 0.07
	done | awk '$0 != last && ++changes == 5 { exit } { last = $0 } END { exit changes < 5 }'
}

if [ "$EDIP_BUS" = usb ]; then
	check "attach" types attach
else
	check "SBUF is in use" sh -c 'edipctl info | grep "^sbuf: *yes"'
fi
# On a busy host the kernel warns of slow timers, and a message is a frame.
dmesg -n 1
printf '\033cguest login: ' >/dev/tty1
simctl settle 100
check "the console's cursor blinks" cursor_blinks
check "where the greeting will be, nothing is lit" same 0 "$(greeting)"

check "the greeting is sent" types text
simctl settle 100
lit=$(greeting)
check "it appears" test "$lit" -gt 20
sleep 1
check "and is still there five blinks later" same "$lit" "$(greeting)"
check "the driver has had nothing to warn of" same '' "$(dmesg -l err,warn | grep 'edip.*: ' | grep -v taint)"
finish
