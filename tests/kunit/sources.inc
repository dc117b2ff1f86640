# SPDX-License-Identifier: GPL-2.0-only
# The driver's pure code, which the suites are linked with, here and on the host.
edip-pure := model packet picture record replies scan syntax
