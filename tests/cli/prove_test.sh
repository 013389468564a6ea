#!/usr/bin/env bash
# `prove`: its verdicts, counterexamples, reports and tools.
source "$(dirname "$0")/lib.sh"

hsiao=(--rtl "$designs/block/hsiao")
odd=(--rtl "$designs/block/odd")

test_the_projects_cores_are_proved() {
  exits 0 "$eccsim" prove --json result.json --junit report.xml --html page.html
  holds result.json '.kind == "proof" and .status == "proved" and .complete and (.claims | length) == 26'
  holds result.json '[.claims[] | select(.design == "polar64_crc16_decoder") | .proved] | add == 679121'
  says 'assumed of polar64_crc16_decoder: any words before and after'
  says 'assumed of golay_decoder_compact: any words before and after, and every control free'
  [[ $(xmllint --xpath 'string(/testsuites/@tests)' report.xml) == 26 ]]
  grep -q 'bit-sliced' page.html
}

test_a_rare_payload_is_refuted_and_replayed() {
  exits 1 "$eccsim" prove "${hsiao[@]}" -D RARE_PAYLOAD --json result.json --junit report.xml
  says 9E3779B97F4A
  holds result.json '[.claims[].status] == ["proved", "refuted", "unknown", "unknown"]'
  grep -q '<failure' report.xml
  is_waveform "$(field waveform)" data_o
  YOSYS=/nowhere exits 1 bash -c "$(field replay)"
  says 'a clean codeword gave a wrong data_o'
  exits 2 "$eccsim" check "${hsiao[@]}" --replay mem_secded_dec:1
}

test_what_cannot_be_shown_is_unknown() {
  exits 2 "$eccsim" prove "${odd[@]}" -D AFTER_A_LONG_TIME --json result.json
  says 'a state that may never arise'
  holds result.json '.status == "unknown" and (.complete | not) and .claims[0].status == "proved"'
  exits 2 "$eccsim" prove "${odd[@]}" -D OTHER_EDGE
  says 'a register on another clock or edge'
}

test_time_bounds_yosys_and_the_proof() {
  exits 2 "$eccsim" prove --rtl "$designs/polar/search" --time 2
  says 'Yosys did not read it within --time'
  exits 2 "$eccsim" prove --core polar --max-flips 8 --time 0.001
  verdict_is UNKNOWN
}

test_fewer_flips_are_a_partial_proof() {
  exits 0 "$eccsim" prove "${hsiao[@]}" --max-flips 1
  verdict_is 'PROVED (partial)'
  exits 2 "$eccsim" prove "${hsiao[@]}" --max-flips 1 --require-complete
}

test_a_users_polar_design() {
  cp "$root"/rtl/polar*.sv .
  exits 0 "$eccsim" prove --rtl .
  says 'assumed of polar64_crc16_decoder: any words before and after'
  sed -i "s/within_radius && (u & CHECKED)/(u \& CHECKED)/" polar64_crc16_decoder.sv
  exits 1 "$eccsim" prove --rtl .
  says '4 flips'
}

test_sweeps_and_shards() {
  exits 0 "$eccsim" prove --rtl "$designs/block/hamming" -G W=1,512 --json result.json
  holds result.json '.kind == "sweep" and [.runs[].status] == ["proved", "proved"]'
  for i in 1 2 3; do exits 0 "$eccsim" prove --core polar --max-flips 5 --shard $i/3 --json $i.json; done
  verdict_is 'PROVED (partial)'
  exits 0 "$eccsim" merge 1.json 2.json 3.json
  says 'x 8,303,633 error patterns'
  exits 2 "$eccsim" merge 1.json 2.json
}

test_a_shard_without_work_proves_nothing_and_still_merges() {
  local crc=(--core crc --rtl "$designs/crc/accumulator")
  exits 0 "$eccsim" prove "${crc[@]}" --shard 1/2 --json 1.json
  exits 2 "$eccsim" prove "${crc[@]}" --shard 2/2 --json 2.json
  holds 2.json '[.claims[].status] == ["unknown"]'
  exits 0 "$eccsim" merge 2.json 1.json --require-complete
  says 'by induction any run'
}

test_a_hidden_counter_gives_a_bound() {
  exits 0 "$eccsim" prove --core crc --rtl "$designs/proof/crc-freezes"
  verdict_is 'PROVED (partial)'
  says 'not checked: messages of more than 3 words'
}

test_a_stored_proof_still_opens() {
  exits 0 "$eccsim" merge "$root/tests/samples/proof-1.json"
  verdict_is 'PROVED  mem_secded_enc -> mem_secded_dec  (72,64,4)  all 2^64 payloads x 2,629 error patterns'
}

test_a_missing_yosys_is_named() {
  YOSYS=/nowhere exits 2 "$eccsim" prove
  says 'is /nowhere, which does not run as Yosys'
  cp "$eccsim" alone
  exits 2 env -u YOSYS -u XDG_DATA_HOME PATH=/nowhere HOME="$PWD" ./alone prove
  says 'eccsim setup'
}

run_tests "$@"
