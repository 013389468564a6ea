# shellcheck shell=bash
# A test script sources this, defines test_* functions and calls run_tests. Each test runs in an
# empty folder of its own. `bash tests/cli/NAME_test.sh test_x` runs just one.
set -uo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build=${ECCSIM_BUILD:-$root/build}
eccsim=$build/eccsim
designs=$root/tests/designs
export ECCSIM_CACHE_DIR=${ECCSIM_TEST_CACHE:-$build/test-cache}
# Not the tools of an earlier `eccsim setup`.
export XDG_DATA_HOME=$build/no-data
export root eccsim designs
# ctest sets VERILATOR to that of the build. `make test-pypi` wants another.
[[ -z ${ECCSIM_TEST_VERILATOR:-} ]] || export VERILATOR=$ECCSIM_TEST_VERILATOR

fail() {
  echo "  $*"
  [[ ! -e output ]] || sed 's/^/  | /' output | tail -n 60
  exit 1
}

# exits CODE COMMAND...: runs the command, and keeps all that it prints in the file "output".
exits() {
  local wanted=$1 got=0
  shift
  "$@" >output 2>&1 || got=$?
  [[ $got == "$wanted" ]] || fail "exit code $got, not $wanted: $*"
}

# Empty text is found anywhere, and a missing file has no text, so neither proves anything.
can_look_for() {
  [[ -n $1 ]] || fail "there is nothing to look for"
  [[ -e output ]] || fail "there is no output to look in"
}

says() {
  can_look_for "$1"
  grep -qF -- "$1" output || fail "the output lacks: $1"
}
says_not() {
  can_look_for "$1"
  ! grep -qF -- "$1" output || fail "the output has: $1"
}
prints() { [[ -e output && $(<output) == "$1" ]] || fail "the output is not exactly: $1"; }
verdict_is() {
  can_look_for "$1"
  [[ $(tail -n 1 output) == "$1"* ]] || fail "the last line does not start with: $1"
}

# holds FILE FILTER [JQ_FLAG...]: the filter gives `true` at least once, and nothing else.
# `jq -e` would heed only the last value, and jq 1.6 passes when there is none.
holds() {
  local values
  values=$(jq "${@:3}" "$2" "$1" | sort -u) || values=error
  [[ $values == true ]] || fail "$1 does not satisfy: $2"
}

# field LABEL: the value of the first "  LABEL  value" line of a failure. It runs inside $(...),
# where an exit would go unseen, so a missing one signals the test.
field() {
  sed -n "s/^  $1  *//p" output | awk 'NR == 1; END { exit NR == 0 }' ||
    { echo "  the output has no $1" >&2 && kill -USR1 "$test_process"; }
}

# GTKWave's converter takes almost anything, so see that the signals come back out.
is_waveform() {
  vcd2fst "$1" wave.fst >/dev/null || fail "vcd2fst cannot read $1"
  fst2vcd wave.fst >wave.vcd
  grep -q "expected_${2:-done}" wave.vcd || fail "$1 has no expected_${2:-done}"
  grep -q '^#[1-9]' wave.vcd || fail "$1 has no changes"
  [[ $(tail -n 1 "$1") == '#'* ]] || fail "$1 is cut off"
}

# A failure inside $(...) or <(...) does not end the test, and may be meant.
name_failed_command() {
  [[ $BASHPID != "$test_process" ]] || fail "${1#"$root"/}: failed: $2"
}

run_tests() {
  local names=("$@") name scratch failed=0
  # Two regular expressions can share a script's tests out between runs.
  ((${#names[@]} > 0)) ||
    mapfile -t names < <(compgen -A function test_ | grep -E "${ONLY_FUNCTIONS:-.}" | grep -vE "${SKIP_FUNCTIONS:-^$}")
  for name in "${names[@]}"; do
    scratch=$(mktemp -d)
    (
      set -eE
      test_process=$BASHPID
      trap 'exit 1' USR1
      trap 'name_failed_command "${BASH_SOURCE[0]}:$LINENO" "$BASH_COMMAND"' ERR
      cd "$scratch"
      "$name"
    )
    # Not `if (...)`: a condition would switch off the subshell's set -e.
    # shellcheck disable=SC2181
    if (($? == 0)); then echo "ok      $name"; else echo "FAILED  $name" && failed=$((failed + 1)); fi
    chmod -R u+w "$scratch" && rm -rf "$scratch"
  done
  ((${#names[@]} > 0 && failed == 0))
}
