// The port maps of a memory, from its names and widths. This runs nothing.
#pragma once

#include "dut/outside_array.hpp"
#include "dut/sources.hpp"
#include "learn/port_map.hpp"
#include "protocol/memory.hpp"

namespace eccsim::memory {

using dut::Role;
using learn::Pin;

inline constexpr const char* kTable = "memory";

/// It has an address, and either a write enable or the name of a memory.
bool has_memory_ports(const dut::Definition& module);

/// These take Definition::ports.
bool has_bus_phases(const std::string& names);
bool has_ecc_flags(const std::string& names);

/// The likeliest first. Each pin of a port has its number as the detail `port`, if there are
/// several. The flags are named, and not yet tried. Throws Error if `given` does not fit the
/// module.
std::vector<learn::PortMap> port_maps(const dut::ModulePtr& module, const learn::Table& given);

/// An input that we tied, and that the memory may need.
bool is_unexplained(const Pin& pin);

/// For when none of `named` works: the other levels of such inputs, and each as a missing write
/// enable.
std::vector<learn::PortMap> guessed_maps(const std::vector<learn::PortMap>& named);

int port_of(const Pin& pin);

/// Empty unless the array lies outside.
std::optional<dut::ArrayPorts> array_ports(const learn::PortMap& map);

/// How a port map is driven.
struct Wiring {
  dut::ModulePtr module;  ///< With any array outside it, and all clocks as one.
  dut::Interface interface;
  Word idle;
  std::vector<Port> ports;
  std::vector<Wire> scrub_enables;
  std::vector<std::string> followers;
};

Wiring wiring_of(const learn::PortMap& map, int array_latency);

}  // namespace eccsim::memory
