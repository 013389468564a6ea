#include "check/schedule.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>
#include <utility>

namespace eccsim {
namespace {

constexpr std::uint64_t kEssentialBlock = 32;
constexpr std::uint64_t kScatteredBlock = 128;
constexpr std::uint64_t kScatteredFrames = 4096;

std::uint64_t divide_up(std::uint64_t a, std::uint64_t b) { return (a + b - 1) / b; }

std::uint64_t times_modulo(std::uint64_t a, std::uint64_t b, std::uint64_t modulus) {
  return static_cast<std::uint64_t>(static_cast<__uint128_t>(a) * b % modulus);
}

// Its multiples visit all of 0..count-1, and the first few of them are already evenly spread.
std::uint64_t golden_step(std::uint64_t count) {
  auto step = static_cast<std::uint64_t>(static_cast<double>(count) / std::numbers::phi);
  while (std::gcd(step, count) != 1) ++step;
  return step;
}

// By the extended Euclidean algorithm.
std::uint64_t inverse_modulo(std::uint64_t value, std::uint64_t modulus) {
  std::uint64_t inverse = 0;
  std::uint64_t next = 1;
  for (std::uint64_t rest = modulus; value != 0; rest = std::exchange(value, rest % value)) {
    const std::uint64_t less = times_modulo(rest / value, next, modulus);
    inverse = std::exchange(next, (inverse + modulus - less) % modulus);
  }
  return inverse;
}

std::vector<std::uint64_t> scattered_frames(const Part& part) {
  std::vector<std::uint64_t> indices;
  const std::uint64_t step = golden_step(part.frames);
  for (std::uint64_t i = 1; i <= std::min(part.frames, kScatteredFrames); ++i) {
    const std::uint64_t index = times_modulo(i, step, part.frames);
    if (!std::ranges::binary_search(part.essential, index)) indices.push_back(index);
  }
  return indices;
}

// An endless part may be asked for more frames than it plans, and any part for a reserved one.
std::uint64_t extent_of(const Part& part, const Slice& slice) {
  const std::uint64_t extent = std::max(part.frames, slice.frames);
  if (!slice.focus || *slice.focus < extent) return extent;
  return *slice.focus < part.reserved ? part.reserved
                                      : divide_up(*slice.focus + 1, part.batch) * part.batch;
}

}  // namespace

std::size_t Batch::size() const {
  std::size_t total = 0;
  for (const Run& run : runs) total += run.count;
  return total;
}

std::uint64_t Batch::index_at(std::size_t position) const {
  std::size_t run = 0;
  while (position >= runs.at(run).count) position -= runs[run++].count;
  return runs[run].first + position;
}

std::optional<std::size_t> Batch::position_of(std::uint64_t index) const {
  std::size_t before = 0;
  for (const Run& run : runs) {
    if (index >= run.first && index - run.first < run.count) return before + index - run.first;
    before += run.count;
  }
  return {};
}

void Batch::fill(const Part& part, std::vector<Frame>& frames) const {
  frames.resize(size());
  for (Frame& frame : frames) frame.clear();
  std::span<Frame> left = frames;
  for (const Run& run : runs) {
    part.fill(part.key, run.first, left.first(run.count));
    left = left.subspan(run.count);
  }
}

Schedule::Schedule(const Part& part, const Slice& slice)
    : full_size_(part.batch), extent_(extent_of(part, slice)) {
  const bool all_essential = part.essential.size() == part.frames;
  add_listed(part.essential, all_essential ? part.batch : std::min(part.batch, kEssentialBlock));
  const std::uint64_t essential_batches = listed_.size();
  if (part.order_free) add_listed(scattered_frames(part), std::min(part.batch, kScatteredBlock));
  std::ranges::sort(taken_);
  add_consecutive(part.order_free);
  choose(slice, essential_batches);
}

Batch Schedule::batch(std::uint64_t turn) const {
  const std::uint64_t place = first_place_ + turn * places_apart_;
  Batch batch = whole_batch(place);
  const auto lack = lacking_.find(place);
  std::uint64_t left = full_size_ - (lack == lacking_.end() ? 0 : lack->second);
  for (Batch::Run& run : batch.runs) {
    run.count = std::min(run.count, left);
    left -= run.count;
  }
  std::erase_if(batch.runs, [](const Batch::Run& run) { return run.count == 0; });
  return batch;
}

void Schedule::add_listed(std::span<const std::uint64_t> indices, std::uint64_t batch_size) {
  taken_.insert(taken_.end(), indices.begin(), indices.end());
  while (!indices.empty()) {
    const std::size_t size = std::min<std::size_t>(batch_size, indices.size());
    Batch batch{.number = listed_.size()};
    for (const std::uint64_t index : indices.first(size)) {
      if (batch.runs.empty() || batch.runs.back().first + batch.runs.back().count != index)
        batch.runs.push_back({.first = index});
      ++batch.runs.back().count;
    }
    lacking_[listed_.size()] = full_size_ - size;
    listed_.push_back(std::move(batch));
    indices = indices.subspan(size);
  }
}

void Schedule::add_consecutive(bool spread) {
  consecutive_ = divide_up(extent_, full_size_);
  if (consecutive_ == 0) return;
  if (spread) {
    step_ = golden_step(consecutive_);
    inverse_step_ = inverse_modulo(step_, consecutive_);
  }
  for (const std::uint64_t index : taken_) ++lacking_[place_of_consecutive(index)];
  lacking_[place_of_consecutive(extent_ - 1)] += consecutive_ * full_size_ - extent_;
}

void Schedule::choose(const Slice& slice, std::uint64_t essential_batches) {
  std::uint64_t end = cut_after(slice.frames);
  if (slice.focus) {
    first_place_ = place_of(*slice.focus);
    turns_ = frames_ = 1;
    // The batch ends where it did in the run that is replayed, unless that loses the frame.
    if (!batch(0).position_of(*slice.focus)) lacking_.erase(first_place_);
    return;
  }
  if (slice.pass == Pass::essential) end = std::min(end, essential_batches);
  const std::uint64_t begin = slice.pass == Pass::rest ? essential_batches : 0;
  places_apart_ = slice.shard.count;
  first_place_ = slice.shard.index - 1;
  if (first_place_ < begin)
    first_place_ += divide_up(begin - first_place_, places_apart_) * places_apart_;
  turns_ = first_place_ < end ? divide_up(end - first_place_, places_apart_) : 0;
  frames_ = turns_ * full_size_;
  for (const auto& [place, lack] : lacking_) {
    if (place >= first_place_ && place < end && (place - first_place_) % places_apart_ == 0)
      frames_ -= lack;
  }
}

// Shortens the batch that holds the last of the first `frames`, and returns the place after it.
std::uint64_t Schedule::cut_after(std::uint64_t frames) {
  std::uint64_t padded = frames;  // as if every batch were full
  for (const auto& [place, lack] : lacking_) {
    if (padded + lack <= (place + 1) * full_size_) break;
    padded += lack;
  }
  const std::uint64_t end = divide_up(padded, full_size_);
  if (end > 0) lacking_[end - 1] = end * full_size_ - padded;
  return end;
}

std::uint64_t Schedule::place_of(std::uint64_t index) const {
  for (std::size_t place = 0; place < listed_.size(); ++place) {
    if (listed_[place].position_of(index)) return place;
  }
  return place_of_consecutive(index);
}

std::uint64_t Schedule::place_of_consecutive(std::uint64_t index) const {
  return listed_.size() + times_modulo(index / full_size_, inverse_step_, consecutive_);
}

Batch Schedule::whole_batch(std::uint64_t place) const {
  if (place < listed_.size()) return listed_[place];
  Batch batch{.number = times_modulo(place - listed_.size(), step_, consecutive_)};
  std::uint64_t first = batch.number * full_size_;
  const std::uint64_t end = std::min(first + full_size_, extent_);
  for (auto taken = std::ranges::lower_bound(taken_, first); first < end;) {
    const std::uint64_t gap = taken == taken_.end() ? end : std::min(*taken++, end);
    batch.runs.push_back({.first = first, .count = gap - first});
    first = gap + 1;
  }
  return batch;
}

}  // namespace eccsim
