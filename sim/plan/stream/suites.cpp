// A frame takes hundreds of cycles, so each part has a budget in cycles. A set of patterns that
// fits its budget is enumerated. Any other is sampled, and named as unchecked.
#include "check/common_suites.hpp"
#include "learn/stream/stimulus.hpp"
#include "plan/stream/family.hpp"
#include "support/text.hpp"

namespace eccsim::stream {
namespace {

constexpr std::uint64_t kCyclesToEnumerate = 40'000'000;
constexpr std::uint64_t kCyclesToSample = 2'000'000;
constexpr std::uint64_t kEssentialCycles = 120'000;
constexpr std::uint64_t kFewestEssential = 24;  // frames

// Sets a frame's input.
using Source = std::function<void(Frame&, std::uint64_t index, Rng&)>;

class Parts {
public:
  Parts(const Fit& fit, CorePtr core)
      : core_(std::move(core)),
        batch_(batch_size(fit.side)),
        // A simulator with four states is about a hundred times slower.
        cycles_((std::max(fit.side.span, fit.side.in.beats() + fit.side.timing.gap)) *
                (core_->module->has_unknowns ? 100 : 1)),
        // A learned gap may prove too short, so only one suite relies on it.
        usual_(fit.side.learns_gap() ? Pace::drained : Pace::tight),
        is_failing_(fit.level != Fit::Level::right) {}

  [[nodiscard]] bool can_enumerate(std::uint64_t frames) const {
    return frames <= (is_failing_ ? kCyclesToSample : kCyclesToEnumerate) / cycles_;
  }

  [[nodiscard]] Part all(const std::string& name, std::uint64_t frames, const Source& source,
                         std::optional<Pace> pace = {}) const {
    const auto fill = [core = core_, source, pace = pace.value_or(usual_)](
                          Frame& frame, std::uint64_t index, Rng& rng) {
      source(frame, index, rng);
      set_pace(frame, pace, *core, rng);
      if (pace == Pace::tight && index % 64 != 0)
        frame.gap = std::min<std::uint16_t>(frame.gap, kRestEdges);
    };
    return {.name = core_->name + ", " + name,
            .chain = {core_},
            .frames = frames,
            .fill = each_index(fill),
            .batch = batch_,
            .essential = first_indices(std::min(frames, kFewestEssential)),
            .order_free = true};
  }

  /// The first frames are the essential ones.
  [[nodiscard]] Part sample(const std::string& name, const Source& source,
                            std::optional<Pace> pace = {}) const {
    constexpr std::uint64_t kFewest = 192;
    constexpr std::uint64_t kMost = 4096;
    constexpr std::uint64_t kMostEssential = 512;
    Part part = all(name, std::clamp(kCyclesToSample / cycles_, kFewest, kMost), source, pace);
    part.essential = first_indices(std::clamp(kEssentialCycles / cycles_, kFewestEssential,
                                              std::min(kMostEssential, part.frames)));
    part.order_free = false;
    return part;
  }

  [[nodiscard]] Part typical(const std::string& name, std::optional<Pace> pace = {}) const {
    return sample(
        name, [core = core_](Frame& frame, std::uint64_t, Rng& rng) { core->sample(frame, rng); },
        pace);
  }

private:
  CorePtr core_;
  std::uint64_t batch_;
  std::uint64_t cycles_;  // of a frame
  Pace usual_;
  bool is_failing_;  // so that more frames would tell nothing
};

// Each value of each symbol alone; of each byte, if a binary code takes bytes.
Part payloads_part(const Parts& parts, const Side& side, Plan& plan) {
  constexpr int kByte = 8;
  const int data_bits = side.in.symbols * side.symbol_bits;
  const bool by_bytes =
      side.symbol_bits == 1 && side.in.lanes % kByte == 0 && data_bits % kByte == 0;
  const int bits = by_bytes ? kByte : side.symbol_bits;
  const std::uint64_t places = data_bits / bits;
  const std::uint64_t count = places * low_bits(bits);
  const bool is_whole = parts.can_enumerate(count);
  const Source source = [=](Frame& frame, std::uint64_t index, Rng& rng) {
    const std::uint64_t value = 1 + (is_whole ? index / places : rng.below(low_bits(bits)));
    frame.input = Word(value) << static_cast<int>(index % places) * bits;
  };
  if (is_whole) return parts.all("each value of each symbol", count, source);
  plan.unchecked.emplace_back("all but a sample of the values of each data symbol");
  return parts.sample("one symbol", source);
}

class DecoderSuites {
public:
  DecoderSuites(const Fit& fit, const CorePtr& core)
      : parts_(fit, core),
        stimulus_(std::make_shared<const Stimulus>(fit.contract)),
        t_(fit.contract->codec().t()),
        erases_(core->format->in.tracks.size() > 1),
        flags_(std::ranges::any_of(fit.side.outputs(),
                                   [](const Output& output) {
                                     return output.role == Role::uncorrectable || output.on_failure;
                                   })),
        has_spare_bit_(std::ranges::any_of(fit.side.map.outputs(), [this](const Pin& pin) {
          return pin.role == Role::count && pin.basis == Basis::guessed &&
                 t_ >> std::min(pin.width - 1, galois::kMostBits) == 0;
        })) {}

