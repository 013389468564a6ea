#include "learn/crc/design.hpp"

#include "reference/linear.hpp"
#include "support/bits.hpp"

namespace eccsim::crc {
namespace {

// The message so far, as the pins tell it.
class Follower {
public:
  explicit Follower(const Design& design) : design_(design), wiring_(design.wiring) {}

  Truth take(const Cycle& cycle) {
    begin(cycle);
    if (!takes_word(cycle)) return rest(cycle);
    for (const int position :
         crc_ ? wiring_.bit_order(design_.model.refin, cycle.bytes) : std::vector<int>())
      crc_->add_word(cycle.data.test(position) ? 1 : 0, 1);
    shown_ = crc_ ? std::optional(crc_->value()) : std::nullopt;
    const bool ends = cycle.last || !wiring_.last;
    Truth truth{shown_, shown_ && ends, started_ ? std::optional(ends) : std::nullopt};
    truth.held = held_ = ends ? shown_ : std::nullopt;
    if (cycle.bytes > 0) crc_.reset();
    if (cycle.last && wiring_.last) restart(Start::after_last);
    return truth;
  }

  [[nodiscard]] bool takes_word(const Cycle& cycle) const {
    return cycle.valid && !cycle.reset && (!cycle.clear || design_.has(Start::clear_with_word));
  }

private:
  void begin(const Cycle& cycle) {
    if (cycle.reset || cycle.clear) shown_ = held_ = std::nullopt;
    if (wiring_.is_step()) {
      crc_.emplace(design_.resumed(cycle.state));
    } else if (cycle.reset) {
      restart(Start::reset);
    } else if (cycle.clear && !cycle.valid) {
      restart(Start::clear_alone);
    } else if (cycle.clear) {
      restart(design_.has(Start::clear_with_word) ? Start::clear_with_word
                                                  : Start::clear_over_word);
    }
    started_ = started_ || crc_ || cycle.reset;
  }

  Truth rest(const Cycle& cycle) {
    if (cycle.reset && !cycle.valid) return {.crc = {}, .marked = false, .in_reset = true};
    if (cycle.reset || cycle.clear) return {};
    Truth truth{{}, false, started_ ? std::optional(false) : std::nullopt, held_};
    if (!design_.shifts_in) return truth;
    crc_.reset();
    if (shown_) shown_ = design_.shifted_out(*shown_);
    truth.crc = shown_;
    truth.due = shown_.has_value();
    return truth;
  }

  void restart(Start start) {
    crc_.reset();
    if (design_.has(start)) crc_.emplace(design_.started(start));
  }

