# shellcheck shell=bash
# Shared by the parts of the sign-off. Each is run as PART.sh BUILD_DIR, works in
# BUILD_DIR/signoff/PART, and leaves its rows of the table in rows.tsv there.
set -euo pipefail
shopt -s inherit_errexit

here=$(dirname "$(realpath "${BASH_SOURCE[0]}")")
root=$(realpath "$here/../..")
build=$(realpath "$1")
part=$(basename "$0" .sh)
jobs=${JOBS:-$(nproc)}
eccsim=$build/eccsim
export ECCSIM_CACHE_DIR=$build/test-cache
export root eccsim

# Debian's Yosys cannot read packages with arrays, so the pinned one translates them to Verilog.
python=$("$root/cmake/pypi.sh" "$build" "$(<"$root/cmake/yosys.pin")")/python

rm -rf "$build/signoff/$part"
mkdir -p "$build/signoff/$part"
cd "$build/signoff/$part"
rows=$PWD/rows.tsv

# row STATUS SUBJECT RESULT. "FAIL" fails the part; "MISSED" is a target, not a check.
row() { printf '%s\t%s\t%s\t%s\n' "$part" "$1" "$2" "$3" | tee -a "$rows"; }

# check SUBJECT RESULT COMMAND...: a row that passes if the command does.
check() { if "${@:3}"; then row pass "$1" "$2"; else row FAIL "$1" "not so: $2; see $PWD"; fi; }

finish() { ! grep -q $'\tFAIL\t' "$rows"; }

# in_folder NAME: a folder of its own, with a copy of the RTL.
in_folder() { mkdir -p "$1" && cd "$1" && cp "$root"/rtl/*.sv .; }

# spoil FILE SED_SCRIPT: makes a faulty design, and makes sure that it is one.
spoil() {
  sed -i.sound "$2" "$1"
  ! cmp -s "$1" "$1.sound" || { echo "'$2' no longer changes $1" >&2 && exit 2; }
}

# elaborate TOP ARGUMENT...: files and -G parameters in, one flat module in elaborated.v out.
elaborate() {
  "$python" -c 'import sys; from pyosys import libyosys as y; y.run_pass(sys.argv[1], y.Design())' \
    "read_slang -j 1 --unroll-limit=100000 --top $*; proc; opt_clean; write_verilog -noattr elaborated.v" >elaborate.log
}

# synthesize TOP: from elaborated.v to an iCE40 netlist in ice40.json.
synthesize() { yosys -q -p "read_verilog elaborated.v; synth_ice40 -abc2 -top $1 -json ice40.json"; }

count_cells() { jq "[.modules.$1.cells[] | select(.type | test(\"$2\"))] | length" "$3"; }

# Registers at the inputs, so that the paths from them count towards the clock's speed.
write_wrapper() {
  jq -r --arg top "$1" '.modules[$top].ports | (if has("aclk") then "aclk" else "clk" end) as $clock | to_entries
    | map({name: .key, kind: .value.direction, range: "[\(.value.bits | length - 1):0]",
           held: (.value.direction == "input" and (.key | test("^(clk|rst_n|aclk|aresetn)$") | not))})
    | "module wrapper(\(map("\(.kind) \(.range) \(.name)") | join(", ")));",
      (.[] | select(.held) | "reg \(.range) \(.name)_q; always @(posedge \($clock)) \(.name)_q <= \(.name);"),
      "\($top) core(\(map(".\(.name)(\(.name)\(if .held then "_q" else "" end))") | join(", ")));",
      "endmodule"' ice40.json >wrapper.v
}

slowest_mhz() {
  write_wrapper "$1"
  yosys -q -p 'read_json ice40.json; read_verilog wrapper.v; hierarchy -top wrapper; proc; flatten
    techmap; techmap -map +/ice40/ff_map.v; opt_clean; write_json wrapped.json'
  for seed in 1 2 3; do
    nextpnr-ice40 --hx8k --package ct256 --json wrapped.json --seed $seed --freq 90 \
      --timing-allow-fail --report "timing$seed.json" 2>>nextpnr.log
  done
  jq -s '[.[].fmax[].achieved] | min | floor' timing?.json
}

# write_netlist encoder|decoder [-GNAME=VALUE]: the polar module, synthesized, in encoder.v or decoder.v.
# The cells' models are flattened in, less their initial values, which would hide a missing reset.
write_netlist() {
  local top=polar64_crc16_$1
  elaborate "$top" "${@:2}" polar_common_pkg.sv "$top.sv"
  synthesize "$top"
  yosys -q -p "read_json ice40.json; delete =A:blackbox =A:whitebox
    read_verilog -defer -D NO_ICE40_DEFAULT_ASSIGNMENTS +/ice40/cells_sim.v
    hierarchy -top $top; proc; flatten; setattr -unset init; opt_expr -keepdc; techmap; opt_expr -keepdc
    splitnets; opt_clean -purge; write_verilog -noattr $1.v" 2>yosys.log >&2
}

# to_aiger TOP FILE...: Verilog in, model.aig out. A register without an initial value starts
# with any value. rst_n acts at once on outputs, and may change once in each cycle.
to_aiger() {
  yosys -q -p "read_verilog -sv ${*:2}; hierarchy -top $1; proc; flatten; memory; opt_clean
    async2sync; dffunmap; techmap; setundef -undriven -anyseq; aigmap; opt_clean
    write_aiger -zinit model.aig"
}

# in_parallel FUNCTION ITEM...: calls the function on each item, in a subshell, a few at a time.
in_parallel() {
  local item running=0
  for item in "${@:2}"; do
    if ((running++ >= jobs)); then wait -n; fi
    ("$1" "$item") &
  done
  for ((running = running < jobs ? running : jobs; running > 0; running--)); do wait -n; done
}
