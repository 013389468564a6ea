#!/usr/bin/env bash
# Lints each module of the block designs, without its bugs. $VERILATOR chooses the program.
set -euo pipefail
shopt -s nullglob
cd "$(dirname "$0")"

lint() { "${VERILATOR:-verilator}" --lint-only -Wall +1364-2001ext+v "$@"; }

for folder in */; do
  for module in "$folder"*.v "$folder"*.sv; do
    [[ $module == *_pkg.sv ]] || lint "-I$folder" "$folder"*_pkg.sv "$module"
  done
done
for width in 1 4 5 512 2000; do
  for module in hamming/*.sv; do lint "-GW=$width" "$module"; done
done
