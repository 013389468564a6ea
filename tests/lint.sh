#!/usr/bin/env bash
# Every linter, on the product and on the tests: lint.sh BUILD_DIR JOBS
set -euo pipefail
build=$(realpath "$1")
jobs=$2
cd "$(dirname "$0")/.."

echo "clang-format"
find sim tests -name '*.[ch]pp' -exec clang-format --dry-run --Werror {} +

echo "layers"
# The earliest result files have keys and defaults that are port names, so their reader keeps those.
if grep -rnE '[Pp]olar([^i]|$)|[Gg]olay|block_code|crc_model|"(block|crc|clk|rst_n|data_in|data_out)"' \
  sim/{app,check,circuit,dut,formats,import,protocol,prove,report,result,support,upset} sim/discover/discover.* \
  --exclude=json_timeline.cpp --exclude=cause.cpp; then
  echo "These folders may name no family and no port." >&2
  exit 1
fi

echo "shellcheck"
find .ci cmake tests docs \( -name '*.sh' -o -name '*.sbatch' -o -name run \) -type f \
  -exec shellcheck --external-sources --source-path=SCRIPTDIR {} +

echo "ruff"
ruff=$(cmake/pypi.sh "$build" ruff==0.6.9)/ruff
"$ruff" check --quiet --no-cache tests
"$ruff" format --quiet --no-cache --check --line-length 100 tests

echo "verilator"
verilator=$(cmake/verilator.sh "$build")
lint() { "${verilator%%$'\n'*}" --lint-only -Wall "$@"; }
for model in "$build"/models/*/lint.args; do
  mapfile -t arguments <"$model"
  (cd "$(dirname "$model")" && lint "${arguments[@]}" -Mdir lint)
done
polar=(rtl/polar_common_pkg.sv rtl/polar64_crc16_{en,de}coder.sv)
lint --timing "${polar[@]}" tests/tb_basic.sv
lint --timing "${polar[@]}" tests/signoff/tb_four_state.sv
lint "${polar[@]}" tests/signoff/same_at_ports.sv --top-module same_at_ports \
  -DORIGINAL=polar64_crc16_encoder -DMUTANT=polar64_crc16_encoder
for claim in butterfly safety timing; do
  # The claims share a file, leave some outputs unread, and name ports as the RTL names arguments.
  lint -Wno-DECLFILENAME -Wno-UNUSED -Wno-VARHIDDEN "${polar[@]}" tests/signoff/proof{_pkg,s}.sv --top-module prove_$claim
done
lint -y tests/designs/golay/faulty tests/designs/golay/faulty/golay_decoder.sv
for design in plain search fsm shuffled faulty; do
  folder=tests/designs/polar/$design
  packages=()
  [[ $design != search && $design != plain ]] || packages=("$folder/${design}_pkg.sv")
  for module in "$folder"/polar64_crc16_*; do
    unrolling=$((${#packages[@]} > 0 ? 8 : 64))
    lint --timescale 1ns/1ps --unroll-count "$unrolling" -y "$folder" "${packages[@]}" "$module"
  done
done
for module in tests/designs/polar/slow/polar64_crc16_*; do
  for twin in SLOW FAST; do lint --unroll-count 8 -D$twin tests/designs/polar/slow/my_stuff.sv "$module"; done
done

VERILATOR=${verilator%%$'\n'*} tests/designs/block/lint.sh
VERILATOR=${verilator%%$'\n'*} tests/protocols/lint.sh

for module in tests/designs/crc/*/*v; do lint +1364-2001ext+v "$module"; done

for guard in 0 1 2 3; do
  lint -Wno-DECLFILENAME tests/designs/upset/known/design.sv --top-module nib_dec -GGUARD=$guard
done
for kind in 0 1 2 3 4 5 6; do
  lint -Wno-DECLFILENAME tests/designs/upset/odd/design.sv --top-module wp_dec -GKIND=$kind
done
lint -Wno-DECLFILENAME -Wno-MULTITOP tests/designs/upset/{known,odd}/design.sv
# The bench writes to the registers of the design, and the test makes its list of them. Verilator ignores its seed.
echo 'localparam int FLOPS = 1, FIRST = -2, LAST = 2, GUARD = 0, MOST_FLIPS = 2; localparam bit ENCODES = 0;
  task flip(input int flop); side.dut.bare.r[flop % 7] = 0; endtask' >"$build/flips.svh"
lint --timing -Wno-DECLFILENAME -Wno-BLKANDNBLK -Wno-UNUSEDSIGNAL -I"$build" tests/designs/upset/{known/design,bench}.sv --top-module bench

# Each of these has all its modules in one file. The other cases have flaws that they are about.
for design in tests/designs/forms/*/design.sv tests/designs/proof/{crc-rare-moves,rare-stall}/design.sv; do
  lint -Wno-DECLFILENAME -Wno-MULTITOP "$design"
done

# The chip is in the loose styles of real repositories, so only its errors count. Some of its files are
# broken on purpose, or are no modules.
chip=tests/designs/scan/chip/hw
for module in "$chip"/ip/{cache,can,csi,dma,eth,fifo,mem/rtl,radio,regs,spi/rtl,uart}/*v; do
  lint -Wno-fatal -I"$chip/include" -y "$(dirname "$module")" -y "$chip/ip/spi/lib" "$chip/common/mem_ecc_pkg.sv" \
    "$module" 2>"$build/chip-lint.log" || { cat "$build/chip-lint.log" && false; }
done

lint -Wno-DECLFILENAME -Wno-MULTITOP tests/designs/tools/initialisers/design.sv tests/designs/tools/two-languages/*.v
lint -Wno-DECLFILENAME -Wno-MULTITOP tests/designs/scan/ordinary/*.v
# The instances there are only for their parameters, so their pins are open.
lint -Wno-DECLFILENAME -Wno-PINMISSING -Wno-UNUSEDSIGNAL tests/designs/scan/parameters/*.sv

for design in tests/designs/{streams,memories}/*/*.{v,sv}; do
  [[ ! -e $design ]] || lint -Wno-DECLFILENAME -Wno-MULTITOP +1364-2001ext+v "$design"
done

lint -Wno-DECLFILENAME -Wno-MULTITOP tests/bench/secded_twin.sv
lint docs/examples/secded/reg_secded_enc.sv
lint docs/examples/secded/reg_secded_dec.sv

echo "clang-tidy"
# The libraries' headers take most of the time, so each target's unity sources are joined into one.
# Verilator's own code is left out, and one adapter stands for all.
rm -rf "$build/tidy" && mkdir "$build/tidy"
jq '[.[] | select(.file | test("cmake_pch|/verilated[a-z_]*\\.cpp$|/eccsim_loadable\\.dir/") | not)
     | .command |= gsub(" -include (\"[^\"]*|\\S*)cmake_pch.hxx\"?| -Wno-restrict| --param=\\S*| -fno-store-merging| -Winvalid-pch"; "")]
    | unique_by(.file) | group_by(.file | sub("unity_[0-9]+_"; ""))
    | map(first + {command: (first.command + ([.[1:][].file | " -include " + tojson] | add // ""))})' \
  "$build/compile_commands.json" >"$build/tidy/compile_commands.json"
jq -j '.[] | .file + "\u0000"' "$build/tidy/compile_commands.json" |
  xargs -0 -n 1 -P "$jobs" clang-tidy --quiet -p "$build/tidy" --config-file=.clang-tidy \
    2> >(grep -v 'warnings\? generated' >&2)
echo "lint passed"
