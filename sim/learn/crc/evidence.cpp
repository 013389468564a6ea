#include "learn/crc/evidence.hpp"

#include "learn/crc/maps.hpp"
#include "learn/crc/variants.hpp"
#include "support/text.hpp"

namespace eccsim::crc {
namespace {

bool is_named(const Pin* pin) { return pin != nullptr && pin->basis != Basis::guessed; }

// The ports alone say that it takes data, keeps a state, and gives a CRC.
bool has_plain_ports(const learn::PortMap& map) {
  return is_named(map.output(Role::remainder)) && is_named(map.input(Role::data)) &&
         (map.input(Role::clock) != nullptr || map.input(Role::remainder) != nullptr);
}

std::vector<Pin> wide_ties(const learn::PortMap& map) {
  std::vector<Pin> ties = map.inputs();
  std::erase_if(
      ties, [](const Pin& pin) { return pin.role != Role::tied || pin.given() || pin.width <= 2; });
  return ties;
}

bool is_linear(const Design& design) {
  constexpr std::size_t kTrials = 4;
  const Wiring& wiring = design.wiring;
  const int length = design.spanning_words() + 2;
  std::vector<Script> scripts;
  for (std::size_t trial = 0; trial < kTrials; ++trial) {
    std::vector<std::vector<Word>> messages(4, std::vector<Word>(length));
    for (std::size_t i = 0; i < 3; ++i) {
      messages[i] = random_words(wiring, length, 3 * trial + i);
      for (int at = 0; at < length; ++at) messages[3][at] ^= messages[i][at];
    }
    for (const std::vector<Word>& message : messages) {
      if (wiring.is_step()) scripts.push_back(one_word(design, message[0], 0));
      if (!wiring.is_step()) wiring.add_message(scripts.emplace_back(), wiring.starts[0], message);
    }
  }
  const auto crcs = wiring.crcs(scripts);
  for (std::size_t i = 0; i < crcs.size(); i += 4) {
    if ((crcs[i] ^ crcs[i + 1] ^ crcs[i + 2] ^ crcs[i + 3]) != 0) return false;
  }
  return true;
}

// Copies, sums and counters fit a polynomial with at most one term.
bool has_feedback(const Fit& fit) { return std::popcount(fit.model.poly) > 1; }

// Other logic comes near a short or sparse polynomial by chance: a Gray coder is one tap from 03.
bool speaks_for_itself(const Fit& fit) {
  constexpr int kNarrowestExact = 3;
  constexpr int kNarrowestNear = 5;
  if (!has_feedback(fit) || fit.appends_zeros) return false;
  if (fit.difference.empty() && fit.model.poly % 2 == 1) return fit.model.width >= kNarrowestExact;
  return fit.near && fit.model.width >= kNarrowestNear && std::popcount(fit.model.poly) > 2;
}

Hint meaning_of(const dut::Port& port) { return learn::Name(port.name).meaning(port.width); }

bool is_flag(const dut::Port& port) {
  return port.width == 1 && (meaning_of(port) == Hint::good || meaning_of(port) == Hint::error);
}

bool is_count(const dut::Port& port) {
  return port.width > 1 && learn::Name(port.name).has_any({Hint::count, Hint::error});
}

bool is_crc_port(const dut::Port& port) {
  return meaning_of(port) == Hint::remainder && !is_count(port);
}

// It counts errors, or compares CRCs that others have computed.
bool only_keeps_books(const dut::Module& module) {
  const bool compares = std::ranges::count_if(module.inputs, is_crc_port) > 1;
  const auto may_be_data = [&](const dut::Port& port) {
    if (is_crc_port(port)) return !compares;
    return port.width > 1 || meaning_of(port) == Hint::none || meaning_of(port) == Hint::data;
  };
  const auto may_tell_crc = [](const dut::Port& port) {
    return port.width > 1 ? !is_count(port) : is_flag(port) || is_crc_port(port);
  };
  if (std::ranges::none_of(module.inputs, may_be_data))
    return std::ranges::none_of(module.outputs, is_crc_port);
  return std::ranges::any_of(module.outputs, is_count) &&
         std::ranges::none_of(module.outputs, may_tell_crc);
}

// That some wrong port map shows other logic does not clear a module with such ports. It may be a
// CRC whose polynomial comes from a port, or a receiver that hands its data on.
bool has_ports_of_a_crc(const learn::PortMap& map) {
  const bool can_start = map.input(Role::reset) != nullptr || map.input(Role::clear) != nullptr;
  const bool has_state = map.input(Role::clock) != nullptr && can_start;
  return has_plain_ports(map) ||
         (is_named(map.output(Role::remainder)) &&
          (is_named(map.input(Role::remainder)) || (has_state && !wide_ties(map).empty()))) ||
         std::ranges::any_of(map.module->outputs, is_flag);
}

// Where names leave no doubt, an output that never moves is a fault and no riddle.
std::optional<Finding> lifeless_output(const learn::PortMap& map) {
  const auto is_plain = [](const Pin& pin) {
    return pin.basis != Basis::guessed || (!pin.is_input && pin.role == Role::open) ||
           pin.width > 1;
  };
  if (names_of(map) < 2 || !std::ranges::all_of(map.pins, is_plain)) return std::nullopt;
  const Pin& output = *map.output(Role::remainder);
  const learn::Observe observe = learn::holding(trial_words(Wiring(map)));
  const std::string undriven = undriven_output(map, observe);
  if (!undriven.empty()) return Finding{Cause::undriven, undriven};
  if (output.basis == Basis::guessed || map.input(Role::bytes) != nullptr ||
      map.input(Role::last) != nullptr ||
      (learn::varying_in(observe(map, dut::PowerUp::zeros)) & map.mask_of(output)).any())
    return std::nullopt;
  return Finding{Cause::crc,
                 fmt::format("{} never changes, whatever {} is", output.label(), map.word[0])};
}

}  // namespace

bool is_meant(const learn::PortMap& map, const Intent& intent) {
  const auto says_crc = [](const std::string& name) {
    return lowercase(name).find("crc") != std::string::npos || learn::Name(name).has(Hint::crc);
  };
  const Pin* output = map.output(Role::remainder);
  return intent.is_crc() || says_crc(map.module->name) ||
         std::ranges::any_of(map.outputs(), [&](const Pin& pin) {
           return output == nullptr ? says_crc(pin.name) || pin.given()
                                    : pin.role == Role::remainder && says_crc(pin.name);
         });
}

bool is_death_a_fault(const learn::PortMap& map, const Intent& intent) {
  if (!is_meant(map, intent) || !wide_ties(map).empty()) return false;
  if (intent.is_crc() || map.input(Role::clock) != nullptr) return true;
  // A function that takes no word at all may not fit the module that was put around it.
  try {
    return map.input(Role::remainder) != nullptr && !learn::Bench(map).hold({Word()}).empty();
  } catch (const Died&) {
    return false;
  }
}

std::string why_other_logic(const Fitted& fitted, const Intent& intent) {
  const auto& [design, response, fit, sizes_right] = fitted;
  const Wiring& wiring = design.wiring;
  const std::string& output = wiring.output.name;
  // Any function of so few bits is near some CRC.
  constexpr int kShortestMessage = 4;
  if (wiring.is_one_word() && wiring.data.width < kShortestMessage)
    return wiring.data.name + " is too short for a message";
  if (intent.is_crc() || speaks_for_itself(fit)) return {};
  const bool meant = is_meant(wiring.map, intent);
  // A plain XOR of the words is the CRC with the polynomial 1.
  if (meant && fit.difference.empty() && fit.model.poly % 2 == 1 && !wiring.is_one_word() &&
      is_linear(design))
    return {};
  if (has_feedback(fit))
    return meant ? "" : output + " is far from every CRC, and no name says that it is one";
  const bool mixes = fit.model.width == 1 ||
                     std::ranges::any_of(
                         response.data, [](std::uint64_t bits) { return std::popcount(bits) > 1; });
  if (meant && ((has_plain_ports(wiring.map) && fit.model.poly != 0 && !wiring.is_one_word()) ||
                (mixes && is_linear(design))))
    return {};
  return fmt::format("no polynomial divides the data on its way to {}", output);
}

std::string guess_at_taps(const Fitted& fitted, const Intent& intent) {
  const Fit& fit = fitted.fit;
  const learn::PortMap& map = fitted.design.wiring.map;
  const Pin& output = *map.output(Role::remainder);
  const learn::Changes changes =
      map.changes.contains(output.name) ? map.changes.at(output.name) : learn::Changes();
  if (!fit.difference.empty() && changes.first != changes.last)
    return fmt::format("{} may take its inputs in different cycles", map.module->name);
  if (speaks_for_itself(fit) || (intent.is_crc() && output.width > 1 && !strains_a_name(map)))
    return {};
  if (is_meant(map, intent) && has_feedback(fit) &&
      (fit.near ? is_named(&output) || fit.difference.empty() || is_linear(fitted.design)
                : has_plain_ports(map) && !is_linear(fitted.design)))
    return {};
  if (fit.difference.empty())
    return fmt::format("{} may be other logic than a CRC, such as a checksum", output.label());
  return fmt::format("{} is far from every CRC of {}, and may show only a part of one",
                     output.label(), counted(output.width, "bit"));
}

learn::Refusal why_no_crc(const dut::Module& module, std::span<const learn::PortMap> maps,
                          const Intent& intent, const Setbacks& setbacks) {
  const learn::PortMap* map = maps.empty() ? nullptr : maps.data();
  const bool meant = map != nullptr && is_meant(*map, intent);
  std::string ties;
  for (const Pin& pin : map != nullptr ? wide_ties(*map) : std::vector<Pin>()) {
    if (pin.meaning() != Hint::remainder)
      ties += fmt::format("; {} is tied to {}, and --tie chooses", pin.label(), pin.role_text());
  }
  if (meant && ties.empty() && setbacks.death.empty()) {
    if (const auto finding = lifeless_output(*map)) return learn::broken(*finding);
  }
  const auto is_settled = [](const Pin& pin) {
    return pin.given() || (!pin.is_input && pin.role == Role::open);
  };
  if (map != nullptr && intent.described && std::ranges::all_of(map->pins, is_settled))
    return learn::broken(
        {Cause::crc, fmt::format("{} does not depend on the message as a CRC would, with the "
                                 "roles and levels of the binding",
                                 map->output(Role::remainder)->label())});
  if (setbacks.forgets)
    return learn::ambiguous(fmt::format(
        "{} gives the CRC of each word alone. If that is meant, its data is {{ role = \"data\", "
        "message = \"word\" }}",
        module.name));
  if (!intent.is_crc() && only_keeps_books(module))
    return learn::no_code("it has no ports for a message and its CRC");
  if (!setbacks.other_logic.empty() && !(meant && std::ranges::any_of(maps, has_ports_of_a_crc)))
    return learn::no_code(setbacks.other_logic);
  if (std::ranges::any_of(module.outputs, is_flag) &&
      std::ranges::none_of(module.outputs, is_crc_port))
    return learn::ambiguous(fmt::format(
        "no output of {} shows a CRC, and no flag tells the messages of a CRC with a name from "
        "others{}",
        module.name, ties));
  if (!setbacks.death.empty())
    return learn::ambiguous(
        fmt::format("with the roles that were tried, {}{}", setbacks.death, ties));
  return learn::ambiguous(fmt::format(
      "no output of {} depends on its data as a CRC would, in a step or after a reset or clear{}",
      module.name, ties));
}

}  // namespace eccsim::crc
