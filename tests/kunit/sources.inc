# SPDX-License-Identifier: GPL-2.0-only
# The driver's pure code, which the suites are linked with, here and on the host.
edip-pure := model packet picture record replies scan syntax
edip-pure += convert legible
edip-pure += encode encode-canvas encode-copy encode-fill encode-fit encode-g16 encode-kit \
	encode-match encode-mono encode-split encode-strips encode-survey encode-tft glass
edip-pure += encode-cells encode-changes encode-palette encode-pass encode-photo encode-refine \
	encode-tiles encode-zoom
