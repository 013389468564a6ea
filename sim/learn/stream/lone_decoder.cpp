// What a decoder shows with no encoder beside it. All zeros is a codeword of any linear code, so
// errors on zeros give t, and the last symbol that still matters gives n. The code is then the one
// whose words it corrects. A word with many roots in a row is a codeword for every run of roots
// among those, so few frames try all first roots of a field.
#include <algorithm>
#include <numeric>
#include <utility>

#include "learn/stream/identify.hpp"
#include "learn/stream/ports.hpp"
#include "learn/stream/steps.hpp"

namespace eccsim::stream {
namespace {

constexpr int kComparedBeats = 3;

// A decoder with its view, and frames of so many symbols.
class Questioner {
public:
  Questioner(Side side, int symbol_bits, bool low_first, Recorder& recorder)
      : side_(std::move(side)), recorder_(recorder) {
    const int lanes = side_.data_in().width / symbol_bits;
    const int symbols = side_.in.beats() * lanes;
    side_.symbol_bits = symbol_bits;
    side_.in = side_.out = {symbols, symbols, lanes, low_first};
  }

  [[nodiscard]] int symbol_bits() const { return side_.symbol_bits; }

  /// Finds t and n. Returns false if it corrects nothing, or if symbols of this size fit no field.
  bool measure(bool has_exact_beats) {
    const int slots = side_.in.symbols;
    if (!corrects(1, {})) first_ = 1;
    const auto too_many =
        least(1, slots / 2 + 1 - first_, [&](int errors) { return !corrects(errors, {}); });
    t_ = too_many.value_or(1) - 1;
    if (t_ == 0) return false;
    const int from = has_exact_beats ? slots - side_.in.lanes + 1 : 2 * t_ + 1;
    const auto end =
        least(from, slots, [&](int place) { return place == slots || corrects(t_, place); });
    n_ = end.value_or(slots);
    if (!has_exact_beats && n_ == slots) return false;
    return n_ * symbol_bits() <= kLongestFrame && (symbol_bits() == 1 || n_ < 1 << symbol_bits());
  }

  [[nodiscard]] int n() const { return n_; }

  /// With `thorough`, it tries the spacings that are not usual. A decoder may correct with 2t roots
  /// and flag by one more, so the codes with a root more come after the plain one.
  std::vector<Code> find_codes(bool thorough) {
    std::optional<Code> code = symbol_bits() > 1 ? find_rs(thorough) : std::nullopt;
    if (symbol_bits() == 1 && !thorough) code = find_bch();
    if (!code) return {};
    std::vector<Code> codes = {*code};
    if (--code->k < 1) return codes;
    if (symbol_bits() > 1) codes.push_back(*code);
    code->first_root = (code->first_root == 0 ? period_of(*code) : code->first_root) - 1;
    codes.push_back(*code);
    return codes;
  }

private:
  static int period_of(const Code& code) {
    const auto order = static_cast<int>(std::bit_floor(code.poly) - 1);
    return order / std::gcd(code.spacing, order);
  }

  // A run of roots with another spacing may include the true ones, but is then longer.
  std::optional<Code> find_rs(bool thorough) {
    std::vector<Code> fields;
    for (const Standard& standard : standards()) {
      if (!thorough && standard.code.symbol == symbol_bits()) fields.push_back(standard.code);
    }
    const std::vector<std::uint32_t> polys = primitive_polys(symbol_bits());
    const int widest = thorough ? (1 << (symbol_bits() - 1)) - 1 : 1;
    for (int spacing = thorough ? 2 : 1; spacing <= widest && !recorder_.is_spent(); ++spacing) {
      for (const std::uint32_t poly : polys)
        fields.push_back({0, 0, symbol_bits(), poly, 0, spacing});
      for (const Code& field : std::exchange(fields, {})) {
        auto code = recorder_.is_spent() ? std::nullopt : find_roots(field);
        const int spare = code ? code->n - code->k - 2 * t_ : -1;
        if (spare == 0) return code;
        if (spare > 0 && spare <= 2 && !longer_) longer_ = code;
      }
    }
    return thorough ? longer_ : std::nullopt;
  }

