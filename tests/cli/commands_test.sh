#!/usr/bin/env bash
# The command line, on the project's own RTL.
source "$(dirname "$0")/lib.sh"

test_encode() {
  exits 0 "$eccsim" encode ABCDEF
  prints 0A174430AF172DFC
  exits 0 "$eccsim" encode 0 0xabcdef "24'hAB_CDEF"
  prints $'0000000000000000\n0A174430AF172DFC\n0A174430AF172DFC'
  exits 0 "$eccsim" encode ABCDEF --explain
  says 21A4
  says 00041304173D4F54
}

test_decode() {
  exits 0 "$eccsim" decode 0A174430AF172DFC --flip 0,1,63 --vcd one.vcd
  prints 'valid=1 data=ABCDEF'
  is_waveform one.vcd
  exits 0 "$eccsim" decode 0A174430AF172DFC --flip 0,1,2,3
  prints valid=0
  exits 0 "$eccsim" decode --flip 1 0A174430AF172DFC --explain
  says 'syndrome  AB77BE'
  says 'errors    bit 1'
}

test_bad_usage() {
  refused() { exits 2 "$eccsim" "${@:2}" && says "$1"; }
  refused 'too wide' encode ABCDEF 1ABCDEF
  says_not 0A174430AF172DFC
  refused 'not a hex value' decode xyz
  refused 'from 0 to 63' decode 0 --flip 64
  refused 'bit 3 twice' decode 0 --flip 3,3
  refused "no suite 'smok'" check --suite smok
  refused '--frames must be' check --frames 0
  refused '--seed must be' check --seed=-1
  refused 'needs a value' check --json ''
  refused 'exactly one --suite' check --frame 3
  refused 'has no frame 7' check --suite smoke --frame 7
  refused 'it is a folder' check --json .
  refused 'two outputs' check --json same --junit same
  refused frobnicate frobnicate
  refused Usage
}

test_help_version_and_list() {
  exits 0 "$eccsim" --help
  says Examples
  exits 0 "$eccsim" --version
  says 'Verilator 5.'
  exits 0 "$eccsim" list
  for suite in code smoke random exhaustive safety protocol stream; do says "  $suite "; done
}

test_reports() {
  exits 0 "$eccsim" check --core polar --suite smoke --suite exhaustive --max-flips 4 --seed 7 \
    --json out/r.json --junit out/r.xml
  says 'smoke 30/30'
  says_not $'\e'
  verdict_is 'PASS (partial)'
  holds out/r.json '.format == 1 and .verdict == "pass" and .seed == 7 and .tools.verilator > "5"'
  holds out/r.json '.suites[1] | [.core, .name, .status, .frames, .failures]
                    == ["polar", "exhaustive", "pass", 679121, 0]'
  holds out/r.json '.suites[1] | .rejected == 635376 and .flips["3"] == 41664'
  exits 0 xmllint --xpath 'concat(/testsuites/@tests, " ", /testsuites/@failures)' out/r.xml
  prints '12 0'
  [[ ! -e eccsim-out ]] || fail "a pass left a folder behind"
}

test_frames() {
  exits 0 "$eccsim" check --core polar --frames 1000 --seed random --json r.json
  verdict_is 'PASS (sampled)'
  holds r.json '.complete == false and ([.suites[].frames] | max) == 1000'
  exits 0 "$eccsim" check --core polar --suite random --frames 100000 --json r.json
  holds r.json '.suites[0] | .frames == 100000 and .status == "pass"'
}

test_too_few_flips_are_no_full_pass() {
  exits 0 "$eccsim" check --suite exhaustive --max-flips 2 --json r.json
  says 'all patterns of 3 flips'
  verdict_is 'PASS (partial)'
  holds r.json '.verdict == "pass" and .complete == false'
  # With every suite run, the flips alone are what is lacking.
  exits 0 "$eccsim" check --core polar --max-flips 2 --json r.json
  verdict_is 'PASS (partial)'
  holds r.json '.complete == false'
}

test_an_error_replaces_an_earlier_pass() {
  exits 0 "$eccsim" check --suite smoke --json r.json --junit r.xml
  exits 2 "$eccsim" check --suite nonsense --json r.json --junit r.xml
  holds r.json '.verdict == "error"'
  grep -q '<error' r.xml
}

test_whole_run_waveform() {
  exits 0 "$eccsim" check --core polar --suite smoke --suite random --frames 60 --vcd all.vcd
  is_waveform all.vcd
  for signal in u_hat_q expected_codeword expected_valid; do grep -q "$signal" wave.vcd; done
  grep '^#' all.vcd | tr -d '#' | sort -nuc
}

test_interrupt() {
  "$eccsim" check --core polar --suite exhaustive --max-flips 8 --vcd cut.vcd --json r.json >output &
  local pid=$! code=0
  until grep -qs '^suite' output; do
    kill -0 $pid 2>/dev/null || fail "it ended before its first suite"
    sleep 0.05
  done
  sleep 0.5
  kill -INT $pid || fail "it ended before the interrupt"
  wait $pid || code=$?
  ((code == 2)) || fail "exit code $code"
  verdict_is 'ERROR: interrupted'
  holds r.json '.verdict == "error" and .suites[0].status == "interrupted"'
  is_waveform cut.vcd
}

test_colour_only_on_a_terminal() {
  on_terminal() { exits 0 env TERM=xterm "$@" script -qec "$(printf %q "$eccsim") check --suite smoke" /dev/null; }
  on_terminal NO_COLOR=
  says $'\e[1;32m'
  on_terminal NO_COLOR=1
  says_not $'\e[1;'
}

test_setup_can_be_turned_off() {
  exits 2 env INSTALL_PACKAGES=no CXX=no-such-compiler "$root/cmake/setup.sh" build
  says 'Missing, by their Debian names: g++'
}

run_tests "$@"
