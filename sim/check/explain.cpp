#include "check/explain.hpp"

#include <fmt/format.h>

#include "support/text.hpp"

namespace eccsim {
namespace {

std::string pin_text(const dut::Port& port, std::uint64_t value) {
  return fmt::format("{}={}", port.name, hex(value, port.width));
}

std::string result_text(const Core& core, bool valid, std::uint64_t word) {
  const dut::Interface& pins = core.interface;
  if (!pins.valid) return pin_text(pins.output, word);
  const std::string flag = pin_text(*pins.valid, valid ? 1 : 0);
  const bool show_word = valid || (core.timing.strict && word != 0);
  return show_word ? flag + " " + pin_text(pins.output, word) : flag;
}

std::string allowed_latency(const Timing& timing) {
  if (timing.min_latency == timing.max_latency)
    return fmt::format("exactly {}", timing.min_latency);
  return fmt::format("{} to {}", timing.min_latency, timing.max_latency);
}

std::string flips_text(std::uint64_t flips) {
  constexpr int kMostListed = 12;
  const int count = std::popcount(flips);
  const std::string listed = count <= kMostListed ? fmt::format(" ({})", bit_list(flips)) : "";
  return fmt::format("{}{} {}", counted(count, "flip"), listed, count == 1 ? "was" : "were");
}

Diagnosis diagnose_result(const Core& core, const Frame& frame, bool with_message) {
  if (core.diagnose) return core.diagnose(frame, with_message);
  return {Cause::data, with_message ? fmt::format("wrong {}", core.interface.output.name) : ""};
}

}  // namespace

Cause closer_cause(const Core& core, const Frame& frame, Cause found) {
  return found == Cause::data ? diagnose_result(core, frame, false).cause : found;
}

Failure failure_at(const Core& core, const Frame& frame) {
  Failure failure;
  failure.design = core.name;
  failure.interface = core.interface;
  failure.input = pin_text(core.interface.input, frame.input);
  if (core.interface.aux) failure.input += " " + pin_text(*core.interface.aux, frame.aux);
  if (core.role != Role::plain) failure.flips = frame.flips;
  return failure;
}

Failure explain(const Core& core, const Frame& frame, const Violation& violation) {
  Failure failure = failure_at(core, frame);
  failure.cycle = violation.cycle;
  failure.cause = closer_cause(core, frame, violation.cause);
  const auto tell = [&](std::string message, std::string expected = "done=0",
                        std::string got = "done=1") {
    failure.message = std::move(message);
    failure.expected = std::move(expected);
    failure.got = std::move(got);
  };
  const auto pins = [&](const dut::Outputs& outputs) {
    return fmt::format("done={:d} {}", outputs.done,
                       result_text(core, outputs.valid, outputs.word));
  };
  const std::string latency = allowed_latency(core.timing);
  switch (violation.cause) {
    case Cause::data:
      tell(diagnose_result(core, frame, true).message,
           result_text(core, frame.expected_valid, frame.expected),
           result_text(core, frame.got_valid, frame.got));
      break;
    case Cause::latency:
      tell(fmt::format("done came at latency {}, but the latency must be {}", frame.latency,
                       latency),
           "latency " + latency, fmt::format("latency {}", frame.latency));
      break;
    case Cause::done_width: tell("done stayed high for more than one cycle"); break;
    case Cause::stray_done: tell("done rose without a start"); break;
    case Cause::no_done:
      tell(fmt::format("done never came (waited {} cycles after start)", patience_of(core.timing)),
           "done=1 at latency " + latency, "done=0");
      break;
    case Cause::reset:
      tell("done is 1 while rst_n is low: the reset must be asynchronous, and must clear done");
      break;
    case Cause::reset_leak:
      tell(
          "done rose after a reset, without a new start: a state bit is not reset, "
          "or is reset only at a clock edge");
      break;
    case Cause::glitch:
      tell("an output changed between rising clock edges", pins(violation.before),
           pins(violation.got));
      break;
    case Cause::hold:
      tell("the outputs did not hold until the next done",
           result_text(core, violation.before.valid, violation.before.word),
           result_text(core, violation.got.valid, violation.got.word));
      break;
    default: tell(violation.message, "", ""); break;
  }
  return failure;
}

Diagnosis diagnose_decoder(const Frame& frame, bool with_message) {
  const auto said = [&](Cause cause, std::string_view outcome) {
    if (!with_message) return Diagnosis{cause, {}};
    const char* unflipped =
        frame.expected_valid ? "a clean codeword was" : "a word that must not decode was";
    const std::string subject = frame.flips == 0 ? unflipped : flips_text(frame.flips);
    return Diagnosis{cause, fmt::format("{} {}", subject, outcome)};
  };
  if (!frame.expected_valid) {
    return frame.got_valid ? said(Cause::accepted, "accepted, not rejected")
                           : said(Cause::rejected_data, "rejected, but the data output is not 0");
  }
  if (frame.flips == 0)
    return said(Cause::clean, frame.got_valid ? "decoded to wrong data" : "rejected");
  return said(Cause::correction, frame.got_valid ? "corrected to wrong data" : "not corrected");
}

}  // namespace eccsim
