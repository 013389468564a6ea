#!/usr/bin/env bash
# Configures and builds, with the details in a log: build.sh BUILD_DIR JOBS "TARGET..." [CMAKE_FLAG...]
set -euo pipefail
build=$1
read -ra targets <<<"$3"
flags=("${@:4}")
if [[ ! -e $build/CMakeCache.txt ]]; then
  ! command -v ninja >/dev/null || flags+=(-GNinja)
fi
mkdir -p "$build"
cmake -B "$build" "${flags[@]}" >/dev/null

log=$build/build.log
[[ -e $build/eccsim ]] || echo "Building eccsim with $2 jobs. That takes a few minutes, once; $log has the details."
if ! cmake --build "$build" -j "$2" --target "${targets[@]}" >"$log" 2>&1; then
  grep -v '^\[ *[0-9/%]*\]' "$log" | tail -n 80 >&2
  exit 2
fi
((SECONDS < 10)) || echo "Built in $SECONDS s."
