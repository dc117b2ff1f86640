#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Checks that the driver has complained once for each pattern and of nothing
# else, and how many displays it has accepted.
#
#   messages.sh DISPLAYS PATTERN...

# shellcheck source=../tap.sh
. "$EDIP_SOURCE/tests/tap.sh"

# The driver core adds a line of its own, with the error's number.
complaints()
{
	dmesg --level=err,warn | grep edip | grep -v 'probe .*failed with error'
}

# comes_to COUNT PATTERN COMMAND...: so many lines of its output match, in the end.
comes_to()
{
	count=$1 pattern=$2 deadline=$(($(date +%s) + 30))
	shift 2
	until [ "$("$@" | grep -cE "$pattern")" = "$count" ]; do
		[ "$(date +%s)" -lt "$deadline" ] || { "$@"; return 1; }
		sleep 0.2
	done
}

displays=$1
shift
for pattern; do
	check "one message: $pattern" comes_to 1 "$pattern" complaints
done
check "$displays displays" comes_to "$displays" '^edip' ls /dev
check 'no other message' comes_to $# . complaints
finish
