// The order in which the frames of a part run, cut into batches.
#pragma once

#include <map>

#include "check/suite.hpp"
#include "result/result.hpp"

namespace eccsim {

/// Frames that play in turn on one newly powered-up instance.
struct Batch {
  /// Consecutive indices of the part.
  struct Run {
    std::uint64_t first = 0;
    std::uint64_t count = 0;
  };

  std::uint64_t number = 0;  ///< Chooses the power-up state and the noise on idle inputs.
  std::vector<Run> runs = {};

  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] std::uint64_t index_at(std::size_t position) const;
  [[nodiscard]] std::optional<std::size_t> position_of(std::uint64_t index) const;

  /// Sets `frames` to the batch's stimulus.
  void fill(const Part& part, std::vector<Frame>& frames) const;
};

enum class Pass : std::uint8_t { both, essential, rest };

/// Which of a part's frames to run.
struct Slice {
  std::uint64_t frames = 0;  ///< How many, from the start of the order.
  Pass pass = Pass::both;
  Shard shard = {};
  /// Judge only this index, whatever the other fields say. The frames before it in its batch run
  /// unjudged.
  std::optional<std::uint64_t> focus = {};
};

/// The order holds each frame once, and depends on the part alone:
///  1. the essential frames, in batches small enough for threads to share;
///  2. if the part is order-free, a few thousand single frames from all over it;
///  3. each Part::batch consecutive frames, less those above; far apart if the part is order-free.
/// A slice takes some batches of that order, and numbers them from 0 as its turns.
class Schedule {
public:
  Schedule(const Part& part, const Slice& slice);

  [[nodiscard]] std::uint64_t turns() const { return turns_; }

  /// It is empty if all of its frames came earlier in the order.
  [[nodiscard]] Batch batch(std::uint64_t turn) const;

  /// The frames that the slice judges if nothing stops it.
  [[nodiscard]] std::uint64_t frames() const { return frames_; }

private:
  void add_listed(std::span<const std::uint64_t> indices, std::uint64_t batch_size);
  void add_consecutive(bool spread);
  void choose(const Slice& slice, std::uint64_t essential_batches);
  std::uint64_t cut_after(std::uint64_t frames);
  [[nodiscard]] std::uint64_t place_of(std::uint64_t index) const;
  [[nodiscard]] std::uint64_t place_of_consecutive(std::uint64_t index) const;
  [[nodiscard]] Batch whole_batch(std::uint64_t place) const;

  // A place is the position of a batch in the whole order.
  std::uint64_t full_size_;
  std::uint64_t extent_;
  std::vector<Batch> listed_;         // those of steps 1 and 2
  std::vector<std::uint64_t> taken_;  // their frames, sorted
  std::uint64_t consecutive_ = 0;     // the batches of step 3, too many to list
  std::uint64_t step_ = 1;            // from the number of one to that of the next
  std::uint64_t inverse_step_ = 1;
  std::map<std::uint64_t, std::uint64_t> lacking_;  // by place, the frames short of a full batch

  std::uint64_t first_place_ = 0;
  std::uint64_t places_apart_ = 1;
  std::uint64_t turns_ = 0;
  std::uint64_t frames_ = 0;
};

}  // namespace eccsim
