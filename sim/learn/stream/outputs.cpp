// Each other output is held against the roles that it might have, over some frames of every kind.
// One that fits gets that role. One that does not fit gets the role that its name promises, and so
// fails; if its name promises nothing, it stays unchecked.
#include <algorithm>
#include <utility>

#include "learn/stream/ports.hpp"
#include "learn/stream/steps.hpp"
#include "learn/stream/stimulus.hpp"

namespace eccsim::stream {
namespace {

constexpr int kLatestStatus = 8;    // clock edges after the last beat
constexpr double kNearMiss = 0.85;  // of the frames; no other logic agrees so well

// Each kind follows each other kind, so that a stale output shows.
std::vector<Word> telling_words(const ContractPtr& contract, bool erases) {
  constexpr int kTries = 64;
  constexpr std::string_view kKinds = "t0f1tff0rf1etefr0t1e0f";
  const Stimulus stimulus(contract);
  const int t = contract->codec().t();
  std::vector<Word> words;
  for (const char kind : kKinds) {
    Rng rng(words.size(), 0);
    Frame frame;
    Damage damage =
        stimulus.random(kind == 't' ? t : (kind >= 'e' ? rng.between(1, t) : kind - '0'), rng);
    if (kind == 'e' && erases) damage = stimulus.with_erasures(words.size() % 2, rng);
    stimulus.send(frame, damage, rng);
    for (int i = 0; kind == 'f' && i < kTries && !contract->decode(frame.input).failed; ++i)
      stimulus.send(frame, stimulus.random(t + 1 + i % 2, rng), rng);
    words.push_back(frame.input);
  }
  return words;
}

class Classifier {
public:
  Classifier(Side side, const ContractPtr& contract, Recorder& recorder) : side_(std::move(side)) {
    constexpr int kEncoderFrames = 4;
    constexpr int kTight = 8;
    Run run;
    if (side_.decodes) {
      run.frames = telling_words(contract, side_.format().in.tracks.size() > 1);
      run.tight = side_.timing.handshake ? kTight : 0;
      for (const Word& word : run.frames) decodings_.push_back(contract->decode(word));
    }
    for (int i = 0; !side_.decodes && i < kEncoderFrames; ++i)
      run.frames.push_back(Rng(0, i).word(contract->data_bits()));
    trace_ = recorder.record(side_, run, decoding_time(side_));
    beats_ = trace_.beats(side_);
    frames_ = static_cast<int>(std::min({run.frames.size(), beats_.size() / side_.out.beats(),
                                         trace_.taken.size() / side_.in.beats()}));
    drained_ = side_.timing.pushed ? 0 : frames_ - 1 - static_cast<int>(run.tight);
    t_ = contract->codec().t();
  }

  Side run() {
    for (const Pin& pin : open_pins()) {
      if (side_.decodes && pin.width % side_.out.lanes == 0) find_track(pin);
    }
    for (const Pin& pin : open_pins()) {
      if (pin.width == 1) find_mark(pin);
    }
    find_strobe();
    if (side_.decodes) find_status();
    if (has_named_valid(side_)) {
      put(valid_candidates(side_)[0]);
      side_.timing.announce = Timing::Announce::valid;
    }
    for (const Pin& pin : open_pins()) side_.map.pin(pin.label()).role = Role::unchecked;
    measure_span();
    return side_;
  }

private:
  [[nodiscard]] std::vector<Pin> open_pins() const {
    std::vector<Pin> pins = side_.map.outputs();
    std::erase_if(pins, [](const Pin& pin) { return pin.role != Role::open; });
    return pins;
  }

  void put(const Pin& pin) { side_.map.pin(pin.label()) = pin; }

  static Pin as(Pin pin, Role role, bool active_low = false, Basis basis = Basis::guessed) {
    pin.role = role;
    pin.active_low = active_low;
    pin.basis = basis;
    return pin;
  }

