#!/usr/bin/env bash
# Each seeded mutant of the polar RTL must be caught by `check`, or be proved the same at the ports.
# `prove` must not prove one that `check` fails on data within the proved flips.
source "$(dirname "$0")/lib.sh"

declare -A wanted=([encoder]=${MUTANTS:-100} [decoder]=$((2 * ${MUTANTS:-100})))
declare -A pins=(
  [encoder]='input [23:0] data_in, output [63:0] codeword'
  [decoder]='input [63:0] rx, output [23:0] data_out, output valid'
)

# One build holds all mutants, and the variable MUTANT picks one; 0 is the original. They are made
# of gates, after dead logic has gone. Clock pins are spared, as the proofs have one clock.
build_mutants() {
  elaborate "$top" polar_common_pkg.sv "$top.sv"
  yosys -q -p "read_verilog elaborated.v; synth -noabc -top $top; splitnets; opt_clean -purge; write_rtlil gates.il
    mutate -list $((2 * wanted[$module])) -seed ${SEED:-1} -o candidates.ys"
  awk -v most="${wanted[$module]}" '!/-port C / && n++ < most' candidates.ys >mutants.ys
  awk '{ $1 = "mutate -ctrl selector 16 " NR; print }' mutants.ys >apply.ys
  yosys -q -p "read_rtlil gates.il; script apply.ys; rename $top mutants; write_verilog -noattr mutants.v"
  cat >top.sv <<END
module $top(input clk, rst_n, start, output done, ${pins[$module]});
  logic [15:0] selector;
  initial selector = \$c16("atoi(getenv(\"MUTANT\"))");
  mutants mutants(.*);
endmodule
END
}

# exit_code_of MUTANT FLAG...
exit_code_of() {
  local code=0
  MUTANT=$1 "$eccsim" check --rtl top.sv mutants.v --strict --code default --fail-fast --time 0 \
    --max-flips 5 --out "waves/$1" "${@:2}" >"$1.log" 2>&1 || code=$?
  echo $code
}

is_equivalent() (
  mkdir -p "proof-$1" && cd "proof-$1" &&
    sed -n "$1p" ../mutants.ys >one.ys &&
    yosys -q -p "read_rtlil ../gates.il; rename $top original; write_verilog -noattr original.v
      rename original $top; script one.ys; rename $top mutant; write_verilog -noattr mutant.v" &&
    cp "$here/same_at_ports.sv" . &&
    to_aiger same_at_ports "-D${module^^}" -DORIGINAL=original -DMUTANT=mutant original.v mutant.v same_at_ports.sv &&
    timeout 300 berkeley-abc -c 'read model.aig; dprove' >abc.log &&
    grep -q 'Networks are equivalent' abc.log
)

# A design of its own for one mutant, since Yosys cannot read the selector.
is_falsely_proved() (
  mkdir -p "ports-$1" && cd "ports-$1" && sed -n "$1p" ../mutants.ys >one.ys
  yosys -q -p "read_rtlil ../gates.il; script one.ys; write_verilog -noattr mutant.v"
  local design=(--rtl mutant.v --strict --code default --max-flips 4 --jobs 1) code=0
  "$eccsim" prove "${design[@]}" --time 120 >prove.log 2>&1 || code=$?
  echo "exit$code $1" >>../fates
  ((code == 0)) || return 1
  "$eccsim" check "${design[@]}" --suite smoke,exhaustive,payloads --time 0 --json check.json >check.log 2>&1 && return 1
  jq -e '[.suites[].causes | keys[]] - ["latency", "done_width", "stray_done", "no_done", "reset", "reset_leak", "glitch", "hold"] != []' \
    check.json >/dev/null
)

judge() {
  local fate=survived
  if [[ $(exit_code_of "$1" --suite smoke) == 1 ]]; then
    fate=smoke
  elif [[ $(exit_code_of "$1" --jobs 1) == 1 ]]; then
    fate=check
  elif is_equivalent "$1"; then
    fate=equivalent
  fi
  echo "$fate $1" >>fates
  if is_falsely_proved "$1"; then echo "false $1" >>fates; fi
}

count() { grep -c "^$1 " fates || true; }
is_not_equivalent() { ! is_equivalent "$1" && grep -qi 'not equivalent' "proof-$1/abc.log"; }

for module in encoder decoder; do
  top=polar64_crc16_$module
  in_folder "$module"
  build_mutants
  check "$module, not mutated" "passes" test "$(exit_code_of 0)" = 0
  total=$(wc -l <mutants.ys)
  mapfile -t numbers < <(seq "$total")
  in_parallel judge "${numbers[@]}"
  caught=$(($(count smoke) + $(count check)))
  check "$module, $total mutants" \
    "$caught caught, $(count equivalent) proved equivalent; smoke alone catches $(count smoke) ($((100 * $(count smoke) / total))%)" \
    test $((caught + $(count equivalent))) = "${wanted[$module]}"
  check "$module, by prove" "$(count exit1) refuted, $(count exit2) unknown, $(count exit0) proved, none falsely" \
    test "$(count false)" = 0 -a "$(count exit1)" -gt 0
  check "$module, a caught mutant" "is refuted by the equivalence proof" \
    is_not_equivalent "$(awk '$1 == "smoke" { print $2; exit }' fates)"
  cd ..
done
finish
