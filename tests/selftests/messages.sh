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

said_once()
{
	deadline=$(($(date +%s) + 20))
	until complaints | grep -qE "$1" || [ "$(date +%s)" -gt $deadline ]; do
		sleep 0.1
	done
	complaints
	same 1 "$(complaints | grep -cE "$1")"
}

said_no_more()
{
	complaints
	same "$1" "$(complaints | wc -l)"
}

displays=$1
shift
for pattern; do
	check "one message: $pattern" said_once "$pattern"
done
check 'no other message' said_no_more $#
check "$displays displays" same "$displays" "$(find /dev -maxdepth 1 -name 'edip*' | wc -l)"
finish
