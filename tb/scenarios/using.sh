#!/usr/bin/env bash
# usage: using.sh PART... Prints the scenarios here that have one of these parts on their board.
set -euo pipefail
IFS='|'
grep -liE "^chip +($*)\b" "$(dirname "$0")"/*.scn
