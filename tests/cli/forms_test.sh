#!/usr/bin/env bash
# The forms in which users bring their RTL. Most start from the project's own three files.
source "$(dirname "$0")/lib.sh"

pkg=$root/rtl/polar_common_pkg.sv
enc=$root/rtl/polar64_crc16_encoder.sv
dec=$root/rtl/polar64_crc16_decoder.sv

copy_design() { mkdir -p "$1" && cp "$pkg" "$1/z.sv" && cp "$enc" "$1/b.sv" && cp "$dec" "$1/a.sv"; }
smoke() { "$eccsim" check --suite smoke --json r.json "$@"; }
passes() { exits 0 smoke "$@" && says 'smoke 30/30'; }
refused() { exits 2 smoke "$@" && holds r.json '.verdict == "error"'; }

test_any_names_in_any_order() {
  copy_design d/deep/er
  passes --rtl d
  passes --rtl d/deep/er/{a,b,z}.sv
  says cached
  says_not 'built in'
}

test_file_list() {
  copy_design 'd/my rtl'
  printf '%s\r\n' '// the design' '+incdir+.' '-sv' 'my rtl\a.sv' '-f more.f' >d/list.f
  # shellcheck disable=SC2016
  printf '%s\n' '"${HERE}/b.sv" /* two' 'lines */ "my rtl/z.sv" # done' >d/more.f
  HERE="$PWD/d/my rtl" passes --rtl d/list.f
  says 'ignored the option -sv'
  refused --rtl d/list.f
  says 'd/more.f:1: the variable HERE is not set'
  echo gone.sv >d/list.f
  refused --rtl d/list.f
  says 'd/list.f:1: no such file'
}

test_package_and_testbench_inside_the_encoders_file() {
  cat "$pkg" "$enc" - >enc.sv <<<'module tb; class c; endclass covergroup g; endgroup bad syntax endmodule'
  cp "$dec" dec.sv
  passes --rtl .
}

test_package_included_by_both_modules() {
  mkdir src inc
  cp "$pkg" inc/pkg.svh
  for module in "$enc" "$dec"; do cat - "$module" <<<'`include "pkg.svh"' >"src/$(basename "$module")"; done
  passes --rtl .
  passes --rtl src -I inc
  refused --rtl src
  says 'Cannot find include file'
}

test_unrelated_and_broken_files() {
  copy_design d
  cp "$root/tests/tb_basic.sv" d
  printf '`include "uvm_macros.svh"\nmodule uvm_tb; import uvm_pkg::*; "unclosed' >d/uvm.sv
  head -c 5000 "$eccsim" >d/binary.v
  ln -s nowhere d/dangling.sv
  ln -s . d/loop
  passes --rtl d
}

test_module_defined_twice() {
  copy_design d
  cp d/a.sv d/a_old.sv
  refused --rtl d
  says 'd/a.sv:'
  says 'd/a_old.sv:'
  says 'Which one is meant?'
}

test_one_module_alone() {
  exits 0 smoke --rtl "$pkg" "$enc" --suite safety --save-code code.json
  verdict_is 'PASS (partial)'
  says 'not checked: polar64_crc16_decoder (not found)'
  cmp code.json "$root/tests/samples/code-1.json"
  refused --rtl "$pkg" "$dec"
  says '--code'
  exits 0 smoke --rtl "$pkg" "$dec" --code code.json
  says 'not checked: polar64_crc16_encoder (not found)'
  exits 2 "$eccsim" check --rtl "$pkg" "$enc" --suite safety
  verdict_is 'ERROR: nothing was checked'
}

test_encodings_and_line_ends() {
  copy_design d
  { printf '\xEF\xBB\xBF' && sed 's/$/\r/' "$pkg"; } >d/z.sv
  iconv -f UTF-8 -t UTF-16 "$enc" >d/b.sv
  iconv -f UTF-8 -t UTF-16BE "$dec" >d/a.sv
  passes --rtl d
  # The last character of each comment has a backslash as its second byte.
  sed 's|^module .*|& // 編碼成功|' "$enc" | iconv -f UTF-8 -t BIG5 >d/b.sv
  sed 's|^module .*|& // Verilator 解码器乗|' "$dec" | iconv -f UTF-8 -t GBK >d/a.sv
  passes --rtl d
}

test_awkward_read_only_folder_is_left_untouched() {
  local folder="Zoë's 设计 \$(x) & <y>"
  copy_design "$folder"
  chmod -R a-w "$folder"
  local before
  before=$(ls -lA --full-time "$folder")
  passes --rtl "$folder"
  exits 1 smoke --rtl "$folder" --code "$root/tests/samples/code-down-1.json" --junit r.xml
  xmllint --noout r.xml
  exits 1 bash -c "$(field replay)"
  exits 2 "$eccsim" check --rtl "$folder" --json "$folder/a.sv"
  says 'refusing to overwrite'
  [[ $(ls -lA --full-time "$folder") == "$before" ]] || fail "the folder changed"
}

