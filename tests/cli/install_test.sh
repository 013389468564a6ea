#!/usr/bin/env bash
source "$(dirname "$0")/lib.sh"

# use_reference CMAKE_LINES [FLAG...]: builds and runs a program on eccsim::reference.
use_reference() {
  mkdir user
  cat >user/CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.21)
project(user CXX)
$1
add_executable(user main.cpp)
target_link_libraries(user eccsim::reference)
END
  cat >user/main.cpp <<'END'
#include <eccsim/reference/polar.hpp>
#include <eccsim/reference/stream.hpp>
int main() {
  const eccsim::stream::Codec dvb({.n = 204, .k = 188, .symbol = 8, .poly = 0x11D});
  return eccsim::polar::Codec().encode(0xABCDEF) == 0x0A174430AF172DFC && dvb.t() == 8 ? 0 : 1;
}
END
  exits 0 cmake -S user -B user/build "${@:2}"
  exits 0 cmake --build user/build
  exits 0 user/build/user
}

test_installed_tree_can_be_moved() {
  exits 0 cmake --install "$build" --prefix "$PWD/first"
  mv first moved
  exits 0 moved/bin/eccsim check --rtl moved/share/eccsim/rtl --suite smoke
  use_reference 'find_package(eccsim 1.0 REQUIRED)' "-DCMAKE_PREFIX_PATH=$PWD/moved" \
    ${ECCSIM_SANITIZE:+"-DCMAKE_CXX_FLAGS=-fsanitize=$ECCSIM_SANITIZE"}
}

test_fetch_content() {
  mkdir origin
  cp -r "$root"/{CMakeLists.txt,cmake,sim} origin
  git -C origin init -q
  git -C origin add .
  git -C origin -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit -qm test
  use_reference "include(FetchContent)
FetchContent_Declare(eccsim GIT_REPOSITORY file://$PWD/origin GIT_TAG $(git -C origin rev-parse HEAD))
FetchContent_MakeAvailable(eccsim)"
}

run_tests "$@"
