#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Tests edipctl's picture formats, without a display. netpbm makes and reads the
# pictures, as an independent witness.
#
#   tests/edipctl/pictures.sh FOLDER-OF-EDIPCTL

# shellcheck disable=SC2317,SC2094
here=$(dirname "$(realpath "$0")")
top=$here/../..
PATH=$(realpath "${1:?the folder of edipctl}"):$PATH
. "$top/tests/tap.sh"
. "$here/common.sh"

pixels()
{
	pngtopam -alphapam "$1" | pamdepth 255 | tail -c "$2" | od -An -v -tx1 | xargs
}

# reads_as FILE PPM
reads_as()
{
	edipctl convert "$1" out.png && pngtopam out.png | ppmtoppm | cmp - "$2"
}

# decodes FILE RGBA-HEX
decodes()
{
	edipctl convert "$1" out.png && same "$2" "$(pixels out.png $(((${#2} + 1) / 3)))"
}

# near LEVELS PPM PPM
near()
{
	worst=$(pamarith -difference "$2" "$3" | pamsumm -max -brief) && [ "$worst" -le "$1" ] && return
	echo "they differ by $worst"
	return 1
}

# round_trip PPM BPP: to G16 at that depth, and back.
round_trip()
{
	pnmtopng "$1" >in.png && edipctl convert in.png out.g16 &&
		same "$2" "$(od -An -tu1 -j10 -N1 out.g16 | xargs)" && reads_as out.g16 "$1"
}

for channel in 1 2 3; do
	pgmnoise -randomseed $channel 37 21 >$channel.pgm
done
rgb3toppm 1.pgm 2.pgm 3.pgm >noise.ppm
pnmtopng noise.ppm >noise.png
edipctl convert noise.png noise.g16
edipctl convert noise.g16 rgb565.png
pngtopam rgb565.png >16.ppm
pamdepth 1 noise.ppm | pamdepth 255 | pamenlarge 7 >4.ppm
pamcut 0 0 15 13 16.ppm | ppmtoppm >8.ppm
pgmtopbm -threshold 1.pgm | ppmtoppm >1.ppm

check 'RGB565 keeps the high bits' same 7 \
	"$(pamarith -difference noise.ppm 16.ppm | pamsumm -max -brief)"
for bpp in 1 4 8 16; do
	check "G16 round trip at $bpp bpp" round_trip $bpp.ppm $bpp
done
for depth in 255 65535; do
	pamdepth $depth noise.ppm | pnmtopng -force -interlace >laced.png
	check "interlaced PNG with $((depth + 1)) levels" reads_as laced.png noise.ppm
done
pamcut 0 0 1 3 noise.ppm >narrow.ppm
pnmtopng -interlace narrow.ppm >narrow.png
check 'interlaced PNG with empty passes' reads_as narrow.png narrow.ppm
ppmmake rgb:80/80/80 1 1 | pnmtopng -force -gamma 1 >linear.png
check 'PNG with a gamma' decodes linear.png 'ba ba ba ff'
ppmmake red 1 1 | pnmtopng -transparent red >keyed.png
check 'PNG with a transparent colour' decodes keyed.png 'ff 00 00 00'

for bpp in 1 4 8; do
	ppmtobmp -quiet -bpp $bpp $bpp.ppm >$bpp.bmp
	check "BMP at $bpp bpp" reads_as $bpp.bmp $bpp.ppm
done
ppmtobmp -quiet -bpp 24 noise.ppm >24.bmp
check 'BMP at 24 bpp' reads_as 24.bmp noise.ppm
ppmtobmp -quiet -os2 4.ppm >os2.bmp
check 'BMP from OS/2' reads_as os2.bmp 4.ppm

