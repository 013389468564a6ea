#include "learn/memory/design.hpp"

#include "check/probe.hpp"

namespace eccsim::memory {

Word Lane::flips(int count, Rng& rng) const {
  Word mask;
  while (mask.weight() < std::min<int>(count, static_cast<int>(positions.size())))
    mask |= Word::unit(positions[rng.below(positions.size())]);
  return mask;
}

std::vector<std::uint8_t> Design::ports_that(bool write) const {
  std::vector<std::uint8_t> found;
  for (std::size_t i = 0; i < format.ports.size(); ++i) {
    if (write ? format.ports[i].can_write() : format.ports[i].can_read())
      found.push_back(static_cast<std::uint8_t>(i));
  }
  return found;
}

Op Design::op(Op::Kind kind, std::uint64_t address, Word data) const {
  const auto port = std::ranges::find_if(format.ports, [&](const Port& each) {
    if (kind == Op::Kind::flip && format.injects) return static_cast<bool>(each.inject);
    return kind == Op::Kind::read ? each.can_read() : each.can_write();
  });
  const auto site = std::ranges::find(format.sites, address, &Site::address);
  Op made{.kind = kind,
          .port = static_cast<std::uint8_t>(port - format.ports.begin()),
          .site = site == format.sites.end() ? -1 : static_cast<int>(site - format.sites.begin()),
          .address = address};
  (kind == Op::Kind::flip ? made.mask : made.data) = std::move(data);
  return made;
}

Core core_of(const Design& design, std::function<void(const Frame&, Sequence&)> sequence_of,
             bool judges) {
  constexpr int kLongestWait = 32;  // half of it; see Protocol::timeout()
  const auto format = std::make_shared<Format>(design.format);
  format->sequence_of = [contract = design.contract, make = std::move(sequence_of)](
                            const Frame& frame, Sequence& sequence) {
    sequence.clear();
    make(frame, sequence);
    contract.annotate(sequence);
  };
  if (judges)
    format->judge = [contract = design.contract](const Op& read, const Answer& answer) {
      return contract.judge(read, answer);
    };
  const int width = design.contract.width;
  return {
      .name = design.map.module->name,
      .interface = design.wiring.interface,
      .protocol = {Protocol::Kind::memory, design.latency, kLongestWait + 4 * design.latency},
      .module = design.wiring.module,
      .reference = each_frame([any = Word::ones(width + 1)](Frame& frame) { frame.ignored = any; }),
      .sample = {},
      .read =
          [width](const Word& /*input*/, const Word& result) {
            return Received{!result.test(width), result.slice(0, width)};
          },
      .idle = design.wiring.idle,
      .memory = format};
}

std::optional<Violation> play(const Core& core, const Frame& frame) {
  std::vector frames = {frame};
  core.reference(frames);
  Scoreboard board(frames, true, {});
  Heartbeat heartbeat;
  const std::atomic<bool> stop = false;
  drive_batch(core.instance(), frames, board,
              {.seed = Rng(~0ULL, 0).next(), .heartbeat = &heartbeat, .stop = &stop});
  return board.first_violation();
}

// Each answer is kept as two words, and each sequence ends with one that is not `ready`.
std::vector<Outcome> ask(const Design& design, const std::vector<Sequence>& sequences) {
  const auto kept = probe([&](Probe& bench) {
    for (const Sequence& sequence : sequences) {
      Core core = core_of(
          design, [&](const Frame&, Sequence& own) { own = sequence; }, false);
      const auto format = std::make_shared<Format>(*core.memory);
      format->keeps_pins = true;
      format->judge = [&](const Op& /*read*/, const Answer& answer) {
        bench.keep({answer.data, answer.uncorrectable});
        bench.keep({answer.pins << 16 | answer.latency, answer.corrected, answer.still_flipped});
        return std::string();
      };
      core.memory = format;
      const auto violation = play(core, {});
      const bool stray = violation && (violation->cause == Cause::stray_done ||
                                       violation->cause == Cause::reset_leak);
      bench.keep(
          {violation && !stray && violation->cause != Cause::undriven ? 1 : 0, stray, false});
    }
  });
  std::vector<Outcome> outcomes(1);
  for (std::size_t i = 0; i < kept.size(); ++i) {
    Outcome& outcome = outcomes.back();
    if (kept[i].ready) {
      const dut::Outputs& more = kept[i + 1];
      outcome.answers.push_back({.data = kept[i].word,
                                 .corrected = more.done,
                                 .uncorrectable = kept[i].done,
                                 .still_flipped = more.ready,
                                 .latency = static_cast<int>(more.word.slice(0, 16).narrow()),
                                 .pins = more.word >> 16});
      ++i;
    } else {
      outcome.lost = kept[i].word.any();
      outcome.stray = kept[i].done;
      outcomes.emplace_back();
    }
  }
  outcomes.pop_back();
  return outcomes;
}

}  // namespace eccsim::memory
