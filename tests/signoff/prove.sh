#!/usr/bin/env bash
# Runs `eccsim prove` and each claim of proofs.sv, and refutes each on a faulty design.
source "$(dirname "$0")/lib.sh"

declare -A faults=(
  [safety]='polar64_crc16_decoder.sv:s/crc == crc16_ccitt24(data)/crc[14:0] == 15'\''(crc16_ccitt24(data))/'
  [butterfly]='polar_common_pkg.sv:s/s >= 0; s--) v/s > 0; s--) v/'
  [timing]='polar64_crc16_decoder.sv:s/done <= busy_q\[1\];/done <= busy_q[1] \&\& !(\&busy_q \&\& done);/'
)

# solves_as CLAIM EXIT_CODE: CaDiCaL exits with 20 if `bad` cannot be 1, and with 10 if it can.
solves_as() {
  local code=0 unroll='frames -F 4 -i;'
  [[ $1 != butterfly ]] || unroll=
  cp "$here/proof_pkg.sv" "$here/proofs.sv" . &&
    elaborate "prove_$1" polar_common_pkg.sv polar64_crc16_{en,de}coder.sv proof_pkg.sv proofs.sv 2>front.log &&
    to_aiger "prove_$1" elaborated.v &&
    berkeley-abc -c "read model.aig; $unroll strash; orpos; strash; rewrite; rewrite; rewrite; ifraig -C 100; write_cnf claim.cnf" >abc.log &&
    { cadical -q -n -t 900 claim.cnf >answer || code=$?; }
  ((code == $2))
}

prove() {
  local began=$SECONDS
  in_folder "$1"
  if solves_as "$1" 20; then row pass "$1" "proved in $((SECONDS - began)) s"; else row FAIL "$1" "not proved; see $PWD"; fi
  in_folder "../$1-faulty"
  spoil "${faults[$1]%%:*}" "${faults[$1]#*:}"
  check "$1, on a faulty design" "is refuted" solves_as "$1" 10
}

# proves_as EXIT_CODE TEXT FLAG...
proves_as() {
  local code=0
  "$eccsim" prove --time 0 "${@:3}" >proof.log 2>&1 || code=$?
  ((code == $1)) && grep -qF "$2" proof.log && ! grep -q 'give another payload' proof.log
}

in_parallel prove safety butterfly timing

in_folder ports
check "polar, up to 8 flips" "3 are corrected, and more rejected, on every payload" \
  proves_as 0 'x 5,130,659,561 error patterns' --rtl . --strict --code default --max-flips 8
check "Golay" "proved on every payload" proves_as 0 PROVED --core golay
spoil polar64_crc16_decoder.sv "s/flip_b == .0 || //"
check "polar, on a faulty design" "is refuted" proves_as 1 'not corrected' --rtl . --strict
finish
