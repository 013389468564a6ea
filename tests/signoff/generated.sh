#!/usr/bin/env bash
# `eccsim generate`: its area and speed beside crcgen's, and a proof of each named CRC and of a seeded sample of sizes.
# SEED chooses those, and SAMPLES is how many of each kind there are for each language.
source "$(dirname "$0")/lib.sh"

crcgen=$("$root/cmake/pypi.sh" "$build" crcgen==2.6)/crcgen

# proved NAME ARGUMENT...
proved() {
  "$eccsim" generate "${@:2}" --name "$1" --out . --jobs 1 >"$1.log" 2>&1 && grep -q '^PROVED  ' "$1.log"
}

# Prints the LUT4s and the levels of NAME.v.
area() {
  yosys -p "read_verilog $1.v; synth_ice40 -json $1.json; stat; ltp -noff" |
    awk '$1 == "SB_LUT4" { luts = $2 } /^Longest topological/ { gsub(/[^0-9]/, "", $NF); print luts, $NF }'
}

# step BITS:MOST_LUTS:MOST_LEVELS
step() {
  local bits most deepest luts levels their_luts their_levels status=pass
  IFS=: read -r bits most deepest <<<"$1"
  proved "step$bits" crc --model CRC-32 --data-bits "$bits" --form step --language verilog || status=FAIL
  "$crcgen" -m -a CRC-32 -b "$bits" >"crcgen$bits.v"
  read -r luts levels < <(area "step$bits")
  read -r their_luts their_levels < <(area "crcgen$bits")
  if [[ $status == pass ]] && ((luts > most || levels > deepest)); then status=MISSED; fi
  row $status "CRC-32 step of $bits bits" "$luts LUT4 in $levels levels (target: $most in $deepest); crcgen $their_luts in $their_levels"
}

# pair DATA_BITS:MOST_LUTS
pair() {
  local name=pair${1%:*} luts levels more deeper status=pass
  proved "$name" secded --data-bits "${1%:*}" --language verilog || status=FAIL
  read -r luts levels < <(area "${name}_enc")
  read -r more deeper < <(area "${name}_dec")
  if [[ $status == pass ]] && ((luts + more > ${1#*:} || levels > 3 || deeper > 5)); then status=MISSED; fi
  row $status "SECDED of ${1%:*} bits" "$luts + $more LUT4 in $levels and $deeper levels (target: ${1#*:} in 3 and 5)"
}

stream() {
  local name=stream$1 status=pass
  proved "$name" crc --model CRC-32 --data-bits "$1" --language verilog || status=FAIL
  in_folder "$name"
  yosys -q -p "read_verilog ../$name.v; synth_ice40 -json ice40.json"
  row $status "CRC-32 stream of $1 bits" "$(count_cells "$name" SB_LUT4 ice40.json) LUT4, $(slowest_mhz "$name") MHz"
}

named_models() { "$eccsim" list | awk '$1 ~ /^CRC-[0-9]/ { print "crc --model", $1, "--data-bits 8" }'; }

sampled_sizes() {
  local language i models=(CRC-32 CRC-16/XMODEM CRC-8/SMBUS CRC-64/XZ) inverts=('' --invert) forms=(step stream)
  RANDOM=${SEED:-1}
  for language in sv verilog vhdl; do
    for ((i = 0; i < ${SAMPLES:-4}; i++)); do
      echo "secded --data-bits $((2 + RANDOM % (8 << i % 4 * 2))) --latency $((RANDOM % 3)) ${inverts[RANDOM % 2]} --language $language"
      echo "crc --model ${models[RANDOM % 4]} --data-bits $(((1 + RANDOM % 24) * (i % 2 ? 8 : 1))) --form ${forms[RANDOM % 2]} --language $language"
    done
  done
}

prove_request() {
  local words
  read -r -a words <<<"${requests[$1]}"
  proved "any$1" "${words[@]}" || echo "any$1: ${words[*]}" >>unproved
}

is_refused() (
  mkdir spoilt && cd spoilt && cp ../step8.v .
  spoil step8.v '0,/ \^ /s// | /'
  ! "$eccsim" prove --rtl step8.v --binding ../step8.toml >prove.log 2>&1
)

in_parallel step 8:48:3 32:155:3 64:235:4 128:410:5
in_parallel pair 32:115 64:225
in_parallel stream 8 32 64
mapfile -t requests < <(named_models && sampled_sizes)
in_parallel prove_request "${!requests[@]}"
check "models and sizes" "all ${#requests[@]} are proved" test ! -e unproved
check "a spoilt step" "is not proved" is_refused
finish
