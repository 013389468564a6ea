#!/usr/bin/env bash
# Each command of the README works as typed, with no eccsim on the PATH to begin with.
source "$(dirname "$0")/pages.sh"

test_each_command() {
  local wave waves
  follow "$root/README.md"
  mapfile -t waves < <(grep -oP '(?<=gtkwave )[^`]+' "$root/README.md")
  for wave in "${waves[@]}"; do is_waveform "$wave"; done
  [[ -n $wave ]]
}

run_tests "$@"
