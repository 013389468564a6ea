#include "cores/polar/score.hpp"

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

// The polar parts of a run, or of one of its suites.
class Evidence {
public:
  explicit Evidence(const std::vector<SuiteResult>& suites, std::string_view only = {}) {
    for (const SuiteResult& suite : suites) {
      if (suite.family != "polar" || (!only.empty() && suite.name != only)) continue;
      for (const PartResult& part : suite.parts) parts_.emplace_back(suite.name, &part);
    }
  }

  // Whether each of the suites has parts for this module, and ran the essential frames of them all.
  [[nodiscard]] bool ran(std::string_view module, Names suites) const {
    return std::ranges::all_of(suites, [&](std::string_view name) {
      bool any = false;
      for (const auto& [suite, part] : parts_) {
        if (suite != name || part->design != module || part->advisory) continue;
        if (!part->ran_essential()) return false;
        any = true;
      }
      return any;
    });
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

  // How many modules were seen to be pipelined, and whether one was seen not to be.
  [[nodiscard]] std::pair<int, bool> pipelining() const {
    int shown = 0;
    bool refuted = false;
    for (const auto& [suite, part] : parts_) {
      if (part->trait != kPipelined) continue;
      shown += part->ran_essential() && part->tally.frames >= kFramesForTrait ? 1 : 0;
      refuted = refuted || part->tally.failures > 0;
    }
    return {shown, refuted};
  }

private:
  std::vector<std::pair<std::string_view, const PartResult*>> parts_;
};

ScoreItem item(std::string name, int points, bool lost, bool judged) {
  ScoreItem scored{std::move(name), points, {}};
  if (lost || judged) scored.earned = lost ? 0 : points;
  return scored;
}

}  // namespace

std::vector<ScoreCard> score(const std::vector<SuiteResult>& suites) {
  constexpr int kBonusLatency = 8;
  constexpr auto kEncoder = kEncoderModule;
  constexpr auto kDecoder = kDecoderModule;
  const Evidence smoke(suites, suite_name::kSmoke);
  const bool smoke_whole = std::ranges::none_of(suites, [](const SuiteResult& suite) {
    return suite.family == "polar" && suite.name == suite_name::kSmoke &&
           suite.status() == Status::sampled;
  });
  const bool smoke_encoder = smoke_whole && smoke.ran(kEncoder, {suite_name::kSmoke});
  const bool smoke_decoder = smoke_whole && smoke.ran(kDecoder, {suite_name::kSmoke});
  const Evidence all(suites);
  const bool encoder_ran = all.ran(kEncoder, {suite_name::kRandom});
  const bool decoder_ran = all.ran(kDecoder, {suite_name::kRandom});
  const bool timing_ran = all.ran(kEncoder, {suite_name::kProtocol, suite_name::kStream}) &&
                          all.ran(kDecoder, {suite_name::kProtocol, suite_name::kStream});
  // A low --max-flips leaves out whole parts, and their essential frames with them.
  const bool safety_ran = all.ran(kDecoder, {suite_name::kSafety, suite_name::kExhaustive}) &&
                          Evidence(suites, suite_name::kExhaustive).sent(kRadius + 1);
  const bool encoder_wrong =
      all.failed(kEncoder, {Cause::crc, Cause::codeword, Cause::encoder, Cause::code});
  const auto [pipelined, not_pipelined] = all.pipelining();

  std::vector<ScoreCard> cards = {
      {"smoke",
       {item("encoder", 10, smoke.failed(kEncoder, {Cause::crc, Cause::codeword}), smoke_encoder),
        item("decoder", 10, smoke.failed(kDecoder, kWrongDecoding), smoke_decoder),
        item("timing", 10, smoke.timing_failed(), smoke_encoder && smoke_decoder)}},
      {"score",
       // A codeword that is wrong in other ways does not show whether its CRC is right.
       {item("CRC", 15, all.failed(kEncoder, {Cause::crc}),
             encoder_ran && !all.failed(kEncoder, {Cause::codeword})),
        item("encoder", 20, encoder_wrong, encoder_ran),
        item("clean decoding", 15, all.failed(kDecoder, {Cause::clean}), decoder_ran),
        item("safety", 20, all.failed(kDecoder, kWrongDecoding), safety_ran),
        item("interface and timing", 10, all.timing_failed(), timing_ran)}},
      {"bonus",
       {item("decoder latency <= 8", 5,
             all.slowest_decoding() > kBonusLatency || all.failed(kDecoder, {}), decoder_ran),
        item("pipelined", 5, not_pipelined, pipelined == 2)}}};
  std::erase_if(cards, [](const ScoreCard& card) {
    return std::ranges::none_of(card.items,
                                [](const ScoreItem& scored) { return scored.earned.has_value(); });
  });
  return cards;
}

}  // namespace eccsim::polar
