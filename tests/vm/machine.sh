# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154
#
# QEMU and the emulators, wired as the options of tests/vm/run say.
#
# The first serial wire ends at the board's PL011 or at a USB adapter, the
# second at a PCI UART. For SPI and I2C see module/bridge.c.

# The kernel keeps its defaults, but for these, which bring its reports out,
KERNEL_ARGUMENTS="console=ttyS0 loglevel=5 panic=-1 oops=panic printk.devkmsg=on log_buf_len=1M"
# and these, which spare an emulated CPU work that a driver cannot notice.
KERNEL_ARGUMENTS="$KERNEL_ARGUMENTS mitigations=off nokaslr cryptomgr.notests"

# with_board COMMAND...: runs it with the arguments that shape the device tree.
with_board()
{
	"$@" -M virt -cpu cortex-a53 -smp "$cpus" -m 512 -accel tcg -nodefaults -display none
}

make_devicetree()
{
	with_board qemu-system-aarch64 -M "dumpdtb=$run/board.dtb" 2>"$run/qemu.log" ||
		die "QEMU failed: $(cat "$run/qemu.log")"
	{ dtc -q -I dtb -O dts "$run/board.dtb"; devicetree; } >"$run/guest.dts"
	dtc -q -o "$run/guest.dtb" "$run/guest.dts" || die "the device tree does not compile"
}

# The PL061's place among the board's devices depends on the number of CPUs.
gpio_path()
{
	printf 'info qom-tree\nquit\n' | with_board qemu-system-aarch64 -S -monitor stdio |
		sed -n 's|^ *\(/device\[[0-9]*\]\) (pl061).*|/machine/unattached\1|p'
}

# start_emulator INDEX BUS ARGUMENT...
start_emulator()
{
	wire=$1 wire_bus=$2
	shift 2
	case $wire_bus in
	spi) set -- --bus spi --set "spi-mode=$spi_mode" --set "spi-lsb-first=$lsb_first" "$@" ;;
	i2c) set -- --bus i2c --set "i2c-address=$address" "$@" ;;
	usb) set -- --baud "${sim_baud:-$baud}" "$@" ;;
	*) set -- --baud "${sim_baud:-$baud}" --set "host-baud=$baud" "$@" ;;
	esac
	end=--socket
	[ "$wire_bus" != usb ] || end=--pty

	"$run/bin/edip-sim" "$end" "$run/wire$wire" --control "$run/control$wire" \
		${window:+--window} "$@" </dev/null >"$run/sim$wire.log" 2>&1 &
	sim_pids="$sim_pids $!"
	until [ -S "$run/control$wire" ]; do
		kill -0 $! 2>/dev/null || die "the emulator refused: $(cat "$run/sim$wire.log")"
		sleep 0.01
	done
}

start_emulators()
{
	eval "set -- $settings --qtest \"\$run/qtest\" --gpio \"\$(gpio_path)\""
	line=0
	for drop in ${drops:-alone}; do
		if [ -n "$drops" ]; then
			set -- "$@" --display "$drop"
		else
			set -- "$@" --model "$sim_model"
		fi
		[ "$sbuf" = 0 ] || set -- "$@" --set sbuf-line=$line
		[ $line != 0 ] || set -- "$@" ${reset:+--set "reset-line=$RESET_LINE"} \
			${supply:+--set "supply-line=$SUPPLY_LINE"}
		line=$((line + 1))
	done
	start_emulator 0 "$bus" "$@"
	[ -z "$absent" ] || "$run/bin/simctl" -c "$run/control0" power off
	[ -z "$second" ] || start_emulator 1 "$second_bus" --model "$second_model"
}

# no_violations SIMCTL-OPTION...
no_violations()
{
	if ! count=$("$run/bin/simctl" "$@" get violations); then
		say "the emulator has stopped: $(tail -qn 20 "$run"/sim*.log)"
		return 1
	fi
	[ "$count" != 0 ] || return 0
	say "the emulator counted violations: $count"
	"$run/bin/simctl" "$@" violations | head -n 20 >&2
	return 1
}

emulators_are_clean()
{
	for drop in ${addresses:-""}; do
		no_violations -c "$run/control0" ${drop:+-d "$drop"} || return
	done
	[ -z "$second" ] || no_violations -c "$run/control1"
}

# The next four print QEMU arguments, quoted.

# qemu_folder TAG PATH [OPTIONS]
qemu_folder()
{
	quote -fsdev "local,id=$1,security_model=none,multidevs=remap${3-},path=$(
		printf %s "$2" | sed 's/,/,,/g')" -device "virtio-9p-device,fsdev=$1,mount_tag=$1"
}

# qemu_port NAME BACKEND FILE: the guest's /dev/rig/NAME
qemu_port()
{
	quote -chardev "$2,id=$1,path=$run/$3" -device "virtserialport,bus=ports.0,chardev=$1,name=$1"
}

# qemu_wire WIRE BUS
qemu_wire()
{
	backend=socket
	[ "$2" != usb ] || backend=serial
	quote -chardev "$backend,id=wire$1,path=$run/wire$1"

	case $1:$2 in
	*:spi | *:i2c)
		quote -device "virtio-serial-device,id=bridge$1,max_ports=1,bus=virtio-mmio-bus.$1" \
			-device "virtconsole,bus=bridge$1.0,chardev=wire$1"
		;;
	*:usb)
		quote -device qemu-xhci,addr=2,p2=1,p3=0 \
			-device usb-serial,id=adapter,port=1,chardev=wire0,always-plugged=on \
			-chardev "socket,id=monitor,path=$run/monitor,server=on,wait=off" -mon monitor
		qemu_port qemu socket monitor
		;;
	0:*) quote -serial chardev:wire0 ;;
	1:*) quote -device pci-serial,chardev=wire1,addr=3 ;;
	esac
	qemu_port "control$1" socket "control$1"
}

qemu_devices()
{
	quote -chardev "file,id=console,path=$run/console.log" \
		-device pci-serial,chardev=console,addr=1 -qtest "unix:$run/qtest" -qtest-log none

	qemu_folder usr "$rootfs/usr" ,readonly=on
	qemu_folder etc "$rootfs/etc" ,readonly=on
	qemu_folder source "$top" ,readonly=on
	qemu_folder out "$run/out"
	[ -z "$share" ] || qemu_folder share "$share"

	quote -device virtio-serial-device,id=ports,max_ports=8
	qemu_port stdout file stdout
	qemu_port stderr file stderr
	[ -z "$shell" ] || quote -chardev stdio,id=terminal,signal=off \
		-device virtconsole,bus=ports.0,chardev=terminal

	qemu_wire 0 "$bus"
	[ -z "$second" ] || qemu_wire 1 "$second_bus"
}

# with_qemu_arguments COMMAND...
with_qemu_arguments()
{
	eval "set -- \"\$@\" $(qemu_devices)"
	with_board "$@" -no-reboot -kernel "$run/Image" -initrd "$run/initramfs" \
		-append "$(echo "$KERNEL_ARGUMENTS $append" | tr -s '\n\t' ' ')"
}
