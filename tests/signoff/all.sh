#!/usr/bin/env bash
# Runs parts of the sign-off, and prints one table: all.sh BUILD_DIR PART...
set -uo pipefail
build=$1
shift

table=
failed=0
for part in "$@"; do
  echo "== $part"
  rm -f "$build/signoff/$part/rows.tsv"
  began=$SECONDS
  status=pass
  "$(dirname "$0")/$part.sh" "$build" || status=FAIL
  [[ $status == pass ]] || failed=1
  table+=$(sort "$build/signoff/$part/rows.tsv" -t $'\t' -k 3,3 2>/dev/null)$'\n'
  table+=$part$'\t'$status$'\tthe part as a whole\t'"$((SECONDS - began)) s"$'\n'
done

echo
awk -F '\t' 'NF { printf "%-9s %-7s %-32s %s\n", $1, $2, $3, $4 }' <<<"$table"
if ((failed)); then echo "FAIL: $*"; else echo "PASS: $*"; fi
exit $failed
