#!/usr/bin/env bash
# The CRC and Golay families.
source "$(dirname "$0")/lib.sh"

test_crc_division() {
  exits 0 "$eccsim" crc --poly 1011 1001
  prints 1001110
  exits 0 "$eccsim" crc --poly 1011 --check 1000001
  prints 'remainder=100 rejected'
  exits 0 "$eccsim" crc --poly 1011 --check 0101100
  prints 'remainder=000 accepted'
  exits 0 "$eccsim" crc --poly 1011 1001 --explain
  prints "$(printf '%s\n' '    1001000' 'xor 1011' '  =  010000' 'xor   1011' '  =    0110' 'rem     110' 1001110)"
}

test_crc_models() {
  exits 0 "$eccsim" crc --width 12 --poly 0x80f --init 0x0 --refout --xorout 0x0 --text 123456789
  prints DAF
  exits 0 "$eccsim" crc --width 16 --poly 0x1021 --init 0xFFFF --text ''
  prints FFFF
  # gzip ends with the CRC-32 of its input, lowest byte first.
  exits 0 "$eccsim" crc --width 32 --poly 0x04C11DB7 --init 0xFFFFFFFF --refin --refout \
    --xorout 0xFFFFFFFF --file "$eccsim"
  prints "$(gzip -1c "$eccsim" | tail -c 8 | od -An -N4 -tx4 --endian=little | tr -d ' ' | tr a-f A-F)"
}

test_crc_refuses() {
  refused() { exits 2 "$eccsim" crc "${@:2}" && says "$1"; }
  refused 'from 1 to 64' --width 82 --poly 0x0308c0111011401440411 --text a
  refused 'leave out the leading 1' --width 16 --poly 0x11021 --text a
  refused 'leading 1' --poly 0011 1001
  refused 'binary digits' --poly 1011 1021
  refused 'at least 4 bits' --poly 1011 --check 10
  refused '--text or --file' --width 8 --poly 7
  refused 'cannot read' --width 8 --poly 7 --file .
}

test_crc_table_on_the_rtl() {
  exits 0 "$eccsim" encode --core crc {0..9} {A..F}
  prints "$(for word in 0000000 0001011 0010110 0011101 0100111 0101100 0110001 0111010 \
    1000101 1001110 1010011 1011000 1100010 1101001 1110100 1111111; do printf '%02X\n' $((2#$word)); done)"
  exits 0 "$eccsim" decode --core crc 41 2C
  prints $'accept=0 syndrome=4\naccept=1 syndrome=0'
  exits 2 "$eccsim" check --core crc --rtl "$root/rtl"
}

test_golay_words() {
  exits 0 "$eccsim" encode --core golay 555 001 D78
  prints $'555D0D\n0018EB\nD7880F'
  exits 0 "$eccsim" decode --core golay 555D0D --flip 0,11,23
  prints 'valid=1 data=555'
  exits 0 "$eccsim" decode --core golay 555D0D --flip 0,1,11,23
  prints valid=0
  exits 2 "$eccsim" encode --core golay 1000
  exits 0 "$eccsim" vectors --core golay -o v.csv
  exits 0 "$eccsim" check --core golay --vectors v.csv
}

test_bad_parameters_are_refused() {
  for case in golay_encoder:N=22 crc_stream:POLY=16\'h8408; do
    exits 1 "${VERILATOR:-verilator}" --lint-only "$root/rtl/golay_pkg.sv" "$root/rtl/${case%:*}.sv" "-G${case#*:}"
    says "${case%:*}: "
  done
}

run_tests "$@"
