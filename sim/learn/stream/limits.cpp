// A move that the module cannot take is a fault where its ports promise that move, and else a limit
// of the design. The trials here use the very driver and contract that the suites do.
#include <fmt/format.h>

#include "check/common_suites.hpp"
#include "check/supervisor.hpp"
#include "learn/stream/ports.hpp"
#include "learn/stream/steps.hpp"
#include "learn/verdict.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"

namespace eccsim::stream {
namespace {

constexpr std::uint64_t kShortTrial = 12;  // frames

class Examiner {
public:
  Examiner(Side side, ContractPtr contract) : fit_{std::move(side), std::move(contract)} {}

  Fit run() {
    Side& side = fit_.side;
    // No frame can be in the way of the next after so long.
    const int safe_gap = 2 * side.span + side.in.beats();
    if (side.learns_gap()) side.timing.gap = safe_gap;
    fit_.level = Fit::Level::wrong_frames;
    if (!passes(side, Pace::drained)) {
      fit_.shortfall =
          static_cast<double>(last_.tally.failures) / static_cast<double>(last_.tally.frames);
      return failed();
    }
    find_interval();
    find_latency();
    fit_.level = Fit::Level::wrong_in_traffic;
    if (!find_moves()) return failed();
    try_tied_inputs();
    if (side.learns_gap()) {
      if (!find_gap(safe_gap)) return failed();
    } else if (!passes(side, Pace::tight) || !passes(side, Pace::tight_traffic)) {
      return failed();
    }
    fit_.level = Fit::Level::right;
    if (side.has_input(Role::ready) && side.map.output(Role::valid) != nullptr) {
      Side lazy = side;
      lazy.timing.lazy_sink = true;
      fit_.waits_for_ready = !passes(lazy, Pace::traffic);
    }
    return fit_;
  }

private:
  bool passes(const Side& side, Pace pace, std::uint64_t frames = kShortTrial) {
    const auto core = std::make_shared<const Core>(core_of(side, fit_.contract));
    const auto fill = [core, pace](Frame& frame, std::uint64_t /*index*/, Rng& rng) {
      core->sample(frame, rng);
      set_pace(frame, pace, *core, rng);
    };
    // Two instances, as the second powers up with all ones.
    Part part{.name = core->name + ", the frames that it failed while it was learned",
              .chain = {core},
              .frames = frames,
              .fill = each_index(fill),
              .batch = pace == Pace::drained ? frames / 2 : frames,
              .keeps_key = true};
    last_ =
        supervise(part, {.slice = {.frames = frames}, .fail_fast = pace != Pace::drained}).result;
    throw_if_interrupted();
    if (last_.tally.failures == 0) return true;
    last_failed_ = std::move(part);
    return false;
  }

  Fit failed() {
    fit_.failed_trial = last_failed_;
    return fit_;
  }

  void find_interval() {
    Side& side = fit_.side;
    const Pin* valid = side.map.input(Role::valid);
    if (side.timing.interval == 1 || valid->details.contains("every")) return;
    const int most = side.timing.interval;
    side.timing.interval = *least(1, most, [&](int interval) {
      Side each = side;
      each.timing.interval = interval;
      return interval == most || passes(each, Pace::drained);
    });
    passes(side, Pace::drained);
  }

  void find_latency() {
    if (last_.tally.latencies.empty()) return;
    fit_.side.latency = last_.tally.latencies.begin()->first;
    fit_.side.jitter = last_.tally.latencies.rbegin()->first - fit_.side.latency;
  }

  // The moves that nothing promises.
  [[nodiscard]] std::vector<bool Timing::*> optional_moves() const {
    const Side& side = fit_.side;
    const Pin* valid = side.map.input(Role::valid);
    const Hint meaning = valid == nullptr ? Hint::none : stream_meaning(*valid);
    const bool promises_pauses = side.timing.handshake || meaning == Hint::valid ||
                                 meaning == Hint::strobe || meaning == Hint::clock_enable ||
                                 (valid != nullptr && valid->details.contains("pauses"));
    std::vector<bool Timing::*> moves;
    if (valid == nullptr || lowercase(valid->name).find("tvalid") == std::string::npos)
      moves.push_back(&Timing::idle_marks);
    if (!promises_pauses) moves.push_back(&Timing::pauses);
    if (!side.decodes && (!promises_pauses || !side.timing.pauses))
      moves.push_back(&Timing::idle_data);
    std::erase_if(moves, [&](auto move) { return !(side.timing.*move); });
    return moves;
  }

  bool find_moves() {
    Side& side = fit_.side;
    const std::uint64_t frames = 2 * kShortTrial;
    if (passes(side, Pace::traffic, frames)) return true;
    const auto moves = optional_moves();
    for (const auto move : moves) side.timing.*move = false;
    if (!passes(side, Pace::traffic, frames) && !try_free_output(frames)) return false;
    for (const auto move : moves) {
      side.timing.*move = true;
      side.timing.*move = passes(side, Pace::traffic, frames);
    }
    return true;
  }

