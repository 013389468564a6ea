// All that is learned of a user's CRC module.
#pragma once

#include "learn/crc/catalogue.hpp"
#include "learn/crc/wiring.hpp"
#include "learn/result.hpp"

namespace eccsim::crc {

/// An output may come so many cycles after the CRC.
inline constexpr int kLongestDelay = 2;

/// An output beside the CRC, with the pin that it was found on.
struct Extra : contract::CrcOutput {
  Pin pin;

  Extra(Pin found, int lowest_bit, int delay)
      : CrcOutput{found.label(), found.role, lowest_bit, found.width, delay, found.active_low},
        pin(std::move(found)) {}
};

struct Design {
  Wiring wiring;
  Model model = {};
  // See contract::Crc.
  bool resets_to_zero = false;
  std::optional<contract::Shifting> shifting = {};
  contract::Seeding seeding = {};
  std::optional<dut::AffineMap> half = {};
  bool holds = false;  ///< The CRC stays until the next word.
  std::vector<Extra> extras = {};
  std::vector<std::pair<std::string, Finding>> findings = {};  ///< The parts of the suite `code`.
  std::string guess = {};  ///< If set, it may be to blame for any failure.
  std::vector<std::string> notes = {};
  std::vector<std::string> unchecked = {};

  [[nodiscard]] contract::Crc contract() const;

  /// The CRC after the last cycle, or 0 if there is none.
  [[nodiscard]] std::uint64_t crc_of(const Script& script) const;

  /// Scripts that are `script` but for its last few bits, or for a step its state, and end with
  /// each of `crcs`. Its last message must be at least as long as the CRC.
  [[nodiscard]] std::vector<Script> steered(const Script& script,
                                            const std::vector<std::uint64_t>& crcs) const;

  /// So many words reach every value of the CRC.
  [[nodiscard]] int spanning_words() const;
};

/// What the user says of a module, beyond the roles of its ports.
struct Intent {
  const Named* model = nullptr;
  bool described = false;  ///< The binding says more than a draft does: a variant, or the CRC.

  [[nodiscard]] bool is_crc() const { return model != nullptr || described; }
};

/// Throws Error on a module that is out of scope.
learn::Result<Design> learn_design(const dut::ModulePtr& module, const learn::Table& given,
                                   const Intent& intent);

}  // namespace eccsim::crc
