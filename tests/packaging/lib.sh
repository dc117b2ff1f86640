# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034
#
# Shared by the packaging tests, which set $top before reading it. They change
# nothing on this machine outside a temporary folder.

. "${top:?}/scripts/lib.sh"
. "$top/tests/tap.sh"

version=$(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' "$top/dkms.conf")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 130' INT TERM HUP
cd "$work" || exit

# Only what is committed, as a user gets it. An unpacked archive is copied.
clone()
{
	if [ -e "$top/.git" ]; then
		git clone -q "$top" clone
	else
		mkdir clone
		tar -C "$top" --exclude=./build -c . | tar -C clone -x
	fi
}

in_clone()
{
	env -u EDIP_BUILD make -s -C "$work/clone" "$@"
}

# for_guest COMMAND...: runs it with the guest's compiler and libraries.
for_guest()
(
	sysroot=$("$top/tests/vm/rootfs")
	libs=$sysroot/usr/lib/aarch64-linux-gnu
	export CC="aarch64-linux-gnu-gcc --sysroot=$sysroot -Wl,-rpath-link,$libs"
	export PKG_CONFIG=pkg-config PKG_CONFIG_SYSROOT_DIR="$sysroot"
	export PKG_CONFIG_LIBDIR="$libs/pkgconfig:$sysroot/usr/share/pkgconfig"
	"$@"
)

# set_up_dkms KERNEL ROOT: points tests/packaging/dkms at that kernel and root.
set_up_dkms()
{
	"$top/scripts/kernel" headers "$1" >kdir
	once "$cache/dkms" "$top/scripts/debs" "$GUEST_SUITE" arm64 unpack dkms
	export TEST_KDIR TEST_ROOT="$2"
	TEST_KDIR=$(cat kdir)
	dkms=$top/tests/packaging/dkms
}

has_all_modules()
{
	same "edip-i2c.ko edip-ldisc.ko edip-serdev.ko edip-spi.ko edip.ko" \
		"$(find "$1" -name '*.ko' -printf '%f\n' | LC_ALL=C sort | xargs)"
}

no_warning_from_dkms()
{
	log=$(cat "$TEST_ROOT/var/lib/dkms/edip/$version"/*/aarch64/log/make.log) &&
		! echo "$log" | grep -E '(warning|WARNING): ' | grep -v 'the compiler differs'
}

# dkms_builds_for KERNEL ROOT
dkms_builds_for()
(
	set_up_dkms "$@"
	"$dkms" -m edip -v "$version" install && no_warning_from_dkms &&
		has_all_modules "$2/lib/modules/${TEST_KDIR##*/linux-headers-}"
)

# run_in_guest KERNEL ROOT: the guest's results are shown only if one fails.
run_in_guest()
{
	"$top/tests/vm/run" --kernel "$1" --installed "$2" --share "$2" \
		--programs tests/packaging -- installed.sh "$version"
}
