#!/usr/bin/env bash
# usage: bench.sh BUILD_DIR, from the project's root. Prints the table of docs/performance.md.
set -euo pipefail
build=$1
here=$(dirname "$0")
work=$build/bench/work
ledtwin=$build/ledtwin
repeats=5
rm -rf "$work"
mkdir -p "$work"

calculate() { awk "BEGIN { printf \"%.${2:-2}f\", $1 }"; }
median() { sort -g "$work/$1" | awk '{ value[NR] = $1 } END { print value[int((NR + 1) / 2)] }'; }

# usage: measure NAME COMMAND... A contender that reads a wrong byte fails, and stops the benchmark.
measure() {
    local name=$1 start=$EPOCHREALTIME
    shift
    /usr/bin/time -f %M -a -o "$work/$name.kb" "$@" >"$work/$name.out" 2>"$work/$name.err" || { cat "$work/$name".{out,err} >&2; exit 1; }
    calculate "$EPOCHREALTIME - $start" 4 >>"$work/$name"
    echo >>"$work/$name"
}

# Million clocks a second.
rate() { calculate "$(tr -d , <"$work/$1.out" | grep -oE '[0-9]+ clocks' | cut -d' ' -f1) / $(median "$1") / 1e6" 3; }

# usage: row WHAT FIGURE UNIT MUST AIM DETAIL. Lower is better where the aim is below the must.
row() {
    awk -v what="$1" -v figure="$2" -v unit="$3" -v must="$4" -v aim="$5" -v detail="$6" 'BEGIN {
        sign = aim != "" && aim + 0 < must + 0 || must ~ /^under/ ? -1 : 1
        limit = must; sub(/^under /, "", limit)
        verdict = sign * figure < sign * limit ? "**missed**" : aim == "" ? "met" : sign * figure < sign * aim ? "met; aim missed" : "aim met"
        printf "| %s | %s%s | %s | %s | %s | %s |\n", what, figure, unit, must, aim, verdict, detail }'
}

cocotb() {
    "$build/venv/bench/bin/python" -B "$here/cocotb_traffic.py" "$1" "$2" "$3" "$work/cocotb-$1-$2" >"$work/cocotb.log" 2>&1 || true
    [ -f "$work/cocotb-$1-$2/rate" ] || { cat "$work/cocotb.log" >&2; exit 1; }
    calculate "$(cat "$work/cocotb-$1-$2/rate") / 1e6" 4
}

make_inputs() {
    "$here/traffic.sh" 4000 >"$work/traffic.scn"
    "$here/traffic.sh" 40000 >"$work/long.scn"
    "$here/traffic.sh" 500 8 >"$work/eight.scn"
    printf 'chip cat9532\nS 60W+ 06+ 02+ P\nexpect led0 freq 152Hz over %s\n' 1h >"$work/hour.scn"
    sed 's/1h/2s/' "$work/hour.scn" >"$work/blink.scn"
    printf 'chip cat3626 en=1 vin=3.1V\nS 66W+ 00+ 11+ P\nS 66W+ 03+ 3f+ P\nwait 1s\nexpect mode 1.5x\n' >"$work/pump.scn"
    "$ledtwin" run --only model "$work/long.scn" --wave "$work/long.vcd" >/dev/null 2>&1
    "$ledtwin" run --only model "$work/traffic.scn" --wave "$work/capture.vcd" >/dev/null 2>&1
    # As an 8 MHz capture of the first eight channels, of which SCL and SDA are two.
    sigrok-cli -I vcd:downsample=125:numchannels=8 -i "$work/capture.vcd" -o "$work/capture.sr" 2>/dev/null
}

# The contenders take turns, so that a slow spell of the machine falls on all of them.
run_contenders() {
    for _ in $(seq $repeats); do
        measure bare "$build/bench/bare-loop" 4000
        measure lockstep "$ledtwin" run "$work/traffic.scn"
        measure wave "$ledtwin" run "$work/traffic.scn" --wave "$work/traffic.vcd"
        measure usual "$build/bench/bare-loop" 4000 "$build/bench/two-evaluations.so"
        measure eight "$ledtwin" run "$work/eight.scn"
        measure blink "$ledtwin" run "$work/blink.scn"
        measure hour "$ledtwin" run --only model "$work/hour.scn"
        measure pump "$ledtwin" run "$work/pump.scn"
        measure one-job "$ledtwin" random cat9532 --count 150 --jobs 1
        measure two-jobs "$ledtwin" random cat9532 --count 150 --jobs 2
        measure vcd "$ledtwin" decode "$work/long.vcd"
        measure sr "$ledtwin" decode "$work/capture.sr"
        measure soc "$build/ledtwin-soc" "$build/soc/soc.so" <<<'test'
    done
    for _ in 1 2 3; do
        measure long "$ledtwin" run "$work/long.scn"
        measure sigrok sigrok-cli -i "$work/capture.sr" -P i2c:scl=scl:sda=sda -A i2c=data-read
    done
    cmp <(grep ^S "$work/long.scn") "$work/vcd.out"
    cmp <(grep ^S "$work/traffic.scn") "$work/sr.out"
    cmp <(sed -n 's/.*R+ \(.*\)- P/\1/p' "$work/traffic.scn" | tr -d + | tr ' a-f' '\nA-F') <(sed -n 's/.*read: //p' "$work/sigrok.out")
}

