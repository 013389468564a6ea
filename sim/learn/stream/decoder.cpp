// A decoder gives back most of a frame even where it is faulty. That shows which outputs have the
// frames, and when, before anything is judged.
#include <algorithm>

#include "learn/stream/ports.hpp"
#include "learn/stream/steps.hpp"

namespace eccsim::stream {
namespace {

Symbols first_symbols(const Trace& trace, const Side& side, const Pin& pin, int symbols) {
  std::vector<int> cycles = trace.beats(side);
  cycles.resize(std::min<std::size_t>(cycles.size(), (symbols - 1) / side.out.lanes + 1));
  Symbols got = trace.symbols(side, pin, cycles);
  got.resize(std::min<std::size_t>(got.size(), symbols));
  return got;
}

// Far above what chance gives, and below what a decoder leaves alone.
double least_agreement(int symbol_bits) {
  return symbol_bits == 1 ? 0.75 : (symbol_bits == 2 ? 0.55 : 0.4);
}

// What an output is to the samples, the most useful first.
enum class Likeness : std::uint8_t { corrected, mask, uncorrected, none };

class Viewer {
public:
  Viewer(const std::vector<Sample>& samples, const std::vector<Trace>& traces, int symbols)
      : samples_(samples), traces_(traces), symbols_(symbols) {
    for (const Sample& sample : samples) is_zero_.push_back(std::ranges::max(sample.clean) == 0);
  }

  // Adds the view of each data port that shows the samples under this side's timing.
  void add(const Side& side) {
    for (const Pin& pin : data_candidates(side)) {
      std::vector<Symbols> got;
      got.reserve(traces_.size());
      for (const Trace& trace : traces_) got.push_back(first_symbols(trace, side, pin, symbols_));
      add(side, pin, likeness_of(got, side.symbol_bits).first);
    }
  }

  // Without a pin that announces them, at the latency at which they show best.
  void add_timed(Side side) {
    const Trace& first = traces_[0];
    const int beats = (symbols_ - 1) / side.out.lanes + 1;
    if (std::ssize(first.taken) < side.in.beats()) return;
    for (const Pin& pin : data_candidates(side)) {
      std::pair best = {Likeness::none, 0.0};
      int best_start = 0;
      for (int start = first.taken[0]; start < std::ssize(first.cycles); ++start) {
        const auto each = likeness_of(symbols_from(side, pin, start, beats), side.symbol_bits);
        if (each.first != Likeness::none && each.second > best.second)
          best = each, best_start = start;
      }
      const int last = first.taken[side.in.beats() - 1];
      side.timing.announce =
          best_start >= last ? Timing::Announce::last_beat : Timing::Announce::each_beat;
      side.timing.latency = best_start - (best_start >= last ? last : first.taken[0]);
      add(side, pin, best.first);
    }
  }

  [[nodiscard]] bool found() const { return !views_.empty(); }

  [[nodiscard]] std::vector<Side> views() const {
    constexpr std::size_t kMostViews = 3;
    std::vector<Side> best;
    for (const auto& [likeness, side] : views_) {
      if (likeness == views_.begin()->first && best.size() < kMostViews) best.push_back(side);
    }
    return best;
  }

private:
  void add(const Side& side, Pin pin, Likeness likeness) {
    if (likeness == Likeness::none) return;
    if (!pin.given()) {
      pin.role = likeness == Likeness::mask ? Role::mask : Role::codeword;
      pin.basis = Basis::named;
    }
    views_.emplace(likeness, with_pin(side, pin));
  }

  [[nodiscard]] std::vector<Symbols> symbols_from(const Side& side, const Pin& pin, int start,
                                                  int beats) const {
    std::vector<Symbols> got;
    for (const Trace& trace : traces_) {
      std::vector<int> cycles;
      for (int at = start; std::ssize(cycles) < beats && at < std::ssize(trace.cycles);
           at += side.timing.interval)
        cycles.push_back(at);
      got.push_back(trace.symbols(side, pin, cycles));
    }
    return got;
  }

