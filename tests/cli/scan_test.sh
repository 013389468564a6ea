#!/usr/bin/env bash
# `eccsim scan`, on a chip's repository and on parts of it.
source "$(dirname "$0")/lib.sh"

chip() { cp -R "$designs/scan/chip/." .; }
scan() { exits "$1" "$eccsim" scan "${@:2}"; }
table() { sed '/^scan: /d; /^$/,$d; s/  */ /g' output; }
has_row() { table | grep -qxF -- "$1" || fail "the table lacks: $1"; }

test_a_chip_gets_every_row_with_no_flag() {
  chip
  find hw -type f -exec md5sum {} + >before
  scan 1 --verbose --json scan.json --junit scan.xml --html scan.html
  diff <(table) - <<'END' || fail "the table differs"
design code promise check prove
addr_par_gen -> addr_par_chk (21,20,2) corrects 0, detects 1 pass proved
checks_of (no decoder) (72,64,4) corrects 1, detects 2 pass proved
crc32_step CRC-32 04C11DB7 pass proved
ecc_bits (no decoder) in hw/ip/dma (7,4,3) corrects 1, detects 1 pass proved
ecc_bits (no decoder) in hw/ip/spi/lib (12,8,3) corrects 1, detects 1 pass proved
ecc_enc -> ecc_dec in hw/ip/dma (7,4,3) corrects 1, detects 1 pass proved
ecc_enc -> ecc_dec in hw/ip/spi/rtl (12,8,3) corrects 1, detects 1 pass proved
ecc_ram memory 16x64 (72,64,4) corrects 1, detects 2 pass -
eth_fcs CRC-32/ISO-HDLC pass proved
frame_guard CRC-15/CAN pass proved
fuse_ecc_enc -> fuse_ecc_dec - none -
hdr_check (no encoder) (30,24,4) corrects 1, detects 2 pass proved
line_secded_gen (no decoder) (13,8,3) corrects 1, detects 2 FAIL refuted
mem_secded_enc -> mem_secded_cor (72,64,4) corrects 1, detects 2 FAIL refuted
mem_secded_enc -> mem_secded_dec (72,64,4) corrects 1, detects 2 pass proved
nextCRC16_D8 CRC-16 8005 pass proved
odd_parity_checker (no encoder) (9,8,2) corrects 0, detects 1 pass proved
pager_bch_decode (no encoder) (15,7,5) corrects 2, detects 2 pass proved
pec_crc CRC-8 07 pass proved
tag_hamming_encode (no decoder) (15,11,3) corrects 1, detects 1 pass proved
tmr_enc -> tmr_dec (18,6,3) corrects 1, detects 1 pass proved
usb_crc5 CRC-5 05 pass proved
END
  says 'every flip of bit 63 fails'
  says 'hw/ip/otp/fuse_ecc.v:4:1: syntax error'
  says 'check --rtl . --encoder fuse_ecc_enc --decoder fuse_ecc_dec'
  says 'left out gray_enc -> gray_dec: no error-control code'
  says 'left out tb_mem_secded_dec: a testbench'
  says 'not checked: eth_mac_rx'
  verdict_is 'FAIL: 2 of 22 designs failed'
  md5sum --quiet -c before

  holds scan.json '.kind == "sweep" and .verdict == "fail" and (.runs | length) == 22'
  holds scan.json '.runs[] | select(.provable) | .proof.status == {pass: "proved", fail: "refuted"}[.verdict]'
  holds scan.json '.runs[] | select(.label == "eth_fcs") | .places == ["hw/ip/eth/eth_fcs.v:1"]'
  [[ $(xmllint --xpath 'count(//testsuite[contains(@name, "mem_secded_cor")]//failure) > 0' scan.xml) == true ]]
  local link
  link=$(sed -n 's/.*href="#\([^"]*\)">mem_secded_enc -&#62; mem_secded_cor<.*/\1/p' scan.html)
  sed -n "/id=\"$link\"/,/<h2 id/p" scan.html >output
  says 'was not corrected'
}

test_the_replay_of_a_namesake_takes_its_files() {
  chip
  sed -i 's/s == 12/s == 13/' hw/ip/spi/rtl/ecc_dec.v
  scan 1 hw/ip/spi hw/ip/dma
  has_row 'ecc_enc -> ecc_dec in hw/ip/dma (7,4,3) corrects 1, detects 1 pass proved'
  exits 1 bash -c "$(field replay)"
  says 'bit 7'
}

test_list_runs_nothing() {
  chip
  CXX=false YOSYS=false scan 0 --list hw --exclude 'ip/[a-d]*' --exclude '**/vendor/' --json list.json
  has_row 'eth_fcs crc hw/ip/eth/eth_fcs.v:1'
  says_not addr_par_gen
  says_not dma
  holds list.json 'any(.runs[]; .label == "eth_fcs" and .core == "crc")'
  [[ ! -e eccsim-out ]]
}

