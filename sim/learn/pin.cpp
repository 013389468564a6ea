#include "learn/pin.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "support/text.hpp"

namespace eccsim::learn {

// Stored bindings hold these names, so they never change.
std::span<const RoleName> role_names() {
  static constexpr auto kNames = std::to_array<RoleName>({
      {Role::open, "?"},
      {Role::tied, "tied"},
      {Role::unchecked, "unchecked"},
      {Role::clock, "clock", true},
      {Role::reset, "reset", true},
      {Role::valid, "valid", true},
      {Role::enable, "enable", true},
      {Role::clear, "clear", true},
      {Role::last, "last", true},
      {Role::ready, "ready", true},
      {Role::forwarded, "forwarded"},
      {Role::data, "data"},
      {Role::check, "check"},
      {Role::codeword, "codeword"},
      {Role::raw_data, "raw_data"},
      {Role::raw_check, "raw_check"},
      {Role::raw_codeword, "raw_codeword"},
      {Role::recomputed_check, "recomputed_check"},
      {Role::mask, "mask"},
      {Role::position, "position"},
      {Role::syndrome, "syndrome", true},
      {Role::remainder, "crc"},
      {Role::remainder_view, "crc_view"},
      {Role::remainder_half, "crc_half"},
      {Role::seed, "seed"},
      {Role::shift, "shift", true},
      {Role::bytes, "bytes", true},
      {Role::error, "error", true},
      {Role::corrected, "corrected", true},
      {Role::uncorrectable, "uncorrectable", true},
      {Role::check_error, "check_error", true},
      {Role::status, "status", true},
      {Role::match, "match", true},
      {Role::first, "first", true},
      {Role::last_data, "last_data", true},
      {Role::first_check, "first_check", true},
      {Role::is_data, "is_data", true},
      {Role::erasure, "erasure", true},
      {Role::length, "length"},
      {Role::count, "count"},
      {Role::done, "done", true},
      {Role::address, "address"},
      {Role::write, "write", true},
      {Role::read, "read", true},
      {Role::inject, "inject"},
      {Role::array, "array", true},
  });
  return kNames;
}

std::string_view name_of(Role role) {
  return std::ranges::find(role_names(), role, &RoleName::role)->name;
}

std::string Pin::label() const {
  if (!bits) return name;
  const auto [low, count] = *bits;
  return count == 1 ? fmt::format("{}[{}]", name, low)
                    : fmt::format("{}[{}:{}]", name, low + count - 1, low);
}

Pin Pin::slice(int from, int count) const {
  Pin part = *this;
  if (count < width) part.bits = {lowest() + from, count};
  part.width = count;
  part.value = value.slice(from, count);
  return part;
}

bool Pin::allows(const std::string& key, std::string_view choice) const {
  return !details.contains(key) || details.at(key) == choice;
}

std::vector<std::uint64_t> Pin::numbers(const std::string& key) const {
  std::vector<std::uint64_t> list;
  if (!details.contains(key)) return list;
  for (const std::string& text : split(details.at(key), ','))
    list.push_back(parse_count(text, remark + ": " + key, 0, UINT64_MAX));
  return list;
}

std::string Pin::role_text() const {
  if (role == Role::tied) return hex(value, 0);
  return std::string(name_of(role)) + (active_low ? "_n" : "");
}

}  // namespace eccsim::learn
