#!/usr/bin/env bash
# `upset`: its outcomes against plain simulation, what it must not call safe, and its reports.
source "$(dirname "$0")/lib.sh"

known=(--rtl "$designs/upset/known")
odd=(--rtl "$designs/upset/odd" --encoder wp_enc --decoder wp_dec)

# counts_are MODULE TEXT: "name wrong spurious lost detected masked" for each register.
counts_are() {
  local got
  got=$(jq -r "[.modules[$1].registers[] | [.name, .wrong, .spurious, .lost, .detected, .masked] | join(\" \")] | join(\"; \")" result.json)
  [[ $got == "$2" ]] || fail "module $1 has: $got"
}

# agrees_with_simulation MODULE GUARD MOST_FLIPS. The bench finds each flip-flop by its reported name.
agrees_with_simulation() {
  jq -r --arg rest "GUARD = $2, MOST_FLIPS = $3, ENCODES = $(($1 == 0))" ".modules[$1]"' |
    "localparam int FLOPS = \(.flip_flops), FIRST = \(.first_cycle), LAST = \(.last_cycle), \($rest);",
    "task flip(input int flop); case (flop)",
    ([.registers[].each_bit[].name] | to_entries[] | "\(.key): side.dut.\(.value) = !side.dut.\(.value);"),
    "endcase endtask"' result.json >flips.svh
  jq -r ".modules[$1]"'.registers[].each_bit[].cycles
    | map({masked: "0", detected: "1", lost: "2", spurious: "3", wrong: "4"}[.]) | add' result.json >reported
  iverilog -g2012 -o bench "$designs/upset/bench.sv" "$designs/upset/known/design.sv"
  vvp -n bench >simulated
  [[ -s simulated ]]
  diff reported simulated >output || fail "plain simulation differs"
}

test_a_bare_register() {
  exits 0 "$eccsim" upset "${known[@]}" --json result.json
  verdict_is 'UNSAFE  15 of 16 flip-flops'
  holds result.json '.format == 1 and .kind == "upset" and .verdict == "pass" and .complete and .status == "unsafe"'
  holds result.json '[.modules[] | [.design, .flip_flops]] == [["nib_enc", 9], ["nib_dec", 7]]'
  counts_are 1 'bare.r 5 1 0 1 0'
  agrees_with_simulation 1 0 2
}

test_a_register_with_parity() {
  exits 0 "$eccsim" upset "${known[@]}" -G GUARD=1 --json result.json
  counts_are 1 'parity.p 0 0 1 0 0; parity.r 0 0 7 0 0'
  agrees_with_simulation 1 1 2
}

test_a_triplicated_register() {
  exits 0 "$eccsim" upset "${known[@]}" -G GUARD=2 --json result.json
  counts_are 1 'tmr.a 0 0 0 0 7; tmr.b 0 0 0 0 7; tmr.c 0 0 0 0 7'
  agrees_with_simulation 1 2 2
}

test_a_faulty_voter() {
  exits 0 "$eccsim" upset "${known[@]}" -G GUARD=3 --json result.json
  counts_are 1 'tmr.a 0 0 0 0 7; tmr.b 1 0 0 0 6; tmr.c 0 0 0 0 7'
  says 'tmr.b[2] flips in cycle 1'
  agrees_with_simulation 1 3 2
}

test_an_encoder_is_judged_through_the_reference_decoder() {
  local flips wanted=('0 0 0 8 0' '0 0 8 0 0' '8 0 0 0 0')
  for flips in 0 1 2; do
    exits 0 "$eccsim" upset "${known[@]}" --max-flips $flips --json result.json
    counts_are 0 "code ${wanted[flips]}; out_valid 0 1 0 0 0"
    agrees_with_simulation 0 0 $flips
  done
}

