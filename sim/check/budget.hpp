// Shares a run's limits on frames and time, and works out the cost of a run without them.
#pragma once

#include "check/schedule.hpp"
#include "support/process.hpp"

namespace eccsim {

/// How many frames each part gets when its suite may run only `limit`. Essential frames are served
/// first. Findings and advisory parts do not count against the limit.
std::vector<std::uint64_t> share_frames(const Suite& suite, std::optional<std::uint64_t> limit);

/// Gives each of some tasks its share of the time that the ones before it have left.
class TimeBudget {
public:
  /// Without `time` there is no limit. `weight` is that of all the tasks.
  TimeBudget(std::optional<Seconds> time, int weight) : left_(time), weight_left_(weight) {}

  /// The next task's limit, which may be below zero.
  std::optional<Seconds> take(int weight);
  void spend(Seconds time);

  /// What is left is too short for the supervisor to measure.
  [[nodiscard]] bool used_up() const { return left_ && *left_ < kPollInterval; }

private:
  std::optional<Seconds> left_;
  int weight_left_;
};

/// The processor time that some frames took.
struct Pace {
  std::uint64_t frames = 0;
  double seconds = 0;
};

/// The processor time for all frames of some parts, each at its own pace.
class Forecast {
public:
  /// A part that ran no frame is taken to be like the mean of the others.
  void add(std::uint64_t planned, const Pace& pace);
  [[nodiscard]] double seconds() const;

private:
  double seconds_ = 0;
  std::uint64_t unmeasured_ = 0;
  Pace overall_;
};

}  // namespace eccsim
