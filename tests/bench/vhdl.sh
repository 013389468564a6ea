#!/usr/bin/env bash
# A (72,64) pair under GHDL, beside the same design under Verilator: vhdl.sh BUILD_DIR
set -euo pipefail
eccsim=$(realpath "$1")/eccsim
here=$(dirname "$(realpath "$0")")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# rate RTL FRAMES
rate() {
  "$eccsim" check --rtl "$1" -G Width=64 --suite random --frames "$2" --jobs 1 --time 0 --json rate.json >/dev/null
  jq '.suites[0] | .frames / .seconds | round' rate.json
}
in_vhdl=$(rate "$here/../designs/vhdl/secded" 30000)
in_verilog=$(rate "$here/secded_twin.sv" 3000000)
/usr/bin/time -f %e -o whole "$eccsim" check --rtl "$here/../designs/vhdl/secded" -G Width=64 --require-complete >/dev/null

echo "(72,64) check in VHDL: $in_vhdl frames/s"
echo "  the same design in Verilog: $in_verilog frames/s, or $((in_verilog / in_vhdl)) times that"
echo "  the whole check in VHDL: $(<whole) s (target under 15 s)"
