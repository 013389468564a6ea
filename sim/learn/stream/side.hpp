// One module of a streaming code, as far as it has been learned.
#pragma once

#include "contract/stream.hpp"
#include "learn/port_map.hpp"

namespace eccsim::stream {

using dut::Role;
using learn::Basis;
using learn::Hint;
using learn::Pin;
using ContractPtr = std::shared_ptr<const Contract>;

struct Side {
  learn::PortMap map;
  bool decodes = false;
  bool is_shared = false;  ///< The module has the other job too.
  std::optional<int> given_gap = {};
  int slowness = 1;  ///< It is given so many times the usual time to decode.
  Timing timing = {};
  int symbol_bits = 1;
  Packing in = {};
  Packing out = {};
  bool free_length = false;             ///< Its marks or a port say how long a frame is,
  int most_data_beats = kLongestFrame;  ///< up to this.

  int latency = 0;  ///< From the first beat in to the first beat out, at least,
  int jitter = 0;   ///< and by how much that was seen to depend on the frame.
  int span = 0;     ///< From the first beat in until all is out, at most.

  [[nodiscard]] const std::string& name() const { return map.module->name; }
  [[nodiscard]] std::string core_name() const {
    return name() + (is_shared ? (decodes ? ".decoder" : ".encoder") : "");
  }
  [[nodiscard]] const Pin& data_in() const;
  [[nodiscard]] bool has_input(Role role) const { return map.input(role) != nullptr; }
  /// Something on its pins says where a frame, or its data, ends.
  [[nodiscard]] bool is_told_the_end() const;
  [[nodiscard]] bool is_continuous() const {
    return !has_input(Role::valid) && !has_input(Role::first);
  }
  /// No binding and no `ready` says how soon a frame may follow another.
  [[nodiscard]] bool learns_gap() const {
    return !timing.handshake && !timing.pushed && !given_gap;
  }

  /// Its module, with any second clock or reset following the first.
  [[nodiscard]] dut::ModulePtr module() const;
  [[nodiscard]] std::vector<Pin> followers() const;

  /// These have the outputs that have a role, with the data or the mask first.
  [[nodiscard]] dut::Interface interface() const;
  [[nodiscard]] Format format() const;
  [[nodiscard]] std::vector<Output> outputs() const;

  /// The same module with frames of so many beats, bit by bit, for when the symbols are not known.
  [[nodiscard]] Side with_beats(int beats) const;
};

/// Empty if the role is no mark.
std::optional<Mark> mark_of(Role role);

/// An output's rule and its moment, from its role and its details.
Output output_of(const Pin& pin, int lanes);
StatusPin moment_of(const Pin& pin);

/// In the order of Counted.
inline const std::vector<std::string> kCountNames = {"symbols", "bits", "errors", "errata",
                                                     "erasures"};

Core core_of(const Side& side, const ContractPtr& contract);

}  // namespace eccsim::stream
