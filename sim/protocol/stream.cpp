#include "protocol/stream.hpp"

#include <algorithm>

#include "reference/galois.hpp"

namespace eccsim::stream {
namespace {

// For a symbol or a mark.
void flip_at(Word& word, int lowest, std::uint64_t value) {
  if (lowest + galois::kMostBits <= 64) {
    word ^= value << lowest;
  } else if (value != 0) {
    word ^= Word(value) << lowest;
  }
}

}  // namespace

Word Link::symbols_at(const Word& frame, int beat) const {
  Word pins;
  for (int lane = 0; lane < packing.lanes; ++lane) {
    const auto symbol = packing.symbol_at(beat, lane);
    if (!symbol) continue;
    for (const Track& track : tracks)
      flip_at(pins, track.pin + lane * track.bits,
              bits_at(frame, place_of(track, *symbol), track.bits));
  }
  return pins;
}

Word Link::marks_at(int beat) const {
  Word pins;
  for (const auto& [mark, pin] : marks) flip_at(pins, pin, packing.has(mark, beat) ? 1 : 0);
  return pins;
}

Word Link::track_pins() const {
  Word pins;
  for (const Track& track : tracks) pins |= Word::ones(packing.lanes * track.bits) << track.pin;
  return pins;
}

Word Link::mark_pins() const {
  Word pins;
  for (const MarkPin& each : marks) pins.flip(each.pin);
  return pins;
}

Word Format::beat_of(const Word& input, int beat) const {
  Word pins = in.symbols_at(input, beat);
  pins ^= in.marks_at(beat);
  pins ^= beat == 0 && timing.lead > 0 ? lead_pulse() : in.idle;
  return pins;
}

Word Format::lead_pulse() const {
  return in.idle ^ Word::unit(std::ranges::find(in.marks, Mark::first, &MarkPin::mark)->pin);
}

Difference first_difference(const Format& format, const Word& wrong) {
  const Link& out = format.out;
  for (int symbol = 0; symbol < out.packing.symbols; ++symbol) {
    for (std::size_t i = 0; i < out.tracks.size(); ++i) {
      if (bits_at(wrong, out.place_of(out.tracks[i], symbol), out.tracks[i].bits) != 0)
        return {i, symbol};
    }
  }
  const auto status = std::ranges::find_if(format.status, [&](const StatusPin& each) {
    return bits_at(wrong, each.lowest, each.width) != 0;
  });
  return {out.tracks.size() + (status - format.status.begin())};
}

void Announcer::schedule_after(int beat, std::uint32_t edge) {
  const int beats = format_->out.packing.beats();
  const bool follows = format_->timing.announce == Timing::Announce::each_beat;
  const std::uint32_t first = edge + format_->timing.latency;
  if (beat == format_->in.packing.beats() - 1) {
    schedule(follows ? beats - beat : beats, first);
  } else if (follows && beat < beats) {
    schedule(1, first);
  }
}

void Announcer::schedule(int beats, std::uint32_t first) {
  for (int i = 0; i < beats; ++i) due_.push_back(first + i * format_->timing.interval);
}

bool Announcer::is_due(std::uint32_t edge, bool marked) {
  if (format_->timing.announce == Timing::Announce::mark && marked && due_.empty())
    schedule(format_->out.packing.beats(), edge);
  if (due_.empty() || due_.front() > edge) return false;
  due_.pop_front();
  return true;
}

Word WordBuilder::word() const {
  Word word;
  for (std::size_t i = limbs_.size(); i-- > 0;) word.set_limb(i, limbs_[i]);
  return word;
}

}  // namespace eccsim::stream