  [[nodiscard]] int cycle_of(int frame, int beat) const {
    return beats_[static_cast<std::size_t>(frame) * side_.out.beats() + beat];
  }
  [[nodiscard]] int start_of(int frame) const {
    return trace_.taken[static_cast<std::size_t>(frame) * side_.in.beats()];
  }
  [[nodiscard]] std::uint64_t value_at(int cycle, const Pin& pin, int lowest = 0,
                                       int width = 64) const {
    return cycle >= std::ssize(trace_.cycles)
               ? 0
               : bits_at(trace_.cycles[cycle].word, side_.map.offset_of(pin) + lowest,
                         std::min(width, pin.width));
  }

  // The first frame shows it even of a design that goes on to lose its way.
  void measure_span() {
    side_.span = decoding_time(side_) / side_.slowness;
    if (frames_ == 0) return;
    const std::vector<int> strobes = rises(side_.map.output(Role::done));
    side_.span = 0;
    for (int frame = 0; frame < frames_; ++frame) {
      const int end = std::max(cycle_of(frame, side_.out.beats() - 1),
                               frame < std::ssize(strobes) ? strobes[frame] : 0);
      side_.span = std::max(side_.span, end - (frame == 0 ? 0 : start_of(frame)) + kLatestStatus);
    }
    side_.latency = cycle_of(0, 0) - start_of(0);
  }

  [[nodiscard]] bool fits_track(const Pin& pin) const {
    const Output track = output_of(pin, side_.out.lanes);
    bool varies = false;
    for (int frame = 0; frame < frames_; ++frame) {
      for (int slot = 0; slot < side_.out.beats() * side_.out.lanes; ++slot) {
        const int beat = slot / side_.out.lanes;
        const int lane = slot % side_.out.lanes;
        const auto symbol = side_.out.symbol_at(beat, lane);
        const auto due = symbol ? decodings_[frame].symbol(track, *symbol) : std::nullopt;
        if (due && due != value_at(cycle_of(frame, beat), pin, lane * track.width, track.width))
          return false;
        varies = varies || due > 0U;
      }
    }
    return varies;
  }

  void find_track(const Pin& pin) {
    const bool is_whole = side_.out.symbols > side_.out.data_symbols;
    const Role data = is_whole ? Role::codeword : Role::data;
    const bool has_symbols = pin.width == side_.data_in().width;
    if (has_symbols && pin.width > 1 && has_word(pin, "corrected decoded") &&
        !pin.hints().has_any({Hint::count, Hint::error}))
      return put(as(pin, data, false, Basis::named));
    for (const Role role : {Role::mask, data, is_whole ? Role::raw_codeword : Role::raw_data}) {
      if ((has_symbols || (role == Role::mask && pin.width == side_.out.lanes)) &&
          fits_track(as(pin, role)))
        return put(as(pin, role));
    }
  }

  [[nodiscard]] bool fits_mark(const Pin& pin) const {
    for (int i = 0; i < frames_ * side_.out.beats(); ++i) {
      if ((value_at(beats_[i], pin) != 0) !=
          (side_.out.has(*mark_of(pin.role), i % side_.out.beats()) != pin.active_low))
        return false;
    }
    return frames_ > 0;
  }

  // "Last" may mean the end of the data, if its name says so or another output ends the frame.
  void find_mark(const Pin& pin) {
    const Hint meaning = pin.meaning();
    const bool low = pin.hints().active_low();
    const bool has_parity = side_.out.beats() > side_.out.data_beats();
    const auto others = std::ranges::count_if(side_.map.outputs(), [&](const Pin& other) {
      return other.name != pin.name &&
             (stream_meaning(other) == Hint::last || other.meaning() == Hint::done);
    });
    std::vector<Pin> readings;
    if (meaning != Hint::last) readings.push_back(as(pin, Role::first, low));
    if (meaning != Hint::first) readings.push_back(as(pin, Role::last, low));
    if (has_parity && meaning != Hint::first &&
        (meaning != Hint::last || others > 0 || pin.hints().has(Hint::data)))
      readings.push_back(as(pin, Role::last_data, low));
    if (has_parity && meaning != Hint::last &&
        (meaning != Hint::first || pin.hints().has(Hint::check)))
      readings.push_back(as(pin, Role::first_check, low));
    if (has_parity && (meaning == Hint::data || meaning == Hint::check))
      readings.push_back(as(pin, Role::is_data, low != (meaning == Hint::check)));
    const auto fit =
        std::ranges::find_if(readings, [this](const Pin& each) { return fits_mark(each); });
    const bool is_promised = meaning == Hint::first || meaning == Hint::last;
    if (fit == readings.end() && !is_promised) return;
    Pin found = fit == readings.end() ? readings[0] : *fit;
    if (is_promised) found.basis = Basis::named;
    put(found);
  }