test_the_polar_core() {
  exits 0 "$eccsim" upset --json result.json --junit report.xml --html page.html
  holds result.json '.complete and [.modules[] | [.design, .flip_flops, .patterns]]
    == [["polar64_crc16_encoder", 131, 679121], ["polar64_crc16_decoder", 150, 679121]]'
  holds result.json '[.modules[].registers[] | select(.wrong + .spurious > 0) | .name]
    == ["busy_q", "data_q", "done", "busy_q", "data_out", "done", "valid"]'
  holds result.json '.modules[].registers[] | (.case != null) == (.wrong + .spurious > 0)'
  [[ $(xmllint --xpath 'string(/testsuites/@failures)' report.xml) == 0 ]]
  grep -q '<td class="wrong">W24</td>' page.html
  local wave
  for wave in $(jq -r '.modules[].registers[].case.waveform // empty' result.json); do is_waveform "$wave"; done
  grep -q u_hat_q wave.vcd
  exits 1 bash -c "$(jq -r '.modules[1].registers[] | select(.name == "valid").case.replay' result.json)"
  says 'valid flips in cycle 3, and the frame is accepted with other data in cycle 3, with 4 flips'
  says 'not checked: every other upset'
  exits 2 "$eccsim" upset --replay polar64_crc16_decoder:valid:2 --require-safe
  verdict_is UNSETTLED
}

test_the_hardened_core() {
  exits 0 "$eccsim" upset -G HARDENED=1 --require-safe --require-complete
  verdict_is 'SAFE  none of 304 flip-flops'
  exits 0 "$eccsim" check --core polar -G HARDENED=1 --strict --max-flips 4 --frames 20000 --json hard.json
  exits 0 "$eccsim" check --core polar --suite smoke --json plain.json
  [[ $(jq .fingerprint hard.json) != "$(jq .fingerprint plain.json)" ]]
  exits 1 "$eccsim" upset -G HARDENED=0,1 --max-flips 3 --require-safe --json result.json
  holds result.json '.kind == "sweep" and [.runs[].status] == ["unsafe", "safe"]'
  exits 2 "$eccsim" check -G HARDENED=2
  says 'the choice is HARDENED=0 or HARDENED=1'
  exits 2 "$eccsim" prove --core golay -G HARDENED=1
  says 'take no parameter'
}

test_a_voter_that_fails_on_one_payload_is_found() {
  exits 1 "$eccsim" upset "${odd[@]}" -G KIND=1 --require-safe --junit report.xml
  says C0FFEE42
  verdict_is 'UNSAFE  1 of 99'
  grep -q '<failure type="wrong"' report.xml
}

test_a_state_that_does_not_recover_is_reported() {
  exits 0 "$eccsim" upset "${odd[@]}" -G KIND=2 --require-safe --json result.json
  says 'sticky.broken: after an upset in 1 bit, the state does not recover without a reset'
  holds result.json '[.modules[1].registers[].lasting] == [1, 1, 1, 0]'
}

test_what_cannot_be_told_is_not_safe() {
  local kind reasons=([3]='it may linger in the state' [4]='it may be wrong, which depends on an x'
    [5]='does not load (falling.seen)' [6]='only longer runs give (counting.age)')
  for kind in "${!reasons[@]}"; do
    exits 2 "$eccsim" upset "${odd[@]}" -G KIND="$kind" --require-safe --json result.json
    says "${reasons[kind]}"
    verdict_is UNSETTLED
    holds result.json '.complete == false and .verdict == "error"'
  done
  exits 0 "$eccsim" upset "${odd[@]}" -G KIND=3
  says 'payloads only sampled for 6 flip-flops'
}

test_a_large_memory_is_left_out() {
  local logging=(--rtl "$designs/upset/odd" --encoder wp_enc --decoder wp_logging_dec) setting
  for setting in 256:4,352: 4096:69,632: 4096:69,632:yosys; do
    IFS=: read -r depth bits yosys <<<"$setting"
    YOSYS=$yosys exits 2 "$eccsim" upset "${logging[@]}" -G DEPTH="$depth" --require-safe --json result.json
    says "big ($bits bits, past the limit of 4,096)"
    holds result.json '[.modules[1].registers[] | [.name, .bits]] == [["tiny", 6]]'
  done
  # A result that depends on such a memory is not proved.
  sed 's/{^cw, cw\[31:0\]};$/{^cw || log_q[16:0] == 17'"'"'h1ABCD, cw[31:0]};/' "$designs/upset/odd/design.sv" >design.sv
  exits 2 "$eccsim" prove --rtl design.sv "${logging[@]:2}" -G DEPTH=1024
  says 'depends on the contents of the large memory big'
}