test_exit_codes() {
  chip
  scan 0 hw/ip/eth --require-complete
  verdict_is 'PASS: 2 designs checked and proved; not checked: eth_mac_rx'
  scan 0 hw/ip/eth hw/ip/otp
  verdict_is 'PASS (partial): no failure; 1 of 3 designs got no verdict'
  scan 2 hw/ip/eth hw/ip/otp --require-complete
  scan 2 hw/ip/otp
  scan 2 hw/ip/fifo --json none.json
  verdict_is 'ERROR: found no ECC and no CRC'
  holds none.json '.verdict == "error" and .runs == []'
  scan 2 nowhere
  says 'no such file or folder: nowhere'
  YOSYS=false scan 0 hw/ip/eth
  has_row 'eth_fcs CRC-32/ISO-HDLC pass -'
  verdict_is 'PASS (partial)'
}

test_a_proof_finds_what_the_check_misses() {
  chip
  sed -i "s/^  assign err_o = \(.*\);/  assign err_o = code_i[39:0] == 40'h12_3456_789A ? 2'd0 : \1;/" \
    hw/ip/mem/rtl/mem_secded_dec.sv
  scan 1 hw --exclude '*_cor.sv' --exclude 'ip/[!m]*' --exclude vendor
  has_row 'mem_secded_enc -> mem_secded_dec (72,64,4) corrects 1, detects 2 pass refuted'
  says 123456789A
}

# shellcheck disable=SC2016
test_a_crash_and_a_hang_stop_nothing_else() {
  chip
  mkdir bad
  for name in spin stop; do sed "s/addr_par/${name}_parity/" hw/ip/bus/bus_cells.sv >bad/$name.sv; done
  sed -i 's/assign err = .*/& always @* if (data == 0) $fatal;/' bad/stop.sv
  sed -i 's/assign err = .*/& integer n; always @* for (n = 0; n != 1; n = n + 2) if (n == 3) $display;/' bad/spin.sv
  scan 1 bad hw/ip/eth --jobs 3
  has_row 'eth_fcs CRC-32/ISO-HDLC pass proved'
  verdict_is 'FAIL: 2 of 4 designs failed'
}

test_a_worker_that_is_killed_gives_a_row() {
  chip
  # shellcheck disable=SC2016
  printf '%s\n' '#!/bin/sh' '[ "$1" != --version ] || exec c++ --version' 'kill -s KILL $PPID' >cxx
  chmod +x cxx
  CXX=$PWD/cxx ECCSIM_CACHE_DIR=cache scan 2 hw/ip/can hw/ip/i2c
  has_row 'pec_crc - none -'
  says 'its process crashed'
}

test_an_interrupt_still_writes_the_reports() {
  chip
  ECCSIM_CACHE_DIR=cache "$eccsim" scan hw/ip/usb hw/ip/eth --jobs 1 --json scan.json >output 2>&1 &
  until [[ -d cache ]]; do sleep 0.05; done
  kill -TERM $!
  if wait $!; then fail "it passed"; fi
  holds scan.json '.verdict == "error" and .error == "interrupted" and any(.runs[]; .label == "usb_crc5")'
}