  [[nodiscard]] std::vector<int> rises(const Pin* pin) const {
    std::vector<int> cycles;
    const std::vector<int> on = pin == nullptr ? cycles : trace_.on(side_, *pin);
    for (std::size_t i = 0; i < on.size(); ++i) {
      if (on[i] > 0 && (i == 0 || on[i - 1] + 1 < on[i])) cycles.push_back(on[i]);
    }
    return cycles;
  }

  void find_strobe() {
    for (const Pin& pin :
         side_.map.output(Role::done) == nullptr ? open_pins() : std::vector<Pin>()) {
      const Hint meaning = stream_meaning(pin);
      const bool is_named = pin.hints().has_any({Hint::done, Hint::valid}) || meaning == Hint::last;
      const Pin strobe = as(pin, Role::done, pin.hints().active_low());
      const std::ptrdiff_t count = std::ssize(rises(&strobe));
      if (pin.width == 1 && is_named && side_.map.output(Role::valid) != nullptr && frames_ > 0 &&
          (side_.timing.pushed
               ? count >= frames_ && count <= std::ssize(beats_) / side_.out.beats() + 1
               : count == frames_))
        return put(strobe);
    }
  }

  // Of the frames in which the reference asks for a value, the share in which it has that.
  [[nodiscard]] double agreement(const Pin& pin, bool must_vary) const {
    const Output output = output_of(pin, 1);
    const StatusPin moment = moment_of(pin);
    const std::vector<int> strobes = rises(side_.map.output(Role::done));
    std::set<std::uint64_t> values;
    int judged = 0;
    int right = 0;
    for (int frame = 0; frame < frames_; ++frame) {
      const auto due = decodings_[frame].status(output);
      if (!due) continue;
      int cycle = cycle_of(frame, side_.out.beats() - 1) + moment.delay;
      if (moment.when == StatusPin::When::first_beat) cycle = cycle_of(frame, 0);
      if (moment.when == StatusPin::When::strobe)
        cycle = frame < std::ssize(strobes) ? strobes[frame] : 0;
      ++judged;
      right += value_at(cycle, pin) == due ? 1 : 0;
      values.insert(*due);
    }
    return judged == 0 || (must_vary && values.size() < 2) ? 0 : 1.0 * right / judged;
  }

  // Each reading at each moment that its details leave open, and the one that agrees best.
  [[nodiscard]] std::pair<Pin, double> best_of(const std::vector<Pin>& readings,
                                               bool must_vary) const {
    using Details = std::map<std::string, std::string>;
    std::vector<Details> moments = {Details{{"when", "last"}}, Details{{"when", "first"}}};
    if (side_.map.output(Role::done) != nullptr)
      moments.insert(moments.begin(), Details{{"when", "done"}});
    for (int delay = 1; delay <= kLatestStatus; ++delay)
      moments.push_back(Details{{"when", "last"}, {"delay", std::to_string(delay)}});
    std::pair best = {readings[0], -1.0};
    for (const Pin& reading : readings) {
      for (const Details& moment : moments) {
        Pin each = reading;
        if (!each.details.contains("when") && !each.details.contains("delay"))
          each.details.insert(moment.begin(), moment.end());
        if (const double share = agreement(each, must_vary); share > best.second)
          best = {each, share};
      }
    }
    return best;
  }

  [[nodiscard]] std::vector<Pin> counts_for(const Pin& pin) const {
    const bool erases = side_.format().in.tracks.size() > 1;
    std::vector<Pin> readings;
    for (const std::string& counted :
         std::span(kCountNames).first(erases ? kCountNames.size() : 2)) {
      if (!pin.allows("counts", counted)) continue;
      readings.push_back(as(pin, Role::count, false, pin.basis));
      readings.back().details["counts"] = counted;
    }
    return readings.empty() ? std::vector{pin} : readings;
  }

