// An encoder sends its data and then the parity. So its outputs are those that echo the input, and
// the echo ends after k symbols. The parity of a lone 1 in the last of those is the generator.
#include <fmt/format.h>

#include <algorithm>

#include "learn/stream/identify.hpp"
#include "learn/stream/ports.hpp"
#include "learn/stream/steps.hpp"

namespace eccsim::stream {
namespace {

constexpr int kEncoderQuiet = 48;
// Parity matches the data that follows by chance, but not in all of so many runs.
constexpr int kEchoRuns = 16;
constexpr int kShortFrame = 3;  // beats

// More beats than any parity takes.
int parity_room(const Side& side) { return side.data_in().width == 1 ? 1100 : 260; }

Side with_room(const Side& guess, int beats, int spare_beats = 0) {
  Side side = guess.with_beats(beats);
  side.in.spare_beats = spare_beats;
  side.out.spare_beats = parity_room(side);
  return side;
}

struct Echo {
  int beats = 0;
  bool goes_on = false;   // in some lanes of the next beat
  bool has_more = false;  // other beats follow it
};

// Random beats, with or without the marks that end a frame.
class EchoTest {
public:
  EchoTest(const Side& guess, int beats, bool ends, int runs, Recorder& recorder)
      : beats_(beats), width_(guess.data_in().width), frame_beats_(ends ? beats : beats + 2) {
    std::vector<Run> sent;
    for (int i = 0; i < runs; ++i) {
      const Word frame = Rng(beats, i).word(frame_beats_ * width_);
      frames_.push_back(symbols_of(frame, frame_beats_ * width_, 1));
      sent.push_back({{frame}, beats});
    }
    traces_ = recorder.record(with_room(guess, frame_beats_), sent, kEncoderQuiet);
  }

  [[nodiscard]] Echo echo_in(const Side& view, int most) const {
    const Side side = with_room(view, frame_beats_);
    std::vector<bool> differs(static_cast<std::size_t>(std::min(most, beats_) + 1) * width_);
    for (std::size_t run = 0; run < traces_.size(); ++run) {
      std::vector<int> cycles = traces_[run].beats(side);
      cycles.resize(std::min<std::size_t>(cycles.size(), std::min(most, beats_)));
      const Symbols got = traces_[run].symbols(side, main_output(side), cycles);
      for (std::size_t i = 0; i < differs.size(); ++i)
        differs[i] = differs[i] || i >= got.size() || got[i] != frames_[run][i];
      if (std::count(differs.begin(), differs.begin() + width_, true) > 0) return {};
    }
    const auto beats =
        static_cast<int>(std::ranges::find(differs, true) - differs.begin()) / width_;
    const auto next = differs.begin() + std::ptrdiff_t{beats} * width_;
    return {beats, std::count(next, next + width_, false) > 0,
            std::ssize(traces_[0].beats(side)) > beats};
  }

  // By a `valid` if there is one, and else by a fixed latency.
  [[nodiscard]] std::vector<Side> views(const Side& guess) const {
    constexpr int kLongestFixed = 32;
    constexpr int kEnough = 2;
    std::vector<Side> by_valid;
    std::vector<Side> by_latency;
    for (Pin data : data_candidates(guess)) {
      data.role = Role::codeword;
      if (!data.given()) data.basis = Basis::named;
      Side side = with_pin(guess, data);
      for (const Pin& valid : valid_candidates(side)) {
        if (echo_in(with_pin(side, valid), kEnough).beats < kEnough) continue;
        by_valid.push_back(with_pin(side, valid));
        if (valid.basis != Basis::guessed) return {by_valid.back()};
      }
      side.timing.announce = Timing::Announce::each_beat;
      while (side.timing.latency <= kLongestFixed && echo_in(side, kEnough).beats < kEnough)
        ++side.timing.latency;
      if (side.timing.latency <= kLongestFixed) by_latency.push_back(side);
    }
    by_valid.insert(by_valid.end(), by_latency.begin(), by_latency.end());
    return by_valid;
  }

private:
  int beats_;
  int width_;
  int frame_beats_;
  std::vector<Symbols> frames_;
  std::vector<Trace> traces_;
};

// How the output changes with each bit of the last beat of data, and with the ends of the one
// before.
class Impulses {
public:
  Impulses(const Side& side, Recorder& recorder) : side_(side), width_(side.data_in().width) {
    std::vector<Run> runs = {{{Word()}}};
    for (int i = 0; i < width_; ++i) runs.push_back({{Word::unit(i)}});
    for (const int i : {width_, 2 * width_ - 1}) runs.push_back({{Word::unit(i)}});
    traces_ = recorder.record(side, runs, kEncoderQuiet);
  }

