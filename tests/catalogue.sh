#!/usr/bin/env bash
# Checks the reference against a CRC catalogue: catalogue.sh ECCSIM CSV
# The columns are name,width,poly,init,refin,refout,xorout,check.
set -euo pipefail

passed=0
failed=0
while IFS=, read -r name width poly init refin refout xorout check _; do
  command=("$1" crc --width "$width" --poly "$poly" --init "$init" --xorout "$xorout" --text 123456789)
  [[ $refin == false ]] || command+=(--refin)
  [[ $refout == false ]] || command+=(--refout)
  got=$("${command[@]}" 2>&1) || true
  if ((width > 64)); then wanted='*from 1 to 64*'; else wanted=$(printf '%0*X' $(((width + 3) / 4)) "$check"); fi
  # shellcheck disable=SC2053
  if [[ $got == $wanted ]]; then
    passed=$((passed + 1))
  else
    echo "$name: got $got, not $wanted"
    failed=$((failed + 1))
  fi
done < <(tail -n +2 "$2")
echo "catalogue: $passed passed, $failed failed"
((passed > 0 && failed == 0))
