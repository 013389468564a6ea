// Cuts a failing sequence down to the few operations that matter, and puts it into words.
#include <fmt/ranges.h>

#include "check/probe.hpp"
#include "plan/memory/family.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::memory {
namespace {

using Kind = Op::Kind;

constexpr std::string_view kLetters = "iwrf";  // by Op::Kind
constexpr std::uint64_t kLongestIdle = 1'000'000;

std::string text_of(const Sequence& sequence) {
  std::vector<std::string> ops;
  for (const Op& op : sequence) {
    std::string text =
        fmt::format("{}{}:{}", kLetters[static_cast<std::size_t>(op.kind)], op.port, op.address);
    if (op.kind == Kind::write) text += ':' + hex(op.data, 1);
    if (op.partial || op.kind == Kind::flip) text += ':' + hex(op.mask, 1);
    ops.push_back(text + (op.with_next ? "+" : ""));
  }
  return fmt::format("{}", fmt::join(ops, ","));
}

class Shrinker {
public:
  Shrinker(const Design& design, Probe& bench)
      : bench_(bench),
        core_(core_of(design, [this](const Frame&, Sequence& own) { own = *tried_; })) {}

  Sequence run(Sequence sequence) {
    // A scrubber must be at the right word, which is a matter of when the sequence starts.
    constexpr std::uint64_t kLatestStart = 256;
    sequence.insert(sequence.begin(), Op());
    while (!fails(sequence)) {
      if (++sequence[0].address > kLatestStart) return {};
    }
    for (std::size_t size = sequence.size() / 2; size > 1; size /= 2) remove_runs(sequence, size);
    for (std::size_t before = 0; before != sequence.size();) {
      before = sequence.size();
      remove_runs(sequence, 1);
      blank_each(sequence);
    }
    return sequence;
  }

private:
  bool fails(const Sequence& sequence) {
    constexpr int kMostTries = 1500;
    constexpr Seconds kMostTime{5};
    if (++tries_ > kMostTries || watch_.elapsed() > kMostTime) return false;
    bench_.tick();
    tried_ = &sequence;
    return play(core_, {}).has_value();
  }

  void remove_runs(Sequence& sequence, std::size_t size) {
    for (std::size_t end = sequence.size(); end >= size; --end) {
      Sequence shorter = sequence;
      const auto last = shorter.begin() + static_cast<std::ptrdiff_t>(end);
      shorter.erase(last - static_cast<std::ptrdiff_t>(size), last);
      if (fails(shorter)) sequence = std::move(shorter);
      end -= size - 1;
    }
  }

  // An operation may matter only for the time that it takes. Idle cycles in a row become one run.
  void blank_each(Sequence& sequence) {
    constexpr std::uint64_t kLongestOp = 6;  // cycles, as a flip waits for its word to settle
    for (std::size_t i = 0; i < sequence.size(); ++i) {
      for (std::uint64_t cycles = 1; sequence[i].kind != Kind::idle && cycles <= kLongestOp;
           ++cycles) {
        Sequence other = sequence;
        other[i] = {.address = cycles};
        if (fails(other)) sequence = std::move(other);
      }
      if (i == 0 || sequence[i].kind != Kind::idle || sequence[i - 1].kind != Kind::idle) continue;
      sequence[i - 1].address += sequence[i].address;
      sequence.erase(sequence.begin() + static_cast<std::ptrdiff_t>(i--));
    }
  }

  Probe& bench_;
  const Sequence* tried_ = nullptr;
  Core core_;
  int tries_ = 0;
  Stopwatch watch_;
};

Op op_from(const Design& design, std::string item) {
  const bool with_next = item.ends_with('+');
  if (with_next) item.pop_back();
  const auto fields = split(item, ':');
  const std::size_t letter =
      fields[0].size() == 2 ? kLetters.find(fields[0][0]) : std::string::npos;
  const auto kind = static_cast<Kind>(letter);
  const std::size_t least = kind == Kind::write || kind == Kind::flip ? 3 : 2;
  if (letter == std::string::npos || fields.size() < least ||
      fields.size() > least + (kind == Kind::write ? 1 : 0))
    throw Error("--replay: '{:.40}' is no operation on a memory, as `check` prints them", item);
  Op op = design.op(kind, parse_count(fields[1], "a number in --replay", 0,
                                      kind == Kind::idle ? kLongestIdle : design.depth - 1));
  const auto port =
      static_cast<std::uint8_t>(parse_count(fields[0].substr(1), "a port in --replay", 0, 1));
  if (kind == Kind::write || kind == Kind::read) {
    if (std::ranges::count(design.ports_that(kind == Kind::write), port) == 0)
      throw Error("--replay: port {} cannot take '{:.40}'", port, item);
    op.port = port;
  }
  op.with_next = with_next;
  op.partial = fields.size() > least;
  if (op.partial && !design.format.ports[port].mask)
    throw Error("--replay: port {} has no mask", port);
  if (kind == Kind::write) op.data = parse_word(fields[2], design.contract.width);
  if (op.partial || kind == Kind::flip)
    op.mask = parse_word(fields.back(), op.partial ? design.contract.mask_width : design.length);
  return op;
}

}  // namespace

Sequence shrunk(const Design& design, Sequence sequence) {
  std::string text;
  try {
    text = probe_for_text(
        [&](Probe& bench) { return text_of(Shrinker(design, bench).run(std::move(sequence))); });
  } catch (const Died&) {
    return {};
  }
  return text.empty() ? Sequence() : sequence_from(design, text);
}

std::string story_of(const Design& design, const Sequence& sequence) {
  std::set<std::uint64_t> words;
  for (const Op& op : sequence) {
    if (op.kind != Kind::idle) words.insert(op.address);
  }
  const bool is_true_dual =
      design.ports_that(true).size() > 1 || design.ports_that(false).size() > 1;
  std::vector<std::string> steps;
  for (const Op& op : sequence) {
    std::string step = op.kind == Kind::read ? "read" : (op.partial ? "partial write" : "write");
    if (op.kind == Kind::flip) step = "flip " + bit_list(op.mask) + (words.size() > 1 ? " of" : "");
    if (words.size() > 1) step += fmt::format(" word {}", op.address);
    if (is_true_dual && op.kind != Kind::flip) step += fmt::format(" by port {}", op.port);
    steps.push_back(op.kind == Kind::idle ? "wait " + counted(op.address, "clock") : step);
  }
  return abridged(fmt::format("{}", fmt::join(steps, ", ")));
}

Suite replay_suite(const DesignPtr& design, const Sequence& sequence) {
  const auto core = std::make_shared<const Core>(
      core_of(*design, [sequence](const Frame&, Sequence& own) { own = sequence; }));
  return {
      .family = kFamily,
      .name = suite_name::kReplay,
      .summary = "one sequence of operations",
      .parts = {{.name = core->name + ", one sequence",
                 .chain = {core},
                 .fill = [](std::uint64_t, std::uint64_t, std::span<Frame>) {},
                 .essential = {0},
                 .label = [story = story_of(*design, sequence)](std::uint64_t) { return story; },
                 .keeps_key = true}},
      .replay_flags = {"--replay", text_of(sequence)}};
}

Sequence sequence_from(const Design& design, const std::string& text) {
  Sequence sequence;
  for (const std::string& item : split(text, ',')) sequence.push_back(op_from(design, item));
  return sequence;
}

}  // namespace eccsim::memory
