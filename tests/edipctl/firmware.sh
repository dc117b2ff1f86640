#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Binds the driver to firmware that differs from its guesses, one detail at a
# time. selftest must run to its end and name that detail, and no other. Runs in
# a guest with a TFT on I2C.

# shellcheck disable=SC2317
here=$(dirname "$(realpath "$0")")
. "$here/../tap.sh"
. "$here/common.sh"

device=$(realpath /sys/class/misc/edip0/device)
driver=$(realpath "$device/driver")

# named SETTING=VALUE WORKAROUND CHECK...
named()
{
	setting=$1
	shift
	simctl set "$setting" && simctl power-cycle && echo "${device##*/}" >"$driver/bind" &&
		eventually edipctl send '#DL' && reports "$@" &&
		has '"name": "copy-left", "result": "ok"' report
}

# finds SETTING OTHER-VALUE USUAL-VALUE WORKAROUND CHECK...
finds()
{
	name=$1 other=$2 usual=$3
	shift 3
	echo "${device##*/}" >"$driver/unbind"
	check "selftest with $name=$other" named "$name=$other" "$@"
	simctl set "$name=$usual"
}

allowed='none needed'
finds room-limit 254 255 "$allowed" room
finds information-length 23 -1 "$allowed" information
finds information-reply 0 1 "$allowed" information
finds touch-detected 0 1 "$allowed" touch-panel
finds version EA%20display%201.9 '' "$allowed" version
finds version-reply 0 1 "$allowed" version
finds protocol-settings hidden work "$allowed" protocol-settings
finds protocol-settings ignored work 'bind the driver again' protocol-settings reply-size
finds i2c-reply one-transfer stream "$allowed" i2c-reply
finds echo 0 1 "$allowed" echo

finish
