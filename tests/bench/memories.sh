#!/usr/bin/env bash
# A RAM of 1,024 words in four banks: memories.sh BUILD_DIR RATES_JSON
set -euo pipefail
eccsim=$(realpath "$1")/eccsim
export ECCSIM_CACHE_DIR=${eccsim%/*}/test-cache
check=("$eccsim" check --rtl "$(dirname "$0")/../designs/memories/banked" --top tcdm_ecc_ram)
"${check[@]}" --suite code >/dev/null
seconds=$({ /usr/bin/time -f %e "${check[@]}" >/dev/null; } 2>&1)

jq -r --argjson seconds "$seconds" '
  ([.benchmarks[] | select(.aggregate_name == "median") | {key: (.run_name | split("/")[0]), value: .items_per_second}]
   | from_entries) as $r
  | "1,024-word RAM check, one thread: \($r.memory | round) clocks/s",
    "  / model alone: \($r.memory / $r.memory_bare * 100 | round / 100) (target at least 0.5)",
    "  its verdict, once built: \($seconds) s (target under 5 s)"' "$2"
