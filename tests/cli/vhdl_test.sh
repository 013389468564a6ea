#!/usr/bin/env bash
# VHDL, under the GHDL of $GHDL or of the PATH.
source "$(dirname "$0")/lib.sh"

vhdl=$designs/vhdl
check() { exits "$1" "$eccsim" check --rtl "${@:2}"; }
prove() { exits "$1" "$eccsim" prove --rtl "${@:2}"; }

# edited STYLE SED_SCRIPT: a copy in the folder d, which the script must change.
edited() {
  rm -rf d && cp -R "$vhdl/$1" d
  sed -i "$2" d/*.[vV]*
  if diff -r "$vhdl/$1" d >/dev/null; then fail "nothing was changed by: $2"; fi
}

# caught STYLE SED_SCRIPT TEXT FLAG...
caught() {
  edited "$1" "$2"
  check 1 d "${@:4}"
  says "$3"
}

test_each_style_is_checked_and_proved() {
  exits 0 "$eccsim" scan "$vhdl"/{hamming,secded,serial,bytewide,function,traps} -G width=16 --time 0 --require-complete --json scan.json
  diff <(sed '/^scan: /d; /^$/,$d; s/  */ /g' output) - <<'END' || fail "the table differs"
design code promise check prove
HAMMING_ENCODER -> HAMMING_DECODER (12,8,3) corrects 1, detects 1 pass proved
Secded_Enc -> Secded_Dec (22,16,4) corrects 1, detects 2 pass proved
crc5_serial CRC-5/EPC-C1G2 pass proved
eth_crc32 CRC-32/ISO-HDLC pass proved
key_parity_enc -> key_parity_dec (40,39,2) corrects 0, detects 1 pass proved
nextCRC16_D8 CRC-16 1021 pass proved
secded_checks (no decoder) (22,16,4) corrects 1, detects 2 pass proved
END
  holds scan.json '.runs[].tools | has("ghdl")'
}

test_namesakes_and_copies() {
  cp -R "$vhdl/bytewide" a && cp -R a copy && edited bytewide 's/EDB88320/82F63B78/'
  exits 0 "$eccsim" scan
  verdict_is 'PASS: 2 designs'
  says CRC-32/ISCSI
  check 0 a copy
  check 2 a d
  says 'eth_crc32 is defined twice'
}

test_records_defaults_and_bindings() {
  check 0 "$vhdl/secded" -G Width=8 --save-binding b.toml --encoder SECDED_ENC
  says 'trim=A codeIn=codeword -> dataOut=data status.valid=valid status.flags.single_err=corrected'
  check 0 "$vhdl/secded" -G Width=8 --binding b.toml
  check 1 "$vhdl/secded" -G Width=8 --tie trim=0
  prove 0 "$vhdl/secded" -G Width=8 --encoder none --decoder secded_dec
  says '(13,8,4)'
}

test_faults_in_block_codes() {
  caught secded 's/in flips.range generate/in 0 to Width - 2 generate/; s/flips  *: std_ulogic_vector(dataOut.range)/& := (others => '"'0'"')/' \
    'every flip of bit 7 fails' -G Width=8
  caught secded "s/(xor std_ulogic_vector(value)) = '1' and//" 'dmin is 3' -G Width=8
  caught secded 's/(or syndrome) and not (xor syndrome)/or syndrome/' double_err -G Width=8
  caught hamming 's/SUM_Q <= 12/SUM_Q <= 11/' 'was not corrected'
  caught hamming 's/ERR <= SUM_Q/ERR <= SUM/' ERR
}

test_faults_in_crcs() {
  caught bytewide 's/xor data(i)/xor data(i mod 7)/' 'data bit'
  caught serial 's/elsif enable then/else/' enable
  caught function 's/c(12) := c(12) xor back/c(12) := c(12) or back/' 'FAIL'
}

test_unknown_values_fail_and_say_so() {
  caught bytewide "/v.sum   := (others => '1');/d" 'there is a U, X or Z on crc'
  says 'never initialised'
  caught secded '/status.flags.single_err <=/d' 'U, X or Z on status.flags.single_err' -G Width=8
  # Only for one rare word, and only in one bit.
  caught hamming "s/^        MSG <= .*/&\n        IF DEFAULT = \"111011101111\" THEN MSG(2) <= 'Z'; END IF;/" \
    'there is a U, X or Z on bit 6 of MSG'
}

test_a_design_that_stops_fails_with_its_line() {
  caught hamming 's/IF SUM_Q >= 1 AND SUM_Q <= 12/IF SUM_Q >= 0 AND SUM_Q <= 12/' 'd/HAMMING.VHD:32'
  caught bytewide 's/^  crc_valid <=/  assert data \/= 77 report "no M" severity error;\n&/' \
    'an assertion of the design failed at d/eth_crc32.vhd:42: no M'
  caught bytewide 's/^    rin <= v;/    if data = 77 then std.env.finish; end if;\n&/' 'ended the simulation'
  caught bytewide 's/^    rin <= v;/    while data = 77 loop v.valid := not v.valid; end loop;\n&/' 'loops for ever'
  edited bytewide 's/^  crc_valid <=/  assert data \/= 77 report "an M" severity warning;\n&/'
  check 0 d
  says 'an M'
}

