#!/usr/bin/env bash
# Legal designs that are unlike the project's own, and designs that upset the simulation.
source "$(dirname "$0")/lib.sh"

check() { "$eccsim" check --json r.json --junit r.xml --rtl "$designs/polar/$1" "${@:2}"; }

test_when_time_is_up_the_essential_frames_run() {
  exits 0 check search --time 0.000001
  verdict_is 'PASS (sampled)'
  holds r.json '.complete == false and all(.suites[].parts[]; .advisory or .frames == .essential)'
  holds r.json '.suites[] | select(.name == "exhaustive") | .status == "sampled" and .flips["1"] == 64'
  says 'of 679,121 frames'
  says 'score 80/80'
  grep -q '<skipped message="ran ' r.xml
}

test_a_slow_design_is_sampled_at_every_number_of_flips() {
  exits 0 check search --suite exhaustive --time 2
  holds r.json '.suites[0] | .status == "sampled" and .flips["4"] > 0 and .flips["3"] > 0'
  holds r.json '.full_check.seconds > .suites[0].seconds'
}

test_a_sampled_pass_gives_the_full_check() {
  local flags=(--core polar --suite safety --seed 5) line
  exits 0 "$eccsim" check "${flags[@]}" --frames 200 --jobs 1 --json r.json --html r.html
  line=$(tail -n 2 output | head -n 1)
  [[ $line == "the full check would take about "*": "*" check ${flags[*]} --time 0" ]] || fail "not: $line"
  holds r.json '.full_check.seconds > 0 and (.full_check.command | endswith("--time 0"))'
  grep -qF -- '--seed 5 --time 0' r.html || fail "the page lacks the command"
  exits 0 "$eccsim" merge r.json
  says "$line"
  exits 0 bash -c "${line#*: } --json r.json"
  says_not 'the full check'
  holds r.json '.suites[0].status == "pass" and has("full_check") and .full_check == null'
}

test_require_complete() {
  exits 2 "$eccsim" check --frames 50 --require-complete --json r.json --junit r.xml
  verdict_is 'ERROR: no failure, but --require-complete is not met; sampled: polar/safety'
  says 'the full check would take'
  holds r.json '.verdict == "error" and .complete == false and (.error | contains("polar/safety"))'
  grep -q '<error' r.xml || fail "the JUnit report has no error"
  exits 2 "$eccsim" check --suite smoke --require-complete
  says 'other suites'
  exits 1 check faulty -D TWO_CYCLE_DONE --suite smoke --require-complete

  exits 0 "$eccsim" check --suite smoke --json partial.json
  exits 2 "$eccsim" merge partial.json --require-complete
  says 'other suites'
  exits 0 "$eccsim" check --max-flips 4 --require-complete --json whole.json
  exits 0 "$eccsim" merge whole.json --require-complete
  verdict_is 'PASS:'
}

test_direction_down_with_shuffled_positions() {
  exits 0 check shuffled --frames 5000 --save-code code.json
  says 'bonus 10/10'
  cmp code.json "$root/tests/samples/code-down-1.json"
}

# upsets MACRO MESSAGE
upsets() {
  exits 1 check faulty -D "$1" --frames 100
  says "$2"
  verdict_is FAIL
  holds r.json '.verdict == "fail" and (.suites | length) == 8'
  xmllint --noout r.xml
  is_waveform "$(field waveform)"
}

test_finish() {
  upsets FINISHES "called \$finish at $designs/polar/faulty/polar64_crc16_decoder.sv:"
  exits 1 bash -c "$(field replay)"
  upsets ENCODER_FINISHES "called \$finish"
}

test_stop() { upsets STOPS "called \$stop"; }

test_failed_assertion() { upsets ASSERTS "Assertion failed"; }

test_fatal() {
  upsets FATAL "\$fatal"
  says 'the <decoder> & its "table" gave up'
}

test_done_never_comes() {
  upsets NEVER_DONE 'done never came'
  upsets ENCODER_NEVER_DONE 'done never came'
  says 'code (learned): direction up'
}

test_crash() {
  upsets CRASHES 'crashed the simulation (Aborted)'
  says 'rx=8A174430AF172DFF'
  upsets EXITS 'ended the simulation with exit code 0'
}

test_endless_loop() { upsets LOOPS 'loops for ever'; }

test_flood_of_output() {
  exits 0 check faulty -D FLOODS --frames 3000
  (($(wc -l <output) < 40)) || fail "the verdict is buried"
  says 'rx is now'
  verdict_is PASS
}

run_tests "$@"
