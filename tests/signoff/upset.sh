#!/usr/bin/env bash
# The hardened polar core: as right as the plain one, and safe from upsets before and after synthesis.
source "$(dirname "$0")/lib.sh"

# exits CODE LOG ARGUMENT...
exits() {
  local code=0
  "$eccsim" "${@:3}" >"$2.log" 2>&1 || code=$?
  ((code == $1))
}

hardened=(--core polar -G HARDENED=1 --time 0)
netlist=(--rtl encoder.v decoder.v --strict --code default --time 1800 --require-safe)

is_unsafe_by_done() {
  exits 1 upset upset "${netlist[@]}" --max-flips 0 --json result.json &&
    [[ $(jq -c '[.modules[] | [.registers[].spurious] | add]' result.json) == '[3,3]' ]]
}

check "check --strict" "passes" exits 0 check check "${hardened[@]}" --strict
check "prove" "up to 8 flips" exits 0 prove prove "${hardened[@]}" --max-flips 8 --require-complete
check "upsets in the RTL" "all are safe" exits 0 upset upset "${hardened[@]}" --require-safe --require-complete

in_folder sound
for module in encoder decoder; do write_netlist $module -GHARDENED=1; done
check "upsets in the netlist" "all are safe" exits 0 upset upset "${netlist[@]}" --require-complete

# Copies that are not inverted are as safe in the RTL, but synthesis makes one of the two.
in_folder ../merged
for module in encoder decoder; do
  spoil polar64_crc16_$module.sv "s/idle_q\( *\)<= '1/idle_q <= '0/; s/!start/start/; s/!idle_q/idle_q/"
  write_netlist $module -GHARDENED=1
done
check "equal copies, in the RTL" "all are safe" exits 0 rtl upset --rtl polar_common_pkg.sv polar64_crc16_{en,de}coder.sv \
  -G HARDENED=1 --strict --time 0 --require-safe
check "equal copies, in the netlist" "are merged, and caught" is_unsafe_by_done
finish
