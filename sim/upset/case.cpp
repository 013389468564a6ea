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
  const auto outputs = [&](const Moment& moment) {
    return dut::Outputs{witness.word_at(moment.result), witness.word_at({moment.done}).any()};
  };
  for (std::size_t cycle = 0; cycle < trace.size(); ++cycle) {
    const prove::Drive& drive = script.drives[cycle];
    dut::Step step{.time = cycle * dut::kClockPeriod - dut::kClockPeriod / 2,
                   .clk = true,
                   .inputs = {.word = script.interface().fed(witness.word_at(drive.word)),
                              .start = witness.word_at({drive.start}).any()},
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
int result_cycle(const Script& script, const std::vector<dut::Step>& steps, int start,
                 dut::Outputs dut::Step::*side) {
  if (script.protocol().pipelined) return start + script.due;
  std::optional<int> first;
  for (int cycle = start + 1; cycle < start + script.period; ++cycle) {
    const dut::Step& step = steps[2 * static_cast<std::size_t>(cycle)];
    if ((step.*side).done && step.expected.done) return cycle;
    if ((step.*side).done && !first) first = cycle;
  }
  return first.value_or(start + script.due);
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
  const int start = script.slots.at(evidence.slot).start;
  const int cycle =
      evidence.stray.value_or(result_cycle(script, failure.timeline, start, &dut::Step::got));
  failure.cycle = cycle;
  failure.got = ports_text(pins.outputs, step_in(cycle).got.word);
  const Word flips = encodes || (!evidence.stray && evidence.slot == 0) ? evidence.flips : Word();
  std::string what;
  if (evidence.stray) {
    failure.cause = Cause::stray_done;
    failure.expected = "no result";
    what = "a result that no frame asked for is accepted";
  } else {
    failure.input_word = step_in(start).inputs.word;
    failure.input = ports_text(pins.inputs, failure.input_word);
    const int planned = result_cycle(script, failure.timeline, start, &dut::Step::expected);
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
