#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The demo, in the guest. simctl plays the finger, the voltages and the eye.
#
#   demo.sh headless|watched|shell

set -eu
mode=$1
prompt='\033[1;32mroot@guest\033[m:\033[1;34m~\033[m# '
calculator=$QT_EXAMPLES/widgets/widgets/calculator/calculator
export QT_QPA_PLATFORM=linuxfb QT_QPA_FB_HIDECURSOR=1 QT_FONT_DPI=72

step()
{
	[ "$mode" = headless ] || sleep 1.5
	printf '\n%s\n' "$*"
}

# Prints a command, runs it, and indents what it says.
show()
{
	printf '  # %s\n' "$*"
	output=$(eval "$*")
	[ -z "$output" ] || printf '%s\n' "$output" | sed 's/^/  /'
}

# await COMMAND...: until it succeeds, for a minute or so.
await()
{
	tries=600
	until "$@"; do
		tries=$((tries - 1))
		[ $tries -gt 0 ] || { echo "demo: waited in vain for: $*" >&2; exit 1; }
		sleep 0.1
	done
}

# emulator NAME -eq|-gt NUMBER
emulator()
{
	test "$(simctl get "$1")" "$2" "$3"
}

pixel_is_lit()
{
	[ "$(simctl pixel "$1" "$2")" != 000000 ]
}

tap()
{
	simctl touch down "$1" "$2"
	simctl touch up "$1" "$2"
}

picture()
{
	simctl settle 250
	simctl screenshot "/mnt/share/$1.png"
}

raw_panel()
{
	step "1. A short program, userspace/examples/panel.c, draws through /dev/edip0."
	echo '  # panel /dev/edip0'
	panel /dev/edip0 >panel.log &
	await emulator touch-areas -eq 4
	tap 320 144
	tap 90 230
	await grep -q flow panel.log
	picture 1-panel
	echo "  $(cat panel.log)     (a finger has moved the slider and pressed Start)"
	[ "$mode" = headless ] || sleep 2
	tap 390 230
	wait $!
}

touch_event()
{
	step "2. A touch at 123,45 arrives in evdev."
	name=$(grep -l 'eDIP touchscreen' /sys/class/input/event*/device/name)
	node=/dev/input/$(basename "${name%/device/name}")
	echo "  # evtest $node"
	stdbuf -oL evtest "$node" >events.log &
	await grep -qs Testing events.log
	tap 123 45
	await grep -q 'BTN_TOUCH), value 0' events.log
	kill $!
	sed -n 's/^Event:.*code [0-9]* (\(.*\)), value/  \1/p' events.log
}

small_devices()
{
	step "3. Backlight, GPIO and ADC are the usual devices."
	show 'echo 40 >/sys/class/backlight/edip0/brightness'
	echo "  (the display's backlight is at $(simctl get backlight)%)"
	show 'line OUT3=1'
	echo "  (OUT3 is high: its output port reads $(simctl get outputs))"
	simctl ain 1 3300
	show 'cat /sys/bus/iio/devices/iio:device0/in_voltage0_raw'
	echo "  (3.3 V is applied to AIN1)"
	echo 100 >/sys/class/backlight/edip0/brightness
}

# A command as if typed on the display's console.
typed()
{
	printf '%b%s\n' "$prompt" "$*"
	eval "$*"
}

console()
{
	step "4. The display is a DRM device too. The Linux console:"
	{
		typed uname -srm
		typed cat /sys/class/misc/edip0/firmware_version
		typed 'ls --color -C /dev/edip* /dev/fb* /dev/dri/c*'
		typed 'gpiodetect | grep edip'
		typed "grep Name /proc/bus/input/devices"
		typed cat /sys/class/backlight/edip0/brightness
		typed cat /sys/class/misc/edip0/link/state
		printf %b "$prompt"
	} >/dev/tty1
	picture 2-console
	echo "  (text written to /dev/tty1 is on the glass)"
}

qt_program()
{
	step "5. Qt's calculator example, unmodified, on /dev/fb0 and the touchscreen."
	echo "  # QT_QPA_PLATFORM=linuxfb calculator"
	printf '\033c' >/dev/tty1
	simctl settle 100
	"$calculator" 2>qt.log &
	await pixel_is_lit 5 260
	simctl settle 250
	before=$(simctl get payload-in)
	tap 278 153
	tap 356 153
	tap 122 107
	tap 434 243
	picture 3-qt
	echo "  (a finger has typed 6 x 7 =, which cost $(($(simctl get payload-in) - before)) bytes on the wire)"
}

echo "Linux $(uname -r) has found an $(cat /sys/class/misc/edip0/firmware_version)."
raw_panel
touch_event
small_devices
console
qt_program

[ "$mode" = shell ] || exit 0
step "The mouse is your finger. This is the guest's shell; 'exit' ends the demo."
echo "Try: pkill calculator; panel"
exec bash
