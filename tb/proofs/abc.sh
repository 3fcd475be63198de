#!/usr/bin/env bash
# usage: abc.sh SECONDS YOSYS_COMMANDS
# Prints proved, refuted or undecided, for "the design's one output is never 1".
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
yosys -q -p "$2" -p "async2sync; techmap; opt_expr; dffunmap; setundef -zero; aigmap; opt_clean; write_aiger -zinit $work/design.aig"
# ABC exits with 0 whatever it finds, so only its words count. Where scorr leaves no flip-flop, SAT decides.
answer=$(yosys-abc -c "read $work/design.aig; strash; scorr; dc2; pdr -T $1")
if [[ $answer == *"is combinational"* ]]; then
    answer=$(yosys-abc -c "read $work/design.aig; strash; scorr; iprove")
fi
case $answer in
*"Property proved"* | *UNSATISFIABLE*) echo proved ;;
*"was asserted in frame"* | *SATISFIABLE*) echo refuted ;;
*) echo undecided ;;
esac
