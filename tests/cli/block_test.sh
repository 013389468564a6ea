#!/usr/bin/env bash
# The flags and commands that go with a user's block code.
source "$(dirname "$0")/lib.sh"

block=$designs/block
hsiao=(--rtl "$block/hsiao")

test_a_promise_that_the_code_cannot_keep_fails() {
  exits 1 "$eccsim" check "${hsiao[@]}" --expect dected --frames 100
  says 'dmin is 4, but to correct 2 and flag 3 needs 6'
  says '(from --expect)'
  exits 2 "$eccsim" check "${hsiao[@]}" --expect 2,1
}

test_one_error_more_is_reported_and_not_judged() {
  exits 0 "$eccsim" check "${hsiao[@]}" --suite smoke
  says '3 flips, not judged: of all 59,640 patterns, 0 flagged, 59,640 miscorrected, 0 silent'
  says 'all zeros is a codeword, and all ones is no codeword'
}

test_a_failure_has_a_waveform_a_replay_and_a_page() {
  exits 1 "$eccsim" check --rtl "$block/hamming" -D NEXT_WORD_FLAG --html page.html --junit report.xml
  xmllint --noout report.xml
  grep -q 'parity-check matrix' page.html
  grep -q 'expected_uncorrectable' "$(field waveform)"
  exits 1 bash -c "$(field replay)"
  verdict_is 'FAIL: 1 of 1 frame failed'
}

test_several_pairs_need_a_choice() {
  local both=(--rtl "$block/hsiao" "$block/parity")
  exits 2 "$eccsim" check "${both[@]}"
  says '--encoder par_enc --decoder par_dec'
  exits 0 "$eccsim" check "${both[@]}" --encoder par_enc --decoder par_dec --frames 50
  exits 1 "$eccsim" check "${both[@]}" --all -D UNDRIVEN_FLAG --json result.json
  holds result.json '.kind == "sweep" and .verdict == "fail" and [.runs[].verdict] == ["fail", "pass"]'
}

test_a_sweep_has_a_run_for_each_value() {
  exits 0 "$eccsim" check --rtl "$block/hamming" -G W=1..2,512 --frames 300 --json result.json --html page.html
  holds result.json '.kind == "sweep" and [.runs[].block_code | .k, .corrects] == [1, 1, 2, 1, 512, 1]'
  exits 2 "$eccsim" check --rtl "$block/hamming" -G WIDTH=8
  says 'no module under test has a parameter WIDTH'
}

test_a_binding_is_saved_and_read() {
  local folder
  for folder in anonymous split start_done packed_struct views codec; do
    exits 0 "$eccsim" check --rtl "$block/$folder" --suite smoke --save-binding learned.toml
    exits 0 "$eccsim" check --rtl "$block/$folder" --binding learned.toml --save-binding again.toml --require-complete
    cmp learned.toml again.toml
  done
}

test_stored_files_still_open() {
  exits 0 "$eccsim" check "${hsiao[@]}" --binding "$root/tests/samples/binding-1.toml" --require-complete
  exits 1 "$eccsim" merge "$root/tests/samples/sweep-1.json" --json again.json
  holds again.json '[.runs[] | .block_code.k, .verdict] == [2, "fail", 3, "fail"]'
}

test_a_partial_binding_overrides_what_is_learned() {
  printf 'format = 1\n[decoder.ports]\ndouble_err_o = "unchecked"\n' >partial.toml
  exits 0 "$eccsim" check "${hsiao[@]}" -D UNDRIVEN_FLAG --binding partial.toml --expect sec
  says 'not checked: the output double_err_o of mem_secded_dec'
  printf 'format = 1\n[decoder.ports]\nsingle_err_o = "uncorrectable"\n' >wrong.toml
  exits 1 "$eccsim" check "${hsiao[@]}" --binding wrong.toml
}

test_a_bad_binding_names_its_line() {
  printf 'format = 1\n[decoder.ports]\ndata_o = "dta"\n' >bad.toml
  exits 2 "$eccsim" check "${hsiao[@]}" --binding bad.toml
  says "bad.toml:3: unknown role 'dta'"
  printf 'format = 1\n[decoder.ports]\nnothing = "data"\n' >bad.toml
  exits 2 "$eccsim" check "${hsiao[@]}" --binding bad.toml
  says 'bad.toml:3: nothing of mem_secded_dec is no port'
  printf 'format = 2\n' >bad.toml
  exits 2 "$eccsim" check "${hsiao[@]}" --binding bad.toml
  says 'is newer than'
}

test_ambiguous_roles_get_a_file_to_edit() {
  cat >twins.v <<'END'
module t_enc(input [3:0] a, output [4:0] q); assign q = {^a, a}; endmodule
module t_dec(input [4:0] x, input [4:0] y, output e); assign e = ^(x ^ y); endmodule
END
  exits 2 "$eccsim" check --rtl twins.v
  says 'Edit eccsim-out/binding.toml'
  sed -i 's/^x = "?"/x = "codeword"/; s/^y = "?"/y = 0/' eccsim-out/binding.toml
  exits 0 "$eccsim" check --rtl twins.v --binding eccsim-out/binding.toml
  exits 0 "$eccsim" check --rtl twins.v --tie y=3
  exits 2 "$eccsim" check --rtl twins.v --tie z=3
}

test_words_and_vectors() {
  exits 0 "$eccsim" encode 1 "${hsiao[@]}"
  says 070000000000000001
  exits 0 "$eccsim" decode 070000000000000001 "${hsiao[@]}" --flip 70
  says 'data=0000000000000001'
  exits 0 "$eccsim" vectors "${hsiao[@]}" --frames 200 -o words.csv
  exits 0 "$eccsim" check "${hsiao[@]}" --vectors words.csv
  exits 1 "$eccsim" check "${hsiao[@]}" -D NEVER_CORRECTS --vectors words.csv
}

test_analysis_and_channel() {
  # The extended Hamming code of 16 bits has 140 words of weight 4.
  exits 0 "$eccsim" analyze --rtl "$block/anonymous" --json result.json
  holds result.json '.weights["4"] == 140 and .weights["6"] == 448'
  exits 0 "$eccsim" analyze "${hsiao[@]}" --json result.json
  holds result.json '.dmin == 4 and .by_flips[2].rejected == 2556'
  exits 0 "$eccsim" channel "${hsiao[@]}" --p 0.01 --frames 20000 --json result.json
  holds result.json '.points[0] | .error_low < .error_exact and .error_exact < .error_high'
}

test_shards_add_up() {
  exits 0 "$eccsim" check "${hsiao[@]}" --json whole.json
  for i in 1 2; do exits 0 "$eccsim" check "${hsiao[@]}" --shard $i/2 --json $i.json; done
  exits 0 "$eccsim" merge 1.json 2.json --json merged.json
  holds merged.json ".complete and [.suites[].frames] == $(jq -c '[.suites[].frames]' whole.json)"
}

test_a_tie_may_be_for_one_side() {
  cat >sense.v <<'END'
module par_enc (input [7:0] d, input [3:0] key, output [8:0] c);
  assign c = {^d ^ (key == 9), d};
endmodule
module par_dec (input [8:0] c, input [3:0] key, output [7:0] q, output err);
  assign q = c[7:0];
  assign err = ^c ^ (key == 5);
endmodule
END
  exits 0 "$eccsim" check --rtl sense.v --tie encoder.key=9 --tie decoder.key=5
  says 'key=9 -> c=codeword'
  exits 1 "$eccsim" check --rtl sense.v --tie key=9
  exits 2 "$eccsim" check --rtl sense.v --tie encoder.q=1
}

run_tests "$@"
