#!/usr/bin/env bash
# Lints each shell with each kernel that fits it, and with each of its faults. $VERILATOR chooses the linter.
set -euo pipefail
cd "$(dirname "$0")"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

lint() { "${VERILATOR:-verilator}" --lint-only -Wall "$@"; }
faults() { sed -nE 's/^ *parameter bit (\w+).*/\1/p' "$1"; }
lint_generated() {
  rm -rf "$scratch/rtl"
  ./generate.sh "$scratch/rtl" "$@"
  lint "$scratch"/rtl/*.sv
}

for file in shells/*.sv; do
  shell=$(basename "${file#*_}" .sv)
  for kernel in protect repair step; do lint_generated $kernel "$shell"; done
  if grep -q consume "$file"; then lint_generated packet "$shell"; fi
  for fault in $(faults "$file"); do lint_generated repair "$shell" "$fault=1"; done
done
for file in packets/*.sv; do
  lint "$file" kernels/kernel_step.sv
  for fault in $(faults "$file"); do lint "$file" kernels/kernel_step.sv "-G$fault=1'b1"; done
done