test_a_latency_that_depends_on_the_word() {
  exits 0 "$eccsim" upset --rtl "$designs/block/start_done" --json result.json
  counts_are 1 'done 0 1 0 0 0; payload 16 0 0 0 0; state 2 0 0 0 0; status 1 0 0 1 0; sum 6 0 0 0 0'
  holds result.json .complete
}

test_a_module_with_both_jobs() {
  exits 0 "$eccsim" upset --rtl "$designs/upset/odd" --encoder wp_codec --decoder wp_codec --json result.json
  counts_are 0 'tx 9 0 0 0 0'
  counts_are 1 'rx_bad 1 0 0 0 0; rx_byte 8 0 0 0 0'
}

test_registers_keep_their_names_with_each_tool() {
  local yosys
  for yosys in '' yosys; do
    YOSYS=$yosys exits 0 "$eccsim" upset --rtl "$designs/block/clock_enable" --json result.json
    holds result.json '[.modules[1].registers[].name] == ["DBL", "DOUT", "ERR", "ODD", "R1", "R2", "S"]'
  done
  exits 0 "$eccsim" upset --rtl "$designs/vhdl/hamming" --json result.json
  holds result.json '[.modules[1].registers[].name | ascii_downcase] | sort == ["default", "err", "msg", "sum_q"]'
}

test_shards_and_threads_give_the_same() {
  local shard outcomes='[.modules[] | .proved, (.registers[] | del(.case.waveform, .case.replay))]'
  exits 0 "$eccsim" upset "${known[@]}" -G GUARD=3 --jobs 1 --json whole.json
  for shard in 1 2 3; do exits 0 "$eccsim" upset "${known[@]}" -G GUARD=3 --jobs 2 --shard $shard/3 --json $shard.json; done
  exits 0 "$eccsim" merge 3.json 1.json 2.json --json merged.json
  [[ $(jq -c "$outcomes" whole.json) == "$(jq -c "$outcomes" merged.json)" ]]
  exits 1 "$eccsim" merge [123].json --require-safe
  for shard in 1 2; do exits 2 "$eccsim" upset "${odd[@]}" --require-safe --shard $shard/2 --json $shard.json; done
  exits 0 "$eccsim" merge 1.json 2.json
  verdict_is 'SAFE  none of 99'
  exits 2 "$eccsim" upset "${odd[@]}" --shard 100/100
}

test_a_stored_result_opens() {
  exits 1 "$eccsim" merge "$root/tests/samples/upset-1.json" --require-safe --html page.html
  verdict_is 'UNSAFE  15 of 16'
  grep -q 'Timing diagram' page.html
  exits 2 "$eccsim" merge "$root/tests/samples/proof-1.json" --require-safe
}

test_what_it_refuses() {
  exits 1 "$eccsim" upset --rtl "$designs/block/hsiao" -D RARE_PAYLOAD
  verdict_is REFUTED
  exits 2 "$eccsim" upset --core crc
  says 'not crc cores'
  exits 2 "$eccsim" upset --time 0.000001 --json result.json
  holds result.json '.kind == "upset" and .verdict == "error" and .complete == false'
  local replay
  for replay in nib_dec nib_dec:bare.r nib_dec:bare.r[0]:x nib_dec:bare.r[0]:9 nib_dec:q:1 other:bare.r[0]:1; do
    exits 2 "$eccsim" upset "${known[@]}" --replay "$replay"
    says --replay
  done
}

run_tests "$@"
