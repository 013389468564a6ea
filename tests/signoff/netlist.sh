#!/usr/bin/env bash
# The synthesized polar netlists, under the harness and under a four-state simulator.
source "$(dirname "$0")/lib.sh"

passes_check() { "$eccsim" check --rtl encoder.v decoder.v --strict --code default --time 0 "$@" >check.log; }

passes_four_state() {
  for module in encoder decoder; do "$eccsim" vectors --module $module --format readmemh --frames 500 -o $module.mem; done
  iverilog -g2012 -o bench encoder.v decoder.v "$here/tb_four_state.sv" 2>iverilog.log && vvp -n bench >four_state.log
}

is_caught_by_both() {
  ! passes_check --fail-fast && grep -q '^FAIL polar' check.log &&
    ! passes_four_state && grep -q 'done is 0x' four_state.log
}

in_folder sound
write_netlist encoder
write_netlist decoder
check "check --strict" "passes in full" passes_check --max-flips 5
check "four-state simulation" "no X in 500 frames" passes_four_state

in_folder ../faulty
spoil polar64_crc16_decoder.sv "s/busy_q <= '0;/busy_q[0] <= '0;/"
cp ../sound/encoder.v .
write_netlist decoder 2>front.log
check "a state bit without reset" "is caught by both" is_caught_by_both
finish
