#!/usr/bin/env bash
# Runs a command, and fails unless it passes and prints what a page shows: as_shown.sh PAGE COMMAND...
source "$(dirname "$0")/cli/pages.sh"
set -e
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
shown=$scratch/shown
typed=${*:2}

keep_if_typed() { [[ $1 != "$typed" ]] || cp "$shown" "$scratch/wanted"; }

each_command "$1" keep_if_typed
[[ -e $scratch/wanted ]] || fail "$1 does not show \`$typed\`"
"${@:2}" 2>&1 | tee "$scratch/got"
shows "$scratch/wanted" "$scratch/got" || fail "\`$typed\` does not print what $1 shows"
