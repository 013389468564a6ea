#!/usr/bin/env bash
# Users' CRC modules, the names of CRCs, and their distances.
source "$(dirname "$0")/lib.sh"

# run COMMAND EXIT_CODE FOLDER FLAG...
run() { exits "$2" "$eccsim" "$1" --core crc --rtl "$designs/crc/$3" --json result.json "${@:4}"; }

test_the_printed_command_gives_the_check_value() {
  run check 0 accumulator --suite code
  exits 0 bash -c "$(jq -r .crc_model.command result.json | sed "s|^eccsim|$eccsim|")"
  prints 4B37
}

test_a_stored_binding_still_opens() {
  run check 0 counted --binding "$root/tests/samples/binding-crc-1.toml"
}

test_the_projects_own_stream() {
  exits 2 "$eccsim" check --core crc --rtl "$root/rtl"
  says '--top crc_stream'
  exits 0 "$eccsim" check --rtl "$root/rtl" --top crc_stream --model xmodem --require-complete
}

test_another_model_fails_with_the_parameter() {
  run check 1 accumulator -D SWAPPED_REFLECTIONS --model modbus
  says 'refin is false, not true'
  run check 1 stream -D NO_FINAL_XOR --model CRC-32 --html page.html
  says 'xorout is 00000000, not FFFFFFFF (the final XOR is missing)'
  grep -q CRC-32/JAMCRC page.html
}

test_what_is_no_crc_is_refused() {
  echo 'module crc_not(input clk, input [7:0] data, output reg [7:0] q); always @(posedge clk) q <= data; endmodule' >not.v
  exits 2 "$eccsim" check --core crc --rtl not.v
  says 'no polynomial divides the data'
  # A draft of a binding that is taken as it is does not turn a guess into a failure.
  exits 2 "$eccsim" check --rtl "$designs/forms/crc-parts" --top crc_low_byte
  says 'Edit eccsim-out/binding.toml'
  exits 2 "$eccsim" check --rtl "$designs/forms/crc-parts" --binding eccsim-out/binding.toml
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