test_flags_reach_each_design() {
  mkdir src inc
  echo 'wire ODD = `SENSE;' >inc/sense.txt
  cat >src/par.v <<'END'
module parity_enc #(parameter W = 8) (input [W-1:0] d, output p);
  `include "sense.txt"
  assign p = ^d ^ ODD;
endmodule
module parity_dec #(parameter W = 4) (input [W-1:0] d, input p, output err);
  assign err = ^{d, p, 1'b1};
endmodule
END
  scan 2 src
  says '-I DIR'
  scan 2 src -I inc
  says '-D SENSE='
  scan 2 src -I inc -D "SENSE=1'b1"
  says '-G W=8'
  scan 0 src -I inc -D "SENSE=1'b1" -G W=12 --seed 5 --time 0 --verilator-arg=-Wno-WIDTH --json scan.json
  has_row 'parity_enc -> parity_dec (13,12,2) corrects 0, detects 1 pass proved'
  holds scan.json '.runs[0].seed == 5'
  scan 1 src -I inc -D "SENSE=~(&d[2:0])" -G W=12 --out waves
  [[ -n $(find waves/parity_enc-parity_dec -name '*.vcd') ]]
  scan 2 src -G W=4,8
  says 'only check and prove take a sweep'
}

test_time_bounds_each_design() {
  chip
  scan 0 hw/ip/csi hw/include --time 0.000001
  says 'sampled: '
  says '--time 0'
  verdict_is 'PASS (partial)'
}

test_shards_merge() {
  chip
  local paths=(hw/ip/eth hw/ip/usb hw/ip/fifo hw/ip/cache) i
  scan 1 "${paths[@]}"
  sed '/^scan: /d' output >whole
  # A shard exits with 0, 1 or 2, by the designs that fall to it. The merge judges them all.
  for i in 1 2 3; do "$eccsim" scan "${paths[@]}" --shard $i/3 --json $i.json >output || true; done
  says 'shard 3/3 only'
  exits 1 "$eccsim" merge 3.json 1.json 2.json
  diff whole <(sed '/^from the cache/d' output)
  exits 2 "$eccsim" merge 1.json 2.json
  says 'missing shard 3/3'
  scan 2 hw/ip/eth --shard 3/3 --json 3.json
  exits 2 "$eccsim" merge 1.json 2.json 3.json
  says 'another run'
}

test_a_polar_encoder_that_shows_no_code_fails() {
  scan 1 "$designs/polar/faulty" -D WRONG_CRC
  has_row 'polar64_crc16_encoder -> polar64_crc16_decoder - FAIL refuted'
}

test_bindings_hold_the_code() {
  chip
  mkdir link && cp "$root"/rtl/polar* link
  local paths=(hw/ip/{dma,spi,eth,csi,cache} link hw/include --exclude '*_gen.v' --time 0)
  scan 0 "${paths[@]}" --save-binding held
  has_row 'polar64_crc16_encoder -> polar64_crc16_decoder (64,40,8) corrects 3, detects 4 pass proved'
  [[ $(find held -name '*.toml' | wc -l) == 10 ]]
  scan 0 "${paths[@]}" --binding held --save-binding again --require-complete
  diff -r held again
  scan 2 "${paths[@]}" --binding held --save-binding held

  # Each of these is still a sound design.
  sed -i "s/p = {\(.*\)};/p = ~{\1};/" hw/ip/dma/ecc_bits.v
  sed -i 's/EDB88320/82F63B78/' hw/ip/eth/crc32_step.v
  sed -i "s/24'hF2555B, 24'hF12CB7/24'hF12CB7, 24'hF2555B/" hw/include/csi_masks.inc
  cp "$designs"/polar/shuffled/*.sv link && cp "$designs/polar/majority.svh" .
  scan 0 "${paths[@]}"
  scan 1 "${paths[@]}" --binding held
  verdict_is 'FAIL: 6 of 10 designs failed'
  says 'stored words would no longer decode: the binding has poly=04C11DB7, and the design has poly=1EDC6F41'
  exits 1 "$eccsim" check --rtl hw/ip/eth --binding held/eth_fcs.toml
}

test_a_design_that_has_gone_fails() {
  chip
  scan 0 hw/ip/{dma,spi,usb} --save-binding held
  rm hw/ip/usb/token_crc.vh
  scan 1 hw/ip/{dma,spi,usb} --binding held
  says 'the design has gone: its module usb_crc5 was not found'
  verdict_is 'FAIL: 1 of 6 designs failed'
  scan 1 hw/ip/{dma,usb} --binding held
  verdict_is 'FAIL: 3 of 6 designs failed'
  rm held/usb_crc5.toml
  echo garbage >>hw/ip/spi/lib/ecc_bits.v
  scan 2 hw/ip/{dma,spi,usb} --binding held
}

test_a_binding_names_a_design_that_no_name_shows() {
  chip
  mkdir held
  sed -i 's/ecc_enc/put/; s/ecc_dec/get/; s/ecc_bits/taps/' hw/ip/dma/*
  printf '%s\n' 'format = 1' 'encoder.module = "put"' 'decoder.module = "get"' >held/mine.toml
  scan 0 hw/ip/dma hw/ip/eth --binding held
  has_row 'put -> get (7,4,3) corrects 1, detects 1 pass proved'
  echo 'format = 1' >held/empty.toml
  scan 2 hw/ip/dma --binding held
  says 'held/empty.toml names no module'
}

test_stored_files_still_open() {
  chip
  scan 0 hw/ip/{dma,eth,csi} hw/include --binding "$root/tests/samples/scan-bindings-1"
  verdict_is 'PASS: 5 designs'
  exits 1 "$eccsim" merge "$root/tests/samples/scan-1.json"
  has_row 'line_secded_gen (no decoder) (13,8,3) corrects 1, detects 2 FAIL refuted'
}

test_a_terminal_shows_progress() {
  chip
  TERM=xterm ECCSIM_CACHE_DIR=cache exits 0 script -qec "$eccsim scan hw/ip/usb --jobs 1" /dev/null
  says '1 of 2 designs'
}

test_too_many_sources_are_refused() {
  mkdir many
  (cd many && seq -f '%g.v' 100001 | xargs touch)
  scan 2 many --list
  says 'more than 100,000 source files'
  scan 2 many --list --exclude '1*'
  says 'found no ECC'
}

run_tests "$@"
