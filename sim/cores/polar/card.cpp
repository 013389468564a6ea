// A polar code in a report, and in the file behind --code and --save-code.
#include <fmt/ranges.h>

#include <algorithm>

#include "cores/polar/family.hpp"
#include "result/json_value.hpp"
#include "support/files.hpp"

namespace eccsim::polar {
namespace {

constexpr int kCodeFormat = 1;

Code code_from(const Json& value) {
  const Json direction = value.value("direction", Json());
  if (direction != "up" && direction != "down")
    throw Error(R"("direction" must be "up" or "down")");
  std::vector<int> positions;
  const Json listed = value.value("info_pos", Json());
  for (const Json& position : listed.is_array() ? listed : Json::array()) {
    if (!position.is_number_unsigned() || position >= kLength) {
      throw Error("\"info_pos\" entry {} is {}, not a whole number in 0..63", positions.size(),
                  position.dump());
    }
    positions.push_back(position.get<int>());
  }
  Code code{.direction = direction == "up" ? Direction::up : Direction::down};
  if (positions.size() != code.info_pos.size())
    throw Error("\"info_pos\" must list 40 positions, not {}", positions.size());
  std::ranges::copy(positions, code.info_pos.begin());
  if (const Finding wrong = check_partition(code); wrong.cause) throw Error("{}", wrong.message);
  return code;
}

PositionMap map_of(const Code& code) {
  PositionMap map{std::vector<PositionMap::Position>(kLength), {}};
  for (int k = 0; k < kInfoBits; ++k) {
    const bool data = k < kDataBits;
    map.positions.at(code.info_pos.at(k)) = {
        fmt::format("{}{}", data ? 'd' : 'c', (data ? kDataBits : kInfoBits) - 1 - k),
        data ? PositionMap::Kind::data : PositionMap::Kind::check,
        row_weight(code.direction, code.info_pos.at(k)) < kRequiredDmin};
  }
  const bool any_weak = std::ranges::any_of(map.positions, &PositionMap::Position::marked);
  map.caption = fmt::format(
      "Each position of u holds a data bit (d), a CRC bit (c) or a frozen 0. Direction {}, dmin "
      "{}.{}",
      name_of(code.direction), dmin(code), any_weak ? " ! marks a weak position." : "");
  return map;
}

}  // namespace

Card card_of(const Code& code, const std::string& origin) {
  const char* direction = name_of(code.direction);
  const int distance = dmin(code);
  const Json value = {{"direction", direction},
                      {"info_pos", code.info_pos},
                      {"dmin", distance},
                      {"origin", origin}};
  return {.key = kCardKey,
          .json = json_text(value),
          .heading = fmt::format("The code ({})", origin),
          .lines = {fmt::format("code ({}): direction {}, dmin {}", origin, direction, distance),
                    fmt::format("  INFO_POS {}", fmt::join(code.info_pos, " "))},
          .printed = origin != "built-in",
          .shape = fmt::format("({},{},{})", kLength, kInfoBits, distance),
          .promise = fmt::format("corrects {}, detects {}", kRadius, kRadius + 1),
          .identity = fmt::format("{} {}", direction, code.info_pos),
          .map = map_of(code),
          .findings = {fmt::format("The polar code alone has dmin {}.", distance)},
          .figures = {{"polar_dmin", distance}},
          // People edit this file, and would not thank us for a line per position.
          .file = fmt::format(
              "{{\n  \"format\": {},\n  \"direction\": \"{}\",\n  \"info_pos\": [{}]\n}}\n",
              kCodeFormat, direction, fmt::join(code.info_pos, ", "))};
}

Card card_from(const std::string& json) {
  const Json value = Json::parse(json);
  return card_of(code_from(value), value.at("origin"));
}

Code read_code_file(const fs::path& path) {
  const std::string text = read_text(path, kMebibyte);
  try {
    return code_from(parse_versioned(text, kCodeFormat, "a code file"));
  } catch (const Error& error) {
    throw Error("{}: {}", path.string(), error.what());
  }
}

}  // namespace eccsim::polar
