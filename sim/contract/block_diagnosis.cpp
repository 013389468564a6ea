// Puts a block decoder's wrong result into words.
#include <fmt/format.h>

#include "contract/block.hpp"
#include "support/text.hpp"

namespace eccsim::contract {
namespace {

std::string errors_text(const Frame& frame, int symbol_bits) {
  if (frame.flip_count == 0) return "a clean codeword";
  if (symbol_bits == 1) return flips_text(frame.flips);
  std::string symbols;
  for (int at = 0; at < frame.flips.bit_width(); at += symbol_bits) {
    const Word error = frame.flips.slice(at, symbol_bits);
    if (!error.any()) continue;
    symbols += fmt::format("{}symbol {} ^ {}", symbols.empty() ? "" : ", ", at / symbol_bits,
                           hex(error, symbol_bits));
  }
  return fmt::format("{} ({})", counted(frame.flip_count, "wrong symbol"), symbols);
}

}  // namespace

Finding Block::diagnose(const Frame& frame, bool with_message) const {
  const Word wrong = frame.wrong_bits();
  // Wrong data is the graver fault, so it is reported first.
  const Output* culprit = nullptr;
  for (const Output& output : outputs_) {
    if (output.of(wrong).any() &&
        (culprit == nullptr || (output.is_corrected() && !culprit->is_corrected())))
      culprit = &output;
  }
  if (culprit == nullptr) return {Cause::data, "wrong result"};
  Cause cause = Cause::data;
  if (culprit->is_corrected()) cause = frame.flip_count == 0 ? Cause::clean : Cause::correction;
  if (culprit->is_flag()) cause = Cause::flag;
  if (culprit->role == dut::Role::syndrome) cause = Cause::syndrome;
  return {cause, with_message ? complaint(*culprit, frame) : ""};
}

std::string Block::complaint(const Output& output, const Frame& frame) const {
  const std::string errors = errors_text(frame, symbol_bits_);
  const Word got = output.of(frame.got);
  if (output.role == dut::Role::syndrome) {
    return fmt::format("{} gave a {} that is not {}", errors, output.label,
                       frame.flip_count == 0 ? hex(output.quiet, 1)
                                             : "the sum of those of its flips on another payload");
  }
  if (output.role == dut::Role::position) {
    return fmt::format("{} gave {}={}, not {}", errors, output.label, got.limb(0),
                       output.value_for(frame).limb(0));
  }
  if (output.is_flag() && output.width > 1) {
    const auto [value, mask] = demand(output, frame);
    return fmt::format("{} gave {}={}, not {}", errors, output.label, got.narrow(),
                       (value | got.without(mask)).narrow());
  }
  if (output.is_flag())
    return fmt::format("{} {} {}", errors, got == output.quiet ? "did not raise" : "raised",
                       output.label);
  if (frame.flip_count == 0) return fmt::format("{} gave a wrong {}", errors, output.label);
  if (!output.is_corrected())
    return fmt::format(
        "{} gave a wrong {}, which is neither corrected throughout nor raw throughout", errors,
        output.label);
  const bool untouched =
      got == output.value_for({.input = frame.input, .sent = code_.data_of(frame.input)});
  return fmt::format("{} {} {} in {}", errors, frame.flip_count > 1 ? "were" : "was",
                     untouched ? "not corrected" : "corrected wrongly", output.label);
}

}  // namespace eccsim::contract
