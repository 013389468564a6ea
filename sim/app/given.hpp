// What the user says of a design, by flags and by a binding file.
#pragma once

#include "app/target.hpp"

namespace eccsim {

/// The binding file, if any, and over it the flags.
learn::Binding given_binding(const TargetOptions& options);

/// The families that the design may be of, the likeliest first. Throws Error if the flags and the
/// binding are not all for one family.
std::vector<const Family*> families_meant(const TargetOptions& options,
                                          const learn::Binding& given);

/// `binding` with each --tie, on each module that has that input. The design must be built.
learn::Binding with_ties(learn::Binding binding, const std::vector<std::string>& ties,
                         const rtl::UserDesign& design);

/// Makes the suite `code` fail unless the plan has this code, if that is not empty.
void hold_to_code(const std::string& code, Plan& plan);

/// Writes the draft, where it replaces nothing but a --save-binding file, and says what to do.
std::string ask_for_binding(const learn::Unclear& unclear, const learn::Schema& schema,
                            const TargetOptions& options);

}  // namespace eccsim