test_timescale_defines_tables_warnings_and_arguments() {
  copy_design d
  echo 0 >d/table.hex
  # shellcheck disable=SC2016
  sed -e '1i `timescale 1ns/1ps' -e 's/data_q <= data_in;/data_q <= #1 data_in ^ rom[0] ^ `ZERO;/' \
    -e 's|^  logic \[1:0\] busy_q;|& logic [7:0] rom[1]; initial $readmemh("table.hex", rom);|' "$enc" >d/b.sv
  passes --rtl d -D ZERO=0
  says 'lint warning'
  says '%Warning-WIDTH'
  says 'd/b.sv:'
  echo 1 >d/table.hex
  exits 1 smoke --rtl d -D ZERO=0
  refused --rtl d -D ZERO=0 --verilator-arg=--no-such-flag
  says 'no-such-flag'
}

test_a_long_path_hides_no_message() {
  local deep
  deep=$(printf 'a-folder-with-a-long-name/%.0s' {1..20})d
  copy_design "$deep"
  # shellcheck disable=SC2016
  sed 's/data_q <= data_in;/begin data_q <= data_in[0]; $fatal(1, "out of luck"); end/' "$enc" >"$deep/b.sv"
  exits 1 smoke --rtl "$deep"
  grep -q '%Warning-WIDTH.*/d/b.sv:.* expects 24 bits' output || fail "the warning is cut off"
  grep -qE '%(Error|Fatal).*/d/b.sv:.*out of luck$' output || fail "the design's message is cut off"
  sed 's/data_q <= data_in;/data_q <= <= data_in;/' "$enc" >"$deep/b.sv"
  refused --rtl "$deep"
  grep -q '/d/b.sv:.*syntax error' output || fail "the error is cut off"
}

test_dumps_and_assertions_for_another_simulator() {
  copy_design d
  cat <(sed '$d' "$enc") - >d/b.sv <<'END'
  initial begin $dumpfile("mine.vcd"); $dumpvars(0, polar64_crc16_encoder); end
  property answers; @(posedge clk) start |-> ##[1:3] done; endproperty : answers
  in_time: assert property (answers) begin $display("a;"); end else $error("late");
  cover property (@(posedge clk) start [*2]);
  always_ff @(posedge clk) unique case (busy_q) 2'b11: $display("full"); endcase
  always_comb assert (busy_q != 2'b11);  // true here, but not of every power-up state
endmodule
END
  passes --rtl d
  says 'concurrent assertions were not checked'
  [[ ! -e mine.vcd ]] || fail "the design wrote its own waveform"
}

test_errors_name_file_and_line() {
  copy_design d
  sed -i 's/\[63:0\] rx/[62:0] rx/; s/\bvalid\b/ok/g' d/a.sv
  refused --rtl d
  says "d/a.sv:$(grep -n 'input.* rx' d/a.sv | cut -d: -f1): found 'input [62:0] rx'; expected 'input [63:0] rx'"
  says "no port valid; expected 'output valid'"
  { cat "$dec" && echo 'oops oops'; } >d/a.sv
  refused --rtl d
  says "d/a.sv:$(wc -l <d/a.sv):"
  sed 's/^endmodule/missing_helper helper ();\n&/' "$dec" >d/a.sv
  refused --rtl d
  says missing_helper
  refused --rtl "$designs/fsm/crc_unit.v"
  says 'found no module polar64_crc16_encoder'
  says 'crc_unit.v:1: defines crc_unit'
  refused --rtl nowhere
  says 'no such file or folder'
  VERILATOR=no-such-verilator refused --rtl "$enc"
  says 'needs Verilator 5'
}

test_cache_follows_content_and_survives_a_race() {
  # A name that only a macro gives is one that Verilator, not the staging, has to find.
  mkdir inc
  local unique=$RANDOM$RANDOM
  echo "localparam int SPOIL = 0;" >inc/spoil.svh
  sed -e "s/^  import .*/& localparam int UNIQUE = $unique;\n\`define FILE \"spoil.svh\"\n\`include \`FILE/" \
    -e 's/data_q <= data_in/& | SPOIL/' "$enc" >enc.sv
  local run=("$eccsim" check --suite smoke --code default --rtl "$pkg" enc.sv -I inc)
  "${run[@]}" >first &
  "${run[@]}" >second
  wait $!
  [[ $(cat first second | grep -c 'built in') == 1 ]] || fail "not exactly one of two runs built"
  echo "localparam int SPOIL = 16;" >inc/spoil.svh
  exits 1 "${run[@]}"
  says 'built in'
  rm -r "$(dirname "$(grep -l "$unique" "$ECCSIM_CACHE_DIR"/*/*.sv)")"
}

test_bad_code_files() {
  bad() { sed "$1" "$root/tests/samples/code-1.json" >code.json && refused --code code.json && says "$2"; }
  bad 's/\[2,/[3,/' 'position 3 is repeated'
  bad 's/\[2,/[64,/' 'not a whole number in 0..63'
  bad 's/\[2, /[/' '40 positions, not 39'
  bad 's/up/left/' '"up" or "down"'
  bad 's/"format": 1/"format": 9/' 'newer'
  bad 's/}//' 'truncated'
}

run_tests "$@"
