// One module of a pair, with what is known so far of how to drive it.
#pragma once

#include "check/core.hpp"
#include "formats/binding.hpp"
#include "support/error.hpp"

namespace eccsim::block {

using binding::Role;

inline constexpr int kLongestPipeline = 32;
inline constexpr int kLongestHandshake = 120;

/// The roles of the ports cannot be told. A binding file would settle them.
class Unclear : public Error {
public:
  using Error::Error;
};

struct Side {
  dut::ModulePtr module;
  binding::Module given;          ///< By the user.
  dut::Interface interface = {};  ///< It has every output but `done`.
  bool handshake = false;
  int latency = kLongestPipeline;  ///< Unless `handshake`.

  /// For each output, the first and the last cycle at which a new input changed it, if any did.
  std::map<std::string, std::pair<int, int>> changes = {};

  /// What the user said of the whole port, or null.
  [[nodiscard]] const binding::Port* given_port(const std::string& name) const;
  [[nodiscard]] bool is_control(const std::string& name) const {
    return interface.controls.has(name);
  }

  /// The lowest bit of an output in the result.
  [[nodiscard]] int offset_of(const std::string& output) const;

  [[nodiscard]] Word tie_of(const std::string& port) const;
  void tie(const std::string& port, const Word& value);

  [[nodiscard]] Timing timing() const;

  /// The result for each word, held until it has settled. Throws Died.
  [[nodiscard]] std::vector<Word> ask(const std::vector<Word>& words) const;
};

/// A side with the controls that the user gave, or that names make likely.
/// Throws Error if the user's binding does not fit the module.
Side first_guess(const dut::ModulePtr& module, const binding::Module& given);

/// The inputs of `side` that may carry a word.
dut::Ports word_inputs(const Side& side);

/// For each of `width` bits, its value in each of up to 64 words.
std::vector<std::uint64_t> signatures_of(std::span<const Word> words, int width);

}  // namespace eccsim::block
