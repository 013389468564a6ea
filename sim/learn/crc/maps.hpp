// The port maps under which a module may be a CRC, in the order in which they are tried.
#pragma once

#include "learn/crc/wiring.hpp"

namespace eccsim::crc {

struct Maps {
  std::vector<learn::PortMap> all;
  /// Those after so many go against a name, or take a word for a whole message. They are tried only
  /// if no other gives a CRC.
  std::size_t likely_count = 0;

  [[nodiscard]] std::span<const learn::PortMap> likely() const {
    return std::span(all).first(likely_count);
  }
};

/// Throws Error if the binding does not fit, or a port is past a limit.
Maps maps_for(const dut::ModulePtr& module, const learn::Table& given);

/// Whether the form has a slot for each role and each detail of the binding.
bool takes_binding(const learn::Form& form, const dut::Module& module, const learn::Table& given);

/// The form that leaves the most roles open to a draft of this binding.
const learn::Form& widest_form(const dut::ModulePtr& module, const learn::Table& given);

/// The same port map, with `last` as a bare strobe.
learn::PortMap ending_alone(learn::PortMap map);

/// The names that it heeds. An old CRC does not count, so that an accumulator is tried first.
int names_of(const learn::PortMap& map);

}  // namespace eccsim::crc