red='ff 00 00 ff' blue='00 00 ff ff' none='00 00 00 00'
{ bmp_header 2 -1 16 3 3; le 4 0xf800 0x7e0 0x1f; le 2 0xf800 0x1f; } >fields.bmp
check 'BMP with bit fields' decodes fields.bmp "$red $blue"
# with_alpha PIXEL PIXEL: the header is long enough to hold a fourth mask.
with_alpha()
{
	printf BM
	le 4 0 0 70 56 2 1
	le 2 1 32
	le 4 3 0 0 0 0 0 0xff0000 0xff00 0xff 0xff000000 "$@"
}
with_alpha 0xffff0000 0 >alpha.bmp
check 'BMP with alpha' decodes alpha.bmp "$red $none"
with_alpha 0xff0000 0xff >unused-alpha.bmp
check 'BMP whose alpha is all zero' decodes unused-alpha.bmp "$red $blue"
{ bmp_header 3 2 8 1 2; le 4 0xff0000 0xff; bytes 0 3 0 1 0 0  0 0  0 2 1 0  2 1  0 1; } >rle8.bmp
check 'BMP with RLE8' decodes rle8.bmp "$none $blue $blue $red $blue $red"
{ bmp_header 3 1 4 2 2; le 4 0xff0000 0xff; bytes 3 10 0 1; } >rle4.bmp
check 'BMP with RLE4' decodes rle4.bmp "$blue $red $blue"
{ bmp_header 2 1 2 0 3; le 4 0 0xff0000 0xff 0x60; } >2.bmp
check 'BMP at 2 bpp' decodes 2.bmp "$red $blue"
{ bmp_header 2 1 24 4 0; bytes 2 ff 0 0 0 1; } >rle24.bmp
check 'BMP with RLE24' decodes rle24.bmp "$blue $blue"
{ bmp_header 1 1 64 0 0; le 2 0 4096 8192 8192; } >64.bmp
check 'BMP at 64 bpp, in linear light' decodes 64.bmp 'ff bc 00 ff'
{ bmp_header 1 1 16 6 4; le 4 0xf00 0xf0 0xf 0xf000 0x8f00; } >alpha-fields.bmp
check 'BMP with alpha behind a short header' decodes alpha-fields.bmp 'ff 00 00 88'
{ bmp_header 37 21 0 5 0; cat noise.png; } >wrapped.bmp
check 'BMP that holds a PNG' reads_as wrapped.bmp noise.ppm
{ bmp_header 3 1 8 1 1; le 4 0; bytes 9 0 0 1; } >long-run.bmp
check 'a BMP run past its row' refused 4 'end of its row' edipctl convert long-run.bmp x.png

pnmtojpeg noise.ppm >noise.jpg
jpegtopnm -quiet noise.jpg >jpeg.ppm
check 'JPEG' reads_as noise.jpg jpeg.ppm
scan=$(LC_ALL=C grep -obUaP '\xff\xda' noise.jpg | head -n 1 | cut -d : -f 1)
{ head -c $((scan + 12)) noise.jpg; bytes 0; tail -c +$((scan + 14)) noise.jpg; } >sloppy.jpg
check 'JPEG with zeroes in the unused fields of its scan' reads_as sloppy.jpg jpeg.ppm
head -c -2 noise.jpg >endless.jpg
check 'JPEG without its last marker' reads_as endless.jpg jpeg.ppm
{ cat endless.jpg; head -c 40 /dev/zero; bytes ff d9; } >padded.jpg
check 'JPEG with padding before its last marker' reads_as padded.jpg jpeg.ppm
{ head -c "$scan" noise.jpg; bytes 0 0 0; tail -c +$((scan + 1)) noise.jpg; } >padded.jpg
check 'JPEG with padding before its scan' reads_as padded.jpg jpeg.ppm
pnmtojpeg -progressive noise.ppm >progressive.jpg
check 'progressive JPEG' reads_as progressive.jpg jpeg.ppm
scan=$(LC_ALL=C grep -obUaP '\xff\xda' progressive.jpg | tail -n 1 | cut -d : -f 1)
head -c "$scan" progressive.jpg >short.jpg
check 'progressive JPEG without its last scan' refused 4 'too early' edipctl convert short.jpg x.png

# four_inks [TRANSFORM]: one pixel of 192, 64, 192, 192, with Adobe's marker if there is a transform.
four_inks()
{
	bytes ff d8
	[ $# = 0 ] || { bytes ff ee 0 e; printf Adobe; bytes 0 64 0 0 0 0 "$1"; }
	bytes ff db 0 43 0
	head -c 64 /dev/zero | tr '\0' '\200'
	bytes ff c0 0 14 8 0 1 0 1 4  1 11 0  2 11 0  3 11 0  4 11 0
	bytes ff c4 0 14 0 1 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 3
	bytes ff c4 0 14 10 1 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0
	bytes ff da 0 e 4 1 0 2 0 3 0 4 0 0 3f 0  41 90 8f  ff d9
}
four_inks >inks.jpg
check 'CMYK JPEG' decodes inks.jpg '10 2f 10 ff'
four_inks 0 >inks.jpg
check "CMYK JPEG with Adobe's inverted inks" decodes inks.jpg '91 30 91 ff'
four_inks 2 >inks.jpg
check 'YCCK JPEG' decodes inks.jpg '00 42 85 ff'

# oriented N: gives the JPEG on standard input that Exif orientation.
oriented()
{
	bytes ff d8 ff e1 0 1e
	printf 'Exif\0\0MM'
	bytes 0 2a 0 0 0 8 0 1 1 12 0 3 0 0 0 1 0 "$1" 0 0
	tail -c +3
}

# fitted FILE OPTION...: prints what an eDIPTFT32 would show.
fitted()
{
	edipctl convert --model ediptft32 "$@" fitted.png &&
		pngtopam -mix -background black fitted.png | ppmtoppm
}

turns()
{
	reads_as turned.jpg turned.ppm && pnmtopng turned.ppm >turned.png &&
		fitted turned.jpg --fit cover >a.ppm && fitted turned.png --fit cover | cmp - a.ppm
}
orientation=1
for flip in -lr -r180 -tb -xy -cw -xform=transpose,leftright,topbottom -ccw; do
	orientation=$((orientation + 1))
	oriented $orientation <noise.jpg >turned.jpg
	pamflip $flip jpeg.ppm >turned.ppm
	check "JPEG with Exif orientation $orientation" turns
done

for file in "$top"/../shared/cases/*.jpg; do
	if [ -e "$file" ]; then
		jpegtopnm -quiet "$file" >case.ppm 2>/dev/null
		check "the sample ${file##*/}" reads_as "$file" case.ppm
	else
		check 'sample JPEG files # SKIP ../shared/cases is absent' true
	fi
