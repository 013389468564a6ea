#!/usr/bin/env bash
# The manual shows what the commands print, and has every flag.
source "$(dirname "$0")/pages.sh"

PATH=$build:$PATH

test_the_manual() {
  local page
  for page in "$root"/docs/*.md; do
    if [[ $page != */tutorial.md ]] && grep -q '^```console' "$page"; then follow "$page"; fi
  done
}

test_a_page_that_is_out_of_date_fails() {
  # shellcheck disable=SC2016
  printf '%s\n' '```console' '$ eccsim crc --poly 1011 1001' 1001111 '```' >page.md
  if (follow page.md >/dev/null); then fail "a wrong output passed"; fi
  printf '%s\n' '```console' '$ eccsim crc --poly' ... '```' >page.md
  if (follow page.md >/dev/null); then fail "a wrong exit code passed"; fi
  # shellcheck disable=SC2016
  printf '%s\n' '```console' '$ echo a' a '$ echo b' a '$ false' '```' >page.md
  exits 0 "$root/tests/as_shown.sh" page.md echo a
  exits 1 "$root/tests/as_shown.sh" page.md echo b
  exits 1 "$root/tests/as_shown.sh" page.md echo c
  exits 1 "$root/tests/as_shown.sh" page.md false
}

test_each_flag_is_in_the_manual_and_in_a_test() {
  local command flag
  for command in $("$eccsim" --help | sed -n '/^Subcommands/,/^$/s/^  \([a-z]*\) .*/\1/p'); do
    "$eccsim" "$command" --help | sed -n 's/^  \(-[^ ]*\).*/\1/p' | grep -oE -- '--[a-z][a-z0-9-]*'
  done | sort -u >flags
  grep -q -- --p-good flags
  while read -r flag; do
    grep -qE -- "$flag\b" "$root"/docs/*.md || fail "the manual lacks $flag"
    grep -rqE --include='*.sh' --include=steps --exclude=docs_test.sh \
      -- "$flag([^a-z-]|$)" "$root/tests" || fail "no test has $flag"
  done <flags
}

run_tests "$@"
