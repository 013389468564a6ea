#include "check/explain.hpp"

#include <fmt/ranges.h>

#include "support/text.hpp"

namespace eccsim {
namespace {

constexpr std::size_t kLongestFrameShown = 96;  // the waveform has all of it

// The last port first. One with nothing but `ignored` bits is left out.
std::string result_text(const Core& core, const Word& word, const Word& ignored) {
  const dut::Ports& ports = core.interface.outputs;
  // A flag that rejects the word says all, unless that word should be 0.
  const bool rejected = !core.read && !core.received({}, word).accepted;
  const bool hidden = rejected && (!core.protocol.strict || !core.received({}, word).word.any());
  if (!core.read && ports.size() == 2) {
    const auto values = values_of(ports, word);
    return ports_text({ports[1]}, values[1]) +
           (hidden ? "" : " " + ports_text({ports[0]}, values[0]));
  }
  return ports_text(ports, word, ignored);
}

std::string allowed_latency(const Protocol& protocol) {
  if (protocol.min_latency == protocol.max_latency)
    return fmt::format("exactly {}", protocol.min_latency);
  return fmt::format("{} to {}", protocol.min_latency, protocol.max_latency);
}

std::string holding_time(const Core& core) {
  const dut::Controls& controls = core.interface.controls;
  if (core.protocol.strict) return "until the next " + controls.done.name;
  if (core.protocol.kind == Protocol::Kind::valid_ready)
    return fmt::format("until {} took the result", controls.out_ready.name);
  return fmt::format("while {} was off", controls.enable.name);
}

Finding diagnose_result(const Core& core, const Frame& frame, bool with_message) {
  if (core.diagnose) return core.diagnose(frame, with_message);
  return {Cause::data, with_message ? fmt::format("wrong {}", core.interface.outputs[0].name) : ""};
}

// The driver of a stream or a memory says what went wrong. Of a stream's wrong result, this shows
// the first wrong beat, or else the status.
void explain_by_driver(const Core& core, const Frame& frame, const Violation& violation,
                       Failure& failure) {
  failure.message = violation.message;
  if (core.memory || violation.cause != Cause::data || !frame.wrong_bits().any()) return;
  failure.message = diagnose_result(core, frame, true).message;
  const stream::Format& format = *core.format;
  const std::optional<int> symbol = first_difference(format, frame.wrong_bits()).symbol;
  const auto pins_of = [&](const Word& result) {
    if (symbol) return format.out.symbols_at(result, format.out.packing.beat_of(*symbol));
    Word pins;
    for (const stream::StatusPin& status : format.status)
      pins |= result.slice(status.lowest, status.width) << status.pin;
    return pins;
  };
  const dut::Ports& ports = core.interface.outputs;
  const Word ignored = Word::ones(width_of(ports))
                           .without(pins_of(Word::ones(width_of(core.outputs())) ^ frame.ignored));
  failure.expected = ports_text(ports, pins_of(frame.expected), ignored);
  failure.got = ports_text(ports, pins_of(frame.got), ignored);
}

}  // namespace

std::string ports_text(const dut::Ports& ports, const Word& word, const Word& ignored) {
  const auto values = values_of(ports, word);
  const auto free = values_of(ports, ignored);
  std::string text;
  for (std::size_t i = 0; i < ports.size(); ++i) {
    if (free[i].weight() == ports[i].width) continue;
    text += fmt::format("{}{}={}", text.empty() ? "" : " ", ports[i].name,
                        hex(values[i], ports[i].width));
  }
  return text;
}

Cause closer_cause(const Core& core, const Frame& frame, Cause found) {
  return found == Cause::data ? diagnose_result(core, frame, false).cause.value_or(found) : found;
}

Failure failure_at(const Core& core, const Frame& frame) {
  Failure failure;
  failure.design = core.name;
  failure.interface = core.interface;
  failure.input = ports_text(core.inputs(), core.interface.fed(frame.input));
  failure.input_word = frame.input;
  if (core.memory) {
    failure.input.clear();
  } else if (core.format) {
    failure.input = abridged(failure.input, kLongestFrameShown);
  } else if (core.role != Role::plain) {
    failure.flips = frame.flips;
  }
  return failure;
}

Failure explain(const Core& core, const Frame& frame, const Violation& violation) {
  Failure failure = failure_at(core, frame);
  failure.cycle = violation.cycle;
  failure.cause = closer_cause(core, frame, violation.cause);
  if (core.format || core.memory) {
    explain_by_driver(core, frame, violation, failure);
    return failure;
  }
  const auto& [clock, reset, start, enable, done, in_ready, out_ready] = core.interface.controls;
  const auto done_is = [&, &done = done](bool active) {
    return fmt::format("{}={:d}", done.name, done.level(active));
  };
  const auto tell = [&](std::string message, std::string expected, std::string got) {
    failure.message = std::move(message);
    failure.expected = std::move(expected);
    failure.got = std::move(got);
  };
  const auto unasked = [&](std::string message) {
    tell(std::move(message), done_is(false), done_is(true));
  };
  const auto result = [&](const Word& word) { return result_text(core, word, frame.ignored); };
  const std::string latency = allowed_latency(core.protocol);
  switch (violation.cause) {
    case Cause::data:
      tell(diagnose_result(core, frame, true).message, result(frame.expected), result(frame.got));
      break;
    case Cause::latency:
      tell(fmt::format("{} came at latency {}, but the latency must be {}", done.name,
                       frame.latency, latency),
           "latency " + latency, fmt::format("latency {}", frame.latency));
      break;
    case Cause::done_width: unasked(done.name + " stayed high for more than one cycle"); break;
    case Cause::stray_done:
      unasked(core.protocol.kind == Protocol::Kind::valid_ready
                  ? fmt::format("{} is on, though every word has had its result", done.name)
                  : fmt::format("{} rose without a {}", done.name, start.name));
      break;
    case Cause::no_done:
      if (!violation.message.empty()) {
        tell(violation.message, "", "");
      } else if (core.protocol.kind == Protocol::Kind::valid_ready) {
        tell(fmt::format("{} never came for this word (waited {} cycles)", done.name,
                         core.protocol.timeout()),
             done_is(true), done_is(false));
      } else {
        tell(core.protocol.fixed() ? fmt::format("{} did not come with its word", done.name)
                                   : fmt::format("{} never came (waited {} cycles after {})",
                                                 done.name, core.protocol.timeout(), start.name),
             done_is(true) + " at latency " + latency, done_is(false));
      }
      break;
    case Cause::reset:
      unasked(fmt::format(
          "{0} is 1 while {1} is low: the reset must be asynchronous, and must clear {0}",
          done.name, reset.name));
      break;
    case Cause::reset_leak:
      unasked(fmt::format(
          "{} rose after a reset, without a new {}: a state bit is not reset{}", done.name,
          start.name, core.protocol.clears_at_once ? ", or is reset only at a clock edge" : ""));
      break;
    case Cause::glitch:
      tell("an output changed between rising clock edges",
           done_is(violation.before.done) + " " + result(violation.before.word),
           done_is(violation.got.done) + " " + result(violation.got.word));
      break;
    case Cause::hold:
      if (violation.before.done != violation.got.done && !core.protocol.strict) {
        tell(fmt::format("{} did not hold {}", done.name, holding_time(core)),
             done_is(violation.before.done), done_is(violation.got.done));
      } else {
        tell("the outputs did not hold " + holding_time(core), result(violation.before.word),
             result(violation.got.word));
      }
      break;
    default: tell(violation.message, "", ""); break;
  }
  return failure;
}

CaseResult case_result(const Core& core, const Frame& frame, std::string name,
                       std::uint64_t number) {
  CaseResult result{.name = std::move(name), .frame = number, .ran = true};
  if (core.role == Role::plain) {
    result.stimulus = ports_text(core.interface.inputs, frame.input);
  } else {
    result.stimulus = frame.flips.any()
                          ? fmt::format("flips {}", fmt::join(frame.flips.positions(), ","))
                          : "flips none";
  }
  if (frame.latency != Frame::kNoDone) {
    result.latency = static_cast<int>(frame.latency);
    auto ports = split(ports_text(core.interface.outputs, frame.got), ' ');
    std::ranges::reverse(ports);  // the flag first, as it says whether the data counts
    result.outputs = fmt::format("{}", fmt::join(ports, " "));
  }
  if (frame.causes != 0) {
    Violation violation;
    violation.cause = static_cast<Cause>(std::countr_zero(frame.causes));
    violation.message = "the design stopped the simulation";
    result.fault = explain(core, frame, violation).message;
  }
  return result;
}

}  // namespace eccsim
