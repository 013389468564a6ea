// What the JSON readers and writers share.
#pragma once

#include <nlohmann/json.hpp>
#include <optional>

#include "reference/word.hpp"

namespace eccsim {

using Json = nlohmann::ordered_json;

template <class T>
Json or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

/// Indented, with a final line feed. Bytes that are not UTF-8 become U+FFFD.
std::string json_text(const Json& value);

/// Parses an object whose `format` is from 1 to `newest`. Throws Error, which calls it `what`.
Json parse_versioned(const std::string& text, int newest, std::string_view what);

/// Words are hex strings, since many readers lose the low bits of a 64-bit number.
Word word_from(const Json& value);

}  // namespace eccsim
