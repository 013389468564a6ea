#!/usr/bin/env bash
# Threads and shards change nothing but the time.
source "$(dirname "$0")/lib.sh"

essence() {
  holds "$1" '.suites | length > 0'
  jq -S 'del(.. | .seconds?, .waveform?, .timeline?)' "$1" >"$1.essence"
}

# agree EXIT_CODE FLAG...
agree() {
  local code=$1 i
  shift
  exits "$code" "$eccsim" check "$@" --jobs 1 --json one.json
  exits "$code" "$eccsim" check "$@" --jobs 2 --json two.json
  # A shard of a faulty design exits with 1 if a failing frame falls to it, and else with 0.
  for i in 1 2 3; do "$eccsim" check "$@" --shard $i/3 --json s$i.json >output || (($? == 1)); done
  exits "$code" "$eccsim" merge s3.json s1.json s2.json --json merged.json
  for i in one two merged; do essence $i.json; done
  diff one.json.essence two.json.essence
  diff one.json.essence merged.json.essence
}

test_passing_design() {
  agree 0 --frames 200000
  holds s2.json '.complete == false and (.summary | contains("shard 2/3 only"))'
}

test_faulty_design() {
  agree 1 --rtl "$designs/polar/faulty" -D NO_CRC_GATE --frames 30000 --time 0
  agree 1 --rtl "$designs/polar/faulty" -D ONE_BAD_PATTERN --suite exhaustive --max-flips 3 --time 0
  holds merged.json '.suites[0] | .failures == 1 and .first_failure.frame == 12777'
}

test_one_bad_payload_in_2_to_the_24() {
  exits 1 "$eccsim" check --rtl "$designs/polar/faulty" -D ONE_BAD_PAYLOAD --suite payloads --time 0 --fail-fast
  says data_in=437B53
}

test_merge_refuses() {
  shard() { "$eccsim" check --core polar --suite safety --json "$@" >/dev/null; }
  refused() {
    exits 2 "$eccsim" merge "${@:2}" --json out.json
    says "$1"
    [[ ! -e out.json ]]
  }
  shard a.json --shard 1/2
  shard b.json --shard 2/2
  refused 'missing shard 2/2' a.json
  cp a.json copy.json
  refused 'shard 1/2 is repeated: a.json and copy.json' a.json b.json copy.json
  head -c 900 b.json >cut.json
  refused 'cut.json: truncated' a.json cut.json
  jq '.suites[0].parts |= .[1:]' b.json >edited.json
  refused 'edited.json: the counts' a.json edited.json
  foreign() { shard x.json --shard 2/2 "${@:2}" && refused "x.json is from another run than a.json: it has another $1" a.json x.json; }
  foreign seed --seed 2
  foreign setting --max-flips 3
  foreign design --rtl "$designs/polar/faulty"
  foreign 'choice of suites' --suite smoke
  jq '.error = "interrupted"' b.json >stopped.json
  refused 'stopped.json is from a run that did not finish' a.json stopped.json
  exits 2 "$eccsim" merge a.json b.json --json b.json
  says 'refusing to overwrite'
  for bad in 0/2 3/2 1 a/b; do exits 2 "$eccsim" check --shard $bad; done
}

test_a_stored_result_still_opens() {
  exits 1 "$eccsim" merge "$root/tests/samples/result-1.json" --json again.json
  # Later releases may add keys, but must keep each one that is there.
  # shellcheck disable=SC2016
  holds again.json '. as $new | $old[0] | . as $was | paths(type | . != "object" and . != "array") as $p
                    | ($new | getpath($p)) == ($was | getpath($p))' \
    --slurpfile old "$root/tests/samples/result-1.json"
}

run_tests "$@"
