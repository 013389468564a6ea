#!/usr/bin/env bash
# Measures everything in docs/performance.md, side by side: run.sh BUILD_DIR
set -euo pipefail
build=$(realpath "$1")
here=$(dirname "$(realpath "$0")")
out=$build/bench-results
mkdir -p "$out"

ECCSIM_CACHE_DIR=$build/test-cache "$build/bench" --benchmark_repetitions=11 \
  --benchmark_enable_random_interleaving --benchmark_out="$out/rates.json" >"$out/rates.log" 2>&1

# cocotb_rate NAME: the frames a second of the bench NAME.py, or null.
cocotb_rate() {
  local bin
  rm -f "$out/$1.rate"
  if [[ ${COCOTB:-yes} != yes ]]; then
    echo null
  elif bin=$("$here/../../cmake/pypi.sh" "$build" cocotb==1.8.1) && "$here/../../cmake/setup.sh" cocotb >&2 &&
    RATE_FILE=$out/$1.rate PYTHONDONTWRITEBYTECODE=1 VIRTUAL_ENV=${bin%/bin} \
      "$bin/python" "$here/$1.py" "$out/$1" >"$out/$1.log" 2>&1 && [[ -s $out/$1.rate ]]; then
    cat "$out/$1.rate"
  else
    echo "cocotb did not run; see $out/$1.log" >&2
    echo null
  fi
}
cocotb=$(cocotb_rate cocotb_bench)

peak_kib() {
  /usr/bin/time -f %M -o "$out/memory" "$build/eccsim" check --core polar --suite exhaustive \
    --max-flips 6 --frames "$1" >/dev/null
  cat "$out/memory"
}
small=$(peak_kib 8000000)
large=$(peak_kib 80000000)

# Seconds and peak KiB of a whole run, with nothing cached.
cost_of() {
  rm -rf "$out/cache"
  ECCSIM_CACHE_DIR=$out/cache /usr/bin/time -f '[%e, %M]' -o "$out/cost" "$build/eccsim" "$@" >/dev/null
  cat "$out/cost"
}
polar=$(cost_of prove --core polar --max-flips 8)
wide=$(cost_of prove --rtl "$here/../designs/block/hamming" -G W=512)
campaign=$(cost_of upset --jobs 2 --time 0 --require-complete --out "$out/waves" --json "$out/upset.json")
decoder=$(jq -c '.modules[1] | {proved, seconds}' "$out/upset.json")

"$here/scan.sh" "$build" >"$out/scan.txt"
"$here/vhdl.sh" "$build" >"$out/vhdl.txt"
"$here/streams.sh" "$build" "$out/rates.json" "$(cocotb_rate cocotb_stream)" >"$out/streams.txt"
"$here/memories.sh" "$build" "$out/rates.json" >"$out/memories.txt"

jq -r --argjson campaign "$campaign" --argjson decoder "$decoder" \
  --argjson polar "$polar" --argjson wide "$wide" --argjson cocotb "$cocotb" --argjson small "$small" --argjson large "$large" '
  def shown: if . >= 100 then round else . * 1000 | round / 1000 end;
  def row(name; value; target):
    "\(name): " + if value == null then "not measured"
    else "\(value | shown) (target at least \(target): \(if value >= target then "met" else "MISSED" end))" end;
  ([.benchmarks[] | select(.aggregate_name == "median")
    | {key: (.run_name | split("/")[0]), value: .items_per_second}] | from_entries) as $r
  | def rate(name; value; unit): "\(name): " + if value then "\(value | round) \(unit)/s" else "not measured" end;
    rate("Check, one thread"; $r.checked; "frames"),
    rate("Check, two threads"; $r.checked_two_threads; "frames"),
    rate("Check, 3 flips"; $r.checked_3_flips; "frames"),
    rate("Model alone"; $r.bare; "frames"),
    rate("Model alone, 3 flips"; $r.bare_3_flips; "frames"),
    rate("One-register model alone"; $r.bare_register; "frames"),
    rate("Check of a search-loop decoder"; $r.search_loop; "frames"),
    rate("Check in cocotb"; $cocotb; "frames"),
    rate("Proof, compiled"; $r.proved; "patterns"),
    rate("Proof, interpreted"; $r.proved_interpreted; "patterns"),
    rate("Proof, portable vectors"; $r.proved_portable; "patterns"),
    rate("(72,64) SECDED proof"; $r.secded_proved; "patterns"),
    rate("(72,64) SECDED proof by CaDiCaL alone"; $r.secded_sat_alone; "patterns"),
    rate("Upsets of the decoder, two threads"; $decoder.proved / $decoder.seconds; "upsets"),
    "",
    "Check / model alone: \($r.checked / $r.bare | shown)",
    "  the same with 3 flips: \($r.checked_3_flips / $r.bare_3_flips | shown)",
    row("Model alone / one-register model"; $r.bare / $r.bare_register; 0.18),
    row("Check / search-loop decoder"; $r.checked / $r.search_loop; 500),
    row("Check / cocotb"; if $cocotb then $r.checked / $cocotb else null end; 100),
    row("Two threads / one thread"; $r.checked_two_threads / $r.checked; 1.7),
    row("Compiled proof / check"; $r.proved / $r.checked; 200),
    "  the same interpreted: \($r.proved_interpreted / $r.checked | shown)",
    "  the same on portable vectors: \($r.proved_portable / $r.checked | shown)",
    row("SECDED proof / CaDiCaL alone"; $r.secded_proved / $r.secded_sat_alone; 100)
      + if any(.benchmarks[]; .label == "cut off") then "; CaDiCaL was cut off, so it is more" else "" end,
    row("Upsets / check, both on two threads"; $decoder.proved / $decoder.seconds / $r.checked_two_threads; 10),
    "polar upsets up to 4 flips: \($campaign[0]) s, \($campaign[1] / 1024 | round) MiB; the decoder alone \($decoder.seconds | shown) s"
      + " for \($decoder.proved) safe upsets (target under 60 s and 500 MB)",
    "polar proof up to 8 flips: \($polar[0]) s, \($polar[1] / 1024 | round) MiB (target under 30 s and 200 MB)",
    "512-bit SECDED proof: \($wide[0]) s (target under 120 s)",
    "peak memory: \($small / 1024 | round) MiB, and \($large / $small | shown) times that at ten times the frames"
      + " (target under 100 MB and flat: \(if $large < 97656 and $large < 1.1 * $small then "met" else "MISSED" end))"
' "$out/rates.json"
cat "$out/scan.txt" "$out"/{vhdl,streams,memories}.txt
