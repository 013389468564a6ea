#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "report/html_page.hpp"
#include "support/text.hpp"

namespace eccsim::html {
namespace {

using dut::kClockPeriod;
using dut::Step;

constexpr std::uint64_t kHalfPeriod = kClockPeriod / 2;

// A signal's value at a step of the timeline. Empty where any value will do.
using Probe = std::function<std::optional<Word>(const Step&)>;

bool outputs_differ(const Step& step, const dut::Interface& pins) {
  return (pins.controls.done && step.got.done != step.expected.done) ||
         ((step.got.word ^ step.expected.word) & step.matters).any();
}

struct Interval {
  std::uint64_t begin = 0;
  std::uint64_t end = 0;
};

// When the outputs are wrong, for one clock period at most. That is after the cycle's rising edge
// if `done` announces the result, and before that edge if the result is read as a register would.
// Without a difference, as in a crash, it is the cycle from falling edge to falling edge.
Interval failing_interval(std::span<const Step> steps, std::uint64_t cycle,
                          const dut::Interface& pins) {
  const std::uint64_t fall = cycle * kClockPeriod;
  const auto differs = [&](const Step& step) { return outputs_differ(step, pins); };
  auto first = std::ranges::find_if(
      steps, [&](const Step& step) { return step.time / kClockPeriod == cycle && differs(step); });
  if (first == steps.end()) return {fall, fall + kClockPeriod};
  const bool stood_since_edge = first->time == fall && first != steps.begin() &&
                                first[-1].time + kHalfPeriod == fall && differs(first[-1]);
  if (stood_since_edge) --first;
  const auto after = std::find_if_not(first, steps.end(), differs);
  const std::uint64_t limit = first->time + kClockPeriod;
  return {first->time, after == steps.end() ? limit : std::min(after->time, limit)};
}

class Diagram {
public:
  /// `steps` must outlive it. The interval `failing` is labelled `number`.
  Diagram(std::span<const Step> steps, Interval failing, std::int64_t number)
      : steps_(steps),
        failing_(failing),
        number_(number),
        begin_(steps.front().time),
        end_(std::max((steps.back().time / kClockPeriod + 1) * kClockPeriod, failing.end)) {}

  void add_signal(const std::string& name, int width, const Probe& probe,
                  std::string_view classes = "") {
    const int height = width == 1 ? 14 : (width > 32 ? 26 : 18);
    const int top = y_ + kLabelHeight;
    labels_ += fmt::format("<text x=\"2\" y=\"{}\" class=\"{}\">{}</text>\n", top - 4, classes,
                           escaped(name));
    std::optional<Word> before;
    for_each_stretch(probe, [&](double left, double right, const std::optional<Word>& value) {
      const Box box{left, right, top, height};
      if (!value) {
        waves_ += fmt::format("<path class=\"wave any\" d=\"M{:g} {}H{:g}\"/>\n", left,
                              top + height / 2, right);
      } else if (width == 1) {
        draw_level(box, before.value_or(*value).any(), value->any(), classes);
      } else {
        draw_word(box, hex(*value, width), classes);
      }
      before = value;
    });
    y_ = top + height + 3;
  }

  /// Two rows, with a box wherever the second differs from the first.
  void add_pair(const std::array<std::string, 2>& names, int width, const Probe& expected,
                const Probe& got) {
    y_ += 6;
    add_signal(names[0], width, expected, "expected");
    const int top = y_ + kLabelHeight - 2;
    add_signal(names[1], width, got);
    const auto differs = [&](const Step& step) {
      return Word(expected(step) && expected(step) != got(step) ? 1 : 0);
    };
    for_each_stretch(differs, [&](double left, double right, const std::optional<Word>& wrong) {
      if (wrong == Word(1)) marks_ += rectangle({left, right, top, y_ - top - 1}, "differs");
    });
  }

