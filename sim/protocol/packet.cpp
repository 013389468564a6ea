#include "protocol/packet.hpp"

#include <algorithm>
#include <utility>

#include "protocol/traffic.hpp"

namespace eccsim::packet {
namespace {

// Draws a beat, and then takes back what the module's limits forbid in this cycle.
class RandomSource {
public:
  RandomSource(const Framing& framing, Rng& rng)
      : framing_(framing), rng_(rng), valid_({rng.next(), 0}), ready_({rng.next(), 0}) {}

  Beat next() {
    constexpr std::uint64_t kCyclesPerReset = 48;
    constexpr std::uint64_t kCyclesPerLongerReset = 3;
    Beat beat = held_.value_or(draw());
    const bool stuck = !open_ && !framing_.clear;
    const std::uint64_t odds = since_reset_ == 0 || stuck ? kCyclesPerLongerReset : kCyclesPerReset;
    beat.reset = framing_.reset && (!powered_up_ || rng_.below(odds) == 0);
    beat.ready = !framing_.ready || ready_.draw();
    if (!beat.reset && !held_) make_legal(beat);
    note(beat);
    return beat;
  }

private:
  static constexpr int kLongAgo = 1 << 20;

  Beat draw() {
    constexpr std::uint64_t kWordsPerMessage = 4;
    constexpr std::uint64_t kCyclesPerClear = 10;
    // Right after a word or a message, a clear has the most to disturb.
    const std::uint64_t odds = !open_ || since_last_ == 0 ? 2 : kCyclesPerClear;
    Beat beat{.data = rng_.word(framing_.data_bits),
              .state = rng_.bits(framing_.state_bits),
              .valid = !framing_.valid || valid_.draw(),
              .clear = framing_.clear && !framing_.is_step() && rng_.below(odds) == 0,
              .last = rng_.below(kWordsPerMessage) == 0};
    if (beat.last || !beat.valid || framing_.is_step())
      beat.bytes = rng_.between(framing_.takes_no_bytes ? kNoBytes : 0, framing_.sizes - 1);
    return beat;
  }

  void make_legal(Beat& beat) const {
    const bool rests = framing_.pauses && (since_reset_ < kRestEdges || since_last_ < framing_.gap);
    if (rests) beat.valid = beat.clear = false;
    if (beat.clear) {
      const Beat passing{.valid = beat.valid, .clear = true};
      beat.clear = since_word_ >= framing_.clear_gap && framing_.has(*framing_.start_by(passing));
      if (beat.clear && !framing_.takes(passing)) beat.ready = true;
    }
    if (framing_.ends_alone && (beat.clear || !has_word_)) beat.last = false;
    // Nothing is promised for a word outside a message.
    if (!open_ && !beat.clear && framing_.valid && !framing_.is_step()) beat.valid = false;
  }

  void note(const Beat& beat) {
    const bool takes = framing_.takes(beat);
    powered_up_ = true;
    open_ = framing_.is_open_after(beat, open_);
    has_word_ = takes ? !beat.last : has_word_ && !framing_.wipes(beat);
    since_reset_ = beat.reset ? 0 : since_reset_ + 1;
    since_word_ = takes ? 0 : since_word_ + 1;
    since_last_ = takes && beat.last && framing_.last ? 0 : since_last_ + 1;
    held_ = beat.valid && !beat.ready && !beat.reset ? std::optional(beat) : std::nullopt;
  }

  const Framing& framing_;
  Rng& rng_;
  RandomControl valid_;
  RandomControl ready_;
  bool powered_up_ = false;
  bool open_ = false;
  bool has_word_ = false;     // in the message that is under way
  std::optional<Beat> held_;  // offered, and not yet taken
  // The cycles in between.
  int since_reset_ = kLongAgo;
  int since_word_ = kLongAgo;
  int since_last_ = kLongAgo;
};

}  // namespace

bool Framing::has(Start start) const { return std::ranges::count(starts, start) > 0; }

std::optional<Start> Framing::start_by(const Beat& beat) const {
  if (beat.reset) return Start::reset;
  if (!beat.clear) return std::nullopt;
  if (!beat.valid) return Start::clear_alone;
  return has(Start::clear_with_word) ? Start::clear_with_word : Start::clear_over_word;
}

bool Framing::is_open_after(const Beat& beat, bool open) const {
  if (is_step()) return true;
  if (const auto start = start_by(beat)) open = has(*start);
  if (!takes(beat)) return open && (pauses || wipes(beat));
  return beat.last && last ? has(Start::after_last) : open && beat.bytes <= 0;
}

void Framing::add_rest(Script& script, int cycles) const {
  if (pauses) script.insert(script.end(), cycles, {.valid = false});
}

bool Framing::begin_message(Script& script, Start start) const {
  const bool wipes_results = start != Start::clear_with_word && start != Start::after_last;
  if (start != Start::after_last && !script.empty())
    add_rest(script, wipes_results ? latency : clear_gap);
  if (start == Start::reset || (script.empty() && reset)) {
    script.insert(script.end(), 2, {.valid = false, .reset = true});
    add_rest(script, kRestEdges);
  }
  if (start == Start::clear_alone || start == Start::clear_over_word)
    script.push_back(
        {.data = Word::ones(data_bits), .valid = start == Start::clear_over_word, .clear = true});
  if (start == Start::after_last) {
    const auto word = std::find_if(script.rbegin(), script.rend(), std::mem_fn(&Beat::valid));
    if (word == script.rend() || !word->last) {
      script.resize(script.size() + beats_for(1));
      script.back().last = true;
    }
    add_rest(script, gap);
  }
  return start == Start::clear_with_word;
}

void Framing::add_message(Script& script, Start start, const std::vector<Word>& words,
                          int bytes) const {
  bool with_clear = begin_message(script, start);
  for (const Word& word : words)
    script.push_back({.data = word, .clear = std::exchange(with_clear, false)});
  script.back().bytes = bytes;
  if (ends_alone) script.push_back({.data = Word::ones(data_bits)});
  script.back().last = true;
}

Script Framing::random_script(std::size_t cycles, Rng& rng) const {
  RandomSource source(*this, rng);
  Script script;
  while (script.size() < cycles) script.push_back(source.next());
  return script;
}

Transfer Framing::transfer_of(const Beat& beat, bool each) const {
  if (beat.reset) return Transfer::reset;
  if (!beat.valid) return beat.clear ? Transfer::command : Transfer::pause;
  return each || beat.last || !last ? Transfer::answered : Transfer::silent;
}

}  // namespace eccsim::packet
