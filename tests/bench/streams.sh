#!/usr/bin/env bash
# RS(204,188): streams.sh BUILD_DIR RATES_JSON COCOTB_RATE
set -euo pipefail
eccsim=$(realpath "$1")/eccsim
rates=$(realpath "$2")
design=$(dirname "$(realpath "$0")")/../designs/streams/dvb
export ECCSIM_CACHE_DIR=${eccsim%/*}/test-cache
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# seconds COMMAND...
seconds() {
  /usr/bin/time -f %e -o seconds "$@" >/dev/null
  cat seconds
}
check=("$eccsim" check --rtl "$design" --jobs 1 --time 0)
"${check[@]}" --suite code >/dev/null
learning=$(seconds "${check[@]}" --suite code)
whole=$(seconds "${check[@]}" --suite random --frames 40000)
# shellcheck disable=SC2016
halves=$(seconds bash -c '"$@" --shard 1/2 & "$@" --shard 2/2; wait $!' - "${check[@]}" --suite random --frames 40000)

jq -r --argjson cocotb "$3" --argjson learning "$learning" --argjson whole "$whole" --argjson halves "$halves" '
  def shown: . * 100 | round / 100;
  ([.benchmarks[] | select(.aggregate_name == "median") | {key: (.run_name | split("/")[0]), value: .items_per_second}]
   | from_entries) as $r
  | "RS(204,188) check, one thread: \($r.stream | round) frames/s",
    "  / model alone: \($r.stream / $r.stream_bare | shown) (target at least 0.7)",
    "  / cocotb: \(if $cocotb then $r.stream / $cocotb | round else "not measured" end)",
    "  two threads / one: \($r.stream_two_threads / $r.stream | shown)",
    "  two shards / one, each learning anew: \($whole / $halves | shown)",
    "  learning it, once built: \($learning) s (target under 5 s)"' "$rates"
