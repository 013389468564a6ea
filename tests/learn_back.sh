#!/usr/bin/env bash
# Builds crc_stream for a seeded sample of a CRC catalogue, and learns each model back from the pins:
# learn_back.sh ECCSIM CSV [COUNT [SEED]]. The columns are name,width,poly,init,refin,refout,xorout.
set -euo pipefail
rtl=$(dirname "$0")/../rtl/crc_stream.sv
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
RANDOM=${4:-1}
mapfile -t rows < <(awk -F, 'NR > 1 && $2 <= 64' "$2")
widths=(2 4 8 16 24 32 64 128)

failed=0
for ((i = 0; i < ${3:-16}; i++)); do
  IFS=, read -r name width poly init refin refout xorout _ <<<"${rows[RANDOM % ${#rows[@]}]}"
  bits=${widths[RANDOM % ${#widths[@]}]}
  wanted=$(printf '[%d,"%0*X","%0*X",%s,%s,"%0*X"]' "$width" $(((width + 3) / 4)) "$poly" \
    $(((width + 3) / 4)) "$init" "$refin" "$refout" $(((width + 3) / 4)) "$xorout")
  "$1" check --core crc --rtl "$rtl" --require-complete --out "$scratch" --json "$scratch/result.json" \
    -G "WIDTH=$width" -G "DATA_BITS=$bits" -G "POLY=$width'h${poly#0x}" -G "INIT=$width'h${init#0x}" \
    -G "XOROUT=$width'h${xorout#0x}" -G "REFIN=1'b$([[ $refin == true ]] && echo 1 || echo 0)" \
    -G "REFOUT=1'b$([[ $refout == true ]] && echo 1 || echo 0)" >"$scratch/log" 2>&1 &&
    got=$(jq -c '.crc_model | [.width, .poly, .init, .refin, .refout, .xorout]' "$scratch/result.json") ||
    got=$(tail -n 1 "$scratch/log")
  [[ $got == "$wanted" ]] || { echo "$name, $bits bits a clock: got $got, not $wanted" && failed=$((failed + 1)); }
done
echo "learned back: $((i - failed)) of $i"
((failed == 0))
