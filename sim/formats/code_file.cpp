#include "formats/code_file.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "result/json.hpp"
#include "support/error.hpp"

namespace eccsim {
namespace {

constexpr int kCodeFormat = 1;

}  // namespace

polar::Code code_of(const PolarCard& card) {
  polar::Code code{.direction =
                       card.direction == "up" ? polar::Direction::up : polar::Direction::down};
  if (card.info_pos.size() != code.info_pos.size())
    throw Error("\"info_pos\" must list 40 positions, not {}", card.info_pos.size());
  std::ranges::copy(card.info_pos, code.info_pos.begin());
  try {
    polar::frozen_positions(code);
  } catch (const std::invalid_argument& error) {
    throw Error("{}", error.what());
  }
  return code;
}

polar::Code read_code_file(const fs::path& path) {
  const std::string text = read_text(path, kMebibyte);
  try {
    return code_of(polar_card_from_json(text, kCodeFormat));
  } catch (const Error& error) {
    throw Error("{}: {}", path.string(), error.what());
  }
}

void write_code_file(const fs::path& path, const PolarCard& code) {
  // Laid out here, as people edit this file and would not thank us for a line per position.
  write_file(
      path,
      fmt::format("{{\n  \"format\": {},\n  \"direction\": \"{}\",\n  \"info_pos\": [{}]\n}}\n",
                  kCodeFormat, code.direction, fmt::join(code.info_pos, ", ")));
}

}  // namespace eccsim