  // On zeros with errors in the first symbols, and perhaps one more.
  bool corrects(int errors, std::optional<int> extra) {
    const auto ones = static_cast<galois::Element>(low_bits(symbol_bits()));
    Symbols word(side_.in.symbols);
    std::fill_n(word.begin() + first_, errors, ones);
    if (extra) word[*extra] = ones;
    const Trace trace =
        recorder_.record(side_, Run{{word_of(word, symbol_bits())}}, decoding_time(side_));
    Symbols got = trace.symbols(side_, main_output(side_), trace.beats(side_));
    got.resize(std::min<std::size_t>(got.size(), first_ + errors));
    return std::ssize(got) > first_ &&
           std::count(got.begin() + first_, got.end(),
                      main_output(side_).role == Role::mask ? ones : 0) == std::ssize(got) - first_;
  }

  // For each code, whether so many of its words are each corrected of t errors. Fewer might be
  // corrected with some syndromes wrong.
  std::vector<bool> takes(const std::vector<Code>& codes, int words) {
    std::vector<Sample> samples;
    std::vector<Run> runs;
    for (const Code& code : codes) {
      const Codec codec(code);
      for (int i = 0; i < words; ++i) {
        Rng rng(++asked_, 0);
        Symbols data = symbols_of(rng.word(code.k * code.symbol), code.k, code.symbol);
        if (std::ranges::max(data) == 0) data[0] = 1;
        samples.push_back({codec.encode(data), first_,
                           static_cast<galois::Element>(1 + rng.below(low_bits(code.symbol))), t_});
        samples.back().clean.resize(side_.in.symbols);
        runs.push_back(samples.back().run(code.symbol));
      }
    }
    const std::vector<Trace> traces = recorder_.record(side_, runs, decoding_time(side_));
    std::vector<bool> taken(codes.size(), true);
    for (std::size_t i = 0; i < samples.size(); ++i) {
      if (!samples[i].is_corrected_in(traces[i], side_, std::max(first_ + t_, kComparedBeats)))
        taken[i / words] = false;
    }
    return taken;
  }

  bool surely_takes(const Code& code) {
    constexpr int kBitsOfProof = 20;
    return takes({code}, std::max(3, kBitsOfProof / code.symbol))[0];
  }

  std::optional<Code> find_roots(Code field) {
    constexpr int kMostRoots = 256;
    const int period = period_of(field);
    const int roots = std::min(n_ - 1, kMostRoots);
    if (n_ > period) return {};
    const auto with_roots = [&](int first, int count) {
      return Code{n_,         n_ - count, field.symbol, field.poly, first % period, field.spacing,
                  field.basis};
    };
    std::vector<Code> windows;
    for (int first = 0; first < period; first += std::max(1, roots - 2 * t_))
      windows.push_back(with_roots(first, roots));
    const std::vector<bool> taken = takes(windows, 1);
    for (std::size_t i = 0; i < windows.size(); ++i) {
      if (!taken[i] || !surely_takes(windows[i])) continue;
      const int from = windows[i].first_root;
      const int end = from + *least(2, roots, [&](int count) {
                        return count == roots || surely_takes(with_roots(from, count));
                      });
      const int count = *least(2, end - from, [&](int each) {
        return each == end - from || surely_takes(with_roots(end - each, each));
      });
      return with_roots(end - count, count);
    }
    return {};
  }

  std::optional<Code> find_bch() {
    constexpr int kWiderFields = 2;
    const auto fewest = static_cast<int>(std::bit_width(static_cast<unsigned>(n_)));
    for (int bits = std::max(fewest, 2); bits <= std::min(fewest + kWiderFields, galois::kMostBits);
         ++bits) {
      for (const std::uint32_t poly : primitive_polys(bits)) {
        auto plain = bch_code(poly, n_, t_);
        if (!plain || recorder_.is_spent()) continue;
        const Code even{n_, plain->k - 1, 1, poly, 0};
        const Code& narrowest = even.k > 0 ? even : *plain;
        if (takes({narrowest}, 1)[0] && surely_takes(narrowest)) return plain;
      }
    }
    return {};
  }

  Side side_;
  Recorder& recorder_;
  int first_ = 0;  // the place of the first error; a faulty decoder often misses symbol 0
  int t_ = 0;
  int n_ = 0;
  std::uint64_t asked_ = 0;
  std::optional<Code> longer_;  // that of a decoder which corrects less than its roots allow
};

// Finds how many beats a frame has, and how the decoder shows it.
class Framer {
public:
  Framer(const Side& guess, const std::optional<Code>& known, const std::vector<int>& lengths,
         const Reach& reach)
      : guess_(guess),
        known_(known),
        lengths_(lengths),
        recorder_(*reach.recorder),
        width_(guess.data_in().width),
        most_beats_(reach.longest / width_ + 1) {}

