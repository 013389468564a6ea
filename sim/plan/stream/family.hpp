// Users' Reed-Solomon and BCH codes that take a frame a beat at a time.
#pragma once

#include "learn/stream/learn.hpp"
#include "plan/family.hpp"

namespace eccsim::stream {

inline constexpr const char* kFamily = "stream";
inline constexpr const char* kCardKey = "stream_code";

/// `base` is the family whose search finds the modules.
Family family(const Family& base);

/// Adds the suites, and to `plan.unchecked` what those only sample.
void add_suites(const Design& design, const CorePtr& encoder, const CorePtr& decoder, Plan& plan);

Card card_of(const Design& design);
Card card_from(const std::string& json);

/// As Plan::code, and back. The second throws Error.
std::string code_text(const Contract& contract);
Code code_from(const std::string& text);

/// "RS(204,188)", or "RS(204,188), DVB".
std::string title_of(const Code& code);

}  // namespace eccsim::stream
