#!/usr/bin/env bash
# `eccsim generate`, and its RTL under other simulators. `make generated` tries many more sizes.
source "$(dirname "$0")/lib.sh"

benches=$root/tests/generated

generate() { exits 0 "$eccsim" generate "$@" && says PROVED && says_not partial; }
icarus() { iverilog -o sim "$@" && vvp -n sim | grep -v finish; }
ghdl_run() { ghdl -a --std=08 "${@:2}" && ghdl --elab-run --std=08 "$1"; }
lint() { exits 0 "${VERILATOR:-verilator}" --lint-only -Wall "$@"; }

test_a_crc_32_agrees_with_zlib() {
  python3 "$benches/packets.py" >due
  generate crc --model CRC-32 --data-bits 64 --name fcs --out . --language verilog
  lint fcs.v
  icarus -Ptb_crc.BEATS="$(wc -l <beats.hex)" "$benches/tb_crc.v" fcs.v >got
  exits 0 diff due got
  lint --timing "$benches/tb_crc.v" fcs.v

  generate crc --model CRC-32 --data-bits 64 --name fcs --out . --language vhdl --force
  ghdl_run tb_crc fcs.vhd "$benches/tb_crc.vhd" >got
  exits 0 diff -i due got

  sed -i '0,/ \^ /s// | /' fcs.v
  icarus -Ptb_crc.BEATS="$(wc -l <beats.hex)" "$benches/tb_crc.v" fcs.v >got
  exits 1 diff due got
}

test_a_pair_corrects_and_flags_and_analyze_counts_as_icarus_does() {
  generate secded --data-bits 16 --name pair --out rtl --language verilog
  lint rtl/pair_enc.v && lint rtl/pair_dec.v
  lint --timing "$benches/tb_pair.v" rtl/*.v
  icarus "$benches/tb_pair.v" rtl/*.v >counts
  exits 0 sed 4,5d counts
  prints $'0 1 1 0 0\n1 22 22 0 0\n2 231 0 231 0\n0'

  exits 0 "$eccsim" analyze --rtl rtl --binding rtl/pair.toml --json a.json --html a.html
  jq -r '.measured[] | "\(.flips) \(.patterns) \(.corrected) \(.flagged) \(.wrong)"' a.json >measured
  exits 0 diff measured <(sed -n 2,5p counts)
  grep -q 'iagnostic coverage' a.html
  exits 0 "$eccsim" analyze --rtl rtl --max-flips 5 --json a.json
  holds a.json '.measured[4] | .patterns == 26334 and .corrected + .flagged + .wrong == .patterns and (.sampled | not)'

  generate secded --data-bits 16 --name pair --out vhdl --language vhdl
  exits 0 ghdl_run tb_pair vhdl/*.vhd "$benches/tb_pair.vhd"
  says 'all patterns hold'
}

test_stuck_words_are_uncorrectable_with_invert() {
  generate secded --data-bits 8 --invert --latency 2 --name m --out rtl
  lint rtl/m_enc.sv && lint rtl/m_dec.sv
  exits 0 "$eccsim" decode --rtl rtl --binding rtl/m.toml 0000 1FFF
  [[ $(grep -c 'valid=0' output) == 2 ]]
}

test_the_output_is_the_same_each_time_and_replaces_nothing() {
  local step=(crc --width 5 --poly 05 --init 1F --xorout 1F --refin --refout --data-bits 11 --form step --name usb)
  generate "${step[@]}" --out first
  generate "${step[@]}" --out second
  exits 0 diff -r first second
  echo mine >first/usb.sv
  exits 2 "$eccsim" generate "${step[@]}" --out first
  says '--force'
  [[ $(<first/usb.sv) == mine ]]
  generate "${step[@]}" --out first --force
  exits 0 diff -r first second
}

test_a_binding_gives_rtl_for_the_same_stored_words() {
  exits 0 "$eccsim" check --rtl "$designs/memories/banked" --top tcdm_ecc_ram --suite code --save-binding ram.toml
  generate --binding ram.toml --name same --out rtl
  [[ $(sed -n 's/^generator = \("[^"]*"\).*/\1/p' rtl/same.toml) == $(sed -n 's/^learned_stored_code = \("[^"]*"\).*/\1/p' ram.toml) ]]
  grep -q 'offset=5300000000' rtl/same.toml

  exits 0 "$eccsim" check --rtl "$designs/scan/chip/hw/ip/eth" --top eth_fcs --suite code --save-binding crc.toml
  generate --binding crc.toml --name fcs --out rtl
  says CRC-32/ISO-HDLC
}

test_without_a_yosys_it_is_only_checked() {
  exits 0 env YOSYS=/nonexistent "$eccsim" generate secded --data-bits 4 --name m --out rtl
  says 'only checked'
  says_not PROVED
}

test_without_a_whole_proof_it_is_only_checked() {
  printf '#!/bin/sh\ncase "$*" in *script.ys*) exit 1 ;; esac\necho Yosys 0.23\n' >yosys
  chmod +x yosys
  exits 0 env YOSYS="$PWD/yosys" "$eccsim" generate secded --data-bits 4 --name m --out rtl
  says 'only checked, and not proved: '
  says_not PROVED
  [[ -s rtl/m_dec.sv ]]
}

test_bad_requests_write_nothing() {
  refused() { exits 2 "$eccsim" generate --out rtl "${@:2}" && says "$1"; }
  refused 2000 secded --data-bits 2001 --name m
  refused 1,024 crc --model CRC-32 --data-bits 1025 --name m
  refused --data-bits secded --name m
  refused 'a b' secded --data-bits 8 --name 'a b'
  refused module crc --model CRC-32 --data-bits 8 --name module
  refused --invert crc --model CRC-32 --data-bits 8 --invert --name m
  echo 'format = 1' >empty.toml
  refused 'no matrix' --binding empty.toml --name m
  [[ ! -e rtl ]]
}

run_tests "$@"
