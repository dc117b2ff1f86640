# SPDX-License-Identifier: GPL-2.0-only
# Nothing to build: the target makes the rig copy demo.sh into the guest.

guest:

.PHONY: guest
