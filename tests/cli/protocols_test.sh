#!/usr/bin/env bash
# Each code behind each protocol that fits it, and a faulty twin for each rule of a protocol.
# tests/protocols/generate.sh makes the designs. Each is one test, such as test_secded_behind_fifo
# or test_V3_broken_by_packet.
source "$(dirname "$0")/lib.sh"

parts=$root/tests/protocols

# Each shell, and how the line of a module must name its protocol.
declare -A protocols=(
  [combinational]=combinational [pipeline]='latency 2' [enable]='latency 2' [start_done]=start/done
  [stage]=valid/ready [fifo]=valid/ready [machine]=valid/ready
)

# What the failure must say, for the rules that have a message of their own.
declare -A messages=(
  [P2_broken_by_decoder]='out_valid rose without'
  [S1_broken_by_decoder]='done never came'
  [S2_broken_by_decoder]='done stayed high'
  [S4_broken_by_decoder]='done rose after a reset'
  [K2_broken_by_tap_crc]='a message that starts by tlast'
)

generate() { "$parts/generate.sh" rtl "$@"; }

# A shell or a packet design has a parameter for each rule that it can break, such as P3.
rules_of() { sed -nE 's/^ *parameter bit ([A-Z][0-9]) .*/\1/p' "$1"; }

# Only a shell that says when it consumes a word can take a kernel with state.
takes_packets() { grep -q consume "$parts/shells/shell_$1.sv"; }

names_protocol() {
  grep -qE "^(\w+ )?$1 \(.*$2\b" output || fail "the line of $1 does not say: $2"
}

# is_sound SHELL KERNEL...
is_sound() {
  local kernel command top
  for kernel in "${@:2}"; do generate "$kernel" "$1"; done
  for command in check prove; do
    exits 0 "$eccsim" $command --rtl rtl --require-complete
    for top in rtl/x_*.sv; do names_protocol "$(basename "$top" .sv)" "${protocols[$1]}"; done
  done
}

fails() {
  exits 1 "$eccsim" check --time 5 "$@"
  verdict_is FAIL
}

# The twins of the decoder share one build of a combinational encoder.
decoder_breaks() {
  generate protect combinational
  generate repair "$1" "$2=1"
  fails --rtl rtl
}

packet_breaks() {
  generate packet "$1" "$2=1"
  fails --rtl rtl
}

copy_accumulator() {
  mkdir rtl
  cp "$parts/packets/$1.sv" "$parts/kernels/kernel_step.sv" rtl
}

accumulator_is_sound() {
  copy_accumulator "$1"
  exits 0 "$eccsim" check --rtl rtl --require-complete
  says CRC-16/IBM-3740
  exits 0 "$eccsim" prove --rtl rtl --require-complete
}

accumulator_breaks() {
  copy_accumulator "$1"
  fails --rtl rtl -G "$2=1"
}

says_why() { [[ ! -v messages[$1] ]] || says "${messages[$1]}"; }

# add_test NAME COMMAND...
add_test() { eval "test_$1() { ${*:2}; says_why $1; }"; }

for shell in "${!protocols[@]}"; do
  add_test "secded_behind_$shell" is_sound "$shell" protect repair
  add_test "step_behind_$shell" is_sound "$shell" step
  if takes_packets "$shell"; then add_test "packet_behind_$shell" is_sound "$shell" packet; fi
  for rule in $(rules_of "$parts/shells/shell_$shell.sv"); do
    add_test "${rule}_broken_by_decoder" decoder_breaks "$shell" "$rule"
    if takes_packets "$shell"; then add_test "${rule}_broken_by_packet" packet_breaks "$shell" "$rule"; fi
  done
done

for file in "$parts"/packets/*.sv; do
  module=$(basename "$file" .sv)
  add_test "${module}_is_sound" accumulator_is_sound "$module"
  for rule in $(rules_of "$file"); do add_test "${rule}_broken_by_$module" accumulator_breaks "$module" "$rule"; done
done

test_a_saved_binding_fails_a_crc_that_no_longer_accumulates() {
  local fault
  copy_accumulator running_crc
  exits 0 "$eccsim" check --rtl rtl --time 5 --save-binding sound.toml
  for fault in CLEAR_STUCK CLEAR_INVERTED REGISTER_TIED; do
    fails --rtl rtl --binding sound.toml -G $fault=1
    says 'crc never changes'
  done
}

test_a_decoder_may_take_20000_cycles() {
  generate protect combinational
  generate repair start_done CYCLES=20000
  exits 0 "$eccsim" check --rtl rtl --time 5
  names_protocol x_secded_dec start/done
}

run_tests "$@"
