#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "report/html_page.hpp"
#include "support/text.hpp"

namespace eccsim::html {
namespace {

using dut::Step;

// Empty where any value will do.
using Probe = std::function<std::optional<Word>(const Step&)>;

class Diagram {
public:
  Diagram(std::vector<Step> steps, std::uint64_t failing_cycle, int origin)
      : steps_(std::move(steps)),
        failing_cycle_(failing_cycle),
        origin_(origin),
        begin_(steps_.front().time),
        end_((steps_.back().time / dut::kClockPeriod + 1) * dut::kClockPeriod) {}

  void add_signal(const std::string& name, int width, const Probe& probe,
                  std::string_view classes = "") {
    const int height = width == 1 ? 14 : (width > 32 ? 26 : 18);
    const int top = y_ + kLabelHeight;
    labels_ += fmt::format("<text x=\"2\" y=\"{}\" class=\"{}\">{}</text>\n", top - 4, classes,
                           escaped(name));
    std::optional<Word> before;
    for_each_stretch(probe, [&](double left, double right, const std::optional<Word>& value) {
      if (!value) {
        waves_ += fmt::format("<path class=\"wave any\" d=\"M{:g} {}H{:g}\"/>\n", left,
                              top + height / 2, right);
      } else if (width == 1) {
        const auto level = [&](const Word& high) { return high.any() ? top : top + height; };
        waves_ += fmt::format("<path class=\"wave {}\" d=\"M{:g} {}V{}H{:g}\"/>\n", classes, left,
                              level(before.value_or(*value)), level(*value), right);
      } else {
        draw_word(left, right, top, height, hex(*value, width), classes);
      }
      before = value;
    });
    y_ = top + height + 3;
  }

  void add_output(const dut::Port& port, const Probe& expected, const Probe& got) {
    y_ += 6;
    add_signal(port.name + " expected", port.width, expected, "expected");
    const int top = y_ + kLabelHeight - 2;
    add_signal(port.name + " actual", port.width, got);
    const auto differs = [&](const Step& step) {
      return Word(expected(step) && expected(step) != got(step) ? 1 : 0);
    };
    for_each_stretch(differs, [&](double left, double right, const std::optional<Word>& wrong) {
      if (wrong == Word(1))
        marks_ += fmt::format(
            "<rect class=\"differs\" x=\"{:g}\" y=\"{}\" width=\"{:g}\" height=\"{}\"/>\n", left,
            top, right - left, y_ - top - 1);
    });
  }

  [[nodiscard]] std::string svg() const {
    std::string edges;
    for (std::uint64_t time = begin_ + dut::kClockPeriod / 2; time < end_;
         time += dut::kClockPeriod) {
      const std::uint64_t cycle = time / dut::kClockPeriod;
      const bool failing = cycle == failing_cycle_;
      edges += fmt::format(
          "<path class=\"{0}\" d=\"M{1:g} 16V{2}\"/><text x=\"{1:g}\" y=\"11\" class=\"middle "
          "{3}\">{4}</text>\n",
          failing ? "moment" : "grid", x_of(time), y_, failing ? "fail" : "dim", shown(cycle));
    }
    const double width = x_of(end_);
    return fmt::format(
        "<svg viewBox=\"0 0 {0:g} {1}\" style=\"max-width:{2:g}px;min-width:{3:g}px\" role=\"img\" "
        "aria-label=\"Timing diagram around cycle {4}\">\n{5}{6}{7}{8}</svg>",
        width, y_ + 2, width * 1.4, width * 0.7, shown(failing_cycle_), edges, marks_, waves_,
        labels_);
  }

private:
  static constexpr int kLabelHeight = 15;
  static constexpr double kCycleWidth = 58;

  [[nodiscard]] std::int64_t shown(std::uint64_t cycle) const {
    return static_cast<std::int64_t>(cycle) - origin_;
  }

  [[nodiscard]] double x_of(std::uint64_t time) const {
    return static_cast<double>(time - begin_) * kCycleWidth / dut::kClockPeriod;
  }

  template <class Draw>
  void for_each_stretch(const Probe& probe, Draw draw) const {
    for (std::size_t first = 0, next = 0; first < steps_.size(); first = next) {
      while (next < steps_.size() && probe(steps_[next]) == probe(steps_[first])) ++next;
      draw(x_of(steps_[first].time), x_of(next < steps_.size() ? steps_[next].time : end_),
           probe(steps_[first]));
    }
  }