  bool try_free_output(std::uint64_t frames) {
    const Pin* enable = fit_.side.map.input(Role::enable);
    if (enable == nullptr) return false;
    const auto first_failure = last_.first_failure;
    const auto first_trial = last_failed_;
    Side free = fit_.side;
    free.timing.free_output = true;
    if (free.timing.announce == Timing::Announce::valid && passes(free, Pace::traffic, frames)) {
      fit_.side = free;
      return true;
    }
    last_failed_ = first_trial;
    if (!enable->given() && enable->meaning() != Hint::clock_enable &&
        is_timing(first_failure->cause)) {
      Side tied = fit_.side;
      Pin& pin = tied.map.pin(enable->label());
      pin.role = Role::tied;
      pin.value = pin.active_low ? 0 : 1;
      if (passes(tied, Pace::traffic, frames))
        fit_.guess =
            fmt::format("{} of {} was taken for a clock enable, but it may have to stay on",
                        enable->name, fit_.side.name());
      last_failed_ = first_trial;
    }
    return false;
  }

  // An input without a name is a control if the module works when it is driven as one.
  void try_tied_inputs() {
    for (const Pin& tied : fit_.side.map.inputs()) {
      if (!learn::is_tied_by_us(tied) || stream_meaning(tied) != Hint::none) continue;
      for (const Role role : {Role::reset, Role::enable, Role::valid, Role::erasure}) {
        const bool erases = role == Role::erasure;
        if (fit_.side.has_input(role) || tied.width != (erases ? fit_.side.in.lanes : 1) ||
            (erases && !fit_.side.decodes) || (role == Role::valid && fit_.side.is_continuous()))
          continue;
        Pin pin = tied;
        pin.role = role;
        pin.active_low = tied.value.any() == (role == Role::reset || erases);
        Side side = with_pin(fit_.side, pin);
        side.timing.pauses = side.timing.pauses || role == Role::valid;
        if (!passes(side, Pace::traffic, 2 * kShortTrial)) continue;
        fit_.side = side;
        break;
      }
    }
  }

  bool find_gap(int safe_gap) {
    // A `ready` for frames may fall a little late, but no more.
    constexpr int kLateReady = 2;
    Side& side = fit_.side;
    const Pin* ready = side.map.output(Role::ready);
    const int most =
        ready != nullptr && stream_meaning(*ready) == Hint::ready ? kLateReady : safe_gap;
    const auto works_at = [&](int gap, std::uint64_t frames) {
      side.timing.gap = gap;
      return passes(side, Pace::tight, frames) && passes(side, Pace::tight_traffic, frames);
    };
    const auto likely = least(0, most, [&](int gap) { return works_at(gap, kShortTrial); });
    if (!likely) return false;
    const auto sure =
        least(*likely, most, [&](int gap) { return works_at(gap, batch_size(side)); });
    if (!sure) return false;
    // The slowest frame may not have been among those.
    side.timing.gap = *sure == 0 ? 0 : std::min(most, *sure + side.jitter);
    return true;
  }

  Fit fit_;
  PartResult last_;
  std::optional<Part> last_failed_;
};

}  // namespace

void set_pace(Frame& frame, Pace pace, const Core& core, Rng& rng) {
  constexpr std::uint64_t kFramesPerReset = 4;
  constexpr std::uint64_t kFramesPerGap = 4;
  constexpr int kLongestGap = 60'000;
  const int span = core.protocol.max_latency;
  frame.overlap = pace >= Pace::tight;
  frame.gap = frame.overlap ? 1 : kRestEdges;
  if (pace == Pace::drained) return;
  if (rng.below(kFramesPerGap) == 0)
    frame.gap += rng.between(1, rng.below(2) == 0 ? kRestEdges : std::min(span, kLongestGap));
  if (pace == Pace::tight) return;
  frame.random_traffic = true;
  frame.toggling = rng.below(4) == 0 ? Toggling::never : Toggling::at_once;
  if (!core.interface.controls.reset || rng.below(kFramesPerReset) != 0) return;
  frame.reset = rng.below(2) == 0 ? Reset::held : Reset::held_with_start;
  frame.reset_delay =
      rng.below(3) == 0 ? 0 : rng.between(1, std::max(1, span - core.format->in.packing.beats()));
}

std::uint64_t batch_size(const Side& side) {
  constexpr std::uint64_t kUsual = 48;
  return side.map.module->has_unknowns ? kShortTrial : kUsual;
}

Fit with_limits(Side side, const ContractPtr& contract) {
  return Examiner(std::move(side), contract).run();
}

}  // namespace eccsim::stream
