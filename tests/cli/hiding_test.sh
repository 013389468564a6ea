#!/usr/bin/env bash
# Hides faulty test designs in a tree beside a sound pair. No scan of such a tree may be a complete pass.
# SEED chooses the designs and their hiding places. COUNT is how many are tried, or `all` for each in every place.
source "$(dirname "$0")/lib.sh"

seed=${SEED:-1}
count=${COUNT:-12}
places=(as_a_copy in_a_wrapper behind_a_macro under_a_dull_name)

# A line for each step that fails with no more than a scan is told: its folder and its macros.
faulty_designs() {
  local steps
  for steps in "$designs"/*/*/steps; do
    sed -E '/^(edit|copy) /,$d' "$steps" |
      sed -nE 's/^(check|prove) (.*) => 1.*/\2/p' |
      sed -E 's/--rtl (\.|\{case\})( |$)//; s/--(core (block|crc)|(suite|time|json|frames) [^ ]+)|--fail-fast//g' |
      sed -nE "/^( |-D [A-Za-z0-9_=]+)*$/ { s/-D / /g; s/ +/ /g; s/ $//; s|^|${steps%/steps}|p }"
  done | sort -u
}

verilog() { find "$1" -name '*.v' -o -name '*.sv' | sort; }
modules_in() {
  find "$1" -type f \( -name '*.*v' -o -name '*.vhd' \) -exec \
    sed -nE 's/^ *(module|entity) +([A-Za-z_][A-Za-z0-9_]*).*/\2/Ip' {} + | sort -u
}

# lay FOLDER TO MACRO...: each file defines the macros itself, as no flag of the scan may give the fault away.
lay() {
  local file macro
  mkdir -p "$2" && cp -R "$1/." "$2" && rm "$2/steps"
  for file in $(verilog "$2"); do
    sed -i -E "s|(include \")(\.\./)|\1$1/\2|" "$file"
    for macro in "${@:3}"; do sed -i "1i \`define ${macro/=/ }" "$file"; done
  done
}

# The first copy is sound if a macro makes the fault.
as_a_copy() {
  lay "$1" tree/rev_a
  lay "$1" tree/rev_b "${@:2}"
}

in_a_wrapper() {
  lay "$1" tree/ip "${@:2}"
  {
    echo 'module block_ecc_top (input clk);'
    modules_in tree/ip | sed 's/.*/  & u_& ();/'
    echo endmodule
  } >shell.v
  mv shell.v tree/ip/block_ecc_top.v
}

# shellcheck disable=SC2016
behind_a_macro() {
  local file
  lay "$1" tree/ip "${@:2}"
  for file in $(verilog tree/ip); do sed -i -E 's/ \^ / `ADD2 /g; s/([=(, {])\^([a-z({])/\1`ADD2 \2/g' "$file"; done
  echo '`define ADD2 ^' >tree/gates.v
}

under_a_dull_name() {
  local name number=0
  lay "$1" tree/ip "${@:2}"
  for name in $(modules_in tree/ip); do
    find tree/ip -type f -exec sed -i -E "s/\b$name\b/unit_$((++number))/gI" {} +
  done
}

# These break only a promise that their names make: the latency of the specification, and the distance of a Golay code.
# Under any other name they are sound.
faulty_by_name=" polar/fsm scope/lone-golay-distance "

# hide PLACE FOLDER MACRO...
hide() {
  local status=0 start=$SECONDS
  [[ $1 != under_a_dull_name || $faulty_by_name != *" ${2#"$designs"/} "* ]] || return 0
  rm -rf tree && mkdir -p tree/lib
  cp "$designs/scan/ordinary/pair.v" tree/lib
  "$@"
  "$eccsim" scan tree --time 10 --json scan.json >output 2>&1 || status=$?
  echo "  $((SECONDS - start)) s, exit $status: $1 ${2#"$designs"/} ${*:3}"
  holds scan.json 'any(.runs[]; .complete and (.label | startswith("nibble_secded")))'
  holds scan.json '.verdict != "pass" or .complete == false'
  # Its names are as they were, so it must fail as it does alone.
  [[ $1 == under_a_dull_name || $status == 1 ]] || fail "the fault was not found"
}

test_no_faulty_design_hides_from_a_scan() {
  local faulty words i
  mapfile -t faulty < <(faulty_designs)
  ((${#faulty[@]} > 50)) || fail "only ${#faulty[@]} faulty designs were found"
  RANDOM=$seed
  local tries=$count missed=0
  [[ $count != all ]] || tries=$((4 * ${#faulty[@]}))
  for ((i = 0; i < tries; ++i)); do
    local chosen=$((RANDOM % ${#faulty[@]}))
    [[ $count != all ]] || chosen=$((i / 4))
    read -ra words <<<"${faulty[chosen]}"
    (hide "${places[i % 4]}" "${words[@]}") || missed=$((missed + 1))
  done
  ((missed == 0))
}

run_tests "$@"