  /// Whether a `valid` shows more beats than those of the data.
  [[nodiscard]] bool adds_beats() const {
    return side_.timing.announce == Timing::Announce::valid &&
           std::ssize(traces_[0].beats(side_)) > side_.in.data_beats();
  }

  [[nodiscard]] Encoding encoding() const {
    Encoding found{side_};
    for (int bits = std::min(width_, galois::kMostBits); bits > 0; --bits) {
      for (const bool low_first : {false, true}) {
        if (width_ % bits != 0 || (low_first && bits == width_)) continue;
        Encoding each = encoding_as(bits, low_first);
        if (each.code) return each;
        if (found.why_not.empty() || (each.is_faulty && !found.is_faulty)) found = std::move(each);
      }
    }
    return found;
  }

private:
  [[nodiscard]] Symbols output_of(const Side& side, std::size_t run) const {
    return traces_[run].symbols(side, main_output(side), traces_[run].beats(side_));
  }

  // To one bit of a symbol.
  [[nodiscard]] Symbols response(const Side& side, int symbol, int bit) const {
    const int lanes = side.in.lanes;
    const int lane = side.in.low_first ? symbol % lanes : lanes - 1 - symbol % lanes;
    const bool is_earlier = symbol / lanes + 1 < side_.in.data_beats();
    Symbols change = output_of(
        side, 1 + (is_earlier ? width_ + (lane == 0 ? 0 : 1) : lane * side.symbol_bits + bit));
    const Symbols plain = output_of(side, 0);
    change.resize(std::min(change.size(), plain.size()));
    for (std::size_t i = 0; i < change.size(); ++i) change[i] ^= plain[i];
    while (!change.empty() && change.back() == 0) change.pop_back();
    return change;
  }

  [[nodiscard]] Taps taps_of(const Side& side, int k, int start) const {
    Taps taps;
    std::size_t count = 0;
    for (int bit = 0; bit < side.symbol_bits; ++bit) {
      const Symbols change = response(side, k - 1, bit);
      taps.emplace_back(change.begin() + std::min<std::ptrdiff_t>(start, std::ssize(change)),
                        change.end());
      count = std::max(count, taps.back().size());
    }
    for (Symbols& each : taps) each.resize(count);
    return taps;
  }

  // Whether the bit before the last has the parity that a shift register with these taps gives.
  [[nodiscard]] bool divides_by(const Side& side, const Symbols& taps, int k, int start) const {
    Symbols got = k < 2 ? Symbols() : response(side, k - 2, 0);
    got.resize(start + taps.size());
    for (std::size_t j = 0; j < taps.size(); ++j) {
      if (got[start + j] != ((j + 1 < taps.size() ? taps[j + 1] : 0) ^ (taps[0] & taps[j])))
        return false;
    }
    return true;
  }

