// Any block code, in a user's encoder and decoder.
#pragma once

#include "plan/family.hpp"

namespace eccsim::block {

Family family();

}  // namespace eccsim::block
