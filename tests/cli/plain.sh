# shellcheck shell=bash
# What the tests of the importer share.
source "$(dirname "${BASH_SOURCE[0]}")/lib.sh"

pkg=$designs/polar/plain/plain_pkg.sv
enc=$designs/polar/plain/polar64_crc16_encoder.sv
dec=$designs/polar/plain/polar64_crc16_decoder.sv

copy_design() { mkdir -p "$1" && cp "$pkg" "$1/z.sv" && cp "$enc" "$1/b.sv" && cp "$dec" "$1/a.sv"; }

# Prints the encoder with its package, and with standard input added after its declarations.
encoder_with() {
  local more
  more=$(cat)
  cat "$pkg"
  MORE=$more awk '/^`ifdef/ { print ENVIRON["MORE"]; found = 1 } { print } END { exit !found }' "$enc"
}

smoke() { "$eccsim" check --suite smoke --json r.json "$@"; }
passes() { exits 0 smoke "$@" && says 'smoke 30/30'; }
refused() { exits 2 smoke "$@" && holds r.json '.verdict == "error"'; }
