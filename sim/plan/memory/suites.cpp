// Each frame is a short sequence that first writes the words which it uses, so any can run alone.
// Frame::input is its seed, and Frame::sent its index in the part.
#include "check/common_suites.hpp"
#include "plan/memory/family.hpp"
#include "support/text.hpp"

namespace eccsim::memory {
namespace {

using Kind = Op::Kind;

constexpr std::uint64_t kWordsInMarch = 64;

// It is immutable, so threads may share it.
class Sequencer {
public:
  explicit Sequencer(DesignPtr design)
      : design_(std::move(design)),
        writers_(design_->ports_that(true)),
        readers_(design_->ports_that(false)),
        flip_port_(design_->op(Kind::flip, 0).port),
        flips_(design_->why_no_flips.empty()),
        merges_(design_->masks == Masks::supported) {
    for (const Lane& lane : flips_ ? design_->lanes : std::vector<Lane>()) {
      for (std::size_t i = 0; i < lane.positions.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j)
          pairs_.emplace_back(lane.positions[j], lane.positions[i]);
      }
    }
  }

  [[nodiscard]] std::uint64_t pairs() const { return pairs_.size(); }

  // One word, and each that differs from it in one address line.
  void lines(std::uint64_t index, Rng& rng, Sequence& sequence) const {
    const std::uint64_t base = index < 2 ? index * (design_->depth - 1) : rng.below(design_->depth);
    std::vector<std::uint64_t> addresses = {base};
    for (std::uint64_t line = 1; line < design_->depth; line *= 2) {
      if ((base ^ line) < design_->depth) addresses.push_back(base ^ line);
    }
    write_then_read(addresses, rng, sequence);
  }

  void march(std::uint64_t index, Rng& rng, Sequence& sequence) const {
    std::vector<std::uint64_t> addresses(
        std::min(kWordsInMarch, design_->depth - index * kWordsInMarch));
    std::iota(addresses.begin(), addresses.end(), index * kWordsInMarch);
    write_then_read(addresses, rng, sequence);
  }

  // Each position at each site.
  void single(std::uint64_t index, Rng& rng, Sequence& sequence) const {
    const auto length = static_cast<std::uint64_t>(design_->length);
    around_flip(Word::unit(static_cast<int>(index % length)),
                site_for(index / length + index % length), rng, sequence);
  }

  void pair(std::uint64_t index, Rng& rng, Sequence& sequence) const {
    around_flip(Word::unit(pairs_[index].first) | Word::unit(pairs_[index].second), site_for(index),
                rng, sequence);
  }

  // A flag of one code word must not hide that of another.
  void two_lanes(std::uint64_t index, Rng& rng, Sequence& sequence) const {
    const std::vector<Lane>& lanes = design_->lanes;
    const std::size_t first = index % lanes.size();
    const std::size_t second = (first + 1 + rng.below(lanes.size() - 1)) % lanes.size();
    Word mask;
    for (const std::size_t lane : {first, second})
      mask |= lanes[lane].flips(rng.between(1, design_->contract.detects), rng);
    around_flip(mask, site_for(rng.next()), rng, sequence);
  }

  void scrubbing(std::uint64_t /*index*/, Rng& rng, Sequence& sequence) const {
    const auto sites = static_cast<int>(design_->format.sites.size());
    for (int site = 0; site < sites; ++site) {
      add(Kind::write, site, rng, sequence);
      add(Kind::flip, site, rng, sequence).mask =
          design_->lanes[rng.below(design_->lanes.size())].flips(
              rng.between(1, design_->contract.detects), rng);
    }
    sequence.push_back({.address = kScrubbingTime});
    for (int site = 0; site < sites; ++site) add(Kind::read, site, rng, sequence);
  }

