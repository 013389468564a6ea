// Lists the port maps that widths, names and the user's binding allow. It runs nothing.
#pragma once

#include "learn/port_map.hpp"

namespace eccsim::learn {

/// The pins that the user gave. Every other input is tied to the level at which its name lets the
/// module work. Throws Error if `given` does not fit the module or the form.
PortMap given_map(const dut::ModulePtr& module, const Form& form, const Table& given);

/// The same, and the controls that names make plain. A port with the hint `foreign` is meant for
/// another job of the module, and gets no role by its name.
PortMap named_map(const dut::ModulePtr& module, const Form& form, const Table& given,
                  Hint foreign = Hint::none);

/// Each way to fill the listed slots of `named`, those that heed the most names first.
std::vector<PortMap> maps_of(const PortMap& named, const Sizes& known = {},
                             Hint foreign = Hint::none);

/// Drops those that fail `test`, unless all do.
void keep_only(std::vector<PortMap>& maps, const std::function<bool(const PortMap&)>& test);

/// How many ports a port map has in listed slots that their names claim.
int names_heeded(const PortMap& map);

/// Whether a port is in a listed slot for which its name is odd.
bool strains_a_name(const PortMap& map);

/// The level at which an input without a role is likeliest to let the module work.
Word working_level(const Pin& input);

}  // namespace eccsim::learn
