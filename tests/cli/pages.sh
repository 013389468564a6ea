# shellcheck shell=bash
# Runs each `console` block of a page, and compares what it shows. A line of "..." stands for any
# lines. Times, the count of tests and runs of blanks do not count. The exit code must be that of the verdict shown.
source "$(dirname "${BASH_SOURCE[0]}")/lib.sh"

plain() {
  sed -E '/^(scan|grade): /d; s/[0-9]+\.[0-9]+ s(ec)?\b/T s/g; s/: (built in T s|cached)$//
          s/^ *[0-9]+\/[0-9]+ Test +#[0-9]+: ([^ ]+) \.*/\1/; s/ out of [0-9]+$//; s/ +/ /g; s/ $//' "$1"
}

# shows SHOWN OUTPUT: the output has the shown lines in order, with others only where "..." stands.
shows() {
  local line pattern=$'\n'
  while IFS= read -r line; do
    # shellcheck disable=SC2001
    if [[ $line == ... ]]; then pattern+=$'(.*\n)?'; else pattern+=$(sed 's/[][\\.*^$+?(){}|]/\\&/g' <<<"$line")$'\n'; fi
  done < <(plain "$1")
  [[ $'\n'$(plain "$2" && echo .) =~ ^$pattern\.$ ]]
}

# each_command PAGE FUNCTION: calls it with each command, whose shown output is in the file $shown.
each_command() {
  local line lines command='' inside=0
  mapfile -t lines <"$1"
  for line in "${lines[@]}"; do
    if [[ -n $command && ($line == '```'* || $line == '$ '*) ]]; then
      "$2" "$command"
      command=
    fi
    if [[ $line == '```'* ]]; then
      [[ $line == '```console' ]] && inside=1 || inside=0
    elif ((inside)) && [[ $line == '$ '* ]]; then
      command=${line#'$ '}
      : >"${shown:?}"
    elif ((inside)); then
      printf '%s\n' "${line//\/home\/you/$HOME}" >>"$shown"
    fi
  done
}

type_command() {
  local wanted=0 got=0
  case $1 in
    # These two cannot run inside the tests that they start. tests/as_shown.sh holds them in CI.
    'make run' | 'make test') return ;;
    'export '*) eval "$1" && return ;;
  esac
  if grep -qE '^(FAIL|REFUTED)' "$shown"; then wanted=1; fi
  if grep -qE '^(ERROR|UNKNOWN|eccsim:)' "$shown"; then wanted=2; fi
  bash -c "$1" >output 2>&1 </dev/null || got=$?
  ((got == wanted)) || fail "$page: \`$1\` exits with $got, and shows the output of $wanted"
  shows "$shown" output || fail "$page: \`$1\` does not print:"$'\n'"$(<"$shown")"
  commands=$((commands + 1))
}

# follow PAGE: in the current folder, which is made to look like a clone that has been built.
follow() {
  local page=$1 shown=$PWD/shown commands=0 folder
  for folder in docs rtl tests; do ln -sfn "$root/$folder" $folder; done
  ln -sfn "$build" build
  each_command "$page" type_command
  ((commands > 0))
}
