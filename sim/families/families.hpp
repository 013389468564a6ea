// Every family that the program knows.
#pragma once

#include "plan/family.hpp"

namespace eccsim {

/// The first is the default.
const std::vector<Family>& families();

/// Those of all families, each name once.
const std::vector<Flag>& family_flags();

/// The family that refines this one, or null.
const Family* refinement_of(const Family& family);

/// Throws Error if there is no such family.
const Family& family_named(std::string_view name);

/// Those of all families.
CardReaders card_readers();

/// Lets each family conclude.
void conclude(RunResult& run);

}  // namespace eccsim