  void add_output(const dut::Port& port, const Probe& expected, const Probe& got) {
    add_pair({port.name + " expected", port.name + " actual"}, port.width, expected, got);
  }

  [[nodiscard]] std::string svg() const {
    std::string frame = rectangle({x_of(failing_.begin), x_of(failing_.end), 0, y_}, "failing");
    for (std::uint64_t time = begin_; time < end_; ++time) {
      if (time % kClockPeriod == kHalfPeriod)
        frame += fmt::format("<path class=\"grid\" d=\"M{:g} 16V{}\"/>\n", x_of(time), y_);
    }
    const double width = x_of(end_);
    const double middle = (x_of(failing_.begin) + x_of(failing_.end)) / 2;
    for (auto ahead = -static_cast<int>((middle - kMargin) / kCycleWidth);; ++ahead) {
      const double x = middle + ahead * kCycleWidth;
      if (x + kMargin > width) break;
      frame += fmt::format("<text x=\"{:g}\" y=\"11\" class=\"middle {}\">{}</text>\n", x,
                           ahead == 0 ? "fail" : "dim", number_ + ahead);
    }
    return fmt::format(
        "<svg viewBox=\"0 0 {0:g} {1}\" style=\"max-width:{2:g}px;min-width:{3:g}px\" role=\"img\" "
        "aria-label=\"Timing diagram around cycle {4}\">\n{5}{6}{7}{8}</svg>",
        width, y_ + 2, width * 1.4, width * 0.82, number_, frame, marks_, waves_, labels_);
  }

private:
  static constexpr int kLabelHeight = 15;
  static constexpr double kCycleWidth = 58;
  static constexpr double kMargin = 12;  // half the width of a cycle's number

  struct Box {
    double left = 0;
    double right = 0;
    int top = 0;
    int height = 0;
  };

  static std::string rectangle(const Box& box, std::string_view classes) {
    return fmt::format("<rect class=\"{}\" x=\"{:g}\" y=\"{}\" width=\"{:g}\" height=\"{}\"/>\n",
                       classes, box.left, box.top, box.right - box.left, box.height);
  }

  [[nodiscard]] double x_of(std::uint64_t time) const {
    return static_cast<double>(time - begin_) * kCycleWidth / kClockPeriod;
  }

  template <class Draw>
  void for_each_stretch(const Probe& probe, Draw draw) const {
    for (std::size_t first = 0, next = 0; first < steps_.size(); first = next) {
      while (next < steps_.size() && probe(steps_[next]) == probe(steps_[first])) ++next;
      draw(x_of(steps_[first].time), x_of(next < steps_.size() ? steps_[next].time : end_),
           probe(steps_[first]));
    }
  }

  void write(const Box& box, std::string_view text, int below_middle) {
    labels_ +=
        fmt::format("<text x=\"{:g}\" y=\"{}\" class=\"value\">{}</text>\n",
                    (box.left + box.right) / 2, box.top + box.height / 2 + below_middle, text);
  }

  // A line alone would not tell a constant 1 from a constant 0, so a 1 is filled, and a level that
  // lasts a cycle has its digit.
  void draw_level(const Box& box, bool was_high, bool is_high, std::string_view classes) {
    const auto level = [&](bool high) { return high ? box.top : box.top + box.height; };
    if (is_high) waves_ += rectangle(box, fmt::format("high {}", classes));
    waves_ += fmt::format("<path class=\"wave {}\" d=\"M{:g} {}V{}H{:g}\"/>\n", classes, box.left,
                          level(was_high), level(is_high), box.right);
    if (box.right - box.left > kCycleWidth - 1) write(box, is_high ? "1" : "0", 4);
  }

