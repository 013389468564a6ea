#!/usr/bin/env bash
# Each command of the README works as typed, with no eccsim on the PATH to begin with.
source "$(dirname "$0")/pages.sh"

test_each_command() {
  local wave
  follow "$root/README.md"
  for wave in $(grep -oP '(?<=gtkwave )[^`]+' "$root/README.md"); do is_waveform "$wave"; done
  [[ -n $wave ]]
}

run_tests "$@"
