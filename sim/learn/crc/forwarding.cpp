// A CRC often sits in a stream that passes through it. The outputs of that stream are copies of
// inputs, all with one delay, but for `ready`, which goes the other way at once.
#include "learn/crc/variants.hpp"

namespace eccsim::crc {
namespace {

class Forwarding {
public:
  explicit Forwarding(const Design& design)
      : wiring_(design.wiring), map_(design.wiring.map), rules_(design.contract()) {
    constexpr std::size_t kCycles = 200;
    Rng rng(24, 0);
    const Script script = wiring_.random_script(kCycles, rng);
    std::vector<Word> pins;
    for (const Beat& beat : script) pins.push_back(wiring_.word_of(beat));
    truths_ = rules_.follow(script, pins);
    results_ = wiring_.play({script})[0];
  }

  [[nodiscard]] std::vector<Extra> run() const {
    std::optional<int> delay;
    std::vector<Extra> found;
    for (const bool of_data : {true, false}) {
      for (const Pin& pin : map_.outputs()) {
        if (!may_be_copy(pin) || (pin.width == wiring_.data.width && pin.width > 1) != of_data ||
            (!of_data && !delay && !pin.given() && pin.meaning() != Hint::ready))
          continue;
        const auto [copy, wrong] = nearest_copy(pin, of_data ? std::nullopt : delay);
        if (!copy || (wrong > 0 && !pin.given())) continue;
        if (of_data) delay = copy->latency;
        found.push_back(*copy);
      }
    }
    return found;
  }

  static bool may_be_copy(const Pin& pin) {
    return pin.given() ? pin.role == Role::forwarded
                       : pin.role == Role::open && !pin.hints().has(Hint::crc);
  }

private:
  [[nodiscard]] std::pair<std::optional<Extra>, int> nearest_copy(Pin pin,
                                                                  std::optional<int> delay) const {
    pin.role = Role::forwarded;
    if (!pin.given()) pin.basis = Basis::named;
    const int latest = map_.handshake() ? 0 : wiring_.latency + kLongestDelay;
    std::pair<std::optional<Extra>, int> best(std::nullopt, INT32_MAX);
    for (int source = 0; const dut::Port& port : wiring_.bench.interface().inputs) {
      const bool is_ready = port.name == wiring_.ready.name;
      const bool is_handshake = is_ready || port.name == wiring_.valid.name;
      const bool may_fit = port.width == pin.width && port.name != wiring_.reset.name &&
                           !(is_handshake && map_.handshake()) &&
                           (is_ready || pin.meaning() != Hint::ready);
      for (int latency = 0; may_fit && latency <= latest; ++latency) {
        if (latency != (is_ready ? 0 : delay.value_or(latency))) continue;
        Extra copy(pin, map_.offset_of(pin), latency);
        copy.source = source;
        copy.in_pauses = is_handshake;
        if (const int wrong = wrong_cycles(copy); wrong < best.second) best = {copy, wrong};
      }
      source += port.width;
    }
    return best;
  }

  // A pin that never moves in the trial shows nothing.
  [[nodiscard]] int wrong_cycles(const Extra& copy) const {
    std::vector<Word> seen;
    int wrong = 0;
    for (int i = 0; i < std::ssize(results_); ++i) {
      const auto right = rules_.demand_at(copy, truths_, i);
      if (!right) continue;
      seen.push_back(*right);
      wrong += results_[i].slice(copy.lowest, copy.width) == *right ? 0 : 1;
    }
    return learn::varying_in(seen).any() ? wrong : INT32_MAX;
  }

  const Wiring& wiring_;
  const learn::PortMap& map_;
  contract::Crc rules_;
  std::vector<contract::Truth<contract::Words>> truths_;
  std::vector<Word> results_;
};

}  // namespace

std::vector<Extra> forwarded_outputs(const Design& design) {
  const learn::PortMap& map = design.wiring.map;
  // Behind a handshake, a copy is seen only if it travels with the result of its own beat.
  const bool can_be_seen = !map.handshake() || (map.answers_each_word && map.result_waits &&
                                                map.output(Role::valid) != nullptr);
  if (!can_be_seen || map.interface().feed ||
      std::ranges::none_of(map.outputs(), Forwarding::may_be_copy))
    return {};
  return Forwarding(design).run();
}

}  // namespace eccsim::crc
