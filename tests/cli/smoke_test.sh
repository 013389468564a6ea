#!/usr/bin/env bash
# The smoke cases by name, on the console and in the reports.
source "$(dirname "$0")/lib.sh"

smoke() { exits "$1" "$eccsim" check --core polar --suite smoke --junit r.xml --json r.json "${@:2}"; }
lines() { grep -E '^(encode|A|B[123]|C|fail-safe) ' output | tr -s ' '; }
cases_with() { xmllint --xpath "//testcase[$1]/@name" r.xml | cut -d'"' -f2 | xargs; }

test_each_case_has_a_line_and_a_test_case() {
  smoke 0
  diff <(lines) - <<'END' || fail "the lines differ"
encode data_in=ABCDEF codeword=0A174430AF172DFC done at latency 2 pass
A flips none valid=1 data_out=ABCDEF done at latency 2 pass
B1 flips 5 valid=1 data_out=ABCDEF done at latency 2 pass
B2 flips 0,63 valid=1 data_out=ABCDEF done at latency 2 pass
B3 flips 0,1,63 valid=1 data_out=ABCDEF done at latency 2 pass
C flips 0,1,2,3 valid=0 data_out=000000 done at latency 2 pass
fail-safe flips 0,1,2,3,4 valid=0 data_out=000000 done at latency 2 pass
END
  [[ $(cases_with 'not(failure or skipped)') == 'encode A B1 B2 B3 C fail-safe' ]]
  lines >first
  exits 0 "$eccsim" merge r.json
  diff first <(lines)
}

test_each_case_fails_by_itself() {
  cp "$root"/rtl/polar* .
  sed -i 's/u_q <= u_hat_q ^ .*/u_q <= u_hat_q;/' polar64_crc16_decoder.sv
  smoke 1 --rtl .
  [[ $(cases_with failure) == 'B1 B2 B3' ]]
  lines | grep -qx 'B2 flips 0,63 valid=0 data_out=000000 done at latency 2 FAIL'
  grep -q 'message="2 flips (bits 0, 63) were not corrected"' r.xml
}

test_a_case_that_did_not_run_is_no_pass() {
  smoke 0 --frames 3
  [[ $(cases_with skipped) == 'B2 B3 C fail-safe' ]]
  lines | grep -qx 'C not run'
  smoke 0 --frame 3
  [[ $(cases_with @name) == B2 ]]
  smoke 1 --rtl "$designs/polar/faulty" -D CRASHES
  lines | grep -qx 'B3 flips 0,1,63 no done FAIL'
  [[ $(cases_with 'not(failure or skipped)') == encode ]]
}

run_tests "$@"