  [[nodiscard]] Encoding encoding_as(int bits, bool low_first) const {
    const int lanes = width_ / bits;
    const int slots = side_.in.data_beats() * lanes;
    Encoding found{side_};
    Side& side = found.side;
    side.symbol_bits = bits;
    side.in = side.out = {slots, slots, lanes, low_first, false, side_.in.spare_beats};
    int k = slots;
    while (k > slots - lanes && std::ssize(response(side, k - 1, 0)) <= k) --k;
    if (k == slots - lanes) return found;
    found.why_not = "its parity is that of no Reed-Solomon or BCH code";
    for (const int start : std::set{k, slots}) {
      side.out.aligned = start != k;
      identify_from(taps_of(side, k, start), k, start, found);
      if (found.code) break;
    }
    return found;
  }

  // Without a `valid`, the last symbol may stay on the pins.
  void identify_from(Taps taps, int k, int start, Encoding& found) const {
    constexpr std::size_t kLongestRun = 8;
    const Side& side = found.side;
    const Taps all = taps;
    std::size_t count = taps[0].size();
    while (side.timing.announce != Timing::Announce::valid && count > 1 &&
           taps[0][count - 1] == taps[0][count - 2])
      --count;
    for (const std::size_t most = std::min(count + kLongestRun, all[0].size()); count <= most;
         ++count) {
      for (std::size_t i = 0; i < taps.size(); ++i)
        taps[i].assign(all[i].begin(), all[i].begin() + static_cast<std::ptrdiff_t>(count));
      if (count < 2 || (side.symbol_bits == 1 && !divides_by(side, taps[0], k, start))) continue;
      const auto [code, is_near_miss] = identify(taps, side.free_length ? 1 : k);
      // A register that holds its last symbol is a code of one symbol, and a wire is too.
      if (code && (found.side.free_length ? longest_length(*code) > code->n : k > 1))
        return take(*code, k, found);
      const Hint kind = side.symbol_bits == 1 ? Hint::bch : Hint::symbols;
      found.is_faulty = (is_near_miss || (kind == Hint::bch && !is_cyclic(taps[0], k))) &&
                        learn::Name(side.name()).has(kind);
      found.why_not = fmt::format(
          "its generator, of degree {}, does not have successive powers of one element as its "
          "roots",
          count);
    }
  }

  // A cyclic code of about this length may be a BCH code of a rarer kind, such as Golay's.
  static bool is_cyclic(const Symbols& taps, int k) {
    Symbols power = taps;
    for (std::size_t i = 0; i < 2 * (k + taps.size()); ++i) {
      const galois::Element top = power[0];
      for (std::size_t j = 0; j < taps.size(); ++j)
        power[j] = (j + 1 < taps.size() ? power[j + 1] : 0) ^ (top & taps[j]);
      if (power == taps) return true;
    }
    return false;
  }

  static void take(const Code& code, int k, Encoding& found) {
    const int n = k + code.n - code.k;
    found.code = found.side.free_length ? code : with_length(code, n);
    found.is_faulty = !found.code && n * code.symbol <= kLongestFrame;
    found.why_not = found.is_faulty
                        ? fmt::format("its frames have {} symbols, but its field allows only {}", n,
                                      longest_length(code))
                        : "its frames are past the limit of 65,535 bits";
  }

