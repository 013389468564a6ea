#!/usr/bin/env bash
# `eccsim grade`.
source "$(dirname "$0")/lib.sh"

encoder=polar64_crc16_encoder.sv
decoder=polar64_crc16_decoder.sv

# submit NAME [FILE SED_SCRIPT]: the project's own RTL, which the script must change.
submit() {
  mkdir -p "class/$1" && cp "$root"/rtl/polar* "class/$1"
  (($# > 1)) || return 0
  sed -i "$3" "class/$1/$2"
  if cmp -s "class/$1/$2" "$root/rtl/$2"; then fail "nothing was changed by: $3"; fi
}

grade() { exits 0 "$eccsim" grade class --csv grades.csv --json grades.json "$@"; }
# shellcheck disable=SC2016
cause_has() { holds grades.json '.submissions[] | select(.submission == $name).cause | contains($text)' --arg name "$1" --arg text "$2"; }

# shellcheck disable=SC2016
test_a_class_of_eight() {
  submit right
  submit late $encoder 's/\[1:0\] busy_q/[2:0] busy_q/; s/busy_q\[1\]/busy_q[2]/g; s/{busy_q\[0\], start}/{busy_q[1:0], start}/'
  submit bad-crc $decoder 's/if (crc == crc16_ccitt24(data)) result/result/'
  submit broken $decoder 's/word_t u_q;/word_t u_q/'
  submit no-decoder && rm class/no-decoder/$decoder
  submit hangs $decoder 's/^endmodule/  always @(posedge clk) for (int n = 0; start \&\& n != 1; n += 2) if (n == 3) $display;\n&/'
  submit copy $decoder '1i // My own work.'
  mkdir class/empty
  find class -type f -exec md5sum {} + >before
  grade --html grades.html --time 2
  diff <(cut -d, -f1-5 grades.csv) - <<'END' || fail "the grades differ"
submission,smoke,score,bonus,status
bad-crc,30,60,10,fail
broken,10,35,0,error
copy,30,80,10,pass
empty,0,0,0,error
hangs,10,35,0,fail
late,20,70,5,fail
no-decoder,10,35,0,error
right,30,80,10,pass
END
  [[ $(head -n 1 grades.csv) == submission,smoke,score,bonus,status,cause ]]
  verdict_is 'GRADED: 8 submissions: 2 pass, 3 fail, 3 error'
  cause_has bad-crc 'a word with a wrong CRC was accepted'
  cause_has broken "%Error: $decoder:"
  cause_has copy 'identical to right'
  cause_has right 'identical to copy'
  cause_has empty 'no Verilog or VHDL file'
  cause_has hangs 'loops for ever'
  cause_has late 'done came at latency 3'
  cause_has no-decoder 'polar64_crc16_decoder was not found'
  holds grades.json '[.submissions[] | select(.identical_to != []).submission] == ["copy", "right"]'
  [[ $(grep -c '<section class="submission">' grades.html) == 8 ]]
  exits 1 bash -c "$(jq -r '.submissions[0].check.suites[2].first_failure.replay' grades.json)"
  md5sum --quiet -c before
  [[ $(find class -type f | wc -l) == $(wc -l <before) ]]
  # Later releases may add keys, but must keep each one that is there.
  holds grades.json '($old[0] | keys) - keys + ($old[0].submissions[0] | keys) - (.submissions[0] | keys) == []' \
    --slurpfile old "$root/tests/samples/grade-1.json"
}

test_nothing_comes_from_a_neighbour() {
  git init -q .
  submit whole
  local name
  for name in no-package includes links; do submit $name; done
  rm class/no-package/polar_common_pkg.sv
  echo "\`include \"../whole/$decoder\"" >class/includes/$decoder
  ln -sf ../whole/$decoder class/links/$decoder
  cp "$root"/rtl/polar* .
  grade --time 0.000001
  holds grades.json '[.submissions[] | [.score, .status]] == [[35, "error"], [35, "error"], [0, "error"], [80, "pass"]]'
  cause_has includes 'polar64_crc16_decoder was not found'
  cause_has links 'a file from outside the submission'
  cause_has no-package polar_common_pkg
}

test_sampled_points_are_marked() {
  submit one
  grade --time 0.000001 --seed 3
  grep -qE '^one +30 +80\* +10\* +pass +sampled: CRC, encoder' output
  grep -q '^one,30,80,10,pass,"sampled: ' grades.csv
  grade --time 0
  holds grades.json '.submissions[0] | .sampled == [] and .cause == ""'
}

test_a_given_code_lets_a_lone_decoder_earn_its_points() {
  submit one && rm class/one/$encoder
  grade --time 0.000001
  cause_has one --code
  cp "$root/tests/samples/code-1.json" code.json
  grade --time 0.000001 --code code.json --jobs 1
  holds grades.json '.submissions[0] | [.smoke, .score, .status] == [10, 35, "error"]'
}

test_names_stay_text() {
  mkdir -p class/{'=1+1','+a','-b','@c',007,'d,"e"','<b>f',1-team} && touch class/late.zip
  grade --html grades.html
  diff <(sed '1d; s/,0,0,0,error,.*//' grades.csv) - <<'END' || fail "the names differ"
'+a
'-b
'007
1-team
<b>f
'=1+1
'@c
"d,""e"""
END
  grep -q '&#60;b&#62;f' grades.html
  says '1 file in class'
}

test_a_process_that_dies_costs_only_its_row() {
  submit a $encoder '1i // DOOMED' && sed -i 's/^endmodule/wire doomed;\n&/' class/a/$encoder
  submit b
  # shellcheck disable=SC2016
  printf '%s\n' '#!/bin/sh' 'grep -qs doomed *.sv && kill -s KILL $PPID' "exec ${VERILATOR:-verilator} \"\$@\"" >tool
  chmod +x tool
  mkdir class/c
  VERILATOR=$PWD/tool grade --time 0.000001
  holds grades.json '[.submissions[].status] == ["error", "pass", "error"]'
  cause_has a 'its process crashed'
}

test_what_is_refused_leaves_earlier_grades() {
  echo earlier >grades.csv
  exits 2 "$eccsim" grade nowhere --csv grades.csv
  says 'cannot read the folder nowhere'
  mkdir class
  exits 2 "$eccsim" grade class --csv grades.csv
  says 'has no folder in it'
  submit one
  VERILATOR=no-such-verilator exits 2 "$eccsim" grade class --csv grades.csv
  says 'needs Verilator 5'
  exits 2 "$eccsim" grade class --csv grades.csv --code nothing.json
  [[ $(<grades.csv) == earlier ]]
}

run_tests "$@"
