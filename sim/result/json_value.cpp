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

Json to_json_value(const PolarCard& card) {
  return {{"direction", card.direction},
          {"info_pos", card.info_pos},
          {"dmin", card.dmin},
          {"origin", card.origin}};
}

PolarCard polar_card_from(const Json& value) {
  const Json direction = value.value("direction", Json());
  if (direction != "up" && direction != "down")
    throw Error(R"("direction" must be "up" or "down")");
  PolarCard card{.direction = direction, .info_pos = {}};
  const Json positions = value.value("info_pos", Json());
  for (const Json& position : positions.is_array() ? positions : Json::array()) {
    if (!position.is_number_unsigned() || position > 63) {
      throw Error("\"info_pos\" entry {} is {}, not a whole number in 0..63", card.info_pos.size(),
                  position.dump());
    }
    card.info_pos.push_back(position.get<int>());
  }
  return card;
}

Json to_json_value(const BlockCard& card) {
  const int width = static_cast<int>(card.columns.size());
  std::vector<std::string> columns;
  columns.reserve(card.columns.size());
  for (const Word& column : card.columns) columns.push_back(hex(column, 0));
  Json beyond;
  if (const auto& seen = card.beyond) {
    beyond = {{"patterns", seen->patterns}, {"sampled", seen->sampled},
              {"flagged", seen->flagged},   {"miscorrected", seen->miscorrected},
              {"silent", seen->silent},     {"harmless", seen->harmless}};
  }
  return {{"encoder", card.encoder},
          {"decoder", card.decoder},
          {"n", card.n},
          {"k", card.k},
          {"dmin", card.dmin},
          {"dmin_exact", card.dmin_exact},
          {"corrects", card.corrects},
          {"detects", card.detects},
          {"symbol", card.symbol_bits},
          {"promise_source", card.promise_source},
          {"ports", card.ports},
          {"offset", hex(card.offset, width)},
          {"padding", hex(card.padding, width)},
          {"zeros_is_codeword", card.zeros_is_codeword},
          {"ones_is_codeword", card.ones_is_codeword},
          {"beyond", beyond},
          {"columns", columns}};
}

Json to_json_value(const CrcCard& card) {
  const auto in_hex = [&](std::optional<std::uint64_t> value) {
    return value ? Json(hex(*value, card.width)) : Json();
  };
  return {{"name", or_null(card.name)},    {"width", card.width},
          {"poly", in_hex(card.poly)},     {"init", in_hex(card.init)},
          {"xorout", in_hex(card.xorout)}, {"refin", card.refin},
          {"refout", card.refout},         {"byte_order", or_null(card.byte_order)},
          {"data_bits", card.data_bits},   {"module", card.module},
          {"ports", card.lines},           {"command", card.command()}};
}

CrcCard crc_card_from(const Json& value) {
  CrcCard card{.module = value.at("module"),
               .lines = value.at("ports"),
               .width = value.at("width"),
               .poly = word_from(value.at("poly")).narrow(),
               .refin = value.at("refin"),
               .refout = value.at("refout"),
               .data_bits = value.at("data_bits")};
  for (const auto& [key, text] :
       {std::pair{"name", &card.name}, {"byte_order", &card.byte_order}}) {
    if (!value.at(key).is_null()) *text = value.at(key).get<std::string>();
  }
  for (const auto& [key, number] : {std::pair{"init", &card.init}, {"xorout", &card.xorout}}) {
    if (!value.at(key).is_null()) *number = word_from(value.at(key)).narrow();
  }
  return card;
}

BlockCard block_card_from(const Json& value) {
  BlockCard card{.encoder = value.at("encoder"),
                 .decoder = value.at("decoder"),
                 .ports = value.at("ports"),
                 .n = value.at("n"),
                 .k = value.at("k"),
                 .symbol_bits = value.at("symbol"),
                 .dmin = value.at("dmin"),
                 .dmin_exact = value.at("dmin_exact"),
                 .corrects = value.at("corrects"),
                 .detects = value.at("detects"),
                 .promise_source = value.at("promise_source"),
                 .offset = word_from(value.at("offset")),
                 .padding = word_from(value.at("padding")),
                 .zeros_is_codeword = value.at("zeros_is_codeword"),
                 .ones_is_codeword = value.at("ones_is_codeword")};
  for (const Json& column : value.at("columns")) card.columns.push_back(word_from(column));
  if (const Json& seen = value.at("beyond"); !seen.is_null()) {
    card.beyond = Beyond{.patterns = seen.at("patterns"),
                         .sampled = seen.at("sampled"),
                         .flagged = seen.at("flagged"),
                         .miscorrected = seen.at("miscorrected"),
                         .silent = seen.at("silent"),
                         .harmless = seen.at("harmless")};
  }
  return card;
}

}  // namespace eccsim
