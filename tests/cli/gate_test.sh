#!/usr/bin/env bash
# `eccsim scan` as a gate: its account of every module, eccsim.toml, waivers, JUnit, its cache and its limits.
source "$(dirname "$0")/lib.sh"

scan() { exits "$1" "$eccsim" scan "${@:2}"; }
config() { printf '%s\n' "$@" >eccsim.toml; }
xpath() { xmllint --xpath "$1" scan.xml; }

sound() { mkdir -p hw && cp "$designs/scan/ordinary/pair.v" hw; }
# Its decoder, at line 5, never corrects data bit 0.
faulty() { sed "s/nibble/tag/g; s/s == 4'h7/1'b0/" "$designs/scan/ordinary/pair.v" >hw/tag.v; }

test_every_module_has_a_row_or_a_reason() {
  mkdir hw old
  cp "$designs/scope/holder-not-named/guarded_ram.v" hw
  sed '/^module guarded_ram/,$d' hw/guarded_ram.v >old/pair.v
  cat >hw/others.v <<'END'
module idle_timer (input clk, output reg [3:0] count); always @(posedge clk) count <= count + 1; endmodule
module tb_ram; guarded_ram dut (); initial $finish; endmodule
module word_queue (input clk, push, pop, input [3:0] wdata, output [3:0] rdata, output full, empty); guarded_ram ram (); endmodule
END
  scan 0 --require-complete --json scan.json --junit scan.xml --html scan.html
  verdict_is 'PASS: 2 designs checked, and 1 proved; only simulated: guarded_ram; not checked: word_queue'
  says 'without a row: 1 testbench, 2 copies, 1 holder of a code, 1 without an XOR'
  says_not idle_timer
  holds scan.json '[.scan.left_out[] | "\(.module) \(.file):\(.line) \(.kind)"] == ["cell_secded_dec old/pair.v:8 copy",
    "cell_secded_enc old/pair.v:1 copy", "idle_timer hw/others.v:1 no_xor", "tb_ram hw/others.v:2 testbench",
    "word_queue hw/others.v:3 holder"]'
  [[ $(xpath 'string(//testcase[@name = "word_queue"]/skipped/@message)') == 'not checked, though it holds'* ]]
  grep -q 'idle_timer (hw/others.v:1): it has no XOR' scan.html
  scan 0 --verbose
  says 'left out cell_secded_enc: the same as hw/guarded_ram.v:1 (old/pair.v:1)'
  exits 0 "$eccsim" merge scan.json --verbose
  says 'left out idle_timer'
  exits 0 "$eccsim" check --rtl hw
  says 'not checked, though holding a code: word_queue'
  says 'guarded_ram (memory)'
  exits 0 "$eccsim" prove --rtl hw
  says 'guarded_ram (scan takes each design)'
}

test_what_cannot_be_a_top_is_undecided() {
  sound
  # shellcheck disable=SC2016
  printf '%s\n' 'module `NAME (input [3:0] a, output y); assign y = ^a; endmodule' 'package codes;' \
    'function void ecc_check(input [3:0] a, output y); y = ^a; endfunction' \
    'class packet; function bit crc(bit [3:0] a); return ^a; endfunction endclass endpackage' >hw/odd.sv
  printf '%s\n' 'package p is procedure Hamming_Fix (a : in bit; y : out bit); end;' \
    'package body p is procedure Hamming_Fix (a : in bit; y : out bit) is begin y := a xor a; end; end;' >hw/odd.vhd
  scan 0
  # shellcheck disable=SC2016
  verdict_is 'PASS (partial): no failure; undecided: Hamming_Fix, `NAME, ecc_check'
  says 'put a module around it (hw/odd.sv:3)'
}

