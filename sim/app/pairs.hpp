// Which modules and parameters of a user's RTL a command works on, and what the user said of them.
#pragma once

#include "app/target.hpp"
#include "cores/names.hpp"

namespace eccsim {

/// The binding file, if any, and over it the flags. It has the tables of both an encoder and a
/// decoder.
binding::Binding given_binding(const TargetOptions& options);

/// `binding` with each --tie, on each module that has that input. The design must be built.
binding::Binding with_ties(binding::Binding binding, const std::vector<std::string>& ties,
                           const rtl::UserDesign& design);

/// The pairs that agree with the modules that `given` names.
std::vector<ModulePair> pairs_in(rtl::UserDesign& design, const binding::Binding& given);

std::string several_pairs_text(const std::vector<ModulePair>& pairs);

/// Adds the module that the table "crc" names, or else the only one that may be meant, and leaves
/// just that table. Throws Error if there is none, or several.
void choose_crc_module(rtl::UserDesign& design, binding::Binding& given);

/// A line for each of the first few modules, each after a line feed.
std::string listing_of(rtl::UserDesign& design);

/// Writes the draft, where it replaces nothing but a --save-binding file, and says what to do.
std::string ask_for_binding(const NeedsBinding& needs, const TargetOptions& options);

/// NAME=VALUE for each value of "W=8", "W=8,16" or "W=4..64". Throws Error on anything else.
std::vector<std::string> values_of_parameter(const std::string& setting);

struct Variant {
  std::string label;
  TargetOptions target;
};

/// One for each pair if `all`, and for each combination of the parameters' values. Empty if that is
/// no sweep.
std::vector<Variant> variants_of(const TargetOptions& options, bool all);

}  // namespace eccsim
