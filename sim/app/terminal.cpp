#include "app/terminal.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <iostream>

#include "support/encoding.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

constexpr std::string_view kEraseLine = "\r\x1B[K";

bool is_terminal(int descriptor) {
  const char* kind = std::getenv("TERM");
  return isatty(descriptor) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

std::string pace_text(std::uint64_t done, std::uint64_t total, Seconds elapsed,
                      std::string_view unit) {
  if (done == 0 || done > total) return "";
  const double rate = static_cast<double>(done) / elapsed.count();
  const auto left = static_cast<std::uint64_t>(static_cast<double>(total - done) / rate);
  const std::string pace =
      rate < 10 ? fmt::format("{} of {} {}", done, total, unit)
                : fmt::format("{} {}/s", grouped(static_cast<std::uint64_t>(rate)), unit);
  return fmt::format(", {}, {}:{:02} left", pace, left / 60, left % 60);
}

}  // namespace

bool use_colour() {
  const char* no_colour = std::getenv("NO_COLOR");
  return is_terminal(STDOUT_FILENO) && (no_colour == nullptr || *no_colour == '\0');
}

void print_warnings(const std::vector<std::string>& warnings, std::ostream& log) {
  constexpr std::size_t kMostWarnings = 5;
  if (warnings.empty()) return;
  log << fmt::format("{}:\n", counted(warnings.size(), "lint warning"));
  for (std::size_t i = 0; i < std::min(warnings.size(), kMostWarnings); ++i) {
    log << "  " << printable(abridged(warnings[i])) << '\n';
  }
  if (warnings.size() > kMostWarnings) log << "  [`verilator --lint-only` shows the rest]\n";
}

void Progress::update(const std::string& title, std::uint64_t done, std::uint64_t total,
                      std::string_view unit) {
  constexpr std::uint64_t kBarWidth = 20;
  if (!task_) since_shown_ = task_.emplace();
  const bool live = is_terminal(STDERR_FILENO) && is_terminal(STDOUT_FILENO);
  if (total == 0 || since_shown_.elapsed() < Seconds{live ? 0.2 : 20}) return;
  since_shown_ = {};
  const std::uint64_t percent = std::min(done, total) * 100 / total;
  const std::string figures =
      fmt::format("{}%{}", percent, pace_text(done, total, task_->elapsed(), unit));
  if (!live) {
    std::cerr << title << ": " << figures << '\n';
    return;
  }
  const std::string line = fmt::format(
      "{} [{:<{}}] {}", title, std::string(percent * kBarWidth / 100, '#'), kBarWidth, figures);
  std::cerr << kEraseLine << line.substr(0, terminal_width() - 1);
  drawn_ = true;
}

void Progress::finish() {
  if (drawn_) std::cerr << kEraseLine;
  drawn_ = false;
  task_.reset();
}

}  // namespace eccsim