test_what_cannot_be_read_makes_a_pass_partial() {
  sound
  ln -s nowhere hw/lost.sv
  scan 0 --json scan.json
  verdict_is 'PASS (partial): no failure; not read: hw/lost.sv'
  holds scan.json '.complete == false and .scan.left_out[0].kind == "unreadable"'
  scan 2 --require-complete
  exits 2 "$eccsim" check --rtl hw --require-complete
  says 'hw/lost.sv (not read)'
  scan 0 --require-complete --exclude lost.sv
  config '[[waiver]]' 'module = "hw/lost.*"' 'reason = "made by the build"'
  scan 0 --require-complete
  # Root can open any folder.
  ((EUID != 0)) || return 0
  mkdir -m 0 hw/locked
  scan 0
  chmod 700 hw/locked
  says 'not read: hw/locked'
}

test_ties_and_unjudged_outputs_show_in_every_report() {
  sound
  sed -i 's/output double_err)/output double_err, input inject, output [1:0] debug_log)/
    s/assign single_err = ^s;/& assign debug_log = {code[0] \& code[7], inject};/' hw/pair.v
  scan 0 --junit scan.xml --html scan.html
  local report
  for report in output scan.xml scan.html; do
    grep -q 'inject of nibble_secded_dec is tied to 0' "$report" || fail "$report lacks the tie"
    grep -q 'the output debug_log of nibble_secded_dec' "$report" || fail "$report lacks the output"
  done
  exits 0 "$eccsim" check --rtl hw --junit check.xml
  grep -q 'inject of nibble_secded_dec is tied to 0' check.xml
}

test_a_finding_is_one_failure_with_its_place() {
  sound && faulty
  scan 1 --junit scan.xml
  [[ $(xpath 'concat(count(//failure), " ", //failure/../@file, ":", //failure/../@line)') == '1 hw/tag.v:5' ]]
}

test_the_file_has_the_flags_and_flags_win() {
  sound && faulty
  config 'path = ["hw"]' 'exclude = ["tag.v"]' 'seed = 7' 'time = 20.5' 'require-complete = true' 'json = "scan.json"' \
    'D = ["SYNTHESIS"]'
  scan 0
  holds scan.json '.runs[0].seed == 7'
  scan 0 --list
  holds scan.json '.verdict == "pass"'
  scan 1 --seed 8 --exclude nothing
  holds scan.json '.runs[0].seed == 8'
  YOSYS=false scan 2
  YOSYS=false scan 0 --require-complete=false
  mv eccsim.toml gate.toml
  scan 0 --config gate.toml
  scan 2 --config gate.toml --json gate.toml
  scan 2 --config none.toml
  says none.toml
}

test_a_bad_file_is_refused_with_its_line() {
  sound
  local text wanted
  while IFS='|' read -r text wanted; do
    printf 'json = "scan.json"\n%b\n' "$text" >eccsim.toml
    scan 2
    says "eccsim.toml:2: $wanted"
    holds scan.json '.verdict == "error"'
    rm scan.json
  done <<'END'
tiem = 5|unknown key 'tiem'
time = "soon"|--time
time = [1, 2]|time takes one value
require-complete = "yes"|require-complete must be true or false
[waiver]|start each waiver with [[waiver]]
[[waiver]]\nmodule = "nibble*"|the waiver of nibble* has no reason
[[waiver]]\nmodule = "nibble*"\nreason = " "|the reason of a waiver must be
[[waiver]]\nmodule = "nibble*"\nwhy = "old"|a waiver has no key 'why'
[[waiver]]\nmodule = "byte*"\nreason = "old"|the waiver matches nothing
[[waiver]]\nmodule = "nibble*"\nreason = "old"\nsuite = "smok"|the waiver matches nothing
END
  config 'time = '
  scan 2
  says 'eccsim.toml:1: '
}

