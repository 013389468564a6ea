#include "upset/case.hpp"

#include "check/explain.hpp"
#include "support/text.hpp"
#include "upset/waveform.hpp"

namespace eccsim::upset {
namespace {

// As in a synchronous bench, a cycle's values stand from the rising edge before it.
std::vector<dut::Step> timeline_of(const Script& script, const Trace& trace,
                                   const prove::Witness& witness) {
  std::vector<dut::Step> steps;
  const auto is_on = [&](Lit lit) { return witness.word_at({lit}).any(); };
  const auto outputs = [&](const Moment& moment) {
    return dut::Outputs{witness.word_at(moment.result), is_on(moment.done_pin),
                        is_on(moment.in_ready)};
  };
  for (std::size_t cycle = 0; cycle < trace.size(); ++cycle) {
    const prove::Drive& drive = script.drives[cycle];
    dut::Step step{.time = cycle * dut::kClockPeriod - dut::kClockPeriod / 2,
                   .clk = true,
                   .inputs = {.word = script.interface().fed(witness.word_at(drive.word)),
                              .start = is_on(trace[cycle].start),
                              .enable = is_on(drive.enable),
                              .ready = is_on(drive.ready)},
                   .got = outputs(trace[cycle]),
                   .expected = outputs(script.golden[cycle]),
                   .matters = {}};
    if (step.expected.done) step.matters = Word::ones(width_of(script.interface().outputs));
    if (cycle > 0) steps.push_back(step);
    step.time += dut::kClockPeriod / 2;
    step.clk = false;
    steps.push_back(step);
  }
  return steps;
}

// The cycle of the frame's own result, as the judge takes it.
int result_cycle(const Script& script, const Slot& slot, const Trace& trace,
                 const prove::Witness& witness) {
  const auto is_on = [&](Lit lit) { return witness.word_at({lit}).any(); };
  const int earliest = script.protocol().kind == Protocol::Kind::start_done ? 1 : 0;
  std::optional<int> first;
  for (int cycle = slot.start + earliest; cycle < slot.start + script.period; ++cycle) {
    const bool done = is_on(script.protocol().pipelined ? slot.due_in[cycle] : trace[cycle].done);
    if (done && is_on(script.golden[cycle].done)) return cycle;
    if (done && !first) first = cycle;
  }
  return first.value_or(slot.start + script.due);
}

}  // namespace

UpsetCase case_of(const Script& script, Examiner& examiner, const Dossier& dossier,
                  const fs::path& vcd) {
  const Dossier::Evidence& evidence = *dossier.evidence;
  const Trace trace = examiner.upset(dossier.flop, evidence.at);
  const Miter miter = examiner.miter_of({});
  const prove::Witness witness(miter, evidence.run);
  const dut::Interface& pins = script.interface();
  const bool encodes = script.property.receiver.has_value();

  UpsetCase told{dossier.found.name, evidence.at - script.origin(), dossier.found.worst()};
  Failure& failure = told.failure;
  failure.design = script.property.core->name;
  failure.interface = pins;
  failure.timeline = timeline_of(script, trace, witness);
  const auto step_in = [&](std::size_t cycle) -> const dut::Step& {
    return failure.timeline[2 * cycle];
  };
  const Slot& slot = script.slots.at(evidence.slot);
  const int cycle = evidence.stray.value_or(result_cycle(script, slot, trace, witness));
  failure.cycle = cycle;
  failure.got = ports_text(pins.outputs, step_in(cycle).got.word);
  const Word flips = encodes || (!evidence.stray && evidence.slot == 0) ? evidence.flips : Word();
  std::string what;
  if (evidence.stray) {
    failure.cause = Cause::stray_done;
    failure.expected = "no result";
    what = "a result that no frame asked for is accepted";
  } else {
    failure.input_word = step_in(slot.start).inputs.word;
    failure.input = ports_text(pins.inputs, failure.input_word);
    const int planned = result_cycle(script, slot, script.golden, witness);
    failure.expected = ports_text(pins.outputs, step_in(planned).expected.word);
    what = fmt::format("the {}frame is accepted with other data", evidence.slot > 0 ? "next " : "");
  }
  if (!encodes) failure.flips = flips;
  failure.message =
      fmt::format("{} flips in cycle {}, and {} in cycle {}{}{}", told.flip_flop, told.cycle, what,
                  cycle - script.origin(), encodes ? ", by the reference decoder" : "",
                  flips.any() ? ", with " + flips_text(flips) + " on the link" : "");

  const auto states_in = [&](const Trace& run) {
    std::vector<Word> states;
    for (const Moment& moment : run) states.push_back(witness.word_at(moment.state));
    return states;
  };
  const std::vector<Word> states = states_in(trace);
  told.flipped =
      trace_of_register(script, failure.timeline, states_in(script.golden), states, dossier.flop);
  write_waveform(vcd, script, failure.timeline, states, evidence.at);
  failure.waveform = vcd.string();
  return told;
}

}  // namespace eccsim::upset
