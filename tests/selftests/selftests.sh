#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Runs selftests in the guest, on /dev/edip$EDIP_DISPLAY.
#
#   selftests.sh [all|TOPIC...]
#
# "all", the default, is the topics that suit any display on any bus. The others
# need a machine set up for them; see "run".

# probe comes last, so that it unbinds a display that has been used in every way.
all='identity write read exclusive touch keys gpio iio backlight fbdev kms probe'

[ $# -gt 0 ] || set -- all
status=0
for argument; do
	[ "$argument" != all ] || argument=$all
	for topic in $argument; do
		"selftest-$topic" || status=1
	done
done
exit $status