  static bool says_failure(const Pin& pin) {
    return pin.hints().has(Hint::uncorrectable) || has_word(pin, "fail failed failure");
  }

  // The flags that its name allows, or else any.
  static std::vector<Pin> flags_for(const Pin& pin) {
    const learn::Name name = pin.hints();
    const bool low = name.active_low();
    const auto both = [&](Role seen, bool seen_low, bool failure_low) {
      return std::vector{as(pin, Role::uncorrectable, failure_low), as(pin, seen, seen_low)};
    };
    if (says_failure(pin)) return {as(pin, Role::uncorrectable, low)};
    if (name.has(Hint::good) || has_word(pin, "success")) return both(Role::error, !low, !low);
    if (name.has(Hint::corrected)) return both(Role::corrected, low, !low);
    if (name.has(Hint::error)) return both(Role::error, low, low);
    std::vector<Pin> all = both(Role::error, false, false);
    for (const Pin& each : both(Role::error, true, true)) all.push_back(each);
    return all;
  }

  // It is right, but at some other moment of the frame than any that can be judged.
  [[nodiscard]] bool is_right_at_some_time(const Pin& flag) const {
    const std::vector<int> on = trace_.on(side_, flag);
    for (int frame = 0; frame < drained_; ++frame) {
      const auto due = decodings_[frame].status(output_of(flag, 1));
      const auto next = std::ranges::lower_bound(on, start_of(frame));
      const bool rose = next != on.end() && *next < start_of(frame + 1);
      if (due && rose != ((*due != 0) != flag.active_low)) return false;
    }
    return drained_ > 0;
  }

  [[nodiscard]] bool only_grows(const Pin& pin) const {
    std::uint64_t last = 0;
    for (int frame = 0; frame < frames_; ++frame) {
      const std::uint64_t value = value_at(cycle_of(frame, side_.out.beats() - 1), pin);
      if (value < std::exchange(last, value)) return false;
    }
    return last > 2 * static_cast<std::uint64_t>(t_);
  }

  [[nodiscard]] bool is_zero_when_clean(const Pin& pin) const {
    for (int frame = 0; frame < frames_; ++frame) {
      const int end = cycle_of(frame, side_.out.beats() - 1);
      if (decodings_[frame].status({Role::error}) == 0U && value_at(end, pin) != 0 &&
          value_at(end + 1, pin) != 0)
        return false;
    }
    return !has_word(pin, "frame packet word byte bit");
  }

  // Whether its name says that it is the status of one frame.
  [[nodiscard]] bool is_promised(const Pin& pin, const std::vector<Pin>& readings) const {
    const learn::Name name = pin.hints();
    if (has_word(pin, "sticky latched total irq intr")) return false;
    const bool of_errors = name.has_any({Hint::error, Hint::corrected});
    if (readings[0].role == Role::count) {
      // A count of beats or of frames is not 0 at the end of each clean frame.
      const bool is_count = name.has(Hint::count) &&
                            (of_errors || (!name.has_unknown_word() && is_zero_when_clean(pin)));
      return (is_count || has_word(pin, "errors errs nerr")) && !only_grows(pin);
    }
    const bool is_plain =
        (of_errors || name.has(Hint::good)) && name.errors() == 0 && !name.has_unknown_word() &&
        !name.has_any({Hint::valid, Hint::bytes, Hint::position}) &&
        (of_errors || !name.has_any({Hint::remainder, Hint::mode, Hint::ready, Hint::clock})) &&
        !has_word(pin, "frame packet sync sop eop in input");
    return (says_failure(pin) || is_plain) &&
           std::ranges::none_of(readings,
                                [this](const Pin& each) { return is_right_at_some_time(each); });
  }

