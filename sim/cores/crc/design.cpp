#include "cores/crc/design.hpp"

namespace eccsim::crc {
namespace {

// The message so far, as the pins tell it.
class Follower {
public:
  explicit Follower(const Design& design) : design_(design), wiring_(design.wiring) {}

  // The CRC that the cycle must give, if any.
  std::optional<std::uint64_t> take(const Cycle& cycle) {
    if (wiring_.is_step()) {
      Model from = design_.model;
      from.init =
          from.refout ? reflect(cycle.state ^ from.xorout, from.width) : cycle.state ^ from.xorout;
      crc_.emplace(from);
    } else if (cycle.reset) {
      restart(Start::reset);
    } else if (cycle.clear && !cycle.valid) {
      restart(Start::clear_alone);
    } else if (cycle.clear) {
      restart(design_.has(Start::clear_with_word) ? Start::clear_with_word
                                                  : Start::clear_over_word);
    }
    if (!takes_word(cycle)) return std::nullopt;
    for (const int position :
         crc_ ? wiring_.bit_order(design_.model.refin, cycle.bytes) : std::vector<int>())
      crc_->add_word(cycle.data.test(position) ? 1 : 0, 1);
    const auto value =
        crc_ && (cycle.last || !wiring_.last) ? std::optional(crc_->value()) : std::nullopt;
    if (cycle.bytes > 0) crc_.reset();
    if (cycle.last) restart(Start::after_last);
    return value;
  }

  [[nodiscard]] bool takes_word(const Cycle& cycle) const {
    return cycle.valid && !cycle.reset && (!cycle.clear || design_.has(Start::clear_with_word));
  }

private:
  void restart(Start start) {
    crc_.reset();
    if (design_.has(start)) crc_.emplace(design_.model);
  }

  const Design& design_;
  const Wiring& wiring_;
  std::optional<Register> crc_;
};

}  // namespace

void Design::expect(std::span<Frame> frames) const {
  const int width = wiring.output.width;
  const Word all = Word::ones(width + (wiring.done ? 1 : 0));
  Follower follower(*this);
  bool settled = false;
  for (int i = 0; i < std::ssize(frames); ++i) {
    const Cycle cycle = wiring.cycle_of(frames[i].input);
    const auto crc = follower.take(cycle);
    frames[i].expected = crc.value_or(0);
    frames[i].ignored = crc ? Word() : all;
    settled = crc || (settled && !cycle.reset && !cycle.clear);
    if (wiring.done && settled) {
      frames[i].expected |= Word(wiring.done.level(crc.has_value()) ? 1 : 0) << width;
      frames[i].ignored &= Word::ones(width);
    }
    // A reset or a clear may wipe out the results that are still on their way.
    for (int back = 1; (cycle.reset || (cycle.clear && !follower.takes_word(cycle))) &&
                       back <= std::min(i, wiring.latency);
         ++back)
      frames[i - back].ignored = all;
  }
}

}  // namespace eccsim::crc
