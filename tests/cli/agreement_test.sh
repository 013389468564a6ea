#!/usr/bin/env bash
# check, prove, upset, decode, channel and analyze must agree about which words a decoder accepts.
# `decode` is the yardstick: it gets one codeword with up to detects + 1 flips, and the other
# commands are held to its tally. Each pair is one test, such as test_block_bch.
# With --all as the first argument, it takes the longer list of pairs.
source "$(dirname "$0")/lib.sh"

seed=7
# A weight with more patterns is sampled. All 3 flips of a (39,32) code fit.
most_patterns=10000
sampled_patterns=2000
channel_frames=20000

# Sound pairs, with the flags that their steps give them. These differ in how they accept a word.
pairs=(
  block/{bch,clock_enable,mask,parity,start_done}
  contract/{decoder-takes-fewer-checks,syndrome-input}
  'contract/flags-in-syndrome --expect secded'
  forms/{flag-active-low,lane-flags,symbols-unasked}
  protocols/decode-{error-and-corrected,other-alarm-value,without-data}
)
# The rest take two more minutes.
if [[ ${1:-} == --all ]]; then
  shift
  pairs+=(
    block/{anonymous,codec,hamming,hsiao,indexed,odd,packed_struct,split,views}
    'block/reed_solomon --symbol 8'
    contract/{byte-lanes,full-width-data-port,half-rate,one-bit-parity,port-named-x,sticky-flag}
    finding/{dead-branch,helper-named-enc,identical-helper-twice,unrelated-macro}
    forms/{logs-beside-flags,one-generator,ports-named-as-in-c,raw-view}
    'forms/matrix-tied --tie hmat=0xCBA97653'
    upset/known
  )
fi

# flipped_words CODEWORD WEIGHT N PADDING: the codeword under each pattern of that many flips, or under a sample.
flipped_words() {
  awk -v word="$1" -v weight="$2" -v n="$3" -v padding="$4" -v seed="$seed" \
    -v most="$most_patterns" -v samples="$sampled_patterns" '
    function digit(hex, bit) { return index(digits, substr(hex, length(hex) - int(bit / 4), 1)) - 1 }
    function is_set(hex, bit) { return int(digit(hex, bit) / 2 ^ (bit % 4)) % 2 }
    function flip(hex, bit,    at, value) {
      at = length(hex) - int(bit / 4)
      value = digit(hex, bit) + (is_set(hex, bit) ? -1 : 1) * 2 ^ (bit % 4)
      return substr(hex, 1, at - 1) substr(digits, value + 1, 1) substr(hex, at + 1)
    }
    function print_all(hex, from, left,    i) {
      if (left == 0) print hex
      else for (i = from; i < n; i++) print_all(flip(hex, position[i]), i + 1, left - 1)
    }
    # The generator of Park and Miller, since rand() differs from one awk to the next.
    function draw(bound) { seed = seed * 48271 % 2147483647; return seed % bound }
    function print_one(hex,    i, j, bit) {
      for (i = 0; i < weight; i++) {
        j = i + draw(n - i)
        bit = position[j]; position[j] = position[i]; position[i] = bit
        hex = flip(hex, bit)
      }
      print hex
    }
    BEGIN {
      digits = "0123456789ABCDEF"
      for (bit = 0; found < n; bit++) if (!is_set(padding, bit)) position[found++] = bit
      patterns = 1
      for (i = 0; i < weight; i++) patterns = patterns * (n - i) / (i + 1)
      if (patterns <= most) print_all(word, 0, weight)
      else while (samples--) print_one(word)
    }'
}

# Writes tally.json: for each number of flips, the words that `decode` corrected, rejected and got wrong.
tally_decode() {
  local n k detects padding payload codeword weight words
  read -r n k detects padding < <(jq -r '.block_code | [.n, .k, .detects, .padding] | @tsv' check.json)
  payload=$(printf %X $((0x5A3C96E1B7D24F69 & ((1 << (k < 62 ? k : 62)) - 1))))
  exits 0 "$eccsim" encode "$payload" "$@"
  codeword=$(tail -n 1 output)
  for ((weight = 0; weight <= detects + 1; weight++)); do
    flipped_words "$codeword" "$weight" "$n" "$padding" | sed "s/^/$weight /"
  done >sent
  mapfile -t words < <(cut -d ' ' -f 2 sent)
  # Not `exits`, whose message would list every word.
  "$eccsim" decode "${words[@]}" "$@" >output 2>&1 || fail "exit code $?, not 0: decode WORDS $*"
  grep '^valid=' output >received
  [[ $(wc -l <received) == "${#words[@]}" ]] || fail "decode did not give one line for each word"
  paste -d ' ' sent received | awk -v right="^data=0*$payload\$" '
    { last = $1; count[$1, $3 == "valid=0" ? "rejected" : $4 ~ right ? "corrected" : "wrong"]++ }
    END {
      for (w = 0; w <= last; w++)
        printf "{\"flips\": %d, \"corrected\": %d, \"rejected\": %d, \"wrong\": %d}\n",
          w, count[w, "corrected"], count[w, "rejected"], count[w, "wrong"]
    }' >tally.json
}