  Side side_;
  int width_;
  std::vector<Trace> traces_;
};

// It may send its parity unasked, or only while it is given more beats.
Encoding encoding_with(const Side& view, int data_beats, Recorder& recorder) {
  Encoding found{view};
  for (const int spare_beats : {0, parity_room(view)}) {
    if (spare_beats == 0 ? view.is_continuous()
                         : !view.timing.pauses && view.free_length && !view.is_told_the_end())
      continue;
    const Impulses impulses(with_room(view, data_beats, spare_beats), recorder);
    found = impulses.encoding();
    if (!found.why_not.empty()) break;
    if (spare_beats == 0 && impulses.adds_beats())
      return {found.side,
              {},
              "its parity does not depend on the last symbol of its data",
              names_the_code(*view.map.module)};
  }
  return found;
}

// The echo in a frame that nothing ends, of growing length.
std::optional<Echo> counted_echo(const Side& view, const Reach& reach) {
  constexpr int kFirstLength = 40;
  constexpr int kGrowth = 7;
  const int most = reach.longest / view.data_in().width + 2;
  if (view.has_input(Role::length)) return {};
  for (int beats = kFirstLength;; beats = std::min(most, beats * kGrowth)) {
    const int echoed = EchoTest(view, beats, false, 1, *reach.recorder).echo_in(view, beats).beats;
    if (echoed < beats)
      return EchoTest(view, echoed + 1, false, kEchoRuns, *reach.recorder).echo_in(view, beats);
    if (beats >= most || reach.recorder->is_spent()) return {};
  }
}

Encoding encoding_of(Side view, const Reach& reach) {
  Recorder& recorder = *reach.recorder;
  const auto echo = counted_echo(view, reach);
  // An echo may also end because a counter wraps that only a mark should end.
  if (echo && (echo->has_more || !view.is_told_the_end())) {
    if (echo->goes_on) {
      Encoding found = encoding_with(view, echo->beats + 1, recorder);
      if (found.code) return found;
    }
    return echo->beats < 1 ? Encoding{view} : encoding_with(view, echo->beats, recorder);
  }
  // Where no mark ends a frame, the fall of `valid` may.
  Side free = view;
  free.free_length = true;
  if (echo) free.most_data_beats = echo->beats;
  free.timing.pauses = free.timing.pauses && view.is_told_the_end();
  Encoding found = encoding_with(free, kShortFrame, recorder);
  if (!found.why_not.empty() || view.timing.announce != Timing::Announce::valid) return found;
  // It may count, and yet let more data push its parity aside.
  const auto beats = least(kShortFrame, reach.longest / view.data_in().width, [&](int sent) {
    const Side side = with_room(view, sent);
    return std::ssize(recorder.record(side, Run{{Word()}}, kEncoderQuiet).beats(side)) > sent;
  });
  return beats ? encoding_with(view, *beats, recorder) : found;
}

}  // namespace

std::vector<Encoding> encodings_of(const Side& guess, const Reach& reach) {
  constexpr int kFirstBeats = 12;
  constexpr std::size_t kMostViews = 3;
  const int runs = std::max(2, kEchoRuns / guess.data_in().width);
  std::vector<Side> views = EchoTest(guess, kFirstBeats, true, runs, *reach.recorder).views(guess);
  // It may send nothing until it has the whole frame.
  if (views.empty() && reach.longest >= kLongestFrame)
    views = EchoTest(guess, parity_room(guess), true, runs, *reach.recorder).views(guess);
  std::vector<Encoding> found;
  for (const Side& view : std::span(views).first(std::min(views.size(), kMostViews))) {
    Encoding each = encoding_of(view, reach);
    if (!each.why_not.empty()) found.push_back(std::move(each));
  }
  return found;
}

ContractPtr shape_encoder(Side& side, const Code& code, Recorder& recorder) {
  side.symbol_bits = code.symbol;
  side.out = {code.n, code.k, side.data_in().width / code.symbol, side.out.low_first,
              side.out.aligned};
  const bool overwrites = side.in.spare_beats > 0;
  side.in = {code.k, code.k, side.out.lanes, side.out.low_first};
  if (overwrites) side.in.spare_beats = side.out.beats() - side.in.beats();

  const Trace trace = recorder.record(side, Run{{Word()}}, kEncoderQuiet);
  Symbols slots = trace.symbols(side, main_output(side), trace.beats(side));
  slots.resize(static_cast<std::size_t>(side.out.beats()) * side.out.lanes);
  const auto parity =
      slots.begin() + (side.out.aligned ? side.out.data_beats() * side.out.lanes : code.k);
  Symbols mask(parity, parity + (code.n - code.k));
  if (std::ranges::max(mask) == 0) mask.clear();
  return std::make_shared<const Contract>(code, mask);
}

}  // namespace eccsim::stream
