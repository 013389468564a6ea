#include "report/channel_report.hpp"

#include <fmt/ranges.h>

#include "result/json_value.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

constexpr int kChannelFormat = 1;

// The same keys serve the CSV as columns.
Json point_json(const ChannelReport& report, const ChannelPoint& point) {
  Json value = {{"p", point.p},
                {"ebn0_db", report.by_ebn0() ? Json(point.x) : Json()},
                {"frames", point.frames},
                {"rejected", point.rejected},
                {"wrong", point.wrong}};
  const auto rates = point.rates();
  for (std::size_t i = 0; i < rates.size(); ++i) {
    const std::string name = kRateNames.at(i);
    value[name + "_rate"] = rates.at(i).value;
    value[name + "_low"] = rates.at(i).low;
    value[name + "_high"] = rates.at(i).high;
    value[name + "_exact"] =
        point.exact.at(i) ? Json(static_cast<double>(*point.exact.at(i))) : Json();
  }
  return value;
}

}  // namespace

std::vector<std::string> header_cells(const ChannelReport& report) {
  return {report.by_ebn0() ? "Eb/N0 dB" : "p",
          "frames",
          "rejects",
          "wrong",
          "error rate (95%)",
          "exact",
          "reject rate (95%)",
          "exact",
          "wrong rate (95%)",
          "exact"};
}

std::vector<std::string> point_cells(const ChannelPoint& point) {
  std::vector<std::string> cells = {fmt::format("{:g}", point.x), grouped(point.frames),
                                    grouped(point.rejected), grouped(point.wrong)};
  const auto rates = point.rates();
  for (std::size_t i = 0; i < rates.size(); ++i) {
    cells.push_back(fmt::format("{:.3g} ({:.3g}, {:.3g})", rates.at(i).value, rates.at(i).low,
                                rates.at(i).high));
    cells.push_back(point.exact.at(i) ? fmt::format("{:.3g}", *point.exact.at(i)) : "-");
  }
  return cells;
}

std::string channel_line(const std::vector<std::string>& cells) {
  constexpr std::array kWidths = {8, 11, 8, 6, 30, 9, 30, 9, 30, 9};
  std::vector<std::string> padded;
  padded.reserve(cells.size());
  for (const std::string& cell : cells)
    padded.push_back(fmt::format("{:>{}}", cell, kWidths.at(padded.size())));
  return fmt::format("{}\n", fmt::join(padded, " "));
}

std::string to_csv(const ChannelReport& report) {
  const auto line = [&](const ChannelPoint& point, bool of_keys) {
    std::vector<std::string> cells;
    const Json row = point_json(report, point);
    for (const auto& [key, value] : row.items())
      cells.push_back(of_keys ? key : (value.is_null() ? "" : value.dump()));
    return fmt::format("{}\n", fmt::join(cells, ","));
  };
  std::string text = line({{}, 1}, true);
  for (const ChannelPoint& point : report.points) text += line(point, false);
  return text;
}

std::string to_json(const ChannelReport& report) {
  Json points = Json::array();
  for (const ChannelPoint& point : report.points) points.push_back(point_json(report, point));
  return json_text({{"format", kChannelFormat},
                    {"kind", "channel"},
                    {"verdict", name_of(report.verdict)},
                    {"problem", report.problem},
                    {"core", report.family},
                    {"design", report.design},
                    {"tools", report.tools},
                    {"seed", report.seed},
                    {"channel", report.channel},
                    {"parameters", report.parameters},
                    {"points", points}});
}

}  // namespace eccsim