  // With the share of the samples that speaks for it.
  [[nodiscard]] std::pair<Likeness, double> likeness_of(const std::vector<Symbols>& got,
                                                        int symbol_bits) const {
    int compared = 0;
    int alike = 0;
    int errors = 0;
    int corrected = 0;
    int masks = 0;
    for (std::size_t i = 0; i < samples_.size(); ++i) {
      const auto& [clean, place, error, length] = samples_[i];
      const int count = std::min<int>(symbols_, static_cast<int>(got[i].size()));
      if (!is_zero_[i]) {
        compared += symbols_;
        for (int j = 0; j < count; ++j) alike += got[i][j] == clean[j] ? 1 : 0;
      }
      if (error == 0 || place >= symbols_) continue;
      ++errors;
      if (count < symbols_) continue;
      corrected += got[i][place] == clean[place] ? 1 : 0;
      masks += got[i][place] == error &&
                       std::count(got[i].begin(), got[i].begin() + count, 0) == count - 1
                   ? 1
                   : 0;
    }
    const double agreement = 1.0 * alike / std::max(compared, 1);
    if (agreement >= least_agreement(symbol_bits))
      return {2 * corrected >= errors ? Likeness::corrected : Likeness::uncorrected, agreement};
    return {2 * masks >= errors ? Likeness::mask : Likeness::none, 1.0 * masks / errors};
  }

  const std::vector<Sample>& samples_;
  const std::vector<Trace>& traces_;
  int symbols_;
  std::vector<bool> is_zero_;
  std::multimap<Likeness, Side> views_;
};

// Each has one error in its first `symbols`, but for the last one, whose error ends the word.
std::vector<Sample> samples_of(const Contract& contract, int symbols) {
  constexpr int kBitsToTell = 24;
  constexpr int kLeastSamples = 6;
  const Code& code = contract.code();
  std::vector<Sample> samples;
  for (int i = 0; i < std::max(kLeastSamples, kBitsToTell / code.symbol); ++i) {
    Rng rng(code.n, i);
    samples.push_back(
        {symbols_of(contract.codeword_of(rng.word(contract.data_bits())), code.n, code.symbol),
         rng.between(0, symbols - 1),
         static_cast<galois::Element>(1 + rng.below(low_bits(code.symbol)))});
  }
  samples.back().place = code.n - 1;
  return samples;
}

// Whether the parity comes out too.
bool gives_whole_word(const Side& side, const std::vector<Sample>& samples,
                      const std::vector<Trace>& traces) {
  const Packing& packing = side.out;
  const Pin& pin = main_output(side);
  if (pin.given() && pin.role != Role::mask) return pin.role == Role::codeword;
  if (side.timing.announce == Timing::Announce::valid && !side.timing.pushed &&
      packing.beats() > packing.data_beats())
    return 2 * std::ssize(traces[0].beats(side)) >= packing.data_beats() + packing.beats();
  const int skipped =
      packing.aligned ? packing.data_beats() * packing.lanes - packing.data_symbols : 0;
  int alike = 0;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    Symbols got = first_symbols(traces[i], side, pin, packing.symbols + skipped);
    got.resize(packing.symbols + skipped);
    if (pin.role == Role::mask && i + 1 == samples.size()) return got.back() == samples[i].error;
    for (int j = packing.data_symbols; j < packing.symbols; ++j)
      alike += got[j + skipped] == samples[i].clean[j] ? 1 : 0;
  }
  return alike >= least_agreement(side.symbol_bits) * static_cast<double>(samples.size()) *
                      (packing.symbols - packing.data_symbols);
}

// With no mark for its end, a frame that is a beat shorter comes out a beat shorter.
bool ends_with_valid(const Side& side, Recorder& recorder) {
  if (side.is_told_the_end() || !side.timing.pauses || side.timing.pushed ||
      side.timing.announce != Timing::Announce::valid)
    return false;
  const Trace trace =
      recorder.record(side, Run{{Word()}, side.in.beats() - 1}, decoding_time(side));
  return std::ssize(trace.beats(side)) == side.out.beats() - 1;
}

}  // namespace

