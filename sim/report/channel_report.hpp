// The result of `eccsim channel`, and its forms.
#pragma once

#include <array>

#include "analysis/channel.hpp"
#include "result/result.hpp"

namespace eccsim {

/// Frame errors, which are all frames but the correct ones; and the two kinds of them.
inline constexpr std::array<const char*, 3> kRateNames = {"error", "reject", "wrong"};

/// A place on the channel's axis, with the exact values that are known there, as in kRateNames.
struct ExactPoint {
  double x = 0;  ///< p, or Eb/N0 in dB.
  double p = 0;  ///< The mean chance of a flip.
  std::array<std::optional<long double>, 3> exact;
};

struct ChannelPoint : ExactPoint {
  std::uint64_t frames = 0;
  std::uint64_t rejected = 0;
  std::uint64_t wrong = 0;

  [[nodiscard]] std::array<analysis::Rate, 3> rates() const {
    return {analysis::measured_rate(rejected + wrong, frames),
            analysis::measured_rate(rejected, frames), analysis::measured_rate(wrong, frames)};
  }
};

struct ChannelReport {
  std::string family;
  std::string design;
  std::string channel;  ///< bsc, awgn or burst.
  std::map<std::string, double> parameters;
  std::map<std::string, std::string> tools;
  std::uint64_t seed = 0;
  std::vector<ChannelPoint> points;  ///< Only those that finished.
  std::vector<ExactPoint> curve;     ///< Closely spaced, for drawing.
  Verdict verdict = Verdict::pass;   ///< Whether the RTL agreed with the reference.
  std::string problem;               ///< Why the run ended early.

  [[nodiscard]] bool by_ebn0() const { return channel == "awgn"; }
};

std::vector<std::string> header_cells(const ChannelReport& report);
std::vector<std::string> point_cells(const ChannelPoint& point);

/// One line of the terminal's table, from either of the above.
std::string channel_line(const std::vector<std::string>& cells);

std::string to_csv(const ChannelReport& report);
std::string to_json(const ChannelReport& report);

}  // namespace eccsim