  void draw_word(const Box& box, const std::string& digits, std::string_view classes) {
    constexpr double kDigitWidth = 6.1;
    const auto& [left, right, top, height] = box;
    const int middle = top + height / 2;
    waves_ += fmt::format(
        "<path class=\"wave {}\" d=\"M{:g} {}L{:g} {}H{:g}L{:g} {}L{:g} {}H{:g}Z\"/>\n", classes,
        left, middle, left + 2, top, right - 2, right, middle, right - 2, top + height, left + 2);
    const auto fits = [&](std::size_t count) {
      return static_cast<double>(count) * kDigitWidth + 4 <= box.right - box.left;
    };
    if (fits(digits.size())) {
      write(box, digits, 4);
    } else if (digits.size() > 8 && fits(8)) {
      // Of a longer word, the two ends.
      write(
          box,
          digits.size() > 16 ? digits.substr(0, 7) + "\u2026" : digits.substr(0, digits.size() - 8),
          -2);
      write(box, digits.substr(digits.size() - 8), 9);
    }
  }

  std::span<const Step> steps_;
  Interval failing_;
  std::int64_t number_;
  std::uint64_t begin_;
  std::uint64_t end_;
  int y_ = 16;
  std::string marks_;
  std::string waves_;
  std::string labels_;
};

// From just before the failing frame's start, if that is near enough, or before the upset, to just
// after the failure.
std::span<const Step> steps_to_draw(const Failure& failure, std::uint64_t cycle,
                                    const std::optional<RegisterTrace>& flipped) {
  constexpr std::uint64_t kLeastBefore = 5;
  constexpr std::uint64_t kMostBefore = 14;
  constexpr std::uint64_t kAfter = 2;
  const std::vector<Step>& steps = failure.timeline;
  std::uint64_t before = kLeastBefore;
  for (std::size_t i = 0; i < steps.size() && steps[i].time / kClockPeriod <= cycle; ++i) {
    const std::uint64_t age = cycle - steps[i].time / kClockPeriod;
    const bool starts = steps[i].frame == failure.frame && steps[i].inputs.start;
    if ((starts && age < kMostBefore) || (flipped && flipped->upset[i] != flipped->undisturbed[i]))
      before = std::max(before, age + 1);
  }
  const auto first = std::ranges::find_if(
      steps, [&](const Step& step) { return step.time / kClockPeriod + before >= cycle; });
  return {first, std::find_if(first, steps.end(), [&](const Step& step) {
            return step.time / kClockPeriod > cycle + kAfter;
          })};
}

}  // namespace

std::string timing_diagram(const Failure& failure, int origin,
                           const std::optional<RegisterTrace>& flipped) {
  const std::uint64_t cycle = failure.cycle.value_or(0);
  const auto steps = steps_to_draw(failure, cycle, flipped);
  if (steps.empty()) return {};
  const dut::Interface& pins = failure.interface;
  const auto& [clock, reset, start, enable, done, in_ready, out_ready] = pins.controls;
  Diagram diagram(steps, failing_interval(steps, cycle, pins),
                  static_cast<std::int64_t>(cycle) - origin);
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
  add_control(in_ready, [](const Step& s) { return s.got.ready; });
  for (std::size_t i = 0; i < pins.inputs.size(); ++i) {
    diagram.add_signal(pins.inputs[i].name, pins.inputs[i].width,
                       [&](const Step& s) { return values_of(pins.inputs, s.inputs.word)[i]; });
  }
  if (flipped) {
    const auto values = [&](const std::vector<Word>& words) {
      return [&](const Step& s) { return words[&s - failure.timeline.data()]; };
    };
    diagram.add_pair({"register " + flipped->name + ", without the upset",
                      "register " + flipped->name + ", with the upset"},
                     flipped->width, values(flipped->undisturbed), values(flipped->upset));
  }
  add_control(out_ready, [](const Step& s) { return s.inputs.ready; });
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
                 "The red band is the failing cycle, and grey lines are rising clock edges. A box "
                 "marks where a signal differs; dots mean that any value will do.") +
         "</figure>\n";
}

}  // namespace eccsim::html
