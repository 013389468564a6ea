#!/usr/bin/env bash
# Each faulty design is caught by the suite that should catch it, and told by its cause.
source "$(dirname "$0")/lib.sh"

check_faulty() { "$eccsim" check --rtl "$designs/faulty" --json r.json --junit r.xml "$@"; }

# caught MACRO SUITE MESSAGE [FLAG...]
caught() {
  exits 1 check_faulty -D "$1" --suite "$2" "${@:4}"
  says "FAIL polar/$2"
  says "$3"
  holds r.json '.verdict == "fail"'
  grep -q -- '--frame [0-9]' r.xml || fail "the JUnit report has no replay command"
  local headline replay
  headline=$(grep -m 1 '^FAIL polar' output)
  replay=$(field replay)
  [[ $2 == code ]] || is_waveform "$(field waveform)"
  exits 1 bash -c "$replay"
  says "$headline"
}

test_without_a_fault_it_passes() {
  exits 0 check_faulty --strict --frames 20000
  says 'score 80/80'
}

test_latency_off_by_one() {
  caught ENCODER_LATE smoke 'done came at latency 3, but the latency must be exactly 2'
  caught ENCODER_EARLY smoke 'done came at latency 1'
  says 'code (learned)'
}

test_two_cycle_done() {
  caught TWO_CYCLE_DONE smoke 'done stayed high for more than one cycle'
  holds r.json '[.scores.smoke.items[].earned] == [10, 10, 0]'
}

test_wrong_crc() {
  caught WRONG_CRC smoke 'wrong CRC: the codeword carries ED38, not 21A4' --code default
  caught WRONG_CRC code 'its initial value is FFFF'
  holds r.json '.scores.score.items[0] == {"name": "CRC", "earned": 0, "points": 15}'
  exits 1 "$eccsim" encode ABCDEF --rtl "$designs/faulty" -D WRONG_CRC --code default
  says 'wrong CRC'
}

test_reversed_bit_order() {
  caught REVERSED_BITS smoke 'the data bits are in reversed order' --code default
  caught REVERSED_BITS code 'data bit 23 is at position 28, not 2' --code default
  caught REVERSED_BITS smoke 'a clean codeword was rejected'
}

test_direction_trap() {
  caught DIRECTION_TRAP code 'the other direction (up) would mend them'
  says 'dmin is 2'
  says 'weak positions are 2, 3, 4, 5, 6, 8, 9'
}

test_no_crc_gate() {
  exits 0 check_faulty -D NO_CRC_GATE --suite smoke --suite exhaustive --max-flips 3
  caught NO_CRC_GATE safety 'a word with a wrong CRC was accepted'
  holds r.json '.scores.score.items[3] == {"name": "safety", "earned": 0, "points": 20}'
}

test_no_frozen_check() { caught NO_FROZEN_CHECK safety 'accepted, not rejected'; }

test_four_flips_accepted() {
  caught FOUR_FLIPS_ACCEPTED exhaustive '4 flips (bits 0, 1, 2, 4) were accepted' --fail-fast
}

test_one_bad_pattern() {
  caught ONE_BAD_PATTERN exhaustive '3 flips (bits 0, 9, 41) were not corrected' --max-flips 3
  holds r.json '.suites[0].failures == 1'
}

test_synchronous_reset() {
  exits 0 check_faulty -D SYNCHRONOUS_RESET --suite smoke
  caught SYNCHRONOUS_RESET protocol 'reset'
  holds r.json '.suites[0].causes.reset > 0'
}

test_state_bit_without_reset() { caught STATE_WITHOUT_RESET protocol 'a state bit is not reset'; }

test_outputs_must_hold_only_when_strict() {
  exits 0 check_faulty -D OUTPUTS_DO_NOT_HOLD --suite stream
  caught OUTPUTS_DO_NOT_HOLD stream 'did not hold' --strict
}

test_fail_fast() {
  exits 1 check_faulty -D TWO_CYCLE_DONE --fail-fast --out 'my waves'
  holds r.json '([.suites[].failures] | add) == 1 and .suites[-1].status == "skipped"'
  is_waveform 'my waves/polar-smoke-1.vcd'
}

run_tests "$@"
