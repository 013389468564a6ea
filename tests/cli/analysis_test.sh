#!/usr/bin/env bash
# analyze, channel, and the text of the pages. tests/html.sh looks at the pages in a browser.
source "$(dirname "$0")/lib.sh"

analyze() { exits 0 "$eccsim" analyze --json a.json "$@"; }
channel() { exits 0 "$eccsim" channel --json c.json "$@"; }

test_polar() {
  analyze --p 1e-9
  holds a.json '.polar_dmin == 8 and .dmin == 12'
  holds a.json '.weights | [.["0"], .["12"], .["14"], .["16"], add] == [1, 33, 328, 2988, 16777216]'
  holds a.json '[.by_flips[:10][].wrong] == [0, 0, 0, 0, 0, 0, 0, 0, 0, 7260]'
  holds a.json '[.by_flips[].corrected] | add == 43745'
  holds a.json '(.p_wrong / 7260e-81 - 1 | fabs) < 1e-6 and (.p_reject / 635376e-36 - 1 | fabs) < 1e-6'
  holds a.json '.fooling | .confirmed and (.flips | length) == 9'
  exits 0 "$eccsim" decode 0A174430AF172DFC --flip "$(jq -r '.fooling.flips | join(",")' a.json)"
  prints "valid=1 data=$(jq -r .fooling.accepted a.json)"
}

test_other_polar_codes() {
  analyze --code "$root/tests/samples/code-down-1.json"
  holds a.json '.polar_dmin == 8 and .fooling.confirmed == null'
  mv a.json given.json
  analyze --rtl "$designs/polar/shuffled"
  holds a.json ".fooling.confirmed and .weights == $(jq -c .weights given.json)"
  sed 's/up/down/' "$root/tests/samples/code-1.json" >weak.json
  analyze --code weak.json --p 0.01 --html a.html
  holds a.json '.polar_dmin == 2 and .p_wrong == null'
  says 'not computed'
  exits 1 "$eccsim" analyze --rtl "$designs/polar/faulty" -D NEVER_DONE
  says 'does NOT'
  says 'Nothing was measured'
}

test_only_full_prints_every_row() {
  analyze
  (($(wc -l <output) < 32))
  analyze --full
  (($(wc -l <output) > 90))
}

test_golay_and_crc() {
  analyze --core golay
  holds a.json '.weights == {"0": 1, "8": 759, "12": 2576, "16": 759, "24": 1} and .fooling.confirmed'
  analyze --core crc
  holds a.json '.weights == {"0": 1, "3": 7, "4": 7, "7": 1} and .fooling.confirmed'
  analyze --core crc --width 16 --poly 0x1021 --length 256
  holds a.json '.dmin == 4 and .bursts[15].undetected == 0 and .bursts[16].undetected == 256'
  holds a.json '.weights["136"] | type == "string"'
  # Koopman counts 223,059 codewords of weight 4 at this length, so no bound is below their chance.
  analyze --model CRC-32 --p 1e-6
  holds a.json '.p_bounded and .p_wrong > 223059e-24 and .p_wrong < 1e-15 and (.p_correct + .p_reject - 1 | fabs) < 1e-9'
  analyze --core crc --width 32 --poly 0x04C11DB7 --length 256
  holds a.json '.dmin == 6 and .dmin_exact'
}

# Each exact value lies within twice its interval, about four standard deviations.
# shellcheck disable=SC2016
agrees='all(.points[]; . as $p | all("error", "reject", "wrong"; $p[. + "_exact"] == null or
  ($p[. + "_exact"] - $p[. + "_rate"] | fabs) <= $p[. + "_high"] - $p[. + "_low"]))'

test_measured_rates_match_exact_ones() {
  for core in polar golay crc; do
    for points in --p=0.02,0.08 --ebn0=3 '--p=0.03 --burst-length=6'; do
      # shellcheck disable=SC2086
      channel --core $core $points --frames 100000
      holds c.json ".points[0].frames == 100000 and .points[0].error_exact > 0 and $agrees"
    done
  done
}

test_channel_is_reproducible() {
  channel --p 0.05,0.02 --errors 500 --jobs 1 --csv one.csv
  channel --p 0.02 --errors 500 --jobs 2 --csv two.csv
  [[ $(tail -n 1 one.csv) == "$(tail -n 1 two.csv)" ]]
  holds c.json '.points[0] | .rejected >= 500 and .rejected < 600'
  channel --p 0.02 --errors 500 --seed 2 --csv two.csv
  [[ $(tail -n 1 one.csv) != "$(tail -n 1 two.csv)" ]]
}

test_channel_checks_the_rtl_too() {
  exits 1 "$eccsim" channel --rtl "$designs/polar/faulty" -D FOUR_FLIPS_ACCEPTED --p 0.05 --json c.json
  says '4 flips'
  holds c.json '.verdict == "fail" and .points == []'
  exits 2 "$eccsim" channel --p 1.5
  exits 2 "$eccsim" channel --p 0.6 --channel burst
  exits 2 "$eccsim" channel --p 0.1 --ebn0 3
}

# A state that flips as often as the other makes the channel a plain binary symmetric one.
test_the_states_of_a_burst_channel_have_their_own_rates() {
  channel --core golay --p 0.05 --frames 1000
  local plain
  plain=$(jq '.points[0].error_exact' c.json)
  channel --core golay --channel burst --p 0.05 --p-bad 0.0501 --p-good 0.0499 --frames 100000
  holds c.json "(.points[0].error_exact / $plain - 1 | fabs) < 0.01 and $agrees"
  channel --core golay --channel burst --p 0.05 --p-bad 0.9 --p-good 0.01 --frames 100000
  holds c.json ".points[0].error_exact > 2 * $plain and $agrees"
  exits 2 "$eccsim" channel --channel burst --p 0.05 --p-good 0.1
}

test_stored_formats_keep_their_keys() {
  keys_of() { jq -c '[paths | map(select(type == "string")) | join(".")] | unique' "$1"; }
  analyze --core crc --p 0.01
  holds <(keys_of a.json) "$(keys_of "$root/tests/samples/analysis-1.json") - . == []"
  channel --core crc --p 0.01 --csv c.csv
  holds <(keys_of c.json) "$(keys_of "$root/tests/samples/channel-1.json") - . == []"
  [[ $(head -n 1 c.csv) == "$(head -n 1 "$root/tests/samples/channel-1.csv")"* ]]
}

test_page_tells_the_failure_and_keeps_text_as_text() {
  ln -s "$designs/polar/faulty" '<img src=x>'
  exits 1 "$eccsim" check --rtl '<img src=x>' -D FATAL --suite smoke --html p.html
  grep -q 'the &#60;decoder&#62; &#38; its' p.html
  ! grep -qE '<img|<decoder|<script|https?:' p.html || fail "the page has markup that is not ours"
  exits 1 "$eccsim" merge "$root/tests/samples/result-1.json" --html p.html
  for text in 'cycle 7: done stayed high' 'done expected' 'class="differs"'; do grep -q "$text" p.html; done
}

run_tests "$@"
