#!/usr/bin/env bash
# The SystemVerilog smoke bench, under verilator --timing.
source "$(dirname "$0")/lib.sh"

# Both builds share one folder, and make is told that the makefile is old, so that Verilator's
# library is compiled once. PyPI's makefile lacks some flags, and calls a bare `python`.
build_bench() {
  exits 0 "${VERILATOR:-verilator}" --binary --timing -Wno-fatal --top-module tb_basic -CFLAGS -std=c++20 \
    -MAKEFLAGS '--old-file=Vtb_basic.mk OPT_FAST=-O0 OPT_GLOBAL=-O0' \
    -MAKEFLAGS 'CFG_CXXFLAGS_PCH_I=-include PYTHON3=python3' \
    polar_common_pkg.sv polar64_crc16_{en,de}coder.sv tb_basic.sv
}

test_bench_passes_and_can_fail() {
  cp "$root"/rtl/polar* "$root/tests/tb_basic.sv" .
  build_bench
  exits 0 obj_dir/Vtb_basic
  says 'SMOKE SCORE: 30/30'

  sed -i 's/done <= busy_q\[1\]/done <= busy_q[0]/' polar64_crc16_encoder.sv
  build_bench
  ulimit -c 0
  ! obj_dir/Vtb_basic >output 2>&1 || fail "an early done passed"
  says 'SMOKE SCORE: 10/30'
}

run_tests "$@"