  const Design& design_;
  const Wiring& wiring_;
  std::optional<Register> crc_;
  std::optional<std::uint64_t> shown_;
  std::optional<std::uint64_t> held_;
  bool started_ = false;
};

}  // namespace

std::uint64_t Extra::view_of(std::uint64_t crc) const {
  if (reflected) crc = reflect(crc, pin.width);
  if (swapped) crc = swap_bytes(crc, pin.width);
  return inverted ? crc ^ low_bits(pin.width) : crc;
}

Model Design::started(Start start) const {
  Model from = model;
  if (start == Start::reset && resets_to_zero) from.init = 0;
  return from;
}

Model Design::resumed(std::uint64_t crc) const {
  Model from = model;
  from.init = model.refout ? reflect(crc ^ model.xorout, model.width) : crc ^ model.xorout;
  return from;
}

std::uint64_t Design::shifted_out(std::uint64_t crc) const {
  const std::uint64_t fill = shifts_in.value() ? 1 : 0;
  std::uint64_t state = crc ^ model.xorout;
  for (int i = 0; i < wiring.data.width; ++i) {
    state = model.refout ? state >> 1 | fill << (model.width - 1)
                         : (state << 1 & low_bits(model.width)) | fill;
  }
  return state ^ model.xorout;
}

std::vector<Truth> Design::follow(const Script& script) const {
  Follower follower(*this);
  std::vector<Truth> truths;
  truths.reserve(script.size());
  for (const Cycle& cycle : script) truths.push_back(follower.take(cycle));
  for (int i = static_cast<int>(script.size()) - 2; i >= 0; --i) {
    const Cycle& next = script[i + 1];
    const bool wipes = next.reset || (next.clear && !follower.takes_word(next));
    truths[i].wiped_in = wipes ? 1 : std::min(truths[i + 1].wiped_in, INT32_MAX - 1) + 1;
  }
  return truths;
}

std::uint64_t Design::crc_of(const Script& script) const {
  return follow(script).back().crc.value_or(0);
}

std::optional<std::uint64_t> Design::demand(const Extra& extra, std::span<const Truth> truths,
                                            int at) const {
  const int own = at + wiring.latency - extra.latency;
  if (own < 0 || own >= std::ssize(truths) || truths[own].wiped_in <= extra.latency) return {};
  const Truth& truth = truths[own];
  const bool is_result = truth.due && truth.marked != false;
  std::optional<bool> on;
  switch (extra.pin.role) {
    case Role::valid:
      if (truth.marked && !(extra.held && truth.in_reset))
        on = *truth.marked || (extra.held && truth.held);
      break;
    case Role::ready:
      if (truth.crc && truth.marked) on = true;
      break;
    case Role::remainder_view:
      if (extra.running ? truth.crc && !truth.due : truth.due) return extra.view_of(*truth.crc);
      break;
    default:
      if (is_result) on = (truth.crc == extra.residue) == (extra.pin.role == Role::match);
  }
  return on ? std::optional<std::uint64_t>(extra.pin.level(*on)) : std::nullopt;
}

void Design::expect(std::span<Frame> frames) const {
  Script script;
  for (const Frame& frame : frames) script.push_back(wiring.cycle_of(frame.input));
  const std::vector<Truth> truths = follow(script);
  const Word all = Word::ones(width_of(wiring.map.results));
  const bool holds = std::ranges::any_of(extras, &Extra::held);
  for (int i = 0; i < std::ssize(frames); ++i) {
    Frame& frame = frames[i];
    frame.expected = 0;
    frame.ignored = all;
    const auto judge = [&](std::optional<std::uint64_t> value, int lowest, int width) {
      if (!value) return;
      frame.expected |= Word(*value) << lowest;
      frame.ignored ^= Word::ones(width) << lowest;
    };
    const auto crc = truths[i].due ? truths[i].crc : (holds ? truths[i].held : std::nullopt);
    if (crc && truths[i].wiped_in > wiring.latency)
      judge(wiring.at_pins(*crc), wiring.output_at, model.width);
    for (const Extra& extra : extras)
      judge(demand(extra, truths, i), extra.lowest, extra.pin.width);
  }
}

std::vector<Script> Design::steered(const Script& script,
                                    const std::vector<std::uint64_t>& crcs) const {
  // Each is a cycle, and a bit of its data or its state.
  std::vector<std::pair<std::size_t, int>> levers;
  for (std::size_t at = script.size(); at-- > 0 && std::ssize(levers) < model.width;) {
    const auto order = wiring.bit_order(model.refin, script[at].bytes);
    for (int i = 0; wiring.is_step() && i < model.width; ++i) levers.emplace_back(at, i);
    for (auto bit = order.rbegin(); bit != order.rend() && std::ssize(levers) < model.width; ++bit)
      levers.emplace_back(at, *bit);
  }
  const auto pulled = [&](const Word& choice) {
    Script changed = script;
    for (const int i : choice.positions()) {
      Cycle& cycle = changed[levers[i].first];
      if (wiring.is_step()) cycle.state ^= bit(levers[i].second);
      if (!wiring.is_step()) cycle.data.flip(levers[i].second);
    }
    return changed;
  };
  const std::uint64_t now = crc_of(script);
  linear::Span span;
  for (int i = 0; i < std::ssize(levers); ++i)
    span.add(crc_of(pulled(Word::unit(i))) ^ now, Word::unit(i));
  std::vector<Script> scripts;
  scripts.reserve(crcs.size());
  for (const std::uint64_t crc : crcs) scripts.push_back(pulled(span.reduce(crc ^ now).second));
  return scripts;
}

int Design::spanning_words() const {
  return wiring.is_step() ? 0 : (model.width + wiring.data.width - 1) / wiring.data.width;
}

}  // namespace eccsim::crc
