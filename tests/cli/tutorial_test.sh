#!/usr/bin/env bash
# Each command of the tutorial works as typed, from its install in an empty home folder on.
source "$(dirname "$0")/pages.sh"

test_each_command() {
  mkdir home bin
  # pip keeps the settings that it had.
  [[ ! -e ~/.config/pip/pip.conf ]] || export PIP_CONFIG_FILE=${PIP_CONFIG_FILE:-~/.config/pip/pip.conf}
  # The checkout's `make`, so that the program is not built again.
  printf '#!/bin/sh\nHOME=%q exec %q --no-print-directory -C %q BUILD=%q PREFIX=%q "$@"\n' \
    "$HOME" "$(command -v make)" "$root" "$build" "$PWD/home/.local" >bin/make
  chmod +x bin/make
  export HOME=$PWD/home PATH=$PWD/bin:$PATH
  unset XDG_DATA_HOME MAKEFLAGS MAKELEVEL
  follow "$root/docs/tutorial.md"
  is_waveform "$(grep -oP '(?<=gtkwave )eccsim-out[^`]+' "$root/docs/tutorial.md")" double_err
}

run_tests "$@"
