#include "report/json_value.hpp"

#include "report/result.hpp"
#include "support/encoding.hpp"
#include "support/error.hpp"

namespace eccsim {

std::string json_text(const Json& value) {
  return value.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

Json parse_versioned(const std::string& text, int newest, std::string_view what) {
  constexpr int kDeepest = 32;
  Json value;
  try {
    value = Json::parse(text, [&](int depth, Json::parse_event_t, Json&) {
      if (depth > kDeepest) throw Error("not {}: it is nested too deeply", what);
      return true;
    });
  } catch (const Json::exception& error) {
    const std::string_view reason = error.what();
    throw Error("truncated, or not JSON: {}", printable(reason.substr(reason.find(' ') + 1, 200)));
  }
  if (!value.is_object() || !value.contains("format") || !value["format"].is_number_integer() ||
      value["format"] < 1) {
    throw Error("not {}: it has no \"format\" number", what);
  }
  if (value["format"] > newest) {
    throw Error("format {} is newer than this eccsim reads (up to {})", value["format"].dump(),
                newest);
  }
  return value;
}

Json code_to_json(const polar::Code& code) {
  return {{"direction", name_of(code.direction)}, {"info_pos", code.info_pos}};
}

polar::Code code_from_json(const Json& value) {
  polar::Code code;
  const Json direction = value.value("direction", Json());
  if (direction != "up" && direction != "down")
    throw Error(R"("direction" must be "up" or "down")");
  code.direction = direction == "up" ? polar::Direction::up : polar::Direction::down;
  const Json positions = value.value("info_pos", Json());
  if (!positions.is_array() || positions.size() != code.info_pos.size()) {
    throw Error("\"info_pos\" must list 40 positions, not {}",
                positions.is_array() ? positions.size() : 0);
  }
  for (std::size_t k = 0; k < positions.size(); ++k) {
    const Json& position = positions[k];
    if (!position.is_number_unsigned() || position >= polar::kLength) {
      throw Error("\"info_pos\" entry {} is {}, not a whole number in 0..63", k, position.dump());
    }
    code.info_pos.at(k) = position.get<int>();
  }
  try {
    polar::frozen_positions(code);
  } catch (const std::invalid_argument& error) {
    throw Error("{}", error.what());
  }
  return code;
}

}  // namespace eccsim