test_a_waived_failure_is_shown_and_does_not_count() {
  sound && faulty
  sed 's/nibble/fuse/g; s/assign code/assgn code/' hw/pair.v >hw/fuse.v
  config '[[waiver]]' 'module = "tag_*_dec"' 'reason = "bit 0 is <unused>"'
  scan 2 --require-complete
  config "$(<eccsim.toml)" '[[waiver]]' 'module = "fuse_*"' 'reason = "encrypted"'
  scan 0 --require-complete --json scan.json --junit scan.xml --html scan.html
  says 'was not corrected'
  says 'waived: bit 0 is <unused>'
  verdict_is 'PASS (partial): no failure without a waiver; waived: fuse_secded_enc -> fuse_secded_dec, tag_'
  holds scan.json '.complete == false and .runs[2].verdict == "fail" and .runs[2].waiver == "bit 0 is <unused>"'
  [[ $(xpath 'concat(count(//failure | //error), " ", count(//skipped[starts-with(@message, "waived: ")]))') == '0 2' ]]
  grep -q 'Waived: bit 0 is &#60;unused' scan.html
  exits 0 "$eccsim" merge scan.json --require-complete
}

test_a_waiver_of_one_suite_covers_no_other() {
  sound && faulty
  config '[[waiver]]' 'module = "tag_*"' 'reason = "known"' 'suite = "exhaustive"'
  scan 1 --json scan.json
  says 'the waiver of tag_* waives nothing'
  jq -r '.runs[1].suites[] | select(.status == "fail") |
    "[[waiver]]\nmodule = \"tag_*\"\nreason = \"known\"\nsuite = \"block/\(.name)\""' scan.json >eccsim.toml
  scan 0
  sed -i '$s/block/crc/' eccsim.toml
  scan 2
}

test_the_cache_heeds_every_edit() {
  sound
  # shellcheck disable=SC2016
  sed -i '1i `include "taps.txt"
    s/s == 4.h7/s == `LAST/' hw/pair.v
  mkdir inc first
  echo "\`define LAST 4'h7" >inc/taps.txt
  local flags=(hw -I first -I inc)
  scan 0 "${flags[@]}"
  says_not 'from the cache'
  scan 0 "${flags[@]}"
  says 'from the cache'
  scan 0 "${flags[@]}" --fresh
  says_not 'from the cache'
  echo "\`define LAST 4'h6" >first/taps.txt
  scan 1 "${flags[@]}"
  mv first/taps.txt inc
  scan 1 "${flags[@]}"
  scan 1 "${flags[@]}"
  says 'from the cache'
  rm -r eccsim-out
  scan 1 "${flags[@]}"
  [[ -s $(field waveform) ]]
}

test_names_that_do_not_match_are_paired_by_their_widths() {
  mkdir hw
  sed 's/nibble_secded_enc/put/; s/nibble_secded_dec/get/' "$designs/scan/ordinary/pair.v" >hw/pair.v
  scan 0 --require-complete
  says 'put -> get'
  verdict_is 'PASS: 1 design'
  sed -i "s/{^(data & 4'hE),/{1'b0,/" hw/pair.v
  scan 0
  says 'only their widths say that these are a pair'
  verdict_is 'PASS (partial)'
}

test_time_bounds_learning() {
  sound
  # shellcheck disable=SC2016
  sed -i 's/  assign single_err = ^s;/& always @(code) $system("sleep 0.5");/' hw/pair.v
  scan 2 --time 1
  says 'it was not learned in 12 s; --time gives it more'
}

test_copies_and_deep_hierarchies() {
  sound
  seq -f 'copies/%g' 1500 | xargs mkdir -p
  seq -f 'copies/%g/pair.v' 1500 | xargs -n 250 sh -c 'tee "$@" <hw/pair.v >/dev/null' sh
  scan 0 --list
  says '3,000 copies'
  seq 20000 | awk '{ print "module level" $1 " (input a); level" $1 + 1 " inner (a); endmodule" }' >hw/deep.v
  scan 2 hw
  says 'past the limit of 1,000 levels'
  exits 2 "$eccsim" check --rtl hw/deep.v --top level1
  says 'past the limit of 1,000 levels'
}

run_tests "$@"