  LoneCode run() {
    if (known_ && width_ % known_->symbol != 0) return {};
    if (guess_.has_input(Role::valid) && !guess_.timing.pushed) {
      const auto counted = guess_.is_told_the_end() ? std::nullopt : counted_beats();
      if (counted > kShortest) return by_count(*counted);
      if (counted || guess_.is_told_the_end()) by_short_frames();
      if (!found_.codes.empty()) return found_;
      if (const auto late = guess_.is_told_the_end() ? counted_beats() : std::nullopt;
          late > kShortest)
        return by_count(*late);
      if (!counted) return found_;
    }
    // It takes a beat in each cycle, so zeros after the frame do no harm.
    constexpr int kFirstLength = 80;
    constexpr int kGrowth = 8;
    for (int beats = kFirstLength; found_.codes.empty() && !recorder_.is_spent();
         beats *= kGrowth) {
      if (const auto view = view_at(std::min(beats, most_beats_))) question(*view, false);
      if (beats >= most_beats_) break;
    }
    return found_;
  }

private:
  static constexpr int kShortest = 3;  // beats

  [[nodiscard]] Trace trace_of_zeros(const Side& side, std::optional<int> beats = {}) const {
    return recorder_.record(
        side, Run{{Word()}, beats},
        decoding_time(guess_.with_beats(std::max(side.in.beats(), kUsualBeats))));
  }

  // The beats that its likeliest `valid` shows.
  [[nodiscard]] int beats_out(const Trace& trace) const {
    std::ptrdiff_t most = 0;
    for (const Pin& valid : valid_candidates(guess_)) {
      const std::vector<int> on = trace.on(guess_, valid);
      if (!on.empty() && on[0] > kRestEdges && on.back() + 1 < std::ssize(trace.cycles))
        most = std::max(most, std::ssize(on));
      if (valid.basis != Basis::guessed) break;
    }
    return static_cast<int>(most);
  }

  [[nodiscard]] std::optional<int> counted_beats() const {
    if (guess_.has_input(Role::length)) return {};
    return least(kShortest, most_beats_, [this](int beats) {
      return recorder_.is_spent() ||
             beats_out(trace_of_zeros(guess_.with_beats(beats + 2), beats)) > 1;
    });
  }

  // Its output has a fixed length, which is k or n, or else that of its input.
  void by_short_frames() {
    const int out = beats_out(trace_of_zeros(guess_.with_beats(kShortest + 1)));
    found_.free_length =
        out < 2 || out != beats_out(trace_of_zeros(guess_.with_beats(kShortest + 2)));
    if (!found_.free_length) return by_fixed_output(out);
    const int symbol_bits = known_ ? known_->symbol : std::min(width_, galois::kMostBits);
    std::vector<int> beats;
    beats.reserve(lengths_.size() + 1);
    for (const int length : lengths_) beats.push_back(beats_for(length, symbol_bits));
    const int longest = known_ ? longest_length(*known_) : (1 << symbol_bits) - 1;
    beats.push_back(std::min(longest * symbol_bits / width_, most_beats_));
    if (const Pin* port = guess_.map.input(Role::length);
        port != nullptr && port->width < galois::kMostBits)
      beats.back() =
          std::min(beats.back(), static_cast<int>(low_bits(port->width)) * symbol_bits / width_);
    for (const int each : beats) {
      if (found_.codes.empty()) try_length(each);
    }
    settle_for_guess();
    found_.free_length = !found_.codes.empty();
  }

  [[nodiscard]] int beats_for(int symbols, int symbol_bits) const {
    return (symbols * symbol_bits - 1) / width_ + 1;
  }

  // A decoder that weighs each symbol by its place corrects in frames of a wrong length too. So
  // each length at which the output could be the word or its data is a candidate.
  void by_fixed_output(int out) {
    constexpr int kMostParity = 256;  // bits in a beat of one, and else symbols over four
    std::optional<Code> some = known_;
    for (int beats = out; beats <= out + kMostParity / (width_ == 1 ? 1 : 4); ++beats) {
      if (some && beats > out &&
          std::abs(beats - out - beats_for(some->n - some->k, some->symbol)) > (known_ ? 0 : 1))
        continue;
      const std::vector<Code> before = std::exchange(found_.codes, {});
      try_length(beats);
      if (!some && !found_.codes.empty()) some = found_.codes[0];
      std::erase_if(found_.codes, [&](const Code& code) {
        return beats > out && beats_for(code.k, code.symbol) != out;
      });
      found_.codes.insert(found_.codes.begin(), before.begin(), before.end());
    }
    settle_for_guess();
  }

