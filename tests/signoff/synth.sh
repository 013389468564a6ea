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

count_cells() { jq "[.modules.$1.cells[] | select(.type | test(\"$2\"))] | length" "$3"; }

# Registers at the inputs, so that the paths from them count towards the clock's speed.
write_wrapper() {
  jq -r --arg top "$1" '.modules[$top].ports | to_entries
    | map({name: .key, kind: .value.direction, range: "[\(.value.bits | length - 1):0]",
           held: (.value.direction == "input" and .key != "clk" and .key != "rst_n")})
    | "module wrapper(\(map("\(.kind) \(.range) \(.name)") | join(", ")));",
      (.[] | select(.held) | "reg \(.range) \(.name)_q; always @(posedge clk) \(.name)_q <= \(.name);"),
      "\($top) core(\(map(".\(.name)(\(.name)\(if .held then "_q" else "" end))") | join(", ")));",
      "endmodule"' ice40.json >wrapper.v
}

slowest_mhz() {
  write_wrapper "$1"
  yosys -q -p 'read_json ice40.json; read_verilog wrapper.v; hierarchy -top wrapper; proc; flatten
    techmap; techmap -map +/ice40/ff_map.v; opt_clean; write_json wrapped.json'
  for seed in 1 2 3; do
    nextpnr-ice40 --hx8k --package ct256 --json wrapped.json --seed $seed --freq 90 \
      --timing-allow-fail --report "timing$seed.json" 2>>nextpnr.log
  done
  jq -s '[.[].fmax[].achieved] | min | floor' timing?.json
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
