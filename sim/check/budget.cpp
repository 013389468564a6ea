#include "check/budget.hpp"

#include <algorithm>
#include <utility>

namespace eccsim {
namespace {

// Raises the `frames` of the parts in `sharing` evenly towards `wanted`, by `left` at most in all.
void share_evenly(std::vector<std::size_t> sharing, const std::vector<std::uint64_t>& wanted,
                  std::uint64_t& left, std::vector<std::uint64_t>& frames) {
  // Smallest first, so that what a small part cannot use goes to the others.
  std::ranges::stable_sort(sharing, {}, [&](std::size_t i) { return wanted[i] - frames[i]; });
  std::uint64_t waiting = sharing.size();
  for (const std::size_t i : sharing) {
    const std::uint64_t share = std::min(wanted[i] - frames[i], (left + waiting - 1) / waiting);
    frames[i] += share;
    left -= share;
    --waiting;
  }
}

double time_for(std::uint64_t frames, const Pace& pace) {
  if (pace.frames == 0) return 0;
  return pace.seconds * static_cast<double>(frames) / static_cast<double>(pace.frames);
}

}  // namespace

std::vector<std::uint64_t> share_frames(const Suite& suite, std::optional<std::uint64_t> limit) {
  std::vector<std::uint64_t> frames;
  std::vector<std::uint64_t> essential;
  std::vector<std::uint64_t> all;
  std::vector<std::size_t> sharing;
  for (const Part& part : suite.parts) {
    const bool shares = limit && !part.advisory && !part.finding;
    if (shares) sharing.push_back(frames.size());
    frames.push_back(shares ? 0 : part.frames);
    essential.push_back(part.essential.size());
    all.push_back(suite.layout == Layout::endless ? UINT64_MAX : part.frames);
  }
  std::uint64_t left = limit.value_or(0);
  share_evenly(sharing, essential, left, frames);
  share_evenly(sharing, all, left, frames);
  return frames;
}

std::optional<Seconds> TimeBudget::take(int weight) {
  const int sharing = std::exchange(weight_left_, weight_left_ - weight);
  if (!left_) return {};
  return *left_ * weight / sharing;
}

void TimeBudget::spend(Seconds time) {
  if (left_) *left_ -= time;
}

void Forecast::add(std::uint64_t planned, const Pace& pace) {
  seconds_ += time_for(planned, pace);
  if (pace.frames == 0) unmeasured_ += planned;
  overall_.frames += pace.frames;
  overall_.seconds += pace.seconds;
}

double Forecast::seconds() const { return seconds_ + time_for(unmeasured_, overall_); }

}  // namespace eccsim
