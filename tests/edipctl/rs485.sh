#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Tests attach on an RS-485 line, in a guest that has edip-sim and no display.

# shellcheck disable=SC2317
here=$(dirname "$(realpath "$0")")
. "$here/../tap.sh"
. "$here/common.sh"

export EDIP_SIM_CONTROL="$PWD/control"
edip-sim --display ediptft32@1 --display edip240@3 --display edip128@2 --baud 38400 \
	--pty line --control control &
emulator=$!
eventually test -e control

models()
{
	same "$*" "$(edipctl list | awk 'NR > 1 { print $2 }' | xargs)"
}

skips_the_dead()
{
	edipctl attach line -a 1 -a 5 -a 2 2>stderr
	same 3 $? && has 'address 5' stderr && models ediptft32 edip128
}

adds_an_address()
{
	edipctl attach line -a 3 -a 1 && models ediptft32 edip128 edip240
}

reaches_one()
{
	edipctl send -d 1 '#DS' && same '000000 ffffff' \
		"$(simctl -d 3 pixel 50 50) $(simctl -d 2 pixel 50 50 | tr A-F a-f)"
}

check 'attach finds each display that answers' skips_the_dead
check 'a later attach adds one' adds_an_address
check 'several displays need -d' refused 2 'choose one' edipctl send '#DL'
check '-d picks one' reaches_one
check 'no two answered at once' same '' "$(simctl violations)"
edipctl detach line
check 'detach removes them all' models
kill $emulator

finish