# agrees FILE FILTER: as `holds`, with the code of `check` as $code and the tally of `decode` as $tally.
# In a plain code, one without lanes or symbols, the promise counts just the flips in the whole word.
agrees() {
  { jq -c '.block_code | {n, k, corrects, detects, symbol, lanes, beyond}' check.json && cat tally.json; } >output
  # shellcheck disable=SC2016
  holds "$1" '$check[0].block_code as $code
    | def is_plain: $code.lanes == 1 and $code.symbol == 1;
      def patterns($flips): reduce range($flips) as $i (1; . * ($code.n - $i) / ($i + 1));
      def words: .corrected + .rejected + .wrong;
      def is_whole: words == patterns(.flips);
    '"$2" --slurpfile check check.json --slurpfile tally tally.json
}

# shellcheck disable=SC2016
commands_agree() {
  local design=(--rtl "$designs/$1" "${@:2}") report p
  exits 0 "$eccsim" check "${design[@]}" --seed "$seed" --suite smoke --json check.json
  tally_decode "${design[@]}"
  agrees tally.json '.flips > $code.corrects or .corrected == words'
  agrees tally.json '.flips > $code.detects or .wrong == 0'
  agrees tally.json '.flips <= $code.corrects or .flips > $code.detects or (is_plain | not) or .rejected == words'
  agrees check.json '$tally[-1] as $row | $code.beyond
    | . == null or .sampled or (is_plain and ($row | is_whole) | not)
      or [.flagged, .miscorrected + .silent, .harmless] == [$row.rejected, $row.wrong, $row.corrected]'

  exits 0 "$eccsim" analyze "${design[@]}" --json analyze.json
  agrees analyze.json '$code.lanes > 1 or $code.symbol > 1
    or ([.by_flips[] | select(.corrected != 0) | .flips] | max) == $code.corrects'
  # Past the promise, `analyze` rejects a word that is near no codeword, and the RTL is free to accept it.
  agrees analyze.json '[(.by_flips // [])[] | . as $row | $tally[.flips] // empty | select(is_whole)
    | if .flips <= $code.detects then . == $row else .wrong >= $row.wrong end] | all'

  # At this p, few frames have more flips than the tally covers, and those may end either way.
  # Past that, a count may be five standard deviations off, of the channel and of a sampled tally.
  p=$(jq '.block_code | (.corrects + 1) / (4 * .n)' check.json)
  exits 0 "$eccsim" channel "${design[@]}" --seed "$seed" --p "$p" --frames "$channel_frames" --json channel.json
  agrees channel.json '.points[0] as $point
    | def chance: patterns(.flips) * pow($point.p; .flips) * pow(1 - $point.p; $code.n - .flips);
      def sampling_variance: if is_whole then 0 else chance * chance / (4 * words) end;
    ("rejected", "wrong") as $outcome
    | ([$tally[] | select(words > 0) | chance * .[$outcome] / words] | add) as $least
    | ($least + ([1 - ([$tally[] | chance] | add), 0] | max)) as $most
    | (5 * ($most / $point.frames + ([$tally[] | sampling_variance] | add) | sqrt)) as $slack
    | $point[$outcome] / $point.frames | . >= $least - $slack and . <= $most + $slack'

  exits 0 "$eccsim" prove "${design[@]}" --seed "$seed" --json prove.json
  agrees prove.json '[.claims[] | select(.patterns > 0) | .proved] as $proved
    | if is_plain then $proved == [patterns(range($code.detects + 1))] else ($proved | length) > $code.detects end'

  exits 0 "$eccsim" upset "${design[@]}" --seed "$seed" --json upset.json
  agrees upset.json '.status | IN("safe", "unsafe", "unsettled")'

  for report in analyze prove upset; do
    agrees $report.json '[.block_code, $code | [.n, .k, .dmin, .corrects, .detects, .symbol, .lanes]] | first == last'
  done
}

for pair in "${pairs[@]}"; do
  name=${pair%% *}
  eval "test_${name//[\/-]/_}() { commands_agree $pair; }"
done

run_tests "$@"