  void add_to(Plan& plan) const {
    plan.suites.push_back({kFamily,
                           "corners",
                           "edges, bursts, parity, and zeros within the solver",
                           {parts_.sample("up to t errors", sending(&Stimulus::within_t))}});
    plan.suites.push_back(by_weight(plan));
    Suite safety{kFamily,
                 suite_name::kSafety,
                 "more than t errors",
                 {parts_.sample("more than t errors", sending(&Stimulus::beyond_t))}};
    if (parts_.can_enumerate(stimulus_->syndromes())) {
      safety.parts.push_back(parts_.all("every syndrome", stimulus_->syndromes(),
                                        sending([](const Stimulus& from, std::uint64_t index,
                                                   Rng&) { return from.nth_syndrome(index); })));
    } else if (flags_) {
      plan.unchecked.push_back("all but a sample of the words with more than " +
                               counted(t_, "error"));
    }
    if (!flags_ && has_spare_bit_)
      plan.unchecked.emplace_back(
          "a flag of failure, which may be a bit of the count that never rises");
    if (!flags_)
      plan.notes.emplace_back(
          "no output flags a failure, so a word that cannot be corrected may give any data");
    plan.suites.push_back(std::move(safety));
    if (!erases_) return;
    plan.suites.push_back({kFamily,
                           "erasures",
                           "erasures with errors, up to the bound and past it",
                           {parts_.sample("erasures", sending(&Stimulus::with_erasures))}});
    plan.unchecked.emplace_back("all but a sample of the patterns of erasures");
    plan.unchecked.emplace_back("more erasures than parity symbols");
  }

private:
  template <class Pattern>
  [[nodiscard]] Source sending(Pattern pattern) const {
    return [stimulus = stimulus_, pattern](Frame& frame, std::uint64_t index, Rng& rng) {
      stimulus->send(frame, std::invoke(pattern, *stimulus, index, rng), rng);
    };
  }

  Suite by_weight(Plan& plan) const {
    constexpr int kTimeWeight = 4;
    Suite suite{.family = kFamily,
                .name = "errors",
                .summary = "every pattern of a weight, or a sample",
                .time_weight = kTimeWeight};
    int weight = 1;
    for (; weight <= t_ && parts_.can_enumerate(stimulus_->patterns(weight)); ++weight)
      suite.parts.push_back(
          parts_.all("every pattern of " + counted(weight, "error"), stimulus_->patterns(weight),
                     sending([weight](const Stimulus& from, std::uint64_t index, Rng&) {
                       return from.nth(weight, index);
                     })));
    if (weight > t_) return suite;
    const std::string weights =
        (weight < t_ ? fmt::format("{} to ", weight) : "") + counted(t_, "error");
    suite.parts.push_back(parts_.sample(
        "a sample of " + weights,
        sending([weight, t = t_](const Stimulus& from, std::uint64_t index, Rng& rng) {
          return from.random(index % 2 == 0 ? t : rng.between(weight, t), rng);
        })));
    plan.unchecked.push_back("all but a sample of the patterns of " + weights);
    return suite;
  }

  Parts parts_;
  std::shared_ptr<const Stimulus> stimulus_;
  int t_;
  bool erases_;
  bool flags_;
  bool has_spare_bit_;  // in a count that no name calls so
};

}  // namespace

void add_suites(const Design& design, const CorePtr& encoder, const CorePtr& decoder, Plan& plan) {
  if (design.encoder)
    plan.suites.push_back(
        {kFamily,
         suite_name::kPayloads,
         "the encoder, on one symbol at a time",
         {payloads_part(Parts(*design.encoder, encoder), design.encoder->side, plan)}});
  if (design.decoder) DecoderSuites(*design.decoder, decoder).add_to(plan);
  Suite protocol{kFamily, suite_name::kProtocol, "pauses, stalls, back-pressure and resets"};
  Suite stream{kFamily, suite_name::kStream, "frames as close as the design allows"};
  Suite random{.family = kFamily,
               .name = suite_name::kRandom,
               .summary = "random frames",
               .layout = Layout::endless};
  for (const Fit* fit : design.fits()) {
    const Parts parts(*fit, fit->side.decodes ? decoder : encoder);
    protocol.parts.push_back(parts.typical("random traffic", Pace::traffic));
    if (fit->failed_trial) protocol.parts.push_back(*fit->failed_trial);
    stream.parts.push_back(parts.typical("back to back", Pace::tight));
    stream.parts.push_back(parts.typical("back to back in random traffic", Pace::tight_traffic));
    random.parts.push_back(parts.typical("random frames"));
  }
  plan.suites.insert(plan.suites.end(), {protocol, stream, random});
}

}  // namespace eccsim::stream
