// A block code in a report.
#include "plan/block/family.hpp"
#include "result/json_value.hpp"
#include "support/text.hpp"

namespace eccsim::block {
namespace {

std::vector<std::string> lines_of(const Json& code, const std::string& shape) {
  std::vector<std::string> lines = code.at("ports");
  if (code.at("columns").empty()) return lines;
  const int symbol_bits = code.at("symbol");
  const int lanes = code.at("lanes");
  const int detects = code.at("detects");
  const char* error = symbol_bits == 1 ? "flip" : "wrong symbol";
  std::string about = "code: " + shape;
  if (symbol_bits > 1) about += fmt::format(" in symbols of {} bits", symbol_bits);
  if (lanes > 1) about += fmt::format(" in {} lanes", lanes);
  if (const Word padding = word_from(code.at("padding")); padding.any())
    about += fmt::format(", and {} of padding", counted(padding.weight(), "bit"));
  const auto is = [&](const char* key) { return code.at(key).get<bool>() ? "a" : "no"; };
  lines.push_back(fmt::format("{}; all zeros is {} codeword, and all ones is {} codeword", about,
                              is("zeros_is_codeword"), is("ones_is_codeword")));
  const int adjacent = code.value("adjacent", 1);
  lines.push_back(fmt::format(
      "promise: corrects {}{}, flags up to {}{} (from {})", counted(code.at("corrects"), error),
      adjacent > 1 ? fmt::format(" or {} adjacent", adjacent) : "", detects,
      lanes > 1 ? ", in each lane" : "", code.at("promise_source").get<std::string>()));
  if (const Json& seen = code.at("beyond"); !seen.is_null()) {
    const auto count = [&](const char* key) { return grouped(seen.at(key)); };
    lines.push_back(fmt::format(
        "{}, not judged: of {} {} patterns, {} flagged, {} miscorrected, {} silent{}",
        counted(detects + 1, error), seen.at("sampled").get<bool>() ? "a sample of" : "all",
        count("patterns"), count("flagged"), count("miscorrected"), count("silent"),
        seen.at("harmless") > 0 ? ", " + count("harmless") + " harmless" : ""));
  }
  return lines;
}

}  // namespace

Card card_from(const std::string& json) {
  Json code = Json::parse(json);
  code.emplace("lanes", 1);  // the earliest results lack it
  const auto number = [&](const char* key) { return code.at(key).get<int>(); };
  const std::string shape =
      fmt::format("({},{},{}{})", number("n"), number("k"),
                  code.at("dmin_exact").get<bool>() ? "" : ">=", number("dmin"));
  const int corrects = number("corrects");
  const int detects = number("detects");
  CheckMatrix matrix{{}, word_from(code.at("padding"))};
  for (const Json& column : code.at("columns")) matrix.columns.push_back(word_from(column));
  return {.key = kCardKey,
          .json = json_text(code),
          .heading = "The code",
          .lines = lines_of(code, shape),
          .shape = shape,
          .promise = fmt::format("corrects {}, detects {}", corrects, detects),
          .identity = fmt::format("{} {} {}", corrects, detects,
                                  code.at("ports").get<std::vector<std::string>>()),
          .matrix = matrix};
}

}  // namespace eccsim::block
