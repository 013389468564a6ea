#!/usr/bin/env bash
# Runs each `console` block of the docs, and compares what it shows. A line of "..." stands for any
# lines. Times and runs of blanks do not count. The exit code must be that of the verdict shown.
source "$(dirname "$0")/lib.sh"

plain() { sed -E '/^scan: /d; s/[0-9]+\.[0-9]+ s/T s/g; s/: (built in T s|cached)$//; s/ +/ /g; s/ $//' "$1"; }

# shows FILE: the output has its lines in order, with others only where it has "...".
shows() {
  local line pattern=$'\n'
  while IFS= read -r line; do
    # shellcheck disable=SC2001
    if [[ $line == ... ]]; then pattern+=$'(.*\n)?'; else pattern+=$(sed 's/[][\\.*^$+?(){}|]/\\&/g' <<<"$line")$'\n'; fi
  done < <(plain "$1")
  [[ $'\n'$(plain output && echo .) =~ ^$pattern\.$ ]]
}

finish_command() {
  [[ -n $command ]] || return 0
  local wanted=0 got=0
  if grep -qE '^(FAIL|REFUTED)' shown; then wanted=1; fi
  if grep -qE '^(ERROR|UNKNOWN|eccsim:)' shown; then wanted=2; fi
  bash -c "$command" >output 2>&1 </dev/null || got=$?
  ((got == wanted)) || fail "$1: \`$command\` exits with $got, and shows the output of $wanted"
  shows shown || fail "$1: \`$command\` does not print:"$'\n'"$(<shown)"
  commands=$((commands + 1))
  command=
}

follow() {
  local line command='' inside=0 commands=0 text
  text=$(<"$1")
  mkdir -p bin && ln -sf "$eccsim" bin/eccsim
  ln -sfn "$root/tests" tests && ln -sfn "$root/docs" docs
  export PATH=$PWD/bin:$PATH
  while IFS= read -r line; do
    if [[ $line == '```'* ]]; then
      finish_command "$1"
      [[ $line == '```console' ]] && inside=1 || inside=0
    elif ((inside)) && [[ $line == '$ '* ]]; then
      finish_command "$1"
      command=${line#'$ '}
      command=${command//\/usr\/share\/doc\/eccsim/$root}
      : >shown
    elif ((inside)); then
      printf '%s\n' "$line" >>shown
    fi
  done <<<"$text"
  ((commands > 0))
}

test_the_readme() { follow "$root/README.md"; }
test_the_tutorial() { follow "$root/docs/tutorial.md"; }

test_the_other_pages() {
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
}

test_each_flag_is_in_the_manual_and_in_a_test() {
  local command flag
  for command in $("$eccsim" --help | sed -n '/^Subcommands/,/^$/s/^  \([a-z]*\) .*/\1/p'); do
    "$eccsim" "$command" --help | sed -n 's/^  \(-[^ ]*\).*/\1/p' | grep -oE -- '--[a-z][a-z0-9-]*'
  done | sort -u >flags
  grep -q -- --p-good flags
  while read -r flag; do
    grep -qE -- "$flag\b" "$root"/docs/*.md || fail "the manual lacks $flag"
    grep -rqE --include='*.sh' --include=steps --include=cases.txt --exclude=docs_test.sh \
      -- "$flag([^a-z-]|$)" "$root/tests" || fail "no test has $flag"
  done <flags
}

run_tests "$@"
