// The CRCs that hardware uses, by name.
#pragma once

#include <span>

#include "reference/crc.hpp"

namespace eccsim::crc {

struct Named {
  const char* name;
  Model model;
  std::uint64_t check;  ///< The CRC of "123456789".
  const char* aliases;  ///< With a space between them.
};

std::span<const Named> catalogue();

/// By its name or an alias, in any case and with any punctuation. Throws Error with the nearest.
const Named& model_named(std::string_view name);

/// Null if the catalogue lacks it.
const Named* name_of(const Model& model);

}  // namespace eccsim::crc
