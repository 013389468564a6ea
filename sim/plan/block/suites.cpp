#include "plan/block/suites.hpp"

#include <set>

#include "check/common_suites.hpp"
#include "support/text.hpp"

namespace eccsim::block {
namespace {

constexpr std::uint64_t kRandomFrames = 4000;
constexpr std::uint64_t kEssentialMixed = 64;

using Pace = void (*)(Frame&, const Protocol&, Rng&);

void at_full_rate(Frame& frame, const Protocol& protocol, Rng& /*rng*/) {
  pace_fast(frame, protocol);
}

Part typical_part(const CorePtr& core, const std::string& name, Pace pace) {
  return {.name = core->name + ", " + name,
          .chain = {core},
          .frames = kRandomFrames,
          .fill = each_index([=](Frame& frame, std::uint64_t /*index*/, Rng& rng) {
            core->sample(frame, rng);
            pace(frame, core->protocol, rng);
          }),
          .batch = 250,
          .essential = first_indices(kEssentialMixed)};
}

Part patterns_part(const DesignPtr& design, const CorePtr& decoder, int weight, Pace pace) {
  const Patterns& patterns = design->patterns;
  const bool whole = patterns.count(weight) <= kMostPatterns;
  const auto essential = std::make_shared<const std::vector<Positions>>(
      essential_patterns(patterns.symbols(), weight, design->promise.corrects));
  std::set<std::uint64_t> indices;
  for (const Positions& symbols : *essential)
    indices.insert(whole ? patterns.index_of(symbols, indices.size()) : indices.size());
  const auto fill = [=](Frame& frame, std::uint64_t index, Rng& rng) {
    const Patterns& all = design->patterns;
    const Word flips = whole ? all.nth(weight, index)
                             : (index < essential->size() ? all.in_symbols((*essential)[index], rng)
                                                          : all.random(weight, rng));
    design->send(frame, rng.word(design->code.data_bits()), flips);
    pace(frame, decoder->protocol, rng);
  };
  return {.name = decoder->name + ", " + counted(weight, design->error_noun()),
          .chain = {decoder},
          .frames = std::min(patterns.count(weight), kMostPatterns),
          .fill = each_index(fill),
          .essential = {indices.begin(), indices.end()},
          .order_free = true};
}

// The code is learned from one-bit payloads, so a payload that disagrees shows that it is not
// affine.
Suite payloads_suite(const DesignPtr& design, const CorePtr& encoder) {
  // A simulator with unknown values is a hundred times slower.
  const int most_enumerated = encoder->module->has_unknowns ? 12 : 16;
  constexpr int kMostPaired = 128;
  const int k = design->code.data_bits();
  Suite suite{kFamily, suite_name::kPayloads, "the encoder is linear or affine"};
  const auto all = std::make_shared<const Patterns>(Word::ones(k), 1);
  const auto add = [&](const std::string& name, std::uint64_t frames, auto payload) {
    Part& part = suite.parts.emplace_back(typical_part(encoder, name, at_full_rate));
    part.frames = frames;
    part.essential.resize(std::min(frames, kEssentialMixed));
    part.fill = each_index([=](Frame& frame, std::uint64_t index, Rng& rng) {
      frame.input = within_ranges(payload(index), design->ranges);
      at_full_rate(frame, encoder->protocol, rng);
    });
  };
  if (k <= most_enumerated) {
    add("every payload", bit(k),
        [k](std::uint64_t index) { return Word(index * 0x9E37 & low_bits(k)); });
    return suite;
  }
  add("all ones, and each bit alone cleared", k + 1,
      [k](std::uint64_t i) { return Word::ones(k).without(Word::unit(static_cast<int>(i))); });
  if (k <= kMostPaired)
    add("each pair of bits", all->count(2), [all](std::uint64_t i) { return all->nth(2, i); });
  suite.parts.push_back(typical_part(encoder, "random and corner payloads", at_full_rate));
  return suite;
}

Part linked_part(const CorePtr& encoder, const CorePtr& decoder) {
  Part linked = typical_part(decoder, "", at_full_rate);
  linked.name = "encoder, channel and decoder";
  linked.chain = {encoder, decoder};
  linked.fill = each_index([=](Frame& frame, std::uint64_t /*index*/, Rng& draws) {
    decoder->sample(frame, draws);
    frame.input = frame.sent;
    pace_fast(frame, stricter(encoder->protocol, decoder->protocol));
  });
  return linked;
}

Suite protocol_suite(const DesignPtr& design, const CorePtr& encoder, const CorePtr& decoder) {
  Suite suite{kFamily, suite_name::kProtocol, "every pattern again with gaps and stalls; resets"};
  suite.time_weight = 12;
  for (const CorePtr& core : {encoder, decoder}) {
    if (!core) continue;
    const auto& [clock, reset, start, enable, done, in_ready, out_ready] = core->interface.controls;
    if (!clock && !start) continue;
    suite.parts.push_back(typical_part(core, reset ? "gaps, stalls and resets" : "gaps and stalls",
                                       reset ? pace_with_resets : pace_randomly));
    for (int weight = 1;
         core == decoder && weight <= std::min(design->heaviest, design->patterns.symbols());
         ++weight)
      suite.parts.push_back(patterns_part(design, decoder, weight, pace_randomly));
  }
  return suite;
}

}  // namespace

std::vector<Suite> suites_of(const DesignPtr& design, const CorePtr& encoder,
                             const CorePtr& decoder) {
  const Word payload = Word(0x0123456789ABCDEF) & Word::ones(design->code.data_bits());
  Suite code{kFamily, suite_name::kCode,
             "the code keeps the promise, and the outputs can tell of it"};
  for (const auto& [name, finding] : design->findings)
    code.parts.push_back({.name = name, .finding = finding});
  Suite smoke{kFamily, suite_name::kSmoke, "one payload with each number of errors, held"};
  Suite random{kFamily,
               suite_name::kRandom,
               "random and corner payloads, with another number of errors every clock",
               {},
               Layout::endless,
               2};
  Suite payloads;
  if (encoder) {
    smoke.parts = {listed_part(encoder->name + ", one payload", encoder, {{.input = payload}})};
    random.parts = {typical_part(encoder, "random frames", at_full_rate)};
    payloads = payloads_suite(design, encoder);
  }

  Suite exhaustive{kFamily, suite_name::kExhaustive,
                   "every pattern within the promise, a new word every clock"};
  exhaustive.time_weight = 12;
  if (decoder) {
    std::vector<Frame> words;
    Rng rng(7, 0);
    for (int weight = 0; weight <= std::min(design->heaviest, design->patterns.symbols());
         ++weight) {
      exhaustive.parts.push_back(patterns_part(design, decoder, weight, at_full_rate));
      design->send(words.emplace_back(), payload, design->patterns.random(weight, rng));
    }
    smoke.parts.push_back(listed_part(decoder->name + ", one payload", decoder, words));
    random.parts.push_back(typical_part(decoder, "random frames", at_full_rate));
  }
  if (encoder && decoder) random.parts.push_back(linked_part(encoder, decoder));

  // Their few thousand frames take no time worth a share, but in such a slow simulator.
  if ((encoder ? encoder : decoder)->module->has_unknowns) {
    payloads.time_weight = 5;
    random.time_weight = 12;
  }
  std::vector<Suite> suites = {code,   smoke,      payloads,
                               random, exhaustive, protocol_suite(design, encoder, decoder)};
  std::erase_if(suites, [](const Suite& suite) { return suite.parts.empty(); });
  return suites;
}

}  // namespace eccsim::block
