#include "report/html_run.hpp"

#include <fmt/format.h>

#include "report/html_page.hpp"
#include "support/text.hpp"

namespace eccsim::html {
namespace {

std::string marked_bits(const Failure& failure) {
  constexpr int kMostCells = 160;
  const auto figure = [](const dut::Ports& ports, const Word& bits, std::string_view what) {
    if (!bits.any() || width_of(ports) > kMostCells) return std::string();
    std::string names;
    for (const dut::Port& port : ports) names.insert(0, port.name + (names.empty() ? "" : ", "));
    if (ports.size() > 1) names = '{' + names + '}';
    return "<figure>" + bit_grid(width_of(ports), bits) +
           element("figcaption", fmt::format("{} in {}: {}.", what, names, bit_list(bits))) +
           "</figure>\n";
  };
  const dut::Interface& pins = failure.interface;
  std::string body = figure({pins.inputs.empty() || pins.inputs[0].width < failure.flips.bit_width()
                                 ? pins.inputs
                                 : dut::Ports{pins.inputs[0]}},
                            failure.flips, "Flipped");
  for (const dut::Step& step : failure.timeline) {
    if (step.time / dut::kClockPeriod != failure.cycle || !step.expected.done) continue;
    const auto wrong = values_of(pins.outputs, (step.got.word ^ step.expected.word) & step.matters);
    if (wrong[0].any() && pins.outputs[0].width > 1)
      return body + figure({pins.outputs[0]}, wrong[0], "Wrong");
  }
  return body;
}

}  // namespace

std::string score_cards(const std::vector<ScoreCard>& cards) {
  std::string body;
  for (const ScoreCard& card : cards) {
    Table rows = {{card.name, fmt::format("{}/{}{}", card.earned(), card.points(),
                                          card.judged_whole() ? "" : " so far")}};
    for (const ScoreItem& item : card.items) rows.push_back({item.name, points_text(item)});
    body += "<div class=\"card\">" + table(rows) + "</div>\n";
  }
  return "<div class=\"cards\">" + body + "</div>\n";
}

std::string named_cases(const RunResult& run) {
  Table rows = case_table(run);
  if (rows.empty()) return {};
  rows.insert(rows.begin(), {"smoke case", "sent", "outputs", "timing", "verdict"});
  return "<figure>" + table(rows) + "</figure>\n";
}

std::string failure_section(const Told& told) {
  const Failure& failure = *told.failure;
  return failure_box(told.title + ", " + failure_headline(failure), failure_details(told),
                     timing_diagram(failure) + marked_bits(failure));
}

}  // namespace eccsim::html