Run Sample::run(int symbol_bits) const {
  Symbols word = clean;
  for (int i = 0; i < errors; ++i) word[place + i] ^= error;
  return {{word_of(word, symbol_bits)}};
}

bool Sample::is_corrected_in(const Trace& trace, const Side& side, int symbols) const {
  Symbols due(clean.begin(), clean.begin() + symbols);
  if (main_output(side).role == Role::mask) {
    due.assign(symbols, 0);
    std::fill_n(due.begin() + place, std::min(errors, symbols - place), error);
  }
  return first_symbols(trace, side, main_output(side), symbols) == due;
}

const Pin& main_output(const Side& side) {
  const Pin* pin = side.map.output(Role::codeword);
  if (pin == nullptr) pin = side.map.output(Role::data);
  return pin != nullptr ? *pin : *side.map.output(Role::mask);
}

int decoding_time(const Side& side) {
  constexpr int kFrameTimes = 6;
  constexpr int kSolverTime = 160;
  return (kFrameTimes * side.in.beats() * side.timing.interval + kSolverTime) * side.slowness;
}

std::vector<Side> views_of(const Side& side, const std::vector<Sample>& samples,
                           const std::vector<Trace>& traces, int symbols) {
  Viewer viewer(samples, traces, symbols);
  for (const Pin& valid : valid_candidates(side)) {
    viewer.add(with_pin(side, valid));
    if (viewer.found() && valid.basis != Basis::guessed) break;
  }
  for (Pin mark : viewer.found() ? std::vector<Pin>() : side.map.outputs()) {
    if (mark.width != 1 || (mark.role != Role::open && mark.role != Role::first)) continue;
    if (!mark.given()) mark.active_low = mark.hints().active_low();
    mark.role = Role::first;
    Side marked = with_pin(side, mark);
    marked.timing.announce = Timing::Announce::mark;
    viewer.add(marked);
  }
  if (!viewer.found()) viewer.add_timed(side);
  return viewer.views();
}

std::vector<Side> decodings_of(const Side& guess, const Contract& contract, bool aligned,
                               Recorder& recorder) {
  constexpr int kMostCompared = 24;
  const Code& code = contract.code();
  const int lanes = guess.data_in().width / code.symbol;
  if (lanes * code.symbol != guess.data_in().width) return {};
  const int compared = std::min(code.k, std::max(kMostCompared, lanes));
  const std::vector<Sample> samples = samples_of(contract, compared);
  std::vector<Run> runs;
  runs.reserve(samples.size());
  for (const Sample& sample : samples) runs.push_back(sample.run(code.symbol));
  std::vector<Side> found;
  for (const bool low_first : {false, true}) {
    if (low_first && lanes == 1) break;
    Side side = guess;
    side.symbol_bits = code.symbol;
    side.in = side.out = {code.n, code.k, lanes, low_first, aligned};
    const std::vector<Trace> traces = recorder.record(side, runs, decoding_time(side));
    for (Side view : views_of(side, samples, traces, compared)) {
      // No symbol can be corrected before the last one is in.
      const std::vector<int> beats = traces[0].beats(view);
      if (beats.empty() || std::ssize(traces[0].taken) < view.in.beats() ||
          beats[0] < traces[0].taken[view.in.beats() - 1])
        continue;
      if (!gives_whole_word(view, samples, traces)) {
        view.out.symbols = code.k;
        Pin& pin = view.map.pin(main_output(view).label());
        if (pin.role == Role::codeword) pin.role = Role::data;
      }
      if (ends_with_valid(view, recorder)) view.timing.pauses = false, view.free_length = true;
      const bool corrects = samples[0].is_corrected_in(traces[0], view, compared);
      found.insert(corrects ? found.begin() : found.end(), std::move(view));
    }
  }
  return found;
}

}  // namespace eccsim::stream
