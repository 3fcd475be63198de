#!/usr/bin/env bash
# usage: measure.sh BUILD_DIR PART..., from the project's root. Prints the table of docs/performance.md.
set -euo pipefail
shopt -s inherit_errexit
build=$1 parts=("${@:2}")
here=$(dirname "$0")
work=$build/bench/work
ledtwin=$build/ledtwin
rounds=1000
rm -rf "$work"
mkdir -p "$work"

calculate() { awk "BEGIN { printf \"%.${2:-2}f\", $1 }"; }
middle() { sort -g | awk '{ line[NR] = $0 } END { print line[int((NR + 1) / 2)] }'; }
median() { middle <"$work/$1"; }

# usage: measure NAME COMMAND... A contender that reads a wrong byte fails, and stops the benchmark.
measure() {
    local name=$1 start=$EPOCHREALTIME
    shift
    /usr/bin/time -f %M -a -o "$work/$name.kb" "$@" >"$work/$name.out" 2>"$work/$name.err" || { cat "$work/$name".{out,err} >&2; exit 1; }
    calculate "$EPOCHREALTIME - $start" 4 >>"$work/$name"
    echo >>"$work/$name"
}

clocks() { tr -d , <"$work/$1.out" | grep -oE '[0-9]+ clocks' | tail -n 1 | cut -d' ' -f1; }

# Million clocks a second.
rate() { calculate "$(clocks "$1") / $(median "$1") / 1e6" "${2:-3}"; }

# usage: against NAME OTHER [FACTOR [DIGITS]]. The median over the turns of NAME's rate divided by OTHER's.
against() {
    calculate "${3:-1} * $(clocks "$1") / $(clocks "$2") * $(paste "$work/$1" "$work/$2" | awk '{ print $2 / $1 }' | middle)" "${4:-2}"
}

# usage: row WHAT FIGURE [DETAIL]
row() { printf '| %s | %s | %s |\n' "$1" "$2" "${3:-}"; }

# usage: cocotb ENVIRONMENT SIMULATOR CLOCK SOURCE ROUNDS. Prints million clocks a second.
cocotb() {
    local venv folder=$work/cocotb-$1-$2-$3-$4 newer=''
    venv=$(realpath "$build/venv/$1")
    # The current cocotb refuses Debian's Verilator.
    [ "$1" != bench-current ] || newer=$(realpath "$build/newer/verilator/bin"):
    env PATH="$venv/bin:$newer$PATH" \
        python -B "$here/cocotb_traffic.py" "${@:2}" "$folder" >"$work/cocotb.log" 2>&1 || true
    [ -f "$folder/rate" ] || { cat "$work/cocotb.log" >&2; exit 1; }
    calculate "$(cat "$folder/rate") / 1e6" 4
}

# The percentage of a run of random seeds that is not spent in the shim's loops, where the RTL is.
outside_rtl() {
    perf record -q -e cpu-clock -F 5000 -o "$work/perf.data" "$ledtwin" random "$1" --count 60 >/dev/null
    perf report -i "$work/perf.data" --stdio --sort symbol 2>/dev/null |
        awk '/anonymous namespace\)::(run|follow|play)( |$)/ { rtl += $1 } END { if (!rtl) exit 1; printf "%.0f", 100 - rtl }'
}

make_inputs() {
    "$here/traffic.sh" $rounds >"$work/traffic.scn"
    "$here/traffic.sh" $((10 * rounds)) >"$work/long.scn"
    "$here/traffic.sh" $((rounds / 8)) 8 >"$work/eight.scn"
    printf 'chip cat9532\nS 60W+ 06+ 02+ P\nexpect led0 freq 152Hz over %s\n' 1h >"$work/hour.scn"
    sed 's/1h/500ms/' "$work/hour.scn" >"$work/blink.scn"
    printf 'chip cat3626 en=1 vin=3.1V\nS 66W+ 00+ 11+ P\nS 66W+ 03+ 3f+ P\nwait 500ms\nexpect mode 1.5x\n' >"$work/pump.scn"
    printf 'chip cat9532\nS 60W+ 12+ 00+ 4d+ 4b+ 80+ 55+ aa+ ff+ 00+ P\nexpect led4 duty 30.1%% over 2s\nexpect led8 duty 50%% over 2s\n' >"$work/dimming.scn"
    "$ledtwin" run --only model "$work/long.scn" --wave "$work/long.vcd" >/dev/null 2>&1
    "$ledtwin" run --only model "$work/traffic.scn" --wave "$work/capture.vcd" >/dev/null 2>&1
    # As an 8 MHz capture of the first eight channels, of which SCL and SDA are two.
    sigrok-cli -I vcd:downsample=125:numchannels=8 -i "$work/capture.vcd" -o "$work/capture.sr" 2>/dev/null
}

