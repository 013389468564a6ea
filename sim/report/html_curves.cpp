#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/html.hpp"
#include "report/html_page.hpp"

namespace eccsim {
namespace {

// Probabilities on a log scale, over p on a log scale or over Eb/N0.
class Chart {
public:
  Chart(const std::vector<ExactPoint>& curve, const std::vector<ChannelPoint>& points, bool by_ebn0)
      : curve_(curve),
        points_(points),
        by_ebn0_(by_ebn0),
        left_(scaled(curve.front().x)),
        right_(scaled(curve.back().x)) {
    constexpr long double kSmallestShown = 1e-40L;
    long double least = 0.1L;
    for (const ExactPoint& point : curve) {
      for (const auto& exact : point.exact) least = exact > 0 ? std::min(least, *exact) : least;
    }
    for (const ChannelPoint& point : points) least = std::min(least, 1.0L / point.frames);
    decades_ = static_cast<int>(std::ceil(-std::log10(std::max(least, kSmallestShown))));
  }

  // `series` are indices of kRateNames.
  [[nodiscard]] std::string figure(const std::vector<int>& series,
                                   const std::string& caption) const {
    std::string body = y_axis() + x_axis();
    double legend_x = kLeft;
    for (const int index : series) {
      constexpr std::array kLabels = {"not correct", "rejected", "wrongly accepted"};
      body += fmt::format(
          "<g class=\"s{0}\"><path class=\"line curve\" d=\"M{1:g} 10h24{2}\"/><text x=\"{3:g}\" "
          "y=\"14\">{4}</text>\n{5}</g>\n",
          index, legend_x, exact_path(index), legend_x + 28, kLabels.at(index),
          measured_marks(index));
      legend_x += 120;
    }
    return fmt::format(
        "<figure><svg viewBox=\"0 0 440 330\" style=\"max-width:660px\" role=\"img\" "
        "aria-label=\"Probabilities on a log scale\">\n{}</svg>{}</figure>\n",
        body, html::element("figcaption", caption));
  }

private:
  static constexpr double kLeft = 46;
  static constexpr double kRight = 420;
  static constexpr double kTop = 28;
  static constexpr double kBottom = 292;

  [[nodiscard]] double scaled(double x) const { return by_ebn0_ ? x : std::log10(x); }
  [[nodiscard]] double x_of(double x) const {
    return kLeft + (scaled(x) - left_) / (right_ - left_) * (kRight - kLeft);
  }

  [[nodiscard]] double y_of(long double chance) const {
    return chance <= 0 ? kBottom
                       : std::min(kBottom, kTop - static_cast<double>(std::log10(chance)) /
                                                      decades_ * (kBottom - kTop));
  }

  [[nodiscard]] std::string y_axis() const {
    std::string axis;
    for (int decade = 0; decade <= decades_; decade += (decades_ + 9) / 10) {
      const double y = y_of(std::pow(10.0L, -decade));
      axis += fmt::format(
          "<path class=\"grid\" d=\"M{} {:.1f}H{}\"/><text x=\"{}\" y=\"{:.1f}\" class=\"end "
          "dim\">{}</text>\n",
          kLeft, y, kRight, kLeft - 4, y + 4, decade == 0 ? "1" : fmt::format("1e-{}", decade));
    }
    return axis;
  }

  [[nodiscard]] std::string x_axis() const {
    const int stride = static_cast<int>(std::ceil((right_ - left_) / 8));
    std::vector<double> ticks;
    for (int whole = static_cast<int>(std::floor(left_)); whole <= right_; whole += stride) {
      ticks.push_back(by_ebn0_ ? whole : std::pow(10.0, whole));
      if (!by_ebn0_ && right_ - left_ < 2.5)
        ticks.insert(ticks.end(), {2 * ticks.back(), 5 * ticks.back()});
    }
    std::string axis;
    for (const double tick : ticks) {
      if (x_of(tick) < kLeft - 0.5 || x_of(tick) > kRight + 0.5) continue;
      axis += fmt::format(
          "<path class=\"grid\" d=\"M{0:.1f} {1}V{2}\"/><text x=\"{0:.1f}\" y=\"{3}\" "
          "class=\"middle dim\">{4:g}</text>\n",
          x_of(tick), kTop, kBottom, kBottom + 14, tick);
    }
    return axis + fmt::format("<text x=\"{}\" y=\"{}\" class=\"middle\">{}</text>\n",
                              (kLeft + kRight) / 2, kBottom + 32,
                              by_ebn0_ ? "Eb/N0 (dB)" : "p, the chance that a bit flips");
  }

