#!/usr/bin/env bash
# The essential frames alone catch each one-line fault of a decoder that searches.
source "$(dirname "$0")/lib.sh"

# With no time to spend, a check runs its essential frames and no others.
essential=(-D FAST --time 0.000001)

check_slow() { "$eccsim" check --rtl "$designs/polar/slow" --json r.json "$@"; }

passes() {
  exits 0 check_slow "$@"
  verdict_is 'PASS (sampled)'
  says 'score 80/80'
}

each_fault_is_caught() {
  local faults i missed=()
  mapfile -t faults < <(sed -n '/typedef enum/,/} fault_e/s/^ *\([A-Z][A-Z0-9_]*\).*/\1/p' \
    "$designs/polar/slow/polar64_crc16_decoder.sv")
  ((${#faults[@]} >= 15))
  for i in "${!faults[@]}"; do
    SLOW_FAULT=$((i + 1)) check_slow --fail-fast "$@" >output 2>&1 && missed+=("${faults[i]}") && continue
    (($? == 1)) || fail "${faults[i]} gave an error"
    # Told by what it decodes, and not by a crash or a time-out.
    grep -qE '^FAIL polar/.*(corrected|accepted)' output || fail "${faults[i]} failed for another reason"
  done
  ((${#missed[@]} == 0)) || fail "these passed: ${missed[*]}"
}

test_fast_twin_passes() {
  passes "${essential[@]}"
  holds r.json '[.suites[] | select(.name == "exhaustive" or .name == "safety") | .frames] | add < 1000'
}

test_each_fault_of_the_fast_twin_is_caught() { each_fault_is_caught "${essential[@]}"; }

# This takes long, so only `make test-slow` runs it.
slow_faults_are_caught() { each_fault_is_caught; }

run_tests "$@"
