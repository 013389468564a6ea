#include "contract/crc.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/bits.hpp"

namespace eccsim::contract {
namespace {

using dut::Role;
using packet::Start;

std::uint64_t view_of(const crc::Model& model, const CrcOutput& view, std::uint64_t crc) {
  if (!model.refout) crc >>= model.width - view.width;
  crc &= low_bits(view.width);
  if (view.reflected) crc = reflect(crc, view.width);
  if (view.swapped) crc = swap_bytes(crc, view.width);
  return view.inverted ? crc ^ low_bits(view.width) : crc;
}

// After one cycle of shifting.
std::uint64_t shifted_out(const Crc& rules, std::uint64_t crc) {
  const crc::Model& model = rules.model;
  const std::uint64_t fill = rules.shifting.value().fill ? 1 : 0;
  std::uint64_t state = crc ^ model.xorout;
  for (int i = 0; i < rules.shifting->bits; ++i) {
    state = model.refout ? state >> 1 | fill << (model.width - 1)
                         : (state << 1 & low_bits(model.width)) | fill;
  }
  return state ^ model.xorout;
}

// Of Truth::step, if its word has this size.
template <class Logic>
typename Logic::Bits crc_after(const Crc& rules, const Logic& logic,
                               const typename Logic::Bits& step, int bytes) {
  const int width = rules.model.width;
  return logic.affine(step, width, [&](const Word& value) {
    return Word(rules.after_word(value.slice(0, width).narrow(), value >> width, bytes));
  });
}

// What the CRC, a half of it or a view of it must be, if anything.
template <class Logic>
std::optional<typename Logic::Bits> value_by(const Crc& rules, const Logic& logic,
                                             const CrcOutput& output, const Truth<Logic>& truth) {
  auto crc = truth.due != output.running ? truth.crc : std::nullopt;
  if (!crc && output.held) crc = truth.held;
  if (!crc || (output.bytes > 0 && !truth.takes)) return std::nullopt;
  if (output.bytes > 0) crc = crc_after(rules, logic, *truth.step, output.bytes);
  auto shown = logic.affine(*crc, output.width, [&](const Word& value) {
    return Word(view_of(rules.model, output, value.narrow()));
  });
  if (!rules.half || output.role == Role::remainder_view) return shown;
  auto half = logic.affine(*truth.step, output.width,
                           [&](const Word& step) { return (*rules.half)(step >> output.width); });
  return output.role == Role::remainder ? logic.plus(shown, half) : half;
}

// Whether a strobe must be on. One that is held is also on in a pause after a message.
template <class Logic>
std::optional<bool> strobe_by(const CrcOutput& strobe, const Truth<Logic>& truth) {
  if (!truth.ends || (strobe.held && truth.in_reset)) return std::nullopt;
  return *truth.ends || (strobe.held && truth.held);
}

}  // namespace

std::uint64_t swap_bytes(std::uint64_t value, int width) {
  return __builtin_bswap64(value) >> (64 - width);
}

std::vector<int> order_of_bits(int width, bool refin, bool swapped) {
  std::vector<int> order(width);
  for (int i = 0; i < width; ++i) {
    const int position = refin ? i : width - 1 - i;
    order[i] = swapped ? (width / 8 - 1 - position / 8) * 8 + position % 8 : position;
  }
  return order;
}

std::vector<int> Crc::bit_order(int bytes) const {
  if (bytes == packet::kNoBytes) return {};
  std::vector<int> order = order_of_bits(framing.data_bits, model.refin, swapped);
  if (bytes > 0 && shifted) order.erase(order.begin(), order.end() - 8 * bytes);
  if (bytes > 0) order.resize(8 * bytes);
  return order;
}

std::uint64_t Crc::initial(Start start) const {
  crc::Model from = model;
  if (start == Start::reset && resets_to_zero) from.init = 0;
  return crc::Register(from).value();
}

std::uint64_t Crc::after_word(std::uint64_t crc, const Word& data, int bytes) const {
  crc::Model from = model;
  from.init = model.refout ? reflect(crc ^ model.xorout, model.width) : crc ^ model.xorout;
  crc::Register resumed(from);
  for (const int position : bit_order(bytes)) resumed.add_word(data.test(position) ? 1 : 0, 1);
  return resumed.value();
}

template <class Logic>
void Follower<Logic>::restart(Start start, const Bits& seed) {
  const int width = rules_.model.width;
  crc_.reset();
  if (!rules_.framing.has(start)) return;
  crc_ = logic_.bits(rules_.initial(start), width);
  if (std::ranges::count(rules_.seeding.starts, start) == 0) return;
  crc_ = logic_.plus(*crc_, logic_.affine(seed, width, [&](const Word& value) {
    return rules_.seeding.reflected ? Word(reflect(value.narrow(), width)) : value;
  }));
}

template <class Logic>
void Follower<Logic>::resume(std::optional<Bits> crc) {
  shown_ = crc_ = std::move(crc);
  started_ = true;
}

template <class Logic>
Truth<Logic> Follower<Logic>::take(const packet::Beat& beat, const Bits& data, const Bits& state,
                                   Bits pins) {
  const packet::Framing& framing = rules_.framing;
  const int width = rules_.model.width;
  if (const auto start = framing.start_by(beat)) {
    shown_ = held_ = std::nullopt;
    restart(*start, state);
  }
  if (framing.is_step())
    crc_ = framing.is_one_word() ? logic_.bits(rules_.initial(Start::reset), width) : state;
  started_ = started_ || crc_ || beat.reset;
  Truth<Logic> truth{.pins = std::move(pins), .takes = framing.takes(beat), .in_reset = beat.reset};
  if (started_) truth.ends = framing.ends(beat);
  if (!truth.takes) {
    rest(beat, truth);
    return truth;
  }
  if (crc_) {
    step_ = logic_.bits(0, width + framing.data_bits);
    logic_.place(*step_, 0, *crc_);
    logic_.place(*step_, width, data);
    crc_ = crc_after(rules_, logic_, *step_, framing.bytes_in(beat));
    truth.step = step_;
  }
  truth.crc = shown_ = crc_;
  truth.due = crc_ && framing.ends(beat);
  truth.held = held_ = truth.due ? crc_ : std::nullopt;
  if (beat.bytes > 0) crc_.reset();
  if (beat.last && framing.last) restart(Start::after_last, state);
  return truth;
}

template <class Logic>
void Follower<Logic>::rest(const packet::Beat& beat, Truth<Logic>& truth) {
  // A word that comes with a clear, and is dropped or held up, may yet be marked.
  if (beat.clear && beat.valid && !beat.reset) {
    truth.ends.reset();
    started_ = started_ && !beat.last && rules_.framing.last;
  }
  if (beat.reset || beat.clear) return;
  truth.held = held_;
  if (held_) truth.step = step_;
  if (!rules_.shifting || (rules_.shifting->by_pin && !beat.shift)) return;
  crc_.reset();
  // What a strobe does while a pin shifts the CRC out is left open.
  if (beat.shift) {
    truth.held = held_ = std::nullopt;
    truth.ends.reset();
  }
  if (!shown_) return;
  truth.crc = shown_ = logic_.affine(*shown_, rules_.model.width, [&](const Word& crc) {
    return Word(shifted_out(rules_, crc.narrow()));
  });
  truth.due = true;
}

template class Follower<Words>;
template class Follower<Gates>;

template <class Logic>
std::optional<typename Logic::Bits> Crc::demand(const Logic& logic, const CrcOutput& output,
                                                const Truth<Logic>& truth) const {
  if (truth.wiped_in <= output.latency) return std::nullopt;
  const auto level = [&](typename Logic::Bit on) {
    return logic.choose(on, logic.bits(output.active_low ? 1 : 0, 1),
                        logic.bits(output.active_low ? 0 : 1, 1));
  };
  switch (output.role) {
    case Role::valid:
      if (const auto on = strobe_by(output, truth)) return level(logic.bit(*on));
      break;
    case Role::ready:
      if (truth.takes && truth.crc) return level(logic.bit(true));
      break;
    case Role::forwarded:
      if (truth.ends && (truth.takes || (output.in_pauses && !truth.in_reset)))
        return logic.slice(truth.pins, output.source, output.width);
      break;
    case Role::remainder:
    case Role::remainder_half:
    case Role::remainder_view: return value_by(*this, logic, output, truth);
    default:
      if (!truth.due || !truth.takes) break;
      const auto bad = logic.differs(*truth.crc, output.residue, low_bits(model.width));
      return level(output.role == Role::match ? logic.no(bad) : bad);
  }
  return std::nullopt;
}

template std::optional<Lits> Crc::demand(const Gates&, const CrcOutput&, const Truth<Gates>&) const;

std::vector<Truth<Words>> Crc::follow(const packet::Script& script,
                                      std::span<const Word> pins) const {
  Follower follower(*this, Words());
  std::vector<Truth<Words>> truths;
  truths.reserve(script.size());
  for (const packet::Beat& beat : script)
    truths.push_back(
        follower.take(beat, beat.data, beat.state, pins.empty() ? Word() : pins[truths.size()]));
  for (int i = static_cast<int>(script.size()) - 2; i >= 0; --i) {
    truths[i].wiped_in =
        framing.wipes(script[i + 1]) ? 1 : std::min(truths[i + 1].wiped_in, INT32_MAX - 1) + 1;
  }
  // A clear that must keep its distance from a word may also cut short what the pause holds.
  for (int i = 0; i < std::ssize(script); ++i) {
    for (int back = 1; script[i].clear && back <= std::min(i, framing.clear_gap); ++back)
      truths[i - back].wiped_in = std::min(truths[i - back].wiped_in, back);
  }
  return truths;
}

std::optional<Word> Crc::demand_at(const CrcOutput& output, std::span<const Truth<Words>> truths,
                                   int at) const {
  const int own = at + framing.latency - output.latency;
  if (own < 0 || own >= std::ssize(truths)) return std::nullopt;
  return demand(Words(), output, truths[own]);
}

Finding Crc::diagnose(const Frame& frame, const std::string& when) const {
  const Word wrong = frame.wrong_bits();
  const auto output = std::ranges::find_if(
      outputs, [&](const CrcOutput& each) { return wrong.slice(each.lowest, each.width).any(); });
  if (output == outputs.end() || output->role == Role::remainder ||
      output->role == Role::remainder_half)
    return {Cause::crc, "the CRC is wrong " + when};
  const std::string& name = output->label;
  const bool on = frame.got.test(output->lowest) != output->active_low;
  const char* const state = on ? "on" : "off";
  switch (output->role) {
    case Role::valid:
      return {Cause::flag, fmt::format("{} does not mark just the cycles with a CRC: it is {} here",
                                       name, state)};
    case Role::ready: return {Cause::flag, name + " is off, though the module takes a word"};
    case Role::forwarded: return {Cause::flag, name + " does not hand its input on"};
    case Role::remainder_view:
      return {Cause::flag, name + " does not show the CRC in " + outputs[0].label};
    default:
      return {Cause::flag, fmt::format("{} is {} after a message {} its own CRC", name, state,
                                       on == (output->role == Role::match) ? "without" : "with")};
  }
}

}  // namespace eccsim::contract
