#!/usr/bin/env bash
# A seeded sample of the mutation campaign, and proof that the campaign can fail.
source "$(dirname "$0")/lib.sh"

export PYTHONDONTWRITEBYTECODE=1
campaign=$root/tests/campaign/run.py
# The three that tie or invert the parity bit.
faulty=(--all --only 'block/parity/par_enc.v:*:[ti]*:p')

# stand_in COMMANDS: writes ./stand-in, which passes sound designs and runs these on mutants.
stand_in() {
  printf '#!/bin/sh\ncase "$*" in */kept/*) %s ;; esac\n' "$1" >stand-in
  chmod +x stand-in
  : >legal.txt
}

# with_stand_in EXIT_CODE FLAG...
with_stand_in() {
  exits "$1" "$campaign" ./stand-in --keep kept --legal legal.txt --report report.json "${@:2}"
}

test_a_seeded_sample() {
  exits 0 "$campaign" "$eccsim" --count 24 --seed 1 --keep "$build/campaign" --report report.json
  holds report.json '.summary | .mutants == 24 and ."not compiling" <= 4 and ."exit 1" > 0'
}

test_a_sample_is_part_of_the_selection() {
  "$campaign" "$eccsim" --list | sort >selection
  (($(sort -u selection | wc -l) >= 500)) || fail "the selection is too small"
  "$campaign" "$eccsim" --list --count 24 --seed 7 | sort | comm -12 - selection >output
  (($(wc -l <output) == 24)) || fail "the sample leaves the selection"
}

test_passing_everything_fails_unless_listed() {
  stand_in 'echo PASS: all is well'
  with_stand_in 1 "${faulty[@]}"
  holds report.json '.summary | .mutants == 3 and ."exit 0 unexplained" == 3'
  holds report.json '.mutants[].oracle == {differs: true, method: "SAT"}'
  says '+ assign p = 0;'
  says 'PASS: all is well'
  echo 'block/parity/*:inverted:p|even parity' >legal.txt
  with_stand_in 1 "${faulty[@]}"
  holds report.json '.summary | ."exit 0 listed legal" == 1 and ."exit 0 unexplained" == 2'
  echo 'block/parity/*:tied-*|for this test' >>legal.txt
  with_stand_in 0 "${faulty[@]}"
}

test_the_oracle_tells_equivalent_from_different() {
  stand_in true
  with_stand_in 0 --all --only 'block/packed_struct/*:left-out:unused_pad'
  holds report.json '.summary."exit 0 equivalent" == 1'
  with_stand_in 1 --all --only 'block/views/*:left-out:parityError'
  says 'oracle: differs (SAT)'
  with_stand_in 1 --all --only 'block/clock_enable/*:delayed:DBL'
  says 'oracle: differs (bounded SAT)'
  YOSYS=false with_stand_in 1 --all --only 'block/packed_struct/*:left-out:unused_pad'
  says 'oracle: differs (undecided'
}

test_a_crash_fails() {
  stand_in 'exit 3'
  with_stand_in 1 "${faulty[@]}"
  holds report.json '.summary."crashed or hung" == 3'
}

run_tests "$@"