test_a_failure_has_the_users_signals_and_replays() {
  caught secded 's/(or syndrome) and not (xor syndrome)/or syndrome/' double_err -G Width=8 --html page.html
  is_waveform "$(field waveform)" status.flags.double_err
  grep -q ' syndrome' wave.vcd
  grep -q ' codeIn' wave.vcd
  grep -q codeIn page.html
  exits 1 bash -c "$(field replay)"
}

test_what_ghdl_miscompiles_is_refuted_when_wrong() {
  edited traps 's/xor data  *when others/not (xor data) when others/'
  check 0 d
  prove 1 d
  says 400BADCAFE
  exits 1 bash -c "$(field replay)"
  edited traps 's/:= 39x"5A_1234_5678"/:= 39x"1A_1234_5678"/'
  prove 1 d
}

test_what_ghdl_cannot_synthesize_is_unknown() {
  edited bytewide 's/^  crc_valid <= r.valid;/  process begin crc_valid <= r.valid; wait on r for 1 ms; end process;/'
  check 0 d
  prove 2 d
  says 'cannot synthesize it: d/eth_crc32.vhd:42'
}

test_translate_off_hides_nothing() {
  edited traps "s/^      err <= .*/&\n-- pragma translate_off\nif rare = \"11\" then err <= '0'; end if;\n-- pragma translate_on/"
  prove 1 d
}

test_files_lists_and_encodings() {
  cp -R "$vhdl/secded" 'my rtl'
  { printf -- '-- \xc3\x9cbertr\xc3\xa4ger \xe2\x80\x94\n' && cat "$vhdl/secded/secded_enc.vhd"; } >'my rtl/secded_enc.vhd'
  sed 's/$/\r/' "$vhdl/secded/secded_dec.vhd" | iconv -t UTF-16 >'my rtl/secded_dec.vhd'
  echo 'entity broken is port (' >'my rtl/broken.vhd'
  printf '%s\n' 'my rtl/'*.vhd >files.f
  check 0 'my rtl' -G Width=5
  check 0 files.f -G Width=5
  check 0 'my rtl/'*.vhd -G Width=5
  mkdir common && mv 'my rtl/z_secded_pkg.vhd' common
  check 0 'my rtl' -G Width=5
  says 'taken from the repository: common/z_secded_pkg.vhd'
}

test_errors_name_the_cause() {
  edited bytewide 's/rin <= v;/rin <= w;/'
  check 2 d
  says 'd/eth_crc32.vhd:37'
  edited hamming '/^ENTITY POSITION_SUM/,/^END A;/d'
  check 2 d --encoder none --decoder hamming_decoder
  says 'a component that no entity stands for'
  GHDL=no-such-ghdl check 2 "$vhdl/serial"
  says 'apt-get install ghdl'
  GHDL=no-such-ghdl check 0 "$designs/block/parity"
  check 2 "$vhdl/traps" --ghdl-arg=--std=93
  says 'GHDL cannot analyse'
}

test_a_tree_may_have_both_languages_and_a_module_may_not() {
  mkdir d && cp "$vhdl"/hamming/* "$designs"/scan/chip/hw/ip/dma/* d
  exits 0 "$eccsim" scan d --require-complete
  verdict_is 'PASS: 3 designs'
  sed -i '/^ENTITY POSITION_SUM/,/^END A;/d' d/HAMMING.VHD
  echo 'module POSITION_SUM (input [11:0] WORD, output [3:0] SUM); endmodule' >d/sum.v
  check 2 d --encoder none --decoder hamming_decoder
  says 'a design that mixes'
  sed -i 's/ecc_bits bits/hamming_encoder bits/' d/ecc_enc.v
  check 2 d --encoder ecc_enc
  says 'a design that mixes'
}

# ghdl_that_says SED_SCRIPT: the real GHDL, with that done to its version.
ghdl_that_says() {
  # shellcheck disable=SC2016
  printf '#!/bin/sh\nif [ "$1" = --version ]; then %s --version | sed "%s"; else exec %s "$@"; fi\n' \
    "${GHDL:-ghdl}" "$1" "${GHDL:-ghdl}" >ghdl && chmod +x ghdl
}

test_other_releases_and_back_ends() {
  ghdl_that_says '1s/GHDL [^ ]*/GHDL 9.1.0/'
  GHDL=./ghdl prove 2 "$vhdl/serial" --require-complete
  says 'the synthesis of GHDL 9.1.0 itself'
  ghdl_that_says 's/mcode/llvm/'
  GHDL=./ghdl check 2 "$vhdl/serial"
  says 'apt-get install ghdl-mcode'
}

test_other_commands() {
  exits 0 "$eccsim" encode --rtl "$vhdl/hamming" 80
  says E00
  exits 0 "$eccsim" channel --rtl "$vhdl/hamming" --p 0.01 --frames 2000
  exits 0 "$eccsim" analyze --rtl "$vhdl/bytewide" --length 300
}

run_tests "$@"
