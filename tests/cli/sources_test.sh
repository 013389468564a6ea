#!/usr/bin/env bash
# The design that is built is the one that Verilator would build.
# shellcheck disable=SC2016
source "$(dirname "$0")/plain.sh"

# The designs here stop at elaboration and say what they saw, so no C++ is compiled.
sightings() { grep -E '^%(Error|Warning)-USER' output | grep -o 'saw [a-z0-9 ]*' | sort -u; }

write_tree() {
  mkdir a b lib src sub
  encoder_with >src/enc.sv <<'END'
`include "cfg.svh"
`ifndef N
`define N 0
`endif
  $error("saw config %0d and macro %0d", CONFIG, `N);
  leaf leaf ();
END
  for place in a:1 b:2 src:3 .:4; do echo "localparam int CONFIG = ${place#*:};" >"${place%:*}/cfg.svh"; done
  for file in a/leaf.v lib/leaf.sv lib/cells.sv ./leaf.sv; do
    printf 'module leaf;\n`ifdef N\n$error("saw %s with %%0d", `N);\n`endif\nendmodule\n' "${file//[.\/]/}" >$file
  done
  printf '`undef N\n`define N 5\nmodule unused; endmodule\n' >five.sv
  echo '`undef N' >undo.vh
  printf 'module watch; $error("saw the bind"); endmodule\nbind polar64_crc16_encoder watch w ();\n' >bind.sv
  printf '`verilator_config\nlint_off -rule USERERROR -file "*bind.sv"\n' >quiet.vlt
  printf '+incdir+../b /* -DN=9\n */ +define+N=6 // -DN=9\n' >sub/relative.f
  printf '# a comment\n+incdir+a\n-v lib/cells.sv\n' >sub/plain.f
}

test_random_lists_mean_what_they_mean_to_verilator() {
  write_tree
  local choices=(-Ia +incdir+b -DN=7 '-y lib' '-v lib/cells.sv' five.sv undo.vh bind.sv quiet.vlt
    '-F sub/relative.f' '-f sub/plain.f' +libext+.v --relative-includes) words trial
  RANDOM=1
  for trial in {1..25}; do
    words=(src/enc.sv)
    for choice in "${choices[@]}"; do
      at=$((RANDOM % (3 * ${#words[@]} + 3)))
      ((at > ${#words[@]})) || words=("${words[@]:0:at}" "$choice" "${words[@]:at}")
    done
    printf '%s\n' "${words[@]}" >files.f
    exits 1 "${VERILATOR:-verilator}" --lint-only -Wno-lint -Wno-REDEFMACRO -f files.f --top-module polar64_crc16_encoder
    sightings >"wanted.$trial"
    refused --rtl files.f
    sightings | diff - "wanted.$trial" || fail "trial $trial: ${words[*]}"
  done
  (($(md5sum wanted.* | cut -c1-32 | sort -u | wc -l) > 10)) || fail "the trials are too much alike"
}

test_the_extension_chooses_the_language() {
  encoder_with <<<'old old (); $error("saw it build");' >enc.sv
  echo 'module old; wire bit, final; endmodule' >old.v
  printf '+1364-2001ext+v\nenc.sv old.v\n' >files.f
  refused --rtl files.f
  says 'saw it build'
  refused --rtl enc.sv old.v
  says 'old.v:1:'
}

test_a_list_for_another_tool() {
  encoder_with <<<'$error("saw %0d", `N);' >enc.sv
  printf -- '-full64 -timescale=1ns/1ps -top tb\n--binary -Gtb_only=1\n+define+N=3\nenc.sv\ntb.cpp\n-f files.f\n' >files.f
  refused --rtl files.f
  says 'saw 3'
}

test_a_bind_counts_unless_it_cannot_be_built() {
  encoder_with <<<'' >enc.sv
  printf 'module watch (input clk, done);\n  always @(posedge clk) assert (!done);\nendmodule\n' >watch.sv
  echo 'module binds; bind polar64_crc16_encoder watch w (.*); endmodule' >binds.sv
  exits 1 smoke --rtl . --code default
  says 'watch.sv:2: Assertion failed'
  echo 'module watch; import uvm_pkg::*; endmodule' >watch.sv
  exits 0 smoke --rtl .
  says 'note: binds.sv:1: this bind or declaration was left out'
}

# changes_with FILE TEXT FLAG...: the edit turns a pass into a failure, with another fingerprint.
changes_with() {
  exits 0 smoke --code default "${@:3}"
  mv r.json before.json
  cp "$1" original
  echo "$2" >"$1"
  exits 1 smoke --code default "${@:3}"
  holds r.json ".fingerprint != $(jq .fingerprint before.json)"
  mv original "$1"
}

test_every_edit_is_seen() {
  mkdir rtl inc
  encoder_with >rtl/enc.sv <<'END'
`define FILE "spoil.svh"
`include `FILE
  logic [23:0] rom[1];
  initial $readmemh($sformatf("rom%0d.hex", 1), rom);
`define SPOIL rom[0] ^ FROM_HEADER ^ 24'(`FROM_OPTIONS)
END
  echo 'localparam logic [23:0] FROM_HEADER = 0;' >inc/spoil.svh
  echo +define+FROM_OPTIONS=0 >options.f
  echo 0 >rtl/rom1.hex
  local design=(--rtl rtl -I inc --verilator-arg=-f --verilator-arg=options.f)
  changes_with inc/spoil.svh 'localparam logic [23:0] FROM_HEADER = 1;' "${design[@]}"
  changes_with options.f +define+FROM_OPTIONS=1 "${design[@]}"
  changes_with rtl/rom1.hex 1 "${design[@]}"
  echo 1 >rom1.hex # the working folder comes first, as for Verilator
  exits 1 smoke --code default "${design[@]}"
  rm rom1.hex rtl/rom1.hex
  refused "${design[@]}"
  says 'reads rom1.hex, which is neither'
}

test_what_is_left_out_gets_a_note() {
  encoder_with >enc.sv <<'END'
`define ASSERT(name, p) name: assert property (@(posedge clk) p) else $error("failed");
  /* verilator lint_off NOT_INVENTED_YET */ // Verilator is a simulator
  initial begin $dumpfile("mine.vcd"); $dumpvars(0, polar64_crc16_encoder); end
  default disable iff (!rst_n);
  default clocking edges @(posedge clk); endclocking : edges
  let idle = !start;
  sequence pause; idle [*1:$] ##1 start; endsequence
  property answers; start |-> ##[1:3] done; endproperty : answers
  in_time: assert property (answers) begin $display("a;"); end else $error("late");
  `ASSERT(by_macro, start |-> s_eventually done)
  if (1) cover sequence (pause); else restrict property (start);
  checker sane (logic x); assert property (x); endchecker
  sane instance_of_it (rst_n);
  always_ff @(posedge clk) unique case (busy) 2'b11: assume property (pause); endcase
  always_comb assert (busy != 2'b11);  // true here, but not of every power-up state
  bit seen;
  always_ff @(posedge clk) seen <= start;
  function logic odd(input logic [1:0] x); logic sum = 0; return sum ^ (^x); endfunction
END
  printf '`verilator_config\nnot_invented_yet -module "x"\n' >new.vlt
  exits 0 smoke --rtl new.vlt enc.sv
  for note in 'concurrent assertions were not checked' '$dump calls' 'unique, priority' 'two-state' \
    'static function' "left out 'verilator lint_off NOT_INVENTED_YET'" "left out 'not_invented_yet"; do
    says "$note"
  done
  [[ ! -e mine.vcd ]] || fail "the design wrote its own waveform"
}

test_logic_on_an_input_runs_only_when_it_changes() {
  encoder_with >enc.sv <<'END'
  parameter logic [23:0] FLIP = 1;
  logic [23:0] copy;
  always_comb begin
    copy = '0;
    for (int i = 0; i < 24; i++) copy[i] = data_in[i] ^ 1'($c("(", i, " == 0 ? puts(\"work\") : 0, 0)"));
  end
`define SPOIL copy ^ data_in ^ FLIP
END
  exits 0 smoke --rtl enc.sv --code default --verilator-arg=-GFLIP=0
  holds r.json '.design_output | split("work") | length > 1 and length < 6'
}

run_tests "$@"
