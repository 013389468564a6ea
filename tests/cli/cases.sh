# shellcheck shell=bash
# Source this after lib.sh. A case is a folder with a small design and a file `steps`, whose lines
# run in turn on a copy of the folder:
#
#   # a comment
#   check --rtl . => 0 2 /regex/ !/regex/    eccsim's arguments, the right exit codes, and text
#                                            that the output must have or lack
#   copy bad.hex rom.hex
#
# Arguments may be quoted, and {here} stands for the copy's path. A regex is for grep -E.

# run_step LINE: in the current folder.
run_step() {
  local wanted=${1#* => } got=0 words found
  local mark='(!?)/([^/]+)/(.*)'
  mapfile -t words < <(xargs printf '%s\n' <<<"${1%% => *}")
  words=("${words[@]//\{here\}/"$PWD"}")
  if [[ ${words[0]} == copy ]]; then
    cp "${words[1]}" "${words[2]}"
    return
  fi
  [[ $1 == *' => '* ]] || fail "the step has no exit code: $1"
  "${eccsim:?}" "${words[@]}" >output 2>&1 || got=$?
  [[ " ${wanted%%/*} " == *" $got "* ]] || fail "exit code $got, from: $1"
  while [[ $wanted =~ $mark ]]; do
    found=0
    grep -aqE -- "${BASH_REMATCH[2]}" output || found=$?
    case ${BASH_REMATCH[1]}$found in
      0 | '!1') ;;
      1) fail "the output lacks /${BASH_REMATCH[2]}/, from: $1" ;;
      '!0') fail "the output has /${BASH_REMATCH[2]}/, from: $1" ;;
      *) fail "bad regex /${BASH_REMATCH[2]}/, in: $1" ;;
    esac
    wanted=${BASH_REMATCH[3]}
  done
}

# run_case FOLDER: the copy goes in the current folder.
run_case() {
  local steps step here back=$PWD
  mapfile -t steps < <(grep -vE '^(#|$)' "$1/steps")
  ((${#steps[@]} > 0)) || fail "$1 has no steps"
  here=$(mktemp -d "$PWD/case.XXXXXX")
  cp -R "$1/." "$here"
  chmod -R u+w "$here"
  cd "$here" || fail "cannot enter $here"
  for step in "${steps[@]}"; do run_step "$step"; done
  cd "$back" || fail "cannot return to $back"
}

# add_cases FOLDER: defines a test for each case in it. That of forms/raw-view is
# test_forms_raw_view.
add_cases() {
  local folder name
  for folder in "$1"/*/; do
    name=$(basename "$1")_$(basename "$folder")
    eval "test_${name//[^[:alnum:]]/_}() { run_case $(printf %q "${folder%/}"); }"
  done
}
