#!/usr/bin/env bash
source "$(dirname "$0")/lib.sh"

check() { "$eccsim" check --json r.json --vectors "$@"; }

test_written_vectors_pass() {
  for module in encoder decoder; do
    exits 0 "$eccsim" vectors --module $module --frames 3000 --output v.csv
    exits 0 check v.csv
    holds r.json '[.suites[] | [.name, .frames]] == [["vectors", 3000]]'
  done
  grep -qx 8A174430AF172DFF,1,ABCDEF v.csv
}

test_stored_samples_still_open() {
  exits 0 check "$root/tests/samples/encoder-vectors-1.csv"
  exits 0 check "$root/tests/samples/decoder-vectors-1.csv"
}

test_readmemh() {
  exits 0 "$eccsim" vectors --format readmemh --frames 1
  prints $'// logic [91:0] vectors[1]; each is {rx, 3\'b0, valid, data}\n0A174430AF172DFC_1_ABCDEF'
  exits 0 "$eccsim" vectors --format readmemh --frames 1 --module encoder
  says ABCDEF_0A174430AF172DFC
}

test_as_spreadsheets_save_them() {
  printf '%s\r\n' 'sep=;' 'My vectors;;' '' 'Note; Data ;RX;Valid' '"two' 'lines; ""one"" cell";abcdef;="0A174430AF172DFD";TRUE' \
    ';;;' ";-;'0A174430AF172DF3;0" ';;0' | iconv -t UTF-16 >v.csv
  exits 0 check v.csv
  says 'ignored the columns Note'
  holds r.json '.suites[0] | .frames == 3 and .rejected == 1'
}

test_a_wrong_expectation_fails_by_its_line() {
  printf 'data,codeword\n0,0\n\nABCDEF,0A174430AF172DFD\n' >v.csv
  exits 1 check v.csv
  says 'v.csv, line 4'
  exits 1 bash -c "$(field replay)"
}

test_a_wrong_design_fails_by_its_line() {
  printf 'rx\n0\n0000020000000201\n' >v.csv
  exits 1 check v.csv --rtl "$designs/polar/faulty" -D ONE_BAD_PATTERN
  says 'line 3: 3 flips (bits 0, 9, 41) were not corrected'
  exits 1 bash -c "$(field replay)"
}

test_bad_files() {
  bad() { printf '%b' "$1" >v.csv && exits 2 check v.csv && says "$2"; }
  bad 'data\n1\nxyz\n' 'line 3: data'
  bad 'data\n1000000\n' 'too wide'
  bad 'data\n1.23E+45\n' 'format the column as text'
  bad 'data\n#N/A\n' 'line 2'
  bad 'rx,valid\n0,2\n' 'valid must be 0 or 1'
  bad 'data,codeword\n,0\n' 'data is empty'
  bad 'data\n1,2\n' 'more cells'
  bad 'data\n"1\n' 'line 2: a quote'
  bad 'data,codeword\n' 'no vectors'
  bad 'ABCDEF\n' 'no header'
  exits 2 "$eccsim" check --vectors v.csv --json v.csv
  says 'refusing to overwrite'
}

run_tests "$@"
