// The CRC that is nearest to what each input bit of a module does to its output.
#pragma once

#include "learn/crc/wiring.hpp"
#include "result/cause.hpp"

namespace eccsim::crc {

struct Response {
  std::vector<std::uint64_t>
      data;  ///< What each bit adds: those of the last word, then earlier ones.
  std::vector<std::uint64_t> state;  ///< Of a step.
  /// With all data bits 0, by the bits in the message. For a step, with the state 0 too.
  std::map<int, std::uint64_t> constants;
};

/// Throws Died.
Response measure(const Wiring& wiring, Start start);

struct Fit {
  Model model;
  bool swapped = false;
  double likeness = 0;          ///< The share of the input bits that do just what they should.
  bool near = false;            ///< No other form would get so much right.
  bool appends_zeros = false;   ///< The data enters at the far end of the register.
  std::string difference = {};  ///< Empty if there is none.
};

/// Where the pins leave a choice, it takes `hint`, or a CRC with a name. Leaves init and xorout 0.
Fit fit_taps(const Wiring& wiring, const Response& response, const std::optional<Model>& hint);

/// Sets init and xorout. A step has no init, and has an xorout only if it inverts on both sides.
void fit_constants(const Wiring& wiring, const Response& response, const std::optional<Model>& hint,
                   Fit& fit);

}  // namespace eccsim::crc
