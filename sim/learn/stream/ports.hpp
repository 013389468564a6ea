// The port maps of a streaming module, from its names and widths. This runs nothing.
#pragma once

#include "learn/stream/side.hpp"

namespace eccsim::stream {

struct Guess {
  Side side;          ///< With its inputs, its `ready` and its pace.
  int cost = 0;       ///< How unlikely it is.
  int fallbacks = 0;  ///< The ports that are not taken for what their names say.
};

/// The likeliest first. With `shared`, the module has ports for the other job too. Throws Error if
/// `given` does not fit the module.
std::vector<Guess> guesses_at(const dut::ModulePtr& module, bool decodes, const learn::Table& given,
                              bool shared);

/// Whether its name says Reed-Solomon or BCH; whether it has the marks of a frame.
bool names_the_code(const dut::Module& module);
bool has_marks(const dut::Module& module);

/// As Pin::meaning(), with the words that only streams use.
Hint stream_meaning(const Pin& pin);

bool has_word(const Pin& pin, std::string_view words);

}  // namespace eccsim::stream
