#include "result/json_value.hpp"

#include "support/encoding.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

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

Word word_from(const Json& value) { return parse_word(value.get<std::string>(), kAnyWidth); }

}  // namespace eccsim
