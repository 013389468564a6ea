#include "report/analysis_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "result/json_value.hpp"
#include "support/bits.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

using analysis::Count;

constexpr int kAnalysisFormat = 1;

std::optional<std::uint64_t> in_64_bits(const Count& count) {
  if (count.value() >= 0x1p64L) return std::nullopt;
  return std::stoull(count.digits);
}

std::string count_text(const Count& count) {
  const auto small = in_64_bits(count);
  return small ? grouped(*small) : fmt::format("{:.6e}", count.value());
}

Json count_json(const Count& count) {
  const auto small = in_64_bits(count);
  return small ? Json(*small) : Json(count.digits);
}

std::string right_aligned(const Table& table) {
  std::vector<std::size_t> widths(table[0].size());
  for (const auto& row : table) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string text;
  for (const auto& row : table) {
    for (std::size_t i = 0; i < row.size(); ++i)
      text += fmt::format("{:>{}}", row[i], widths[i] + 2);
    text += '\n';
  }
  return text;
}

}  // namespace

std::vector<std::string> AnalysisReport::findings() const {
  std::vector<std::string> lines = card.findings;
  const std::string whole =
      fmt::format("The whole ({},{}) code has dmin", exact.length / exact.symbol_bits,
                  exact.data_bits / exact.symbol_bits);
  if (exact.weights.empty() && exact.distances.empty() && !exact.dmin_designed) {
    if (exact.dmin > 0) lines.push_back(fmt::format("{} {}.", whole, exact.dmin));
  } else if (exact.dmin_designed) {
    lines.push_back(fmt::format("{} at least {}, by its roots; its weights are past the limit.",
                                whole, exact.dmin));
  } else if (!exact.dmin_exact()) {
    lines.push_back(fmt::format("{} at least {} and at most {}: the search reached its limit.",
                                whole, exact.dmin, exact.distances.back().most));
  } else {
    const auto count = exact.weights.find(exact.dmin);
    lines.push_back(fmt::format("{} {}; codewords of that weight: {}.", whole, exact.dmin,
                                count == exact.weights.end()
                                    ? "not counted, as that is past the limit"
                                    : count_text(count->second)));
  }
  if (!exact.by_flips.empty()) {
    const int least = exact.dmin - exact.radius;
    lines.push_back(
        fmt::format("No wrong accept up to {}; patterns of {} that are wrongly accepted: {}.",
                    counted(least - 1, exact.symbol_bits == 1 ? "flip" : "wrong symbol"), least,
                    count_text(exact.by_flips.at(least).wrong)));
  }
  constexpr int kLongestShown = 64;
  if (exact.fooling && !confirmed && exact.data_bits > kLongestShown && !exact.distances.empty()) {
    lines.push_back(fmt::format("Flipping {} goes unseen; bit 0 is the last of the CRC.",
                                bit_list(exact.fooling->flips)));
  } else if (const auto& fooling = exact.fooling) {
    const char* outcome = confirmed == true ? "confirmed on the RTL" : "the RTL does NOT do so";
    lines.push_back(fmt::format(
        "Flipping {} turns {} into {}: {}.", bit_list(fooling->flips),
        hex(payload, exact.data_bits), hex(payload ^ fooling->data_error, exact.data_bits),
        confirmed ? outcome : "not confirmed, as no RTL here has this code"));
  }
  if (p && has_chances(exact, measured)) {
    const auto chance = chances_on_bsc(exact, measured, *p);
    lines.push_back(
        fmt::format("At p = {0}: p_correct {4}{1:.10g}, p_reject {4}{2:.6e}, p_wrong {5}{3:.6e}.",
                    *p, chance.correct, chance.reject, chance.wrong,
                    chance.is_bound ? "at least " : "", chance.is_bound ? "at most " : ""));
    if (exact.symbol_bits > 1 && !chance.is_bound)
      lines.emplace_back(
          "p_correct is exact. The other two take each value of a wrong symbol to be as likely.");
  }
  lines.insert(lines.end(), notes.begin(), notes.end());
  return lines;
}

