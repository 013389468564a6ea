#include "plan/block/card.hpp"

#include <fmt/ranges.h>

#include "result/json_value.hpp"
#include "support/text.hpp"

namespace eccsim::block {
namespace {

Json to_json_value(const Summary& card) {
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
          {"lanes", card.lanes},
          {"promise_source", card.promise_source},
          {"ports", card.ports},
          {"offset", hex(card.offset, width)},
          {"padding", hex(card.padding, width)},
          {"zeros_is_codeword", card.zeros_is_codeword},
          {"ones_is_codeword", card.ones_is_codeword},
          {"beyond", beyond},
          {"columns", columns}};
}

Summary summary_from(const Json& value) {
  Summary card{.encoder = value.at("encoder"),
               .decoder = value.at("decoder"),
               .ports = value.at("ports"),
               .n = value.at("n"),
               .k = value.at("k"),
               .symbol_bits = value.at("symbol"),
               .lanes = value.value("lanes", 1),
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

std::vector<std::string> lines_of(const Summary& code) {
  std::vector<std::string> lines = code.ports;
  if (code.columns.empty()) return lines;
  const char* error = code.symbol_bits == 1 ? "flip" : "wrong symbol";
  std::string about = "code: " + code.shape();
  if (code.symbol_bits > 1) about += fmt::format(" in symbols of {} bits", code.symbol_bits);
  if (code.lanes > 1) about += fmt::format(" in {} lanes", code.lanes);
  if (code.padding.any())
    about += fmt::format(", and {} of padding", counted(code.padding.weight(), "bit"));
  const auto is = [](bool codeword) { return codeword ? "a" : "no"; };
  lines.push_back(fmt::format("{}; all zeros is {} codeword, and all ones is {} codeword", about,
                              is(code.zeros_is_codeword), is(code.ones_is_codeword)));
  lines.push_back(fmt::format("promise: corrects {}, flags up to {}{} (from {})",
                              counted(code.corrects, error), code.detects,
                              code.lanes > 1 ? ", in each lane" : "", code.promise_source));
  if (const auto& seen = code.beyond) {
    lines.push_back(
        fmt::format("{}, not judged: of {} {} patterns, {} flagged, {} miscorrected, {} silent{}",
                    counted(code.detects + 1, error), seen->sampled ? "a sample of" : "all",
                    grouped(seen->patterns), grouped(seen->flagged), grouped(seen->miscorrected),
                    grouped(seen->silent),
                    seen->harmless > 0 ? ", " + grouped(seen->harmless) + " harmless" : ""));
  }
  return lines;
}

}  // namespace

std::string Summary::shape() const {
  return fmt::format("({},{},{}{})", n, k, dmin_exact ? "" : ">=", dmin);
}

Card card_of(const Summary& code) {
  return {.key = kCardKey,
          .json = json_text(to_json_value(code)),
          .heading = "The code",
          .lines = lines_of(code),
          .shape = code.shape(),
          .promise = fmt::format("corrects {}, flags {}", code.corrects, code.detects),
          .short_promise = fmt::format("{},{}", code.corrects, code.detects),
          .identity = fmt::format("{} {} {}", code.corrects, code.detects, code.ports),
          .matrix = {{code.columns, code.padding}}};
}

Card card_from(const std::string& json) { return card_of(summary_from(Json::parse(json))); }

}  // namespace eccsim::block