  // Sets the codes, if it corrects an error in frames of this length.
  void try_length(int beats) {
    if (beats < kShortest || recorder_.is_spent()) return;
    if (!view_ || view_->timing.announce != Timing::Announce::valid) view_ = view_at(beats);
    const auto code = known_ ? with_length(*known_, beats * width_ / known_->symbol) : std::nullopt;
    if (!view_ || (known_ && !code)) return;
    if (code) possible_.push_back(*code);
    if (!corrects_an_error(view_->with_beats(beats))) return;
    if (code) found_.codes = {*code};
    if (!code) question(view_->with_beats(beats), true);
  }

  void settle_for_guess() {
    if (!found_.codes.empty() || possible_.empty()) return;
    found_.codes = {possible_[0]};
    found_.is_guess = possible_.size() > 1 || found_.free_length;
  }

  LoneCode by_count(int beats) {
    found_.free_length = false;
    possible_.clear();
    try_length(beats);
    settle_for_guess();
    return found_;
  }

  // Bit by bit: zeros with one error, and then noise, which no decoder changes much.
  [[nodiscard]] std::vector<Sample> samples_for(const Side& side, int errors, int noise) const {
    std::vector<Sample> samples;
    for (int i = 0; i < errors + noise; ++i) {
      const Word word = i < errors ? Word() : Rng(side.in.symbols, i).word(side.in.symbols);
      samples.push_back({symbols_of(word, side.in.symbols, 1),
                         i % kComparedBeats * width_ + i % width_,
                         static_cast<galois::Element>(i < errors ? 1 : 0)});
    }
    return samples;
  }

  [[nodiscard]] std::vector<Trace> traces_of(const Side& side,
                                             const std::vector<Sample>& samples) const {
    std::vector<Run> runs;
    runs.reserve(samples.size());
    for (const Sample& sample : samples) runs.push_back(sample.run(1));
    return recorder_.record(side, runs, decoding_time(side));
  }

  std::optional<Side> view_at(int beats) {
    constexpr int kBitsOfNoise = 24;
    const Side side = guess_.with_beats(beats);
    const auto samples = samples_for(side, kComparedBeats, std::max(4, kBitsOfNoise / width_));
    const auto traces = traces_of(side, samples);
    for (const Side& view : views_of(side, samples, traces, kComparedBeats * width_)) {
      if (view.timing.announce != Timing::Announce::valid && has_named_valid(view)) continue;
      const std::vector<int> out = traces[0].beats(view);
      if (out.empty() || std::ssize(traces[0].taken) <= kShortest ||
          out[0] <= traces[0].taken[kShortest])
        continue;
      found_.is_framed = true;
      return view;
    }
    return {};
  }

  [[nodiscard]] bool corrects_an_error(const Side& side) const {
    const auto samples = samples_for(side, kComparedBeats, 0);
    const auto traces = traces_of(side, samples);
    int corrected = 0;
    for (std::size_t i = 0; i < samples.size(); ++i)
      corrected += samples[i].is_corrected_in(traces[i], side, kComparedBeats * width_) ? 1 : 0;
    return 2 * corrected > kComparedBeats;
  }

  void question(const Side& view, bool has_exact_beats) {
    std::vector<Questioner> readings;
    for (int bits = std::min(width_, galois::kMostBits); bits > 0; --bits) {
      for (const bool low_first : {false, true}) {
        if (width_ % bits != 0 || (low_first && bits == width_) ||
            (known_ && bits != known_->symbol))
          continue;
        Questioner each(view, bits, low_first, recorder_);
        if (each.measure(has_exact_beats)) readings.push_back(each);
      }
    }
    for (const bool thorough : {false, true}) {
      for (Questioner& each : readings) {
        if (!known_) found_.codes = each.find_codes(thorough);
        if (const auto code = known_ ? with_length(*known_, each.n()) : std::nullopt)
          found_.codes = {*code};
        if (!found_.codes.empty()) return;
      }
    }
  }

  static constexpr int kUsualBeats =
      256;  // it may take as long on a short frame as on one of these

  const Side& guess_;
  const std::optional<Code>& known_;
  const std::vector<int>& lengths_;
  Recorder& recorder_;
  int width_;
  int most_beats_;
  LoneCode found_;
  std::optional<Side> view_;
  std::vector<Code> possible_;  // with the known generator, at the lengths that were tried
};

}  // namespace

LoneCode code_of_decoder(const Side& guess, const std::optional<Code>& known,
                         const std::vector<int>& lengths, const Reach& reach) {
  return Framer(guess, known, lengths, reach).run();
}

}  // namespace eccsim::stream