done

# Fitting.
pamscale -width 1280 -height 720 -filter triangle noise.ppm >photo.ppm
pnmtopng -force -compression 1 -interlace photo.ppm >photo.png
ppmtobmp -quiet -bpp 24 photo.ppm >photo.bmp
pamscale -linear -reduce 4 -quiet photo.ppm | pnmpad -top 30 -bottom 30 >contain.ppm
pamscale -linear -width 427 -height 240 photo.ppm | pamcut -left 53 -width 320 >cover.ppm
pamcut 480 240 320 240 photo.ppm >none.ppm
pnmtojpeg -quality 98 -sample 1x1 photo.ppm >photo.jpg
pnmtojpeg -quality 98 -sample 1x1 -progressive photo.ppm >photo-progressive.jpg

# fits FILE HOW LEVELS
fits()
{
	fitted "$1" --fit "$2" >a.ppm && near "$3" a.ppm "$2.ppm"
}
for how in contain cover none; do
	for file in photo.png:1 photo.bmp:1 photo.jpg:5 photo-progressive.jpg:5; do
		check "${file%:*} with --fit $how" fits "${file%:*}" $how "${file#*:}"
	done
done

# Noise has every frequency, and the size ends inside a unit of coding.
crops_exactly()
{
	pnmtile 1001 777 noise.ppm | pnmtojpeg -progressive >tiles.jpg &&
		jpegtopnm -quiet tiles.jpg | pamcut 340 268 320 240 >a.ppm &&
		fitted tiles.jpg --fit none | cmp - a.ppm
}
check 'the middle of a progressive JPEG is exact' crops_exactly

{ with_alpha 0xffff0000 0x0000ff00 | head -c 18; le 4 640 -1; with_alpha | tail -c +27; } >holes.bmp
le 4 0xffff0000 0x0000ff00 >pair
for _ in $(seq 320); do echo pair; done | xargs cat >>holes.bmp
edipctl convert -m ediptft32 holes.bmp holes.png
pngtopam -alphapam holes.png | pamcut 0 119 1 1 | pamtopng >hole.png
check 'what is transparent tints nothing' decodes hole.png 'ff 00 00 80'

# sized SIZE COLOURS OUTPUT OPTION...
sized()
{
	size=$1 colours=$2 output=$3
	shift 3
	edipctl convert photo.jpg "$output" "$@" && edipctl convert "$output" a.png &&
		pngtopam a.png | ppmtoppm >a.ppm && same "$size" "$(pamfile -size a.ppm)" &&
		[ "$(ppmhist -noheader a.ppm | wc -l)" -le "$colours" ]
}
check 'G16 for a model' sized '480 272' 65536 x.g16 -m ediptft43 --rotation 90
check 'BLH for a model' sized '240 128' 2 x.blh -m edip240
check "a preview in the KIT's colours" sized '320 240' 16 preview.png -m kit320f
check "another model's format" refused 2 'end in .blh' edipctl convert -m edip128 photo.jpg x.g16
check '--fit without a model' refused 2 'need --model' edipctl convert --fit cover photo.jpg x.g16
check 'a picture from a pipe' sh -c 'cat photo.bmp | edipctl convert - a.png && pngtopam a.png | cmp - photo.ppm'

zooms()
{
	edipctl image --dry-run --model ediptft43 photo.jpg "$@" | grep -c '^1b 55 5a 0[2-8]'
}
check 'image sends a zoomed preview' test "$(zooms)" -gt 0
check 'but not with --plain-pictures' same 0 "$(zooms --plain-pictures)"

