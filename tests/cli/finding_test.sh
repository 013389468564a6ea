#!/usr/bin/env bash
# Every command finds a design, one side of it, and what it needs, with no flag.
source "$(dirname "$0")/lib.sh"

chip() { cp -R "$designs/scan/chip/." .; }

# alone FOLDER SIDE FLAG...: by itself, that side of a pair shows the code and the promise of both.
alone() {
  local other=encoder module same='.block_code | [.n, .k, .dmin, .corrects, .detects]'
  [[ $2 != encoder ]] || other=decoder
  exits 0 "$eccsim" check --rtl "$designs/$1" "${@:3}" --json pair.json
  module=$(jq -r ".block_code.$2" pair.json)
  exits 0 "$eccsim" prove --rtl "$designs/$1" "${@:3}" "--$2" "$module" "--$other" none --json alone.json
  says "$module (no $other)"
  holds alone.json "($same) == $(jq -c "$same" pair.json)"
}

test_decoders_alone() {
  local style
  for style in hsiao hamming split indexed mask clock_enable start_done packed_struct parity bch; do
    alone "block/$style" decoder
  done
}

test_encoders_alone() {
  local style
  for style in hsiao split clock_enable parity; do alone "block/$style" encoder; done
}

# faulty FILE SED_SCRIPT TEXT FLAG...
faulty() {
  chip
  sed -i "$2" "$1"
  exits 1 "$eccsim" check --rtl hw "${@:4}"
  says "$3"
}

test_a_lone_decoder_has_the_same_rules() {
  local file=hw/ip/csi/hdr_check.v flags=(--decoder hdr_check)
  faulty $file 's/i < 24;/i < 23;/; s/^  always @\* begin/& hit = 0;/' 'bit 23' "${flags[@]}"
  faulty $file 's/fatal <= .*/fatal <= 0;/' fatal "${flags[@]}"
  faulty $file 's/hdr ^ hit/hdr | hit/' fixed_hdr "${flags[@]}"
  faulty $file "s/hdr ^ hit/(hdr ^ hit) \& ~24'h20/" fixed_hdr "${flags[@]}"
  faulty $file 's/out_vld <= in_vld/out_vld <= 1/' out_vld "${flags[@]}"
  faulty hw/include/csi_masks.inc 's/F12CB7/F12CB6/' 'dmin is 3' "${flags[@]}" --expect secded
}

test_a_decoder_that_takes_a_syndrome_needs_its_encoder() {
  exits 0 "$eccsim" check --rtl "$designs/contract/syndrome-input" --json pair.json
  exits 2 "$eccsim" check --rtl "$designs/contract/syndrome-input" --encoder none \
    --decoder "$(jq -r .block_code.decoder pair.json)"
}

test_a_checker_that_skips_a_bit_does_not_pass() {
  chip
  sed -i 's/data}/data[6:0]}/' hw/ip/bus/odd_parity_checker.v
  exits 2 "$eccsim" check --rtl hw/ip/bus/odd_parity_checker.v --encoder none --decoder odd_parity_checker
  says 'depends on bit 7'
}

test_a_lone_encoder_must_be_linear() {
  faulty hw/ip/cache/tag_hamming_encode.v "s/\^(tag & 11'h7F0)/|(tag \& 11'h7F0)/" 'not linear' \
    --encoder tag_hamming_encode
}

test_other_commands_take_one_side() {
  chip
  exits 0 "$eccsim" analyze --rtl hw --encoder tag_hamming_encode
  says 'dmin 3'
  exits 0 "$eccsim" decode --rtl hw --decoder hdr_check 0 --flip 3
  says 000000
  exits 2 "$eccsim" encode --rtl hw --decoder hdr_check 0
  says 'no module that encodes'
}

test_other_logic_is_not_failed() {
  chip
  head -n 3 hw/ip/fifo/gray.v >gray_enc.v
  exits 2 "$eccsim" check --rtl gray_enc.v
}

test_a_second_decoder_makes_the_pass_partial() {
  exits 0 "$eccsim" check --rtl "$designs/finding/two-decoders"
  verdict_is 'PASS (partial)'
  says 'not checked: ham_enc -> ham_cor'
}

test_includes_and_packages_come_from_the_repository() {
  chip
  mkdir .git elsewhere
  cd elsewhere || fail "no folder"
  exits 0 "$eccsim" check --rtl ../hw/ip/csi
  says 'taken from the repository: ../hw/include/csi_masks.inc'
  exits 0 "$eccsim" check --rtl ../hw/ip/mem/rtl --decoder mem_secded_dec
  says 'taken from the repository: ../hw/common/mem_ecc_pkg.sv'
  rmdir ../.git
  exits 2 "$eccsim" check --rtl ../hw/ip/csi
  says 'Give the folder of csi_masks.inc with -I DIR'
}

test_copies_that_differ_are_refused() {
  chip
  exits 0 "$eccsim" check --rtl hw/ip/dma hw/vendor
  sed -i 's/1110/1111/' hw/vendor/dma_v1/ecc_bits.v
  exits 2 "$eccsim" check --rtl hw/ip/dma hw/vendor
  says 'module ecc_bits is defined twice'
}

test_a_module_missing_from_a_live_branch_is_named() {
  chip
  exits 2 "$eccsim" check --rtl hw/ip/bus/bus_cells.sv -G W=1
  says 'Give --rtl the file or the folder that defines ERROR_width_must_be_at_least_2'
}

# shellcheck disable=SC2016
test_a_neighbours_needs_stop_nothing() {
  cat "$designs"/scan/chip/hw/ip/dma/* >pair.sv
  { echo '`include "uvm_macros.svh"' && echo 'import uvm_pkg::*;' && cat pair.sv &&
    echo 'module bench; initial `uvm_info("", "", 0) endmodule' && echo '`END_OF_LIBRARY'; } >all.sv
  exits 0 "$eccsim" check --rtl all.sv
  # What is missing may have had a say in an `ifdef.
  sed -i 's/^module ecc_dec/`ifdef FAST\n`endif\n&/' all.sv
  exits 2 "$eccsim" check --rtl all.sv
  says uvm_macros.svh
}

test_a_fault_behind_unpacked_ports_is_caught() {
  faulty hw/ip/regs/tmr.sv 's/| copies\[1\] & copies\[2\];/;/' 'corrected' --encoder tmr_enc
}

test_a_faulty_function_is_caught() {
  faulty hw/ip/usb/token_crc.vh 's/token\[i\]/token[i == 5 ? 4 : i]/' 'data bit' --top usb_crc5
}

run_tests "$@"