  // On a few hot words, which are neighbours half of the time.
  void traffic(std::uint64_t /*index*/, Rng& rng, Sequence& sequence) const {
    constexpr int kOps = 160;
    constexpr std::uint64_t kLongestIdle = 24;
    std::array<int, 4> hot = {};
    const int count = rng.between(1, 4);
    const bool are_neighbours = rng.below(2) == 0;
    for (int i = 0; i < count; ++i)
      add(Kind::write, hot.at(i) = site_for(are_neighbours ? i : rng.next()), rng, sequence);
    // Some sequences leave a scrubber time to work, and some leave it none.
    const std::uint64_t idling = rng.below(3) * 3;
    for (int i = 0; i < kOps; ++i) {
      const int site = hot.at(rng.below(count));
      const std::uint64_t choice = rng.below(16 + idling);
      if (choice >= 16) {
        sequence.push_back({.address = rng.below(8) == 0 ? rng.below(kLongestIdle) : 1});
      } else if (choice < 3 && flips_) {
        add(Kind::flip, site, rng, sequence).mask = random_flips(rng);
      } else {
        Op& op = add(choice < 10 ? Kind::read : Kind::write, site, rng, sequence);
        if (choice >= 13 && merges_) make_partial(op, rng);
        op.with_next = design_->format.ports.size() > 1 && rng.below(2) == 0;
      }
    }
    for (int i = 0; i < count; ++i) add(Kind::read, hot.at(i), rng, sequence);
  }

private:
  [[nodiscard]] int site_for(std::uint64_t index) const {
    return static_cast<int>(index % design_->format.sites.size());
  }

  Op& add(Kind kind, int site, Rng& rng, Sequence& sequence) const {
    Op& op = sequence.emplace_back();
    const std::vector<std::uint8_t>& ports = kind == Kind::read ? readers_ : writers_;
    op.kind = kind;
    op.port = kind == Kind::flip ? flip_port_ : ports[ports.size() == 1 ? 0 : rng.below(2)];
    op.site = site;
    op.address = design_->format.sites[site].address;
    if (kind == Kind::write) op.data = sample_word(rng, design_->contract.width);
    return op;
  }

  void write_then_read(const std::vector<std::uint64_t>& addresses, Rng& rng,
                       Sequence& sequence) const {
    for (const Kind kind : {Kind::write, Kind::read}) {
      for (const std::uint64_t address : addresses) {
        const std::uint8_t port = add(kind, 0, rng, sequence).port;
        sequence.back() = design_->op(kind, address, rng.word(design_->contract.width));
        sequence.back().port = port;
      }
    }
  }

  // The word is read twice, then partly or wholly written, and read again; and so is its neighbour.
  void around_flip(const Word& mask, int site, Rng& rng, Sequence& sequence) const {
    const int neighbour = site_for(site + 1);
    add(Kind::write, neighbour, rng, sequence);
    for (int round = 0; round < (merges_ ? 2 : 1); ++round) {
      add(Kind::write, site, rng, sequence);
      add(Kind::flip, site, rng, sequence).mask = mask;
      if (round == 1) make_partial(add(Kind::write, site, rng, sequence), rng);
      for (const int each : {site, neighbour, site}) add(Kind::read, each, rng, sequence);
    }
    add(Kind::write, site, rng, sequence);
    add(Kind::read, site, rng, sequence);
  }

  [[nodiscard]] Word random_flips(Rng& rng) const {
    const Lane& lane = design_->lanes[rng.below(design_->lanes.size())];
    return lane.flips(rng.below(3) == 0 ? rng.between(1, design_->contract.detects) : 1, rng);
  }

  // An empty mask is a write too, unless the mask is all that says so.
  void make_partial(Op& op, Rng& rng) const {
    const Port& port = design_->format.ports[op.port];
    const int grain = design_->mask_grain;
    const Word chosen = rng.word(port.mask.width / grain);
    if (!port.mask || chosen.weight() == port.mask.width / grain || (!chosen.any() && !port.write))
      return;
    op.partial = true;
    op.mask = grain == 1 ? chosen : Word();
    for (const int i : grain == 1 ? std::vector<int>() : chosen.positions())
      op.mask |= Word::ones(grain) << i * grain;
  }

