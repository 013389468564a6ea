// The handshakes that a binding states, or that the names of the pins leave no doubt of. A module
// keeps such a handshake even if it fails at it, so that the check shows that.
#include <algorithm>

#include "learn/controls.hpp"
#include "support/error.hpp"

namespace eccsim::learn {
namespace {

using Kind = Protocol::Kind;

class HandshakeNamer {
public:
  HandshakeNamer(PortMap& map, Hint foreign) : map_(map), foreign_(foreign) {}

  void run() {
    const std::optional<Kind> given = map_.given_protocol;
    if (given == Kind::combinational && map_.given_latency > 0)
      throw Error("the binding calls {} combinational, and gives it a latency", map_.module->name);
    if (given == Kind::combinational) map_.given_latency = map_.latency = 0;
    if (given ? given <= Kind::pipeline : map_.given_latency.has_value()) return;
    valid_ = map_.input(Role::valid);
    if (valid_ != nullptr && map_.input(Role::clock) != nullptr) {
      if (given != Kind::start_done && name_valid_ready()) return;
      if (given != Kind::valid_ready && name_start_done()) return;
    }
    if (given)
      throw Error(
          "{} needs the inputs \"clock\" and \"valid\" and the output \"{}\"; say in the "
          "binding which ports of {} they are",
          name_of(*given), given == Kind::start_done ? "valid" : "ready", map_.module->name);
  }

private:
  // The pin that has the role, or else each that has none and one of these meanings.
  [[nodiscard]] std::vector<Pin> candidates(bool input, Role role,
                                            std::initializer_list<Hint> meanings) const {
    if (const Pin* known = input ? map_.input(role) : map_.output(role)) return {*known};
    std::vector<Pin> found;
    for (const Hint meaning : meanings) {
      std::ranges::copy_if(map_.pins, std::back_inserter(found), [&](const Pin& pin) {
        return pin.is_input == input && pin.width == 1 && !pin.given() &&
               !pin.hints().has(foreign_) && pin.meaning() == meaning;
      });
    }
    return found;
  }

  void adopt(const Pin& pin, Role role) {
    const bool active_low = pin.given() ? pin.active_low : pin.hints().active_low();
    Pin& own = map_.pin(pin.label());
    if (!own.given()) own.basis = Basis::named;
    own.role = role;
    own.active_low = active_low;
    if (!pin.is_input) map_.set_control(pin.label(), role, active_low);
  }

  static void put_first(std::vector<Pin>& pins, const std::function<bool(const Pin&)>& test) {
    std::stable_partition(pins.begin(), pins.end(), test);
  }

  bool name_valid_ready() {
    auto readies = candidates(false, Role::ready, {Hint::ready});
    auto sinks = candidates(true, Role::ready, {Hint::ready});
    auto dones = candidates(false, Role::valid, {Hint::valid, Hint::done});
    const auto is_source = [&](const Pin& pin) { return are_partners(*valid_, pin); };
    // In valid_i, ready_o and ready_i, the output is the source's ready and the input the sink's.
    if (std::ranges::none_of(readies, is_source))
      std::erase_if(sinks, [&](const Pin& pin) { return !pin.given() && is_source(pin); });
    const auto has_sink = [&](const Pin& done) {
      return std::ranges::any_of(sinks, [&](const Pin& pin) { return are_partners(done, pin); });
    };
    put_first(readies, is_source);
    put_first(dones, has_sink);
    // A stream that passes through has a valid of its own, beside that of the CRC.
    if (map_.form->packets)
      put_first(dones, [](const Pin& pin) { return pin.hints().has(Hint::crc); });
    const bool plain =
        !readies.empty() && !dones.empty() && (is_source(readies[0]) || !sinks.empty());
    if (readies.empty() ||
        !(plain || map_.given_protocol || (readies[0].given() && !map_.form->packets)))
      return false;
    map_.kind = Kind::valid_ready;
    map_.result_waits = !dones.empty() && (has_sink(dones[0]) || !forwards_to(sinks));
    adopt(readies[0], Role::ready);
    if (!dones.empty() && (!map_.given_latency || dones[0].given())) {
      put_first(sinks, [&](const Pin& pin) { return are_partners(dones[0], pin); });
      adopt(dones[0], Role::valid);
    }
    if (!sinks.empty()) adopt(sinks[0], Role::ready);
    return true;
  }

  // Whether some output is the valid of one of these readies.
  [[nodiscard]] bool forwards_to(const std::vector<Pin>& sinks) const {
    return map_.form->packets && std::ranges::any_of(map_.outputs(), [&](const Pin& pin) {
             return std::ranges::any_of(sinks,
                                        [&](const Pin& sink) { return are_partners(pin, sink); });
           });
  }

  // A state machine may not bear a start at every edge, so it first gets one at a time.
  bool name_start_done() {
    const auto dones = candidates(false, Role::valid, {Hint::done, Hint::valid});
    if (dones.empty()) return false;
    const bool plain = valid_->meaning() == Hint::start || dones[0].meaning() == Hint::done ||
                       !candidates(false, Role::ready, {Hint::busy, Hint::ready}).empty();
    if (!map_.given_protocol && (!plain || map_.form->packets)) return false;
    map_.kind = Kind::start_done;
    map_.answers_each_word = true;
    adopt(dones[0], Role::valid);
    return true;
  }

  PortMap& map_;
  Hint foreign_;
  const Pin* valid_ = nullptr;
};

// The words of its name, but for the one with this meaning and a mark of direction.
std::optional<std::vector<std::string>> stem_of(const Pin& pin, Hint hint) {
  if (pin.meaning() != hint) return std::nullopt;
  std::vector<std::string> words = pin.hints().words();
  std::erase_if(words, [&](const std::string& word) {
    return Name(word).has_any({hint, Hint::low}) || word == "i" || word == "o";
  });
  return words;
}

}  // namespace

bool are_partners(const Pin& valid, const Pin& ready) {
  const auto stem = stem_of(valid, Hint::valid);
  return stem && stem == stem_of(ready, Hint::ready);
}

void name_handshake(PortMap& map, Hint foreign) {
  constexpr int kUsualWait = 120;
  map.longest_wait = std::max(kUsualWait, 2 * map.given_latency.value_or(0));
  HandshakeNamer(map, foreign).run();
}

}  // namespace eccsim::learn
