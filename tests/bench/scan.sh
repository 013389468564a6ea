#!/usr/bin/env bash
# The speed of `eccsim scan`, beside `check` and `prove` on each design in turn: scan.sh BUILD_DIR
set -euo pipefail
eccsim=$(realpath "$1")/eccsim
designs=$(dirname "$(realpath "$0")")/../designs
hsiao=$designs/block/hsiao
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export ECCSIM_CACHE_DIR=$work/cache

for i in {1..12}; do
  mkdir -p "hw/ip$i"
  for file in "$hsiao"/*.sv; do sed "s/mem_/mem${i}_/g" "$file" >"hw/ip$i/mem${i}_${file##*_}"; done
done

# Prints [seconds, peak KiB].
cost() {
  /usr/bin/time -f '[%e, %M]' -o cost "$@" >/dev/null 2>&1
  cat cost
}

# shellcheck disable=SC2016
in_turn=$(cost bash -ec 'for ip in hw/*; do "$0" check --rtl "$ip"; "$0" prove --rtl "$ip"; done' "$eccsim")
rm -rf cache
cold=$(cost "$eccsim" scan hw --require-complete)
cached=$(cost "$eccsim" scan hw --require-complete)

# A small pair alone, and beside 31 modules that are no codes.
rm -rf cache
alone=$(cost "$eccsim" scan "$designs/scan/ordinary/pair.v")
rm -rf cache
crowded=$(cost "$eccsim" scan "$designs/scan/ordinary")
crowded_again=$(cost "$eccsim" scan "$designs/scan/ordinary")

# list_copies COUNT
list_copies() {
  seq -f "copies$1/%g" "$1" | xargs mkdir -p
  seq -f "copies$1/%g" "$1" | xargs -n 1 cp "$hsiao"/*.sv
  cost "$eccsim" scan "copies$1" --list
}
copies=$(list_copies 1500)
more_copies=$(list_copies 6000)

# 50,000 more files of 6 kB, each with a module that holds two others. One in 100 is a decoder.
awk 'function name(i) { return (i % 100 ? "unit" : "op_decoder") i }
  BEGIN {
    for (i = 0; i < 50000; i++) {
      folder = "hw/blocks/" int(i / 100)
      if (i % 100 == 0) system("mkdir -p " folder)
      file = folder "/" name(i) ".sv"
      print "module " name(i) " (input logic clk, rst_n, input logic [31:0] a, b, output logic [31:0] y);" >file
      for (j = 0; j < 70; j++)
        print "  logic [31:0] r" j "; always_ff @(posedge clk) r" j " <= rst_n ? a + b + " j " : 0;  // stage" >file
      for (j = 1; j <= 2 && 2 * i + j < 50000; j++) print "  " name(2 * i + j) " u" j " (.*);" >file
      print "endmodule" >file
      close(file)
    }
  }'
listed=$(cost "$eccsim" scan hw --list)

jq -nr --argjson in_turn "$in_turn" --argjson cold "$cold" --argjson cached "$cached" --argjson listed "$listed" \
  --argjson alone "$alone" --argjson crowded "$crowded" --argjson again "$crowded_again" \
  --argjson copies "$copies" --argjson more "$more_copies" '
  def against(most): "\(. * 1000 | round / 1000) (target at most \(most): \(if . <= most then "met" else "MISSED" end))";
  "12 (72,64) pairs: in turn \($in_turn[0]) s, scan \($cold[0]) s, cached scan \($cached[0]) s",
  "Scan / check and prove in turn: \($cold[0] / $in_turn[0] | against(0.5))",
  "Cached scan / first scan: \($cached[0] / $cold[0] | against(0.1))",
  "A pair: alone \($alone[0]) s, beside 31 other modules \($crowded[0]) s; each adds \(($crowded[0] - $alone[0]) / 31 * 100 | round / 100) s",
  "  cached scan / first scan: \($again[0] / $crowded[0] | against(0.1))",
  "Listing 1,500 copies of a pair: \($copies[0]) s; 6,000 / 1,500: \($more[0] / $copies[0] | against(5))",
  "Listing 50,000 files, s: \($listed[0] | against(30))",
  "  its memory, MiB: \($listed[1] / 1024 | round | against(1024))"'