# The limit is on all that the process has allocated, whether or not it is touched.
in_32_mb()
{
	prlimit --data=30000000 edipctl image --dry-run --model ediptft43 "$@" >/dev/null
}
ppmmake rgb:20/80/c0 8000 6000 | pnmtojpeg | oriented 6 >48.jpg
ppmmake rgb:20/80/c0 6000 4000 | pnmtojpeg -progressive >24.jpg
pbmmake -gray 6000 4000 | pnmtopng -interlace >24.png
for file in 48.jpg 24.jpg 24.png; do
	check "image takes a ${file#*.} of ${file%.*} megapixels in 32 MB" in_32_mb $file
done
check 'and a part of 24.jpg at full size' in_32_mb 24.jpg --fit none

{
	bytes 1b 55 4c 0 0 0 0 47 31 36 10 1 1f 0 0 3 0 1 3 0 1 0
	bytes 3 0 1 0 26 0 0 80  1 0 1 0 2c 0 0 0  81 0 f8 0 1f 0  ff ff
} >two.g16
check 'G16 with RLE, transparency and two pictures' decodes two.g16 "$red $red 00 00 ff 00 ff ff ff ff"
edipctl convert --picture 0 two.g16 first.png
edipctl convert first.png first.g16
check 'G16 keeps transparency' decodes first.g16 "$red $red $none"
check 'G16 without such a picture' refused 4 '0 to 1' edipctl convert -p 2 two.g16 x.png

pnmtopng 1.ppm >1.png
edipctl convert 1.png 1.blh
{ bytes 25 15; pgmtopbm -threshold 1.pgm | tail -c 105; } >expected.blh
check 'BLH has the bits of PBM' cmp 1.blh expected.blh
check 'BLH to PNG' reads_as 1.blh 1.ppm
{ bytes 1b 55 4c 0 0; cat 1.blh; } >hardcopy.blh
check 'BLH behind its command' reads_as hardcopy.blh 1.ppm
pgmmake 0.25 64 64 | pnmtopng >grey.png
edipctl convert grey.png grey.blh
edipctl convert grey.blh grey.png
check 'dithering keeps the mean' same 6 "$(pngtopam grey.png | pamsumm -mean -brief | cut -c1)"
pbmmake 256 1 | pnmtopng >wide.png
check 'BLH refuses a wide picture' refused 4 255x255 edipctl convert wide.png wide.blh

# Each cut either loses pixels and is refused, or loses only a trailer.
refuses_cuts()
{
	size=$(wc -c <"$1")
	for length in 0 3 11 23 29 $((size / 3)) $((size / 2)) $((size - 20)); do
		head -c "$length" "$1" >"cut.${1#*.}"
		refused 4 cut. edipctl convert "cut.${1#*.}" never.png || return
	done
	[ ! -e never.png ]
}
for file in noise.png noise.jpg 24.bmp noise.g16 1.blh; do
	check "a truncated $file is refused" refuses_cuts "$file"
done
bmp_header 16000 16000 24 0 0 >huge.bmp
pbmmake 20000 1 | pnmtopng >huge.png
pgmmake 0 20000 1 | pnmtojpeg >huge.jpg
{ head -c 22 noise.g16; le 2 65535 65535; le 4 30; } >huge.g16
for file in huge.*; do
	check "$file is refused" refused 4 'too large' edipctl convert "$file" x.png
done
check 'image has a limit too' refused 4 '250 megapixels' edipctl image -nm edip128 huge.bmp
{ head -c 38 two.g16; bytes ff 0 0; } >overrun.g16
check 'a G16 run past its row' refused 4 'end of its row' edipctl convert overrun.g16 x.png
{ bmp_header 1 1 8 0 1; le 4 0 9; } >index.bmp
check 'a BMP pixel outside its palette' refused 4 palette edipctl convert index.bmp x.png
check 'text is no picture' refused 4 'not a PNG' edipctl image -nm edip128 "$here/panel.txt"
check 'a picture is no upload' refused 4 'edipctl image' edipctl upload noise.png

# The vendor's files hold ten digits each.
real_file()
{
	edipctl convert "$1" sheet.png && edipctl convert -p 9 "$1" nine.png || return
	pngtopam nine.png >nine.ppm
	width=$(od -An -tu2 -j18 -N2 "$1" | xargs) height=$(od -An -tu2 -j20 -N2 "$1" | xargs)
	same "$((10 * width)) $height" "$(pngtopam sheet.png | pamfile -size)" &&
		pngtopam sheet.png | pamcut -left $((9 * width)) | cmp - nine.ppm
}
for file in "$top"/../shared/g16/*.G16; do
	if [ -e "$file" ]; then
		check "the real file ${file##*/}" real_file "$file"
	else
		check 'real G16 files # SKIP ../shared/g16 is absent' true
	fi
done

finish
