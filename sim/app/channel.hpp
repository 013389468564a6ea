#pragma once

#include "app/target.hpp"

namespace eccsim {

struct ChannelOptions {
  TargetOptions target;
  std::string channel;  ///< bsc, awgn or burst; empty to tell from the other options.
  std::vector<double> p;
  std::vector<double> ebn0;
  std::optional<double> burst_length;
  std::optional<double> p_good;
  std::optional<double> p_bad;
  std::optional<std::uint64_t> frames;
  std::optional<std::uint64_t> errors;
  std::uint64_t seed = 1;
  unsigned jobs = 1;
  fs::path csv;
  fs::path json;
  fs::path html;
};

/// `eccsim channel`. Returns 1 if the RTL and the reference disagree on any frame.
int run_channel(const ChannelOptions& options);

}  // namespace eccsim