std::vector<std::pair<std::string, Table>> tables_of(const AnalysisReport& report, bool full) {
  constexpr std::size_t kMostRows = 65;
  const analysis::Analysis& exact = report.exact;
  Table weights = {{"weight", "codewords"}};
  for (const auto& [weight, count] : exact.weights)
    weights.push_back({std::to_string(weight), count_text(count)});
  const std::string errors = exact.symbol_bits == 1 ? "flips" : "wrong symbols";
  Table fates = {{errors, "corrected", "rejected", "wrongly accepted"}};
  for (const analysis::Fates& row : exact.by_flips) {
    fates.push_back({std::to_string(fates.size() - 1), count_text(row.corrected),
                     count_text(row.rejected), count_text(row.wrong)});
  }
  Table bursts = {{"length", "patterns", "undetected"}};
  for (const auto& [span, row] : exact.bursts)
    bursts.push_back({std::to_string(span), count_text(row.patterns), count_text(row.undetected)});

  Table measured = {{"flips", "patterns", "corrected", "flagged", "wrong", "coverage"}};
  for (const analysis::Measured& row : report.measured) {
    // Rounded down, so that 100% means none.
    const double percent = std::floor(row.coverage() * 1e5) / 1e3;
    measured.push_back({std::to_string(row.flips),
                        (row.sampled ? "a sample of " : "") + grouped(row.patterns),
                        grouped(row.corrected), grouped(row.flagged), grouped(row.wrong),
                        fmt::format("{:.3f}%", percent)});
  }

  Table distances = {{"message bits up to", "distance"}};
  for (const auto& [longest, least, most] : exact.distances)
    distances.push_back({grouped(longest), least == most ? std::to_string(least)
                                                         : fmt::format("{} to {}", least, most)});
  if (!exact.weights.contains(0)) weights.resize(1);
  if (!full) {
    // Up to the first errors that can do harm.
    constexpr std::size_t kLightest = 3;
    weights.resize(std::min(weights.size(), exact.by_flips.empty() ? kLightest + 2 : 1));
    fates.resize(std::min<std::size_t>(fates.size(), exact.dmin - exact.radius + kLightest));
    const auto unseen = std::find_if(bursts.begin() + 1, bursts.end(),
                                     [](const auto& row) { return row[2] != "0"; });
    if (unseen != bursts.end())
      bursts = {bursts[0], unseen[unseen == bursts.begin() + 1 ? 0 : -1], unseen[0]};
  }

  std::vector<std::pair<std::string, Table>> tables = {
      {"Distance by length", distances},
      {"Weight distribution", weights},
      {"Error patterns by number of " + errors, fates},
      {"Bursts", bursts},
      {"Measured on the RTL; diagnostic coverage = (corrected + flagged) / patterns", measured}};
  std::erase_if(tables, [](const auto& table) { return table.second.size() == 1; });
  for (auto& [caption, table] : tables) {
    if (table.size() <= kMostRows + 1) continue;
    caption += fmt::format(" (the first {} rows; the JSON has all)", kMostRows);
    table.resize(kMostRows + 1);
  }
  return tables;
}

std::string to_text(const AnalysisReport& report, bool full) {
  std::string text = report.title + '\n';
  for (const std::string& line : report.findings()) text += line + '\n';
  for (const auto& [caption, table] : tables_of(report, full))
    text += fmt::format("\n{}\n{}", caption, right_aligned(table));
  return text + (full || report.exact.by_flips.empty() ? "" : "\n--full prints every row.\n");
}

std::string to_json(const AnalysisReport& report) {
  const analysis::Analysis& exact = report.exact;
  Json value = {{"format", kAnalysisFormat}, {"kind", "analysis"},          {"core", report.family},
                {"title", report.title},     {"design", report.design},     {"tools", report.tools},
                {"length", exact.length},    {"data_bits", exact.data_bits}};
  if (!report.card.blank()) value[report.card.key] = Json::parse(report.card.json);
  for (const auto& [key, figure] : report.card.figures) value[key] = figure;
  if (exact.symbol_bits > 1) value["symbol"] = exact.symbol_bits;
  value["dmin"] = exact.dmin;
  value["dmin_exact"] = exact.dmin_exact();
  for (const auto& [longest, least, most] : exact.distances)
    value["distances"].push_back({{"up_to", longest}, {"dmin", least}, {"at_most", most}});
  if (report.p) {
    value["p"] = *report.p;
    for (const char* name : {"p_correct", "p_reject", "p_wrong", "p_bounded", "log10_p_wrong"})
      value[name] = nullptr;
  }
  if (report.p && has_chances(exact, report.measured)) {
    const auto chance = chances_on_bsc(exact, report.measured, *report.p);
    for (const auto& [name, figure] : {std::pair{"p_correct", chance.correct},
                                       {"p_reject", chance.reject},
                                       {"p_wrong", chance.wrong}}) {
      value[name] = static_cast<double>(figure);
    }
    value["p_bounded"] = chance.is_bound;
    value["log10_p_wrong"] =
        chance.wrong > 0 ? Json(static_cast<double>(std::log10(chance.wrong))) : Json();
  }
  value["fooling"] = nullptr;
  if (const auto& fooling = exact.fooling) {
    value["fooling"] = {{"flips", fooling->flips.positions()},
                        {"sent", hex(report.payload, exact.data_bits)},
                        {"accepted", hex(report.payload ^ fooling->data_error, exact.data_bits)},
                        {"confirmed", or_null(report.confirmed)}};
  }
  value["notes"] = report.notes;
  value["weights"] = Json::object();
  for (const auto& [weight, count] : exact.weights)
    value["weights"][std::to_string(weight)] = count_json(count);
  Json& by_flips = value["by_flips"] = Json::array();
  for (const analysis::Fates& row : exact.by_flips) {
    by_flips.push_back({{"flips", by_flips.size()},
                        {"corrected", count_json(row.corrected)},
                        {"rejected", count_json(row.rejected)},
                        {"wrong", count_json(row.wrong)}});
  }
  Json& measured = value["measured"] = Json::array();
  for (const analysis::Measured& row : report.measured) {
    measured.push_back({{"flips", row.flips},
                        {"patterns", row.patterns},
                        {"corrected", row.corrected},
                        {"flagged", row.flagged},
                        {"wrong", row.wrong},
                        {"sampled", row.sampled},
                        {"coverage", row.coverage()}});
  }
  for (const auto& [span, row] : exact.bursts) {
    value["bursts"].push_back({{"length", span},
                               {"patterns", count_json(row.patterns)},
                               {"undetected", count_json(row.undetected)}});
  }
  return json_text(value);
}

}  // namespace eccsim
