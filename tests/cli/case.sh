#!/usr/bin/env bash
# Runs the steps of one test design: case.sh FOLDER. tests/designs/README.md has their format.
source "$(dirname "$0")/lib.sh"

folder=$(realpath "$1")

# run_eccsim LINE
run_eccsim() {
  local wanted=${1#* => } got=0 words found
  local mark='(!?)/([^/]+)/(.*)'
  [[ $1 == *' => '* && $wanted =~ ^[012]( +!?/.*)?$ ]] || fail "the step needs just one exit code: $1"
  mapfile -t words < <(xargs printf '%s\n' <<<"${1%% => *}")
  words=("${words[@]//\{here\}/"$PWD"}")
  "$eccsim" "${words[@]//\{case\}/"$folder"}" >output 2>&1 || got=$?
  [[ $got == "${wanted:0:1}" ]] || fail "exit code $got, from: $1"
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

replay_failure() {
  local headline output_port
  headline=$(grep -m 1 '^FAIL ' output) || fail "there is no failure to replay"
  # A failure that no frame shows, as of the code itself, has no cycle and so no waveform.
  if [[ $headline == 'FAIL memory/'*', cycle '* ]]; then
    is_waveform "$(field waveform)" '[a-z]'
  elif [[ $headline == *', cycle '* ]]; then
    output_port=$(field expected | grep -oE '^\w+=') || output_port='done'
    is_waveform "$(field waveform)" "${output_port%=}"
  fi
  exits 1 bash -c "$(field replay) --junit replay.xml"
  if [[ $headline == *'/proof '* || $headline == 'FAIL memory/'* ]]; then says "${headline#*: }"; else says "$headline"; fi
  grep -q -- '--frame [0-9]' replay.xml || fail "the JUnit report has no replay command"
}

test_steps() {
  local steps step verb file rest
  [[ $(head -n 1 "$folder/steps") == '# '[A-Z]* ]] || fail "the first line must say why the verdict is right"
  mapfile -t steps < <(grep -vE '^(#|$)' "$folder/steps")
  ((${#steps[@]} > 0)) || fail "$folder has no steps"
  cp -R "$folder/." .
  chmod -R u+w .
  for step in "${steps[@]}"; do
    read -r verb file rest <<<"$step"
    case $verb in
      copy) cp "$file" "$rest" ;;
      edit) sed -i "$rest" "$file" ;;
      same) cmp "$file" "$rest" ;;
      holds) holds "$file" "$rest" ;;
      replay) replay_failure ;;
      *) run_eccsim "$step" ;;
    esac
  done
}

run_tests test_steps
