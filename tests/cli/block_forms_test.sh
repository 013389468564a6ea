#!/usr/bin/env bash
# Each form of block code passes and is proved with no help; each bug is caught and refuted.
source "$(dirname "$0")/lib.sh"

verdicts=(PROVED REFUTED)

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
    [[ $flags != *RARE_PAYLOAD ]] || code=1
    exits "$code" "$eccsim" prove --rtl "$designs/block/$folder" "${words[@]}"
    ((code == 2)) || verdict_is "${verdicts[code]}  "
    count=$((count + 1))
  done <"$designs/block/cases.txt"
  ((count > 0))
}

test_legal_designs_pass_complete() { cases_exit 0; }
test_each_bug_fails_with_its_cause() { cases_exit 1; }
test_streams_are_refused() { cases_exit 2; }

run_tests "$@"
