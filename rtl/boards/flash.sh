#!/usr/bin/env bash
# usage: flash.sh iceprog|openFPGALoader ARGUMENT... FILE
set -euo pipefail
case $1 in
iceprog) package=fpga-icestorm ;;
openFPGALoader) package=openfpgaloader ;;
*)
    echo "Unknown PROGRAMMER '$1'; choose iceprog or openFPGALoader." >&2
    exit 2
    ;;
esac
if ! command -v "$1" >/dev/null; then
    echo "$1 is not installed; it is in Debian's $package." >&2
    exit 2
fi
if ! "$@"; then
    if grep -qsx 0403 /sys/bus/usb/devices/*/idVendor; then
        echo "Flashing failed. Is BOARD right, and may you use the USB device (group plugdev)?" >&2
    else
        echo "No board found: no FTDI device is on USB. Plug the board in and try again." >&2
    fi
    exit 2
fi
