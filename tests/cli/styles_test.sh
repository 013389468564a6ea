#!/usr/bin/env bash
# Legal designs that are unlike the project's own, and designs that upset the simulation.
source "$(dirname "$0")/lib.sh"

check() { "$eccsim" check --json r.json --junit r.xml --rtl "$designs/$1" "${@:2}"; }

test_search_loop() {
  exits 0 check search --frames 200
  says 'direction down, dmin 8'
  says 'score 80/80'
}

test_very_slow_design_is_sampled() {
  exits 0 check search -D SLOW --time 1
  verdict_is 'PASS (sampled)'
  holds r.json 'all(.suites[]; .frames > 0) and .complete == false'
  holds r.json '.suites[] | select(.name == "exhaustive") | .status == "sampled" and .flips["4"] == null'
  says 'of 679,121 frames'
  grep -q '<skipped message="ran ' r.xml
}

test_state_machine_without_a_package() {
  exits 0 check fsm --frames 5000
  says 'polar64_crc16_decoder is not pipelined'
  says 'polar64_crc16_encoder needs its input held'
  says 'score 80/80'
  says 'bonus 0/10'
  exits 1 check fsm --suite smoke --strict
  says 'latency 12, but the latency must be exactly 2'
  exits 1 check fsm --suite smoke -D TOO_SLOW
  says 'latency 13, but the latency must be 1 to 12'
}

test_direction_down_with_shuffled_positions() {
  exits 0 check shuffled --frames 5000 --save-code code.json
  says 'bonus 10/10'
  cmp code.json "$root/tests/samples/code-down-1.json"
  exits 1 check shuffled --suite code --code default
  says 'its direction is down, not up'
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
  upsets FINISHES "called \$finish at $designs/faulty/polar64_crc16_decoder.sv:"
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
