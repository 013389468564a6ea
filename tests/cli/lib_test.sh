#!/usr/bin/env bash
# The assertions of lib.sh can fail.
source "$(dirname "$0")/lib.sh"

# as_test BODY: runs it as the one test of a script of its own, in which it is line 3.
as_test() {
  printf 'source %q\ntest_it() {\n%s\n}\nrun_tests\n' "$root/tests/cli/lib.sh" "$1" >inner.sh
  bash inner.sh
}

# Plain shell, as the assertions are what is in doubt.
fails_with() {
  if as_test "$2" >output 2>&1 || ! grep -qF -- "$1" output || ! grep -q '^FAILED' output; then
    echo "  did not fail with '$1': $2"
    cat output
    exit 1
  fi
}

# shellcheck disable=SC2016
test_true_assertions_pass() {
  as_test 'exits 3 bash -c "echo PASS; exit 3"; says PA; says_not FAIL; prints PASS; verdict_is PASS
           echo "{\"a\": 1}" >r.json; holds r.json ".a == \$b" --argjson b 1' >output
  prints 'ok      test_it'
}

test_false_assertions_fail() {
  fails_with 'exit code 1, not 0' 'exits 0 false'
  fails_with 'lacks: b' 'echo a >output; says b'
  fails_with 'has: a' 'echo a >output; says_not a'
  fails_with 'not exactly: a' 'echo ab >output; prints a'
  fails_with 'does not start with: PASS' 'printf "PASS\nFAIL\n" >output; verdict_is PASS'
  fails_with 'does not satisfy' 'echo 1 >r.json; holds r.json ". == 2"'
  fails_with 'vcd' 'echo "#1" >a.vcd; is_waveform a.vcd'
}

test_nothing_satisfies_no_assertion() {
  fails_with 'does not satisfy' 'holds r.json true'
  fails_with 'does not satisfy' ': >r.json; holds r.json true'
  fails_with 'does not satisfy' 'echo "[]" >r.json; holds r.json ".[] | true"'
  fails_with 'does not satisfy' 'echo "[1, 2]" >r.json; holds r.json ".[] == 2"'
  fails_with 'does not satisfy' 'echo "{}" >r.json; holds r.json .'
  fails_with 'no output' 'says_not a'
  fails_with 'nothing to look for' 'echo a >output; says ""'
  fails_with 'nothing to look for' 'echo a >output; verdict_is ""'
  fails_with 'has no replay' "echo a >output; exits 0 bash -c \"\$(field replay)\""
}

test_a_bare_assertion_is_named() {
  fails_with 'inner.sh:3: failed: ((1 == 2))' '((1 == 2)); true'
  fails_with 'inner.sh:3: failed: grep -q a /dev/null' 'helper() { grep -q a /dev/null; true; }; helper'
}

run_tests "$@"
