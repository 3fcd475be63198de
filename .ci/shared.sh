#!/usr/bin/env bash
# usage: shared.sh DIR. Checks the product against scenarios, captures and waveforms that are not ours to ship.
set -euo pipefail
shared=$1 ledtwin=build/ledtwin
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

fails() {
    local status=0
    "$@" >"$work/out" 2>&1 || status=$?
    [ $status -eq 1 ] || { echo "wanted status 1, got $status: $*" >&2; cat "$work/out" >&2; exit 1; }
}

"$ledtwin" run "$shared"/scenarios/*.scn >"$work/out" 2>&1 || { cat "$work/out"; exit 1; }

for capture in "$shared"/captures/*.{sr,vcd,csv}; do
    name=${capture##*/}
    case $name in
    atsha*) flags=(--scl D1 --sda D0) ;;
    *.logic2.csv) flags=(--scl 1 --sda 0) ;;
    *) flags=() ;;
    esac
    "$ledtwin" decode "$capture" "${flags[@]}" 2>/dev/null | diff - "$shared/captures/${name%%.*}.expected"
    "$ledtwin" replay "$capture" "${flags[@]}" --chip cat9532 --chip cat3626 --only model >"$work/out" 2>&1
    grep -q 'never addressed' "$work/out"
done
fails "$ledtwin" replay "$shared/captures/atsha204a_0x64.sr" --scl D1 --sda D0 --chip 'cat9532 address=0x64'

# Each equals itself, and differs from a copy whose last one-bit change is turned round.
for wave in "$shared"/vcd-dialects/*.vcd; do
    "$ledtwin" diff --strict "$wave" "$wave" >/dev/null
    tac "$wave" | awk '!done && /^[01][^ ]/ { $0 = (1 - substr($0, 1, 1)) substr($0, 2); done = 1 } 1' | tac >"$work/changed.vcd"
    fails "$ledtwin" diff "$wave" "$work/changed.vcd"
done
echo "The files in $shared all give what they should."
