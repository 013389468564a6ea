#include <algorithm>

#include "check/common_suites.hpp"
#include "cores/polar/family.hpp"

namespace eccsim::polar {
namespace {

using Names = std::initializer_list<std::string_view>;
using Causes = std::initializer_list<Cause>;

constexpr Causes kWrongDecoding = {Cause::clean, Cause::correction, Cause::accepted,
                                   Cause::rejected_data};

bool among(Cause cause, Causes causes) { return std::ranges::count(causes, cause) != 0; }

// How much of the frames that judge an item ran. A sample has at least the essential ones.
enum class Extent : std::uint8_t { too_little, sample, whole };

Extent extent_of(const PartResult& part) {
  if (!part.ran_essential()) return Extent::too_little;
  return part.tally.frames < part.planned ? Extent::sample : Extent::whole;
}

Extent only_if(bool condition, Extent extent) { return condition ? extent : Extent::too_little; }

// The polar parts of a run, or of one of its suites.
class Evidence {
public:
  explicit Evidence(const std::vector<SuiteResult>& suites, std::string_view only = {}) {
    for (const SuiteResult& suite : suites) {
      if (suite.family != "polar" || (!only.empty() && suite.name != only)) continue;
      for (const PartResult& part : suite.parts) parts_.emplace_back(suite.name, &part);
    }
  }

  // The least that any part of these suites ran on the module. A suite without such a part has
  // shown nothing.
  [[nodiscard]] Extent extent(std::string_view module, Names suites) const {
    Extent least = Extent::whole;
    for (const std::string_view name : suites) {
      bool any = false;
      for (const auto& [suite, part] : parts_) {
        if (suite != name || part->design != module || part->advisory) continue;
        least = std::min(least, extent_of(*part));
        any = true;
      }
      if (!any) return Extent::too_little;
    }
    return least;
  }

  // For points that are earned in the suites of `needed`, and may yet be lost in those of `also`.
  [[nodiscard]] Extent extent(std::string_view module, Names needed, Names also) const {
    return std::min(extent(module, needed), std::max(extent(module, also), Extent::sample));
  }

  [[nodiscard]] bool sent(int flips) const {
    return std::ranges::any_of(
        parts_, [&](const auto& entry) { return entry.second->tally.flips.contains(flips); });
  }

  template <class Test>
  [[nodiscard]] bool any_cause(Test test) const {
    for (const auto& [suite, part] : parts_) {
      for (const auto& [cause, count] : part->tally.causes) {
        if (!part->advisory && test(cause, *part)) return true;
      }
    }
    return false;
  }

  // A module that gives no answer has none of its results right.
  [[nodiscard]] bool failed(std::string_view module, Causes causes) const {
    return any_cause([&](Cause cause, const PartResult& part) {
      if (among(cause, causes)) return true;
      const std::string_view culprit =
          part.first_failure ? part.first_failure->design : part.design;
      const bool own = part.design.empty() ? module == kEncoderModule : culprit == module;
      return own && among(cause, {Cause::no_done, Cause::stopped, Cause::crashed, Cause::hung});
    });
  }

  [[nodiscard]] bool timing_failed() const {
    return any_cause([](Cause cause, const PartResult&) { return is_timing(cause); });
  }

  [[nodiscard]] int slowest_decoding() const {
    int slowest = 0;
    for (const auto& [suite, part] : parts_) {
      if (part->design == kDecoderModule && !part->advisory && !part->tally.latencies.empty()) {
        slowest = std::max(slowest, part->tally.latencies.rbegin()->first);
      }
    }
    return slowest;
  }

  // How far both modules were seen to be pipelined, and whether one was seen not to be.
  [[nodiscard]] std::pair<Extent, bool> pipelining() const {
    Extent least = Extent::whole;
    int shown = 0;
    bool refuted = false;
    for (const auto& [suite, part] : parts_) {
      if (part->trait != kPipelined) continue;
      least = std::min(least, extent_of(*part));
      shown += part->tally.frames >= kFramesForTrait ? 1 : 0;
      refuted = refuted || part->tally.failures > 0;
    }
    return {only_if(shown == 2, least), refuted};
  }

private:
  std::vector<std::pair<std::string_view, const PartResult*>> parts_;
};

ScoreItem item(std::string name, int points, bool lost, Extent extent) {
  ScoreItem scored{std::move(name), points, {}};
  if (lost || extent != Extent::too_little) scored.earned = lost ? 0 : points;
  scored.sampled = !lost && extent == Extent::sample;
  return scored;
}

}  // namespace

std::vector<ScoreCard> score(const std::vector<SuiteResult>& suites) {
  constexpr int kBonusLatency = 8;
  constexpr auto kEncoder = kEncoderModule;
  constexpr auto kDecoder = kDecoderModule;
  using namespace suite_name;

  const Evidence smoke(suites, kSmoke);
  const Extent smoke_encoder = smoke.extent(kEncoder, {kSmoke});
  const Extent smoke_decoder = smoke.extent(kDecoder, {kSmoke});

  const Evidence all(suites);
  const Extent encoding = all.extent(kEncoder, {kRandom}, {kPayloads});
  const Extent decoding = all.extent(kDecoder, {kRandom});
  const Extent protocol = std::min(all.extent(kEncoder, {kProtocol, kStream}),
                                   all.extent(kDecoder, {kProtocol, kStream}));
  // A low --max-flips leaves out whole parts, and their essential frames with them.
  const Extent safety = only_if(Evidence(suites, kExhaustive).sent(kRadius + 1),
                                all.extent(kDecoder, {kSafety, kExhaustive}, {kRandom}));
  const bool encoder_wrong =
      all.failed(kEncoder, {Cause::crc, Cause::codeword, Cause::encoder, Cause::code});
  const auto [pipelined, not_pipelined] = all.pipelining();

  std::vector<ScoreCard> cards = {
      {"smoke",
       {item("encoder", 10, smoke.failed(kEncoder, {Cause::crc, Cause::codeword}), smoke_encoder),
        item("decoder", 10, smoke.failed(kDecoder, kWrongDecoding), smoke_decoder),
        item("timing", 10, smoke.timing_failed(), std::min(smoke_encoder, smoke_decoder))}},
      {"score",
       // A codeword that is wrong in other ways does not show whether its CRC is right.
       {item("CRC", 15, all.failed(kEncoder, {Cause::crc}),
             only_if(!all.failed(kEncoder, {Cause::codeword}), encoding)),
        item("encoder", 20, encoder_wrong, encoding),
        item("clean decoding", 15, all.failed(kDecoder, {Cause::clean}), decoding),
        item("safety", 20, all.failed(kDecoder, kWrongDecoding), safety),
        item("interface and timing", 10, all.timing_failed(), protocol)}},
      {"bonus",
       {item("decoder latency <= 8", 5,
             all.slowest_decoding() > kBonusLatency || all.failed(kDecoder, {}), decoding),
        item("pipelined", 5, not_pipelined, pipelined)}}};
  std::erase_if(cards, [](const ScoreCard& card) {
    return std::ranges::none_of(card.items,
                                [](const ScoreItem& scored) { return scored.earned.has_value(); });
  });
  return cards;
}

}  // namespace eccsim::polar