  // Returns whether the port, as a whole, got a role.
  bool find_whole(const Pin& pin) {
    const bool counts = pin.width > 1 || (t_ == 1 && pin.hints().has(Hint::count));
    const std::vector<Pin> readings = counts ? counts_for(pin) : flags_for(pin);
    const bool promised = is_promised(pin, readings);
    auto [best, share] = best_of(readings, !promised);
    if (promised) best.basis = Basis::named;
    const bool is_bus =
        pin.width > 1 && !promised &&
        std::bit_width(static_cast<unsigned>(t_)) < static_cast<unsigned>(pin.width);
    if (!promised && (share < 1 || is_bus)) return false;
    put(best);
    return true;
  }

  // Gives some bits of a port a role, if those agree so well.
  bool find_slice(const Pin& pin, int width, double least_share,
                  const std::function<std::vector<Pin>(const Pin&)>& readings_for) {
    for (int lowest = 0; lowest + width <= pin.width; ++lowest) {
      const auto [best, share] = best_of(readings_for(pin.slice(lowest, width)), true);
      if (share < least_share) continue;
      std::vector<Pin> parts = {pin.slice(0, lowest), best,
                                pin.slice(lowest + width, pin.width - lowest - width)};
      std::erase_if(parts, [](const Pin& part) { return part.width == 0; });
      side_.map.replace(pin.label(), parts);
      return true;
    }
    return false;
  }

  // On a shared bus the failure comes first, as a count would take that bit for a leading zero.
  void find_on_buses(double least_share) {
    constexpr int kWidestCount = 16;
    constexpr int kWidestBus = 64;
    const auto flags_as = [](Role role) {
      return [role](const Pin& bit) { return std::vector{as(bit, role), as(bit, role, true)}; };
    };
    const auto find_once = [&](int width, const auto& readings_for) {
      return std::ranges::any_of(open_pins(), [&](const Pin& pin) {
        return pin.width <= kWidestBus && find_slice(pin, width, least_share, readings_for);
      });
    };
    if (side_.map.output(Role::uncorrectable) == nullptr)
      find_once(1, flags_as(Role::uncorrectable));
    const auto fewest = std::max(2, static_cast<int>(std::bit_width(static_cast<unsigned>(t_))));
    for (int width = kWidestCount; width >= fewest; --width) {
      if (least_share < 1 && side_.map.output(Role::count) != nullptr) break;
      while (find_once(width, [this](const Pin& bits) { return counts_for(bits); })) continue;
    }
    if (side_.map.output(Role::error) == nullptr) find_once(1, flags_as(Role::error));
  }

  // With no flag for it, a count may have a value past t for a frame that failed.
  void find_failure_in_count() {
    const Pin* count = side_.map.output(Role::count);
    if (count == nullptr || side_.map.output(Role::uncorrectable) != nullptr ||
        count->details.contains("failed") || !count->allows("counts", "symbols") ||
        count->width > galois::kMostBits)
      return;
    for (const std::uint64_t value : {low_bits(count->width), static_cast<std::uint64_t>(t_ + 1)}) {
      Pin each = *count;
      each.details["failed"] = std::to_string(value);
      if (std::cmp_greater(value, t_) && agreement(each, true) == 1) return put(each);
    }
  }

  void find_status() {
    for (const Pin& pin : side_.map.outputs()) {
      if (pin.role == Role::count && pin.given()) put(best_of(counts_for(pin), false).first);
      if (pin.given() && (pin.role == Role::uncorrectable || pin.role == Role::error ||
                          pin.role == Role::corrected))
        put(best_of({pin}, false).first);
      if (pin.role == Role::open && pin.width <= 64) find_whole(pin);
    }
    find_on_buses(1);
    find_on_buses(kNearMiss);
    if (std::ranges::count(decodings_, true, &Decoding::failed) > 0) find_failure_in_count();
  }

  Side side_;
  std::vector<Decoding> decodings_;
  Trace trace_;
  std::vector<int> beats_;
  int frames_ = 0;   // that came out whole
  int drained_ = 0;  // the first so many were out before the next went in
  int t_ = 0;
};

}  // namespace

Side with_outputs(Side side, const ContractPtr& contract, Recorder& recorder) {
  return Classifier(std::move(side), contract, recorder).run();
}

}  // namespace eccsim::stream
