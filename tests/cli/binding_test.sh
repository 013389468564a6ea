#!/usr/bin/env bash
# A binding holds all that was learned, and is never overruled.
source "$(dirname "$0")/lib.sh"

# is_saved FOLDER REGEX FLAG...: the saved binding has such a line, and gives itself and the same
# verdict again.
is_saved() {
  local command=("$eccsim" check --rtl "$designs/$1" "${@:3}")
  exits 0 "${command[@]}" --save-binding learned.toml --json learned.json
  grep -qE -- "$2" learned.toml || fail "the binding lacks /$2/: $(<learned.toml)"
  exits 0 "${command[@]}" --binding learned.toml --save-binding again.toml --json again.json
  diff learned.toml again.toml
  holds again.json ".complete == $(jq .complete learned.json)"
}

# is_obeyed FOLDER SAMPLE SED_SCRIPT FLAG...: the design passes with the sample binding, and fails
# once the script has made that say otherwise.
is_obeyed() {
  local command=("$eccsim" check --rtl "$designs/$1" "${@:4}")
  local sample=$root/tests/samples/binding-details-$2.toml
  exits 0 "${command[@]}" --binding "$sample"
  sed "$3" "$sample" >otherwise.toml
  exits 1 "${command[@]}" --binding otherwise.toml
}

test_a_binding_has_lanes() {
  is_saved forms/lane-flags '^lanes = 4'
  is_obeyed forms/lane-flags lanes 's/^lanes = 4/lanes = 2/'
  is_obeyed forms/lane-flags lanes '/sb_err.0/s/lanes = 0/lanes = 1/'
}

test_a_binding_has_the_values_of_a_status() {
  is_saved forms/raw-view 'role = "status".*values = \[2, 1\]'
  is_obeyed forms/raw-view status 's/\[2, 1\]/[1, 2]/'
}

test_a_binding_has_a_raw_view() {
  is_saved forms/raw-view '^peek = "raw_data"'
  is_obeyed forms/raw-view status 's/"raw_data"/"data"/'
}

test_a_binding_has_a_syndrome_as_input() {
  is_saved contract/syndrome-input '^syndrome_i = "syndrome"'
  is_obeyed contract/syndrome-input syndrome 's/"syndrome"/"check"/'
}

test_a_binding_has_a_slice_of_an_input() {
  is_saved contract/full-width-data-port '^"input_data\[7:0\]" = "data"'
  is_obeyed contract/full-width-data-port slice \
    's/input_data\[7:0\]/input_data[12:5]/; s/input_data\[12:8\]/input_data[4:0]/'
}

test_a_binding_has_the_order_of_a_crcs_bytes() {
  is_saved contract/crc-bytes-swapped 'bytes = "swapped"' --core crc
  is_obeyed contract/crc-bytes-swapped swapped 's/"swapped"/"in_order"/' --core crc
}

test_a_binding_has_a_match_flag() {
  is_saved forms/crc-residue-flags '^fcs_ok = .*"match"' --core crc
  is_obeyed forms/crc-residue-flags match 's/"match"/"error"/' --core crc
  is_obeyed forms/crc-residue-flags match 's/latency = 1 }/latency = 3 }/' --core crc
}

run_tests "$@"
