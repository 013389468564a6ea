#!/usr/bin/env bash
# Users' CRC modules, the names of CRCs, and their distances.
source "$(dirname "$0")/lib.sh"

# run COMMAND EXIT_CODE FOLDER FLAG...
run() { exits "$2" "$eccsim" "$1" --core crc --rtl "$designs/crc/$3" --json result.json "${@:4}"; }

# is_named FOLDER NAME FLAG...: it passes, complete, and is proved.
is_named() {
  run check 0 "$1" --save-binding learned.toml "${@:3}"
  holds result.json ".complete and .crc_model.name == $2"
  run check 0 "$1" --binding learned.toml --save-binding again.toml "${@:3}"
  cmp learned.toml again.toml
  run prove 0 "$1" "${@:3}"
}

test_a_step() {
  is_named step null --model crc32
  holds result.json '.crc_model | [.width, .poly, .init, .xorout, .refin] == [32, "04C11DB7", null, null, true]'
  run check 0 step -G BITS=1,512
}

test_an_accumulator() {
  is_named accumulator '"CRC-16/MODBUS"'
  exits 0 bash -c "$(jq -r .crc_model.command result.json | sed "s|^eccsim|$eccsim|")"
  prints 4B37
}

test_byte_enables() {
  is_named stream '"CRC-32/ISO-HDLC"'
  holds result.json '.crc_model.byte_order == "little" and (.claims | length) == 8'
}

test_a_count_of_bytes() {
  is_named counted '"CRC-16/IBM-3740"'
  says 'each message starts with init'
  run check 0 counted --binding "$root/tests/samples/binding-crc-1.toml"
}

test_a_serial_module_without_names() { is_named serial '"CRC-15/CAN"'; }

test_the_projects_own_stream() {
  exits 2 "$eccsim" check --core crc --rtl "$root/rtl"
  says '--top crc_stream'
  exits 0 "$eccsim" check --rtl "$root/rtl" --top crc_stream --model xmodem --require-complete
}

test_each_fault_is_told() {
  local folder macro cause
  while IFS='|' read -r folder macro cause; do
    run check 1 "$folder" -D "$macro"
    says "$cause"
  done <<'END'
step|WRONG_TAP|output bit 19 lacks data bit 5
accumulator|WRONG_FEEDBACK|output bit 2 has CRC bit 12 too many
accumulator|IGNORES_VALID|does not wait while in_valid is off
accumulator|IGNORES_CLEAR|for a message that starts by clear
stream|WRONG_LAST_WORD|wrong with 3 bytes enabled
END
  is_waveform "$(field waveform)" fcs
  exits 1 bash -c "$(field replay)"
}

test_another_model_fails_with_the_parameter() {
  run check 1 accumulator -D SWAPPED_REFLECTIONS --model modbus
  says 'refin is false, not true'
  run check 1 stream -D NO_FINAL_XOR --model CRC-32 --html page.html
  says 'xorout is 00000000, not FFFFFFFF (the final XOR is missing)'
  grep -q CRC-32/JAMCRC page.html
}

test_only_a_proof_finds_a_rare_state() {
  for folder in step accumulator; do
    run check 0 $folder -D RARE_STATE
    run prove 1 $folder -D RARE_STATE
    exits 1 bash -c "$(field replay)"
  done
}

test_what_is_no_crc_is_refused() {
  echo 'module crc_not(input clk, input [7:0] data, output reg [7:0] q); always @(posedge clk) q <= data; endmodule' >not.v
  exits 2 "$eccsim" check --core crc --rtl not.v
  says 'Edit eccsim-out/binding.toml'
  exits 2 "$eccsim" encode 1 --core crc --rtl "$designs/crc/step"
  says 'check, prove and analyze'
}

test_names() {
  exits 0 "$eccsim" crc --model crc32c --text 123456789
  prints E3069283
  exits 2 "$eccsim" crc --model modbuss --text 1
  says 'the nearest are CRC-16/MODBUS'
  exits 0 "$eccsim" list
  says CRC-32/ISCSI
}

test_distances_of_crc32() {
  exits 0 "$eccsim" analyze --core crc --model CRC-32 --length 12112 --json result.json
  holds result.json '.dmin == 4 and .weights["4"] == 223059 and (.fooling.flips | length) == 4'
  holds result.json '[.distances[-3:][] | [.up_to, .dmin]] == [[268, 6], [2974, 5], [12112, 4]]'
  exits 0 "$eccsim" analyze --core crc --rtl "$designs/crc/step" --length 268 --json result.json
  holds result.json '.dmin == 6'
}

test_a_distance_out_of_reach_is_a_bound() {
  exits 0 "$eccsim" analyze --model CRC-64/NVME --length 300 --json result.json
  holds result.json '(.dmin_exact | not) and .dmin >= 6'
  says 'at least'
  exits 2 "$eccsim" analyze --model CRC-32 --length 131073
}

run_tests "$@"