print_speeds() {
    local ours python_clock fastest
    ours=$(rate lockstep)
    set -- "$(cocotb icarus python 6)" "$(cocotb verilator python 6)" "$(cocotb icarus verilog 40)" "$(cocotb verilator verilog 80)"
    [ -n "$1" ] && [ -n "$2" ] && [ -n "$3" ] && [ -n "$4" ]
    python_clock=$(printf '%s\n' "$1" "$2" | sort -g | tail -n 1)
    fastest=$(printf '%s\n' "$@" | sort -g | tail -n 1)
    row 'Lockstep, million clocks a second' "$(calculate "$ours" 1)" '' 12 '' "$(calculate "$(rate blink)" 1) with no traffic"
    row 'The same, CAT3626 pumping' "$(calculate "$(rate pump)" 1)" '' 12 '' 'an output changes every 3 clocks'
    row 'Against a bare loop on the same shim' "$(calculate "$ours / $(rate bare)")" x 0.8 1 "$(rate bare) M/s"
    row 'Against a bare loop of two evaluations' "$(calculate "$ours / $(rate usual)")" x 0.8 1 "$(rate usual) M/s"
    row 'Against cocotb, clock in Python' "$(calculate "$ours / $python_clock" 0)" x 500 1000 "Icarus $1, Verilator $2 M/s"
    row 'Against cocotb at its fastest' "$(calculate "$ours / $fastest" 0)" x 25 60 "clock in Verilog: Icarus $3, Verilator $4 M/s"
    row 'With a waveform, against without' "$(calculate "$(rate wave) / $ours")" x 0.7 0.9 VCD
    row 'Model alone for an hour, against lockstep' "$(calculate "$(rate hour) / $(rate blink)" 0)" x 5000 20000 "$(median hour) s"
    row 'random --jobs 2 against 1' "$(calculate "$(median one-job) / $(median two-jobs)")" x 1.7 1.95 '150 seeds'
    row 'Time at ten times the length' "$(calculate "$(median long) / $(median lockstep)" 1)" x 'under 11' '' '10 is linear'
    row 'Memory at that length' "$(calculate "$(median long.kb) / 1000" 1)" ' MB' 'under 50' '' "$(calculate "$(median lockstep.kb) / 1000" 1) MB at the usual one"
    row 'Eight chips against one, for each chip' "$(calculate "8 * $(rate eight) / $ours")" x 0.8 1 ''
    row 'SoC, million clocks a second' "$(calculate "$(tail -n 1 "$work/soc.out" | tr -d , | cut -d' ' -f1) / $(median soc) / 1e6" 1)" '' 0 3 'with the models shadowing it'
    row 'Reading VCD' "$(calculate "$(stat -c %s "$work/long.vcd") / $(median vcd) / 1e6" 0)" ' MB/s' 100 '' \
        "$(($(stat -c %s "$work/long.vcd") / 1000000)) MB in $(calculate "$(median vcd.kb) / 1000" 1) MB of memory"
    row 'Decoding .sr, against sigrok-cli' "$(calculate "$(median sigrok) / $(median sr)" 0)" x 10 '' "$(median sr) s against $(median sigrok) s"
}

print_sizes() {
    local cells mhz
    row 'CAT9532, logic cells' "$(rtl/boards/summary.sh "$build/bench/cat9532.size" | cut -d' ' -f1)" '' 400 300 ''
    row 'I2C target, logic cells' "$(rtl/boards/summary.sh "$build/bench/ledtwin_i2c_target.size" | cut -d' ' -f1)" '' 120 85 'with filter and hold'
    for log in "$build"/bench/*.timed; do
        read -r cells _ _ mhz _ < <(rtl/boards/summary.sh "$log")
        row "$(basename "$log" .timed) on the UP5K" "$mhz" ' MHz' 50 65 "its stand-in image, $cells cells"
    done
}

make_inputs
run_contenders
{
    printf '| Measure | Result | Must reach | Aim | Verdict | Detail |\n|---|---|---|---|---|---|\n'
    print_speeds
    print_sizes
} | tee "$build/bench/table.md"
