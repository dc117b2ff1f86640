# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# TAP output for shell tests.

tap_count=0 tap_failed=0

# check NAME COMMAND...: passes if the command does; otherwise shows its output.
check()
{
	tap_count=$((tap_count + 1)) tap_name=$1
	shift
	if tap_output=$("$@" 2>&1); then
		echo "ok $tap_count $tap_name"
	else
		printf '%s\n' "$tap_output" | sed 's/^/# /'
		echo "not ok $tap_count $tap_name"
		tap_failed=1
	fi
}

# same EXPECTED ACTUAL
same()
{
	[ "$1" != "$2" ] || return 0
	printf 'expected: %s\n     got: %s\n' "$1" "$2"
	return 1
}

finish()
{
	echo "1..$tap_count"
	exit $tap_failed
}