# The contenders take turns, so that a slow spell of the machine falls on all of them.
run_contenders() {
    for _ in {1..61}; do
        measure usual "$build/bench/bare-loop" $rounds "$build/bench/two-evaluations.so"
        measure bare "$build/bench/bare-loop" $rounds
        measure lockstep "$ledtwin" run "$work/traffic.scn"
        measure wave "$ledtwin" run "$work/traffic.scn" --wave "$work/traffic.vcd"
        measure eight "$ledtwin" run "$work/eight.scn"
        measure blink "$ledtwin" run "$work/blink.scn"
        measure hour "$ledtwin" run --only model "$work/hour.scn"
        measure pump "$ledtwin" run "$work/pump.scn"
        measure bare-pump "$build/bench/bare-loop" pump
        measure profiled "$build/profiled/ledtwin" run "$work/traffic.scn"
    done
    for _ in {1..7}; do
        measure one-job "$ledtwin" random cat9532 --count 40 --jobs 1
        measure two-jobs "$ledtwin" random cat9532 --count 40 --jobs 2
        # Ten in a row: a lone short run could fit into a fast spell, which the long one cannot.
        measure short "$ledtwin" run "$work/traffic.scn"{,,,,,,,,,}
        measure long "$ledtwin" run "$work/long.scn"
        measure corners "$ledtwin" run --corners "$work/dimming.scn"
        measure vcd "$ledtwin" decode "$work/long.vcd"
        measure sr "$ledtwin" decode "$work/capture.sr"
        measure sigrok sigrok-cli -i "$work/capture.sr" -P i2c:scl=scl:sda=sda -A i2c=data-read
        measure soc "$build/ledtwin-soc" "$build/soc/soc.so" <<<'test'
    done
    cmp <(grep ^S "$work/long.scn") "$work/vcd.out"
    cmp <(grep ^S "$work/traffic.scn") "$work/sr.out"
    cmp <(sed -n 's/.*R+ \(.*\)- P/\1/p' "$work/traffic.scn" | tr -d + | tr ' a-f' '\nA-F') <(sed -n 's/.*read: //p' "$work/sigrok.out")
}

print_lockstep() {
    local part shares=()
    row 'CAT9532 in lockstep' "$(rate lockstep 1) million clocks a second" "$(rate blink 1) with no traffic"
    row 'Against a bare loop on our shim' "$(against lockstep bare)x" "which makes $(rate bare 1)"
    row 'Against the usual two-evaluation loop' "$(against lockstep usual)x" "which makes $(rate usual 1)"
    row 'CAT3626 in lockstep, pumping' "$(rate pump 1) million clocks a second" 'an output changes every 3 clocks'
    row 'Against a bare loop on our shim' "$(against pump bare-pump)x" "which makes $(rate bare-pump 1)"
    row 'Built with PGO=1, against without' "$(against profiled lockstep)x" 'the CAT9532'
    row 'With a waveform, against without' "$(against wave lockstep)x" VCD
    row 'Eight chips against one, for each chip' "$(against eight lockstep 8)x"
    row 'Time at ten times the length' "$(against short long 100 1)x" '10 is linear'
    row 'Memory at that length' "$(calculate "$(median long.kb) / 1000" 1) MB" "$(calculate "$(median lockstep.kb) / 1000" 1) MB at the usual one"
    for part in "${parts[@]}"; do shares+=("$(outside_rtl "$part") % $part"); done
    row 'random, share of time outside the RTL' "$(printf '%s\n' "${shares[@]}" | sort -n | tail -n 1 | cut -d' ' -f1,2) at worst" \
        "$(printf '%s, ' "${shares[@]}" | sed 's/, $//')"
    row 'random --jobs 2 against 1' "$(against two-jobs one-job)x" '40 seeds'
}

