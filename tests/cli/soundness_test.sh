#!/usr/bin/env bash
# What `prove` says is true of the text that the user wrote. tests/differential draws more designs.
source "$(dirname "$0")/lib.sh"

test_a_failure_shows_the_warnings_that_may_be_its_cause() {
  cp "$designs/proof/index-out-of-range/d.sv" .
  sed -i 's/three(d, 2)/d[2] ^ d[3] ^ d[5]/' d.sv
  exits 1 "$eccsim" check --rtl .
  says 'may be the cause: %Warning-SELRANGE'
  says_not 'no effect'
  sed -i 's/d\[5\]/d[4]/' d.sv
  exits 0 "$eccsim" check --rtl .
  says_not 'may be the cause'
}

test_a_rom_whose_name_is_put_together() {
  mkdir -p work/rtl tables
  cp "$designs"/proof/rom-edited/*.sv work/rtl
  sed -i 's|(ROM, rom)|({ROM, ".hex"}, rom)|' work/rtl/enc.sv
  cd work || fail "cannot enter work"
  cp "$designs/proof/rom-edited/good.hex" ../tables/rom.hex
  exits 0 "$eccsim" prove --rtl rtl -G 'ROM="../tables/rom"'
  cp "$designs/proof/rom-edited/bad.hex" ../tables/rom.hex
  exits 1 "$eccsim" prove --rtl rtl -G 'ROM="../tables/rom"'
}

# A zombie has ended, though nothing may be there to reap it.
has_ended() { [[ ! -e /proc/$1 ]] || grep -qs '^State:.Z' "/proc/$1/status"; }

# soon COMMAND...: it succeeds within a minute.
soon() {
  local try
  for ((try = 0; try < 600; try++)); do
    if "$@"; then return; fi
    sleep 0.1
  done
  fail "this never came true: $*"
}

# dies_with_eccsim VARIABLE ARGUMENT...: a tool in that variable, and its child, end when eccsim is
# killed.
dies_with_eccsim() {
  local tool child
  cat >tool <<EOF
#!/bin/sh
sleep 100 &
echo \$\$ \$! >"$PWD/started"
wait
EOF
  chmod +x tool
  env "$1=$PWD/tool" TMPDIR="$PWD" ECCSIM_CACHE_DIR="$PWD/cache" "$eccsim" "${@:2}" >output 2>&1 &
  soon test -s started
  read -r tool child <started
  disown $!
  kill -KILL $!
  soon has_ended "$tool"
  soon has_ended "$child"
}

test_no_yosys_outlives_a_killed_eccsim() { dies_with_eccsim YOSYS prove; }
test_no_compiler_outlives_a_killed_eccsim() {
  dies_with_eccsim CXX check --rtl "$designs/proof/complete-ifs"
}

test_a_killed_run_leaves_no_report_and_the_next_clears_up() {
  local check=(check --rtl "$designs/proof/complete-ifs" --json r.json --junit r.xml --html r.html)
  exits 0 "$eccsim" "${check[@]}"
  dies_with_eccsim CXX "${check[@]}"
  [[ ! -e r.json && ! -e r.xml && ! -e r.html ]] || fail "an earlier report is left"
  compgen -G '.eccsim-*' >/dev/null || fail "the killed run had no scratch folder"
  TMPDIR=$PWD exits 0 "$eccsim" encode ABCDEF
  ! compgen -G '.eccsim-*' || fail "a scratch folder is left"
}

test_an_x_stays_unknown_without_icarus() {
  mkdir bin && printf '#!/bin/sh\nexit 1\n' >bin/iverilog && chmod +x bin/iverilog
  PATH=$PWD/bin:$PATH exits 2 "$eccsim" prove --rtl "$designs/proof/index-out-of-range"
  says 'd.sv:5'
}

run_tests "$@"
