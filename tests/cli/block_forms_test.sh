#!/usr/bin/env bash
# Each form of block code passes with no help, and each bug is caught with its cause.
source "$(dirname "$0")/lib.sh"

# cases_exit CODE: every row of cases.txt with that exit code.
cases_exit() {
  local folder flags code wanted words count=0
  while IFS='|' read -r folder flags code wanted _; do
    [[ $code == "$1" ]] || continue
    read -ra words <<<"$flags"
    exits "$code" "$eccsim" check --rtl "$designs/block/$folder" "${words[@]}" --json result.json
    if ((code == 0)); then
      holds result.json ".complete and (.block_code | [.n, .k, .dmin, .corrects, .detects]) == [$wanted]"
    else
      says "$wanted"
    fi
    count=$((count + 1))
  done <"$designs/block/cases.txt"
  ((count > 0))
}

test_legal_designs_pass_complete() { cases_exit 0; }
test_each_bug_fails_with_its_cause() { cases_exit 1; }
test_streams_are_refused() { cases_exit 2; }

run_tests "$@"