# usage: peer WHAT RATE...  Ours against the best of them. Ours is timed again now, straight after the peer,
# since the machine's speed changes from minute to minute.
peer() {
    local what=$1 best
    shift
    best=$(printf '%s\n' "$@" | sort -g | tail -n 1)
    rm -f "$work/beside"
    for _ in {1..7}; do measure beside "$ledtwin" run "$work/traffic.scn" </dev/null; done
    row "Against $what" "$(calculate "$(rate beside) / $best" 0)x" "Icarus makes $1, Verilator $2, and ours $(rate beside 1)"
}

print_peers() {
    local icarus verilator setup what venv clock source slow fast
    while IFS='|' read -r what setup; do
        read -r venv clock source slow fast <<<"$setup"
        icarus=$(cocotb "$venv" icarus "$clock" "$source" "$slow" </dev/null)
        verilator=$(cocotb "$venv" verilator "$clock" "$source" "$fast" </dev/null)
        peer "$what" "$icarus" "$verilator"
    done <<'END'
cocotb 1.9 with cocotbext-i2c, clock in Python|bench python library 5 6
cocotb 1.9 with a bit-banger, clock in Verilog|bench verilog bit-banger 15 100
cocotb 2.1 with a bit-banger and its native clock|bench-current native bit-banger 10 100
cocotb 2.1 with a bit-banger, clock in Verilog|bench-current verilog bit-banger 15 100
END
}

print_other_work() {
    local script what figure
    row 'Model alone for an hour, against lockstep' "$(against hour blink 1 0)x" "$(calculate "$(median hour)") s"
    row 'run --corners on 4 s of blinking' "$(calculate "$(median corners)") s" "$(grep -oE '[0-9]+ corners and [0-9]+ combinations' "$work/corners.out")"
    row 'SoC' "$(rate soc 1) million clocks a second" 'with the models shadowing it'
    row 'Reading VCD' "$(calculate "$(stat -c %s "$work/long.vcd") / $(median vcd) / 1e6" 0) MB a second" \
        "$(($(stat -c %s "$work/long.vcd") / 1000000)) MB in $(calculate "$(median vcd.kb) / 1000" 1) MB of memory"
    row 'Decoding .sr, against sigrok-cli' "$(calculate "$(median sigrok) / $(median sr)" 0)x" "$(median sr) s against $(median sigrok) s"
    for script in "$here"/rows/*.sh; do
        "$script" "$build" >"$work/rows"
        while IFS=$'\t' read -r what figure; do row "$what" "$figure"; done <"$work/rows"
    done
}

print_sizes() {
    local cells mhz seeds
    row 'CAT9532, logic cells' "$(rtl/boards/summary.sh "$build/bench/cat9532.size" | cut -d' ' -f1)"
    row 'I2C target, logic cells' "$(rtl/boards/summary.sh "$build/bench/ledtwin_i2c_target.size" | cut -d' ' -f1)" 'with filter and hold'
    for seeds in "$build"/bench/*.timed; do
        read -r mhz cells < <(middle <"$seeds")
        row "$(basename "$seeds" .timed | tr '[:lower:]' '[:upper:]') on the UP5K" "$(calculate "$mhz" 1) MHz" \
            "slowest seed $(calculate "$(sort -g "$seeds" | sed -n '1s/ .*//p')" 1); its stand-in image has $cells cells"
    done
}

make_inputs
run_contenders
{
    printf '| Measure | Result | Detail |\n|---|---|---|\n'
    print_lockstep
    print_peers
    print_other_work
    print_sizes
} | tee "$build/bench/table.md"
