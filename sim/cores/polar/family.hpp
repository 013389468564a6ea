#pragma once

#include "learn/polar/learn.hpp"
#include "plan/family.hpp"

namespace eccsim::polar {

inline constexpr const char* kEncoderModule = "polar64_crc16_encoder";
inline constexpr const char* kDecoderModule = "polar64_crc16_decoder";

using CodecPtr = std::shared_ptr<const Codec>;

Family family();

/// Makes `frame` carry the codeword of `data` with `flips` on it.
inline void send(Frame& frame, const Codec& codec, std::uint64_t data, std::uint64_t flips) {
  frame.sent = data;
  frame.set_flips(flips);
  frame.input = codec.encode(static_cast<std::uint32_t>(data)) ^ flips;
}

/// Judges the code itself. `code` is the one to check against, if there is one, and `learned` is
/// what the encoder's pins gave, if there is an encoder.
Suite code_suite(const std::optional<Code>& code, const std::optional<Learned>& learned,
                 const std::vector<CorePtr>& cores);

/// Every other suite, the most telling first.
std::vector<Suite> data_suites(const CodecPtr& codec, const CorePtr& encoder,
                               const CorePtr& decoder, int max_flips);

inline constexpr const char* kCardKey = "code";

/// `origin` is "built-in", "learned" or "given".
Card card_of(const Code& code, const std::string& origin);
Card card_from(const std::string& json);

/// Throws Error that names the file and what is wrong with it.
Code read_code_file(const fs::path& path);

/// The smoke score, the score card and its bonuses, as far as these suites can judge them.
/// An item is lost by any failure of its kind, and earned only if its suites ran.
std::vector<ScoreCard> score(const std::vector<SuiteResult>& suites);

}  // namespace eccsim::polar