  void draw_word(double left, double right, int top, int height, const std::string& digits,
                 std::string_view classes) {
    constexpr double kDigitWidth = 6.1;
    const int middle = top + height / 2;
    waves_ += fmt::format(
        "<path class=\"wave {}\" d=\"M{:g} {}L{:g} {}H{:g}L{:g} {}L{:g} {}H{:g}Z\"/>\n", classes,
        left, middle, left + 2, top, right - 2, right, middle, right - 2, top + height, left + 2);
    const auto fits = [&](std::size_t count) {
      return static_cast<double>(count) * kDigitWidth + 4 <= right - left;
    };
    const auto write = [&](const std::string& text, int y) {
      labels_ += fmt::format("<text x=\"{:g}\" y=\"{}\" class=\"value\">{}</text>\n",
                             (left + right) / 2, y, text);
    };
    if (fits(digits.size())) {
      write(digits, middle + 4);
    } else if (digits.size() > 8 && fits(8)) {
      // Of a longer word, the two ends.
      write(
          digits.size() > 16 ? digits.substr(0, 7) + "\u2026" : digits.substr(0, digits.size() - 8),
          middle - 2);
      write(digits.substr(digits.size() - 8), middle + 9);
    }
  }

  std::vector<Step> steps_;
  std::uint64_t failing_cycle_;
  int origin_;
  std::uint64_t begin_;
  std::uint64_t end_;
  int y_ = 16;
  std::string marks_;
  std::string waves_;
  std::string labels_;
};

// From just before the failing frame's start, if that is near enough, to just after the failure.
std::vector<Step> steps_to_draw(const Failure& failure, std::uint64_t cycle) {
  constexpr std::uint64_t kLeastBefore = 5;
  constexpr std::uint64_t kMostBefore = 14;
  constexpr std::uint64_t kAfter = 2;
  std::uint64_t before = kLeastBefore;
  for (const Step& step : failure.timeline) {
    const std::uint64_t age = cycle - step.time / dut::kClockPeriod;
    if (step.frame == failure.frame && step.inputs.start && age < kMostBefore)
      before = std::max(before, age + 1);
  }
  std::vector<Step> steps = failure.timeline;
  std::erase_if(steps, [&](const Step& step) {
    const std::uint64_t at = step.time / dut::kClockPeriod;
    return at + before < cycle || at > cycle + kAfter;
  });
  return steps;
}

}  // namespace

std::string timing_diagram(const Failure& failure, int origin) {
  const std::vector<Step> steps = steps_to_draw(failure, failure.cycle.value_or(0));
  if (steps.empty()) return {};
  const dut::Interface& pins = failure.interface;
  const auto& [clock, reset, start, enable, done] = pins.controls;
  Diagram diagram(steps, failure.cycle.value_or(0), origin);
  const auto level = [](const dut::Control& control, auto active) {
    return [=](const Step& step) { return Word(control.level(active(step)) ? 1 : 0); };
  };
  const auto add_control = [&](const dut::Control& control, auto active) {
    if (control) diagram.add_signal(control.name, 1, level(control, active));
  };
  add_control(clock, [](const Step& s) { return s.clk; });
  add_control(reset, [](const Step& s) { return s.inputs.reset; });
  add_control(enable, [](const Step& s) { return s.inputs.enable; });
  add_control(start, [](const Step& s) { return s.inputs.start; });
  for (std::size_t i = 0; i < pins.inputs.size(); ++i) {
    diagram.add_signal(pins.inputs[i].name, pins.inputs[i].width,
                       [&](const Step& s) { return values_of(pins.inputs, s.inputs.word)[i]; });
  }
  if (done) {
    diagram.add_output({done.name}, level(done, [](const Step& s) { return s.expected.done; }),
                       level(done, [](const Step& s) { return s.got.done; }));
  }
  for (std::size_t i = pins.outputs.size(); i-- > 0;) {
    const auto expected = [&](const Step& s) -> std::optional<Word> {
      if (!values_of(pins.outputs, s.matters)[i].any()) return std::nullopt;
      return values_of(pins.outputs,
                       (s.expected.word & s.matters) | s.got.word.without(s.matters))[i];
    };
    diagram.add_output(pins.outputs[i], expected,
                       [&](const Step& s) { return values_of(pins.outputs, s.got.word)[i]; });
  }
  return "<figure><div class=\"scroll\">" + diagram.svg() + "</div>" +
         element("figcaption",
                 "Cycles are numbered at their rising edge. A box marks where an output differs; "
                 "dots mean that any value will do.") +
         "</figure>\n";
}

}  // namespace eccsim::html
