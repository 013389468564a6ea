#include "contract/bounded.hpp"

#include <fmt/format.h>

namespace eccsim::contract {

Finding BoundedDistance::diagnose(const Frame& frame, bool with_message) const {
  const bool expected_valid = accepts(Words(), frame.expected);
  const bool got_valid = accepts(Words(), frame.got);
  const auto said = [&](Cause cause, std::string_view outcome) {
    if (!with_message) return Finding{cause, {}};
    const char* unflipped =
        expected_valid ? "a clean codeword was" : "a word that must not decode was";
    const std::string subject =
        frame.flips == 0 ? unflipped
                         : flips_text(frame.flips) + (frame.flips.weight() == 1 ? " was" : " were");
    return Finding{cause, fmt::format("{} {}", subject, outcome)};
  };
  if (!expected_valid) {
    return got_valid ? said(Cause::accepted, "accepted, not rejected")
                     : said(Cause::rejected_data, "rejected, but the data output is not 0");
  }
  if (frame.flips == 0) return said(Cause::clean, got_valid ? "decoded to wrong data" : "rejected");
  return said(Cause::correction, got_valid ? "corrected to wrong data" : "not corrected");
}

}  // namespace eccsim::contract
