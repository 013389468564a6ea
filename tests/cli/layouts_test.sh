#!/usr/bin/env bash
# The forms in which users bring their RTL.
source "$(dirname "$0")/plain.sh"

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

test_dialects_of_file_lists() {
  mkdir rtl spare && cp "$designs"/block/hsiao/*.sv rtl
  local sources=(rtl/*_{pkg,enc,dec}.sv) option
  listed() { printf '%s\n' "${@:2}" >list.f && exits "$1" "$eccsim" check --rtl list.f --suite smoke,exhaustive --json r.json; }
  for option in '-define NEVER_CORRECTS' '-d NEVER_CORRECTS' '--define NEVER_CORRECTS=1' $'+define+A+\\\n  NEVER_CORRECTS'; do
    listed 1 "$option" "${sources[@]}"
  done
  listed 0 "${sources[0]} \\" "${sources[1]}\\" "${sources[2]} /* -d NEVER_CORRECTS */ -sv"
  holds r.json '.unchecked | all(test("-sv") | not)'
  listed 0 'rtl/*.sv' '-generic_top W=4'
  holds r.json '.unchecked | any(test("-generic_top at list.f:2"))'
  listed 2 "${sources[@]}" 'spare/*.v' +define+NEVER_CORRECTS
  says 'list.f:4: no file matches spare/*.v'
  listed 2 "${sources[@]}" '/* off for now' +define+NEVER_CORRECTS
  says 'list.f:4: this /* is never closed'
  printf '%s\r' '// old line ends' +define+NEVER_CORRECTS "${sources[@]}" >list.f
  exits 1 "$eccsim" check --rtl list.f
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
  passes --rtl src
  cd src || fail "no folder"
  refused --rtl .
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
  passes --rtl d
  sed -i 's/^endmodule/wire old;\n&/' d/a_old.sv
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

test_timescale_defines_warnings_and_arguments() {
  { echo '`timescale 1ns/1ps' && encoder_with <<<'wire late; assign #1 late = start;'; } >b.sv
  exits 0 smoke --rtl . -D "SPOIL=8'h0" --code default
  says 'lint warning'
  grep -q '%Warning-WIDTH.* b.sv:' output
  refused --rtl . --verilator-arg=--no-such-flag
  says 'no-such-flag'
}

test_a_long_path_hides_no_message() {
  local deep
  deep=$(printf 'a-folder-with-a-long-name/%.0s' {1..20})d
  mkdir -p "$deep"
  # shellcheck disable=SC2016
  encoder_with <<<'always @(posedge clk) if (start) $fatal(1, "out of luck");' >"$deep/b.sv"
  exits 1 smoke --rtl "$deep" -D "SPOIL=1'b0" --code default
  grep -q '%Warning-WIDTH.*/d/b.sv:.* expects 24 bits' output || fail "the warning is cut off"
  grep -qE '%(Error|Fatal).*/d/b.sv:.*out of luck$' output || fail "the design's message is cut off"
  refused --rtl "$deep" -D 'SPOIL=<='
  grep -q '/d/b.sv:.*syntax error' output || fail "the error is cut off"
}

test_a_folder_is_put_in_order() {
  mkdir d
  encoder_with <<<'helper h ();' >d/a.sv
  # shellcheck disable=SC2016
  printf 'module helper;\n`ifdef SIM\n$fatal(1, "sim");\n`endif\n$fatal(1, "%%0d", `WIDE + `LATE);\nendmodule\n' >d/b.sv
  printf '`define SIM\nmodule tb; endmodule\n' >d/a_tb.sv
  echo '`define WIDE 40' >d/y.svh
  printf '`define LATE 2\nmodule other; endmodule\n' >d/z.sv
  refused --rtl d
  says 'd/b.sv:5:1: 42'
  says_not ': sim'
  echo '`define SIM' >d/config.vh
  refused --rtl d
  says ': sim'
  echo '`define WIDE 41' >d/x.svh
  refused --rtl d
  says 'macro WIDE is defined twice'
}

test_headers_of_one_name_stay_beside_their_sources() {
  mkdir 'my a' 'my b'
  encoder_with <<<$'`include "defs.svh"\nhelper #(N) h ();' >'my a/enc.sv'
  # shellcheck disable=SC2016
  printf 'module helper #(int M = 0);\n`include "Defs.svh"\n$fatal(1, "saw %%0d and %%0d", M, N);\nendmodule\n' >'my b/helper.sv'
  echo 'localparam int N = 1;' >'my a/defs.svh'
  echo 'localparam int N = 2;' >'my b/Defs.svh'
  refused --rtl .
  says 'my b/helper.sv:3:1: saw 1 and 2'
}

test_errors_name_file_and_line() {
  copy_design d
  printf '%s\n' 'module polar64_crc16_decoder (input clk, rst_n, start,' 'input [62:0] rx,' \
    'output done, ok, output [23:0] data_out);' endmodule >d/a.sv
  refused --rtl d
  says "d/a.sv:$(grep -n 'input.* rx' d/a.sv | cut -d: -f1): found 'input [62:0] rx'; expected 'input [63:0] rx'"
  says "no port valid; expected 'output valid'"
  { cat "$dec" && echo 'oops oops'; } >d/a.sv
  refused --rtl d
  says "d/a.sv:$(wc -l <d/a.sv):"
  sed 's/^endmodule/missing_helper helper ();\n&/' "$dec" >d/a.sv
  refused --rtl d
  says missing_helper
  refused --rtl "$designs/polar/fsm/crc_unit.v"
  refused --rtl "$designs/polar/fsm/crc_unit.v" --core polar
  says 'found no module polar64_crc16_encoder'
  says 'crc_unit.v:1: defines crc_unit'
  refused --rtl nowhere
  says 'no such file or folder'
  VERILATOR=no-such-verilator refused --rtl "$enc"
  says 'needs Verilator 5'
}

test_cache_survives_a_race() {
  local unique=race_$RANDOM$RANDOM
  encoder_with <<<"wire $unique;" >enc.sv
  "$eccsim" check --suite smoke --rtl enc.sv >first &
  "$eccsim" check --suite smoke --rtl enc.sv >second
  wait $!
  [[ $(cat first second | grep -c 'built in') == 1 ]] || fail "not exactly one of two runs built"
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
