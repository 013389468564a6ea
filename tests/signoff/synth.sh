#!/usr/bin/env bash
# Area and speed of every core, and no latch or combinational loop.
source "$(dirname "$0")/lib.sh"

cores=(golay_decoder polar64_crc16_{decoder,encoder}{,_hardened} golay_decoder_compact golay_encoder
  golay_weight_unit crc_parallel_encoder crc_parallel_checker crc_serial_encoder crc16_xmodem)
declare -A most_luts=([polar64_crc16_encoder]=130 [polar64_crc16_decoder]=450 [golay_encoder]=27
  [golay_decoder_compact]=92 [golay_weight_unit]=18
  [polar64_crc16_encoder_hardened]=160 [polar64_crc16_decoder_hardened]=500)
declare -A least_mhz=([polar64_crc16_decoder]=90 [polar64_crc16_decoder_hardened]=90)

# The front end may write a latch as logic that feeds itself, so both show here.
is_clean() {
  yosys -q -p 'read_verilog elaborated.v; proc; techmap; opt_expr; opt_clean; check -assert
    select -assert-none t:*latch* t:*LATCH*' >clean.log 2>&1
}

measure() {
  local recipe=$build/models/$1/lint.args top arguments luts mhz status=pass target=
  top=$(grep -A1 -e --top-module "$recipe" | tail -n 1)
  mapfile -t arguments < <(grep -E '^-G|\.sv$' "$recipe")
  in_folder "$1"
  elaborate "$top" "${arguments[@]}"
  is_clean || status=FAIL
  synthesize "$top"
  yosys -q -p "read_verilog elaborated.v; synth_xilinx -family xc7 -top $top; write_json xc7.json" >xc7.log 2>&1
  luts=$(count_cells "$top" SB_LUT4 ice40.json)
  mhz=$(slowest_mhz "$top")
  if [[ -n ${most_luts[$1]:-} ]]; then
    target=" (target: ${most_luts[$1]} LUT4${least_mhz[$1]:+, ${least_mhz[$1]} MHz})"
    if [[ $status == pass ]] && ((luts > most_luts[$1] || mhz < ${least_mhz[$1]:-0})); then status=MISSED; fi
  fi
  row $status "$1" "$luts LUT4, $(count_cells "$top" SB_CARRY ice40.json) carries, $(count_cells "$top" SB_DFF ice40.json) FF,\
 $mhz MHz; $(count_cells "$top" '^(LUT|INV)' xc7.json) 7-series LUTs$target"
}

is_refused() (
  in_folder "$1"
  echo "module faulty(input logic a, b, output logic y); $2 endmodule" >faulty.sv
  elaborate faulty faulty.sv 2>/dev/null && ! is_clean
)

in_parallel measure "${cores[@]}"
check "a latch" "is refused" is_refused latch 'always_latch if (a) y = b;'
check "a combinational loop" "is refused" is_refused loop 'assign y = a ^ (y & b);'
finish