  [[nodiscard]] std::string exact_path(int index) const {
    std::string path;
    bool drawing = false;
    for (const ExactPoint& point : curve_) {
      const double y = y_of(point.exact.at(index).value_or(0));
      if (y < kBottom)
        path += fmt::format("{}{:.1f} {:.1f}", drawing ? 'L' : 'M', x_of(point.x), y);
      drawing = y < kBottom;
    }
    return path;
  }

  [[nodiscard]] std::string measured_marks(int index) const {
    std::string marks;
    for (const ChannelPoint& point : points_) {
      if (!by_ebn0_ && point.x <= 0) continue;
      const analysis::Rate rate = point.rates().at(index);
      const double x = x_of(point.x);
      if (rate.value == 0) {
        marks += fmt::format("<path class=\"line\" d=\"M{:.1f} {:.1f}h8l-4 7z\"/>\n", x - 4,
                             y_of(rate.high));
      } else {
        marks += fmt::format(
            "<path class=\"line\" d=\"M{0:.1f} {1:.1f}V{2:.1f}\"/><circle class=\"dot\" "
            "cx=\"{0:.1f}\" cy=\"{3:.1f}\" r=\"3\"/>\n",
            x, y_of(rate.low), y_of(rate.high), y_of(rate.value));
      }
    }
    return marks;
  }

  const std::vector<ExactPoint>& curve_;
  const std::vector<ChannelPoint>& points_;
  bool by_ebn0_;
  double left_;
  double right_;
  int decades_ = 1;
};

std::string exact_chart(const AnalysisReport& report) {
  constexpr int kSteps = 80;
  const double least = std::min(1e-4, report.p > 0 ? *report.p : 1);
  std::vector<ExactPoint> curve;
  for (int i = 0; i <= kSteps; ++i) {
    const double p = least * std::pow(0.5 / least, static_cast<double>(i) / kSteps);
    const auto chance = chances_on_bsc(report.exact, report.measured, p);
    curve.push_back({p, p, {std::nullopt, chance.reject, chance.wrong}});
  }
  return Chart(curve, {}, false)
      .figure({1, 2}, "The chance for each frame, on a binary symmetric channel.");
}

}  // namespace

std::string to_html(const AnalysisReport& report) {
  std::string body = html::element("h1", report.title) +
                     html::element("p", "Design: " + report.design + '.', "dim") +
                     html::list(report.findings());
  if (!report.exact.by_flips.empty()) body += exact_chart(report);
  if (!report.card.blank())
    body += html::element("h2", "The code") + html::figure_of(report.card, {});
  for (const auto& [caption, rows] : tables_of(report))
    body += html::element("h2", caption) + html::table(rows);
  return html::page("eccsim analyze: " + report.title, body, report.tools);
}

std::string to_html(const ChannelReport& report) {
  std::string about = fmt::format("Design: {}. Seed {}.", report.design, report.seed);
  for (const auto& [name, value] : report.parameters)
    about += fmt::format(" {} {:g}.", name, value);
  const std::string title =
      fmt::format("The {} link on the {} channel", report.family, report.channel);
  std::string body = html::element("h1", title) + html::element("p", about, "dim");
  body += report.problem.empty()
              ? html::element("p", "The RTL agreed with the reference on every frame.", "pass")
              : html::element("pre", report.problem, "fail");
  if (report.curve.size() > 1) {
    // Where the kinds of error have no exact value, their sum still has.
    const std::vector<int> series =
        report.curve[0].exact[1] ? std::vector{1, 2} : std::vector{0, 2};
    body += Chart(report.curve, report.points, report.by_ebn0())
                .figure(series,
                        "Lines are exact. Dots are measured, with 95% intervals. A triangle is the "
                        "upper bound where nothing was seen.");
  }
  Table rows = {header_cells(report)};
  for (const ChannelPoint& point : report.points) rows.push_back(point_cells(point));
  // One table would be too wide for paper: first the counts, then each rate beside its exact value.
  for (const auto& [first, end] : {std::pair{1, 4}, {4, 6}, {6, 8}, {8, 10}}) {
    Table part;
    for (const auto& row : rows) {
      part.push_back({row[0]});
      part.back().insert(part.back().end(), row.begin() + first, row.begin() + end);
    }
    body += "<figure>" + html::table(part) + "</figure>\n";
  }
  return html::page("eccsim channel: " + title, body, report.tools);
}

}  // namespace eccsim