  DesignPtr design_;
  std::vector<std::uint8_t> writers_;
  std::vector<std::uint8_t> readers_;
  std::uint8_t flip_port_;
  bool flips_;
  bool merges_;
  std::vector<std::pair<int, int>> pairs_;
};

using Method = void (Sequencer::*)(std::uint64_t, Rng&, Sequence&) const;

Part part_of(const DesignPtr& design, const std::shared_ptr<const Sequencer>& sequencer,
             const std::string& name, Method method, std::uint64_t frames, bool resets = false) {
  constexpr std::uint64_t kBatch = 128;
  // Powering up takes a step for each word, so a large memory does it rarely.
  constexpr std::uint64_t kWordsPerFrame = 64;
  const std::uint64_t essential = design->map.module->has_unknowns ? 8 : 64;
  const auto make = [sequencer, method](const Frame& frame, Sequence& sequence) {
    Rng rng(frame.input.narrow(), 0);
    std::invoke(method, *sequencer, frame.sent.narrow(), rng, sequence);
  };
  const auto fill = [resets](Frame& frame, std::uint64_t index, Rng& rng) {
    frame.input = rng.next();
    frame.sent = index;
    frame.random_traffic = true;
    if (resets && rng.below(2) == 0) frame.reset = Reset::held;
  };
  const auto core = std::make_shared<const Core>(core_of(*design, make));
  return {.name = core->name + ", " + name,
          .chain = {core},
          .frames = frames,
          .fill = each_index(fill),
          .batch = std::max(resets ? essential / 8 : kBatch, design->depth / kWordsPerFrame),
          .essential = first_indices(std::min(frames, essential)),
          .shrink = [design, make](const Frame& frame) {
            Sequence sequence;
            make(frame, sequence);
            sequence = shrunk(*design, sequence);
            return sequence.empty() ? nullptr
                                    : std::make_shared<Suite>(replay_suite(design, sequence));
          }};
}

}  // namespace

std::vector<Suite> suites_of(const DesignPtr& design) {
  constexpr std::uint64_t kBases = 64;
  constexpr int kTrafficWeight = 3;
  const bool is_slow = design->map.module->has_unknowns;
  const std::uint64_t sequences = is_slow ? 200 : 16'000;
  const auto sequencer = std::make_shared<const Sequencer>(design);
  const auto part = [&](const std::string& name, Method method, std::uint64_t frames,
                        bool resets = false) {
    return part_of(design, sequencer, name, method, frames, resets);
  };
  std::vector<Suite> suites = {
      {kFamily,
       suite_name::kCode,
       "what was learned",
       {{.name = "the code", .finding = design->finding.value_or(Finding())}}},
      {kFamily,
       "addresses",
       "each address line, and each word",
       {part("each address line", &Sequencer::lines, kBases)}}};
  if (design->depth <= kMostMarched)
    suites.back().parts.push_back(
        part("each word", &Sequencer::march, (design->depth - 1) / kWordsInMarch + 1));
  if (design->why_no_flips.empty()) {
    suites.push_back({kFamily,
                      "flips",
                      "each stored bit, and each pair in a code word",
                      {part("1 flip", &Sequencer::single,
                            design->length * (is_slow ? 1 : design->format.sites.size()))}});
    if (design->contract.detects > 1 && sequencer->pairs() > 0)
      suites.back().parts.push_back(part("2 flips", &Sequencer::pair, sequencer->pairs()));
    constexpr std::uint64_t kFramesPerLane = 64;
    if (design->lanes.size() > 1)
      suites.back().parts.push_back(part("flips in two code words", &Sequencer::two_lanes,
                                         kFramesPerLane * design->lanes.size()));
    constexpr std::uint64_t kWaits = 8;
    if (design->scrubs)
      suites.back().parts.push_back(part("time to scrub", &Sequencer::scrubbing, kWaits));
  }
  suites.push_back({.family = kFamily,
                    .name = suite_name::kRandom,
                    .summary = "traffic on a few hot words",
                    .parts = {part("random traffic", &Sequencer::traffic, sequences)},
                    .layout = Layout::endless,
                    .time_weight = kTrafficWeight});
  if (design->wiring.interface.controls.reset)
    suites.push_back({kFamily,
                      suite_name::kProtocol,
                      "resets with reads in flight",
                      {part("resets", &Sequencer::traffic, is_slow ? 8 : 64, true)}});
  return suites;
}

}  // namespace eccsim::memory
