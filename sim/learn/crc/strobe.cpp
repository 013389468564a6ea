// An end strobe comes in a cycle of its own, after the last word of a message.
#include "learn/crc/variants.hpp"

namespace eccsim::crc {
namespace {

// A message, the strobe if it `ends`, and time for any result. Gives the results from the strobe
// on.
std::vector<Word> after_message(Wiring wiring, const std::vector<Word>& words, bool ends) {
  wiring.latency = 0;
  Script script;
  for (const Word& word : words) script.push_back({.data = word});
  script.push_back({.valid = ends, .last = ends});
  script.insert(script.end(), wiring.map.form->longest_latency, {.valid = false});
  const std::vector<Word> results = wiring.play({script})[0];
  return {results.begin() + std::ssize(words), results.end()};
}

std::optional<int> first_difference(const std::vector<Word>& a, const std::vector<Word>& b,
                                    const Word& mask) {
  for (int i = 0; i < std::ssize(a); ++i) {
    if (((a[i] ^ b[i]) & mask).any()) return i;
  }
  return std::nullopt;
}

// The edges after which the strobe first moves an output that passes `test`.
template <class Test>
std::optional<int> first_effect(const Wiring& wiring, Test test) {
  Word mask;
  for (const Pin& pin : wiring.map.outputs()) {
    if (test(pin)) mask |= wiring.map.mask_of(pin);
  }
  const std::vector<Word> words = random_words(wiring, 5, 0);
  return first_difference(after_message(wiring, words, true), after_message(wiring, words, false),
                          mask);
}

std::optional<int> latency_of_strobe(const Wiring& wiring) {
  std::vector<Word> words = random_words(wiring, 5, 0);
  const std::vector<Word> plain = after_message(wiring, words, true);
  words.back().flip(0);
  const auto shows = first_difference(plain, after_message(wiring, words, true),
                                      Word::ones(wiring.output.width) << wiring.output_at);
  // A CRC that shows all along is due when its own strobe says so.
  const auto marked = first_effect(wiring, [](const Pin& pin) {
    return pin.role == Role::valid || pin.meaning() == Hint::valid || pin.meaning() == Hint::done;
  });
  return shows ? std::max(shows, marked) : std::nullopt;
}

}  // namespace

bool comes_with_word(const Pin& last) {
  const std::vector<std::string> words = last.hints().words();
  return std::ranges::count(words, "last") + std::ranges::count(words, "eop") > 0;
}

bool may_end_alone(const learn::PortMap& map) {
  const Pin* last = map.input(Role::last);
  if (last == nullptr || last->details.contains("word") || last->details.contains("restarts"))
    return false;
  return map.form->remembers && !map.handshake() && map.input(Role::bytes) == nullptr &&
         map.input(Role::ready) == nullptr && !comes_with_word(*last);
}

bool heeds_bare_strobe(const Wiring& wiring) {
  return first_effect(wiring, [](const Pin& pin) { return pin.meaning() != Hint::last; })
      .has_value();
}

bool find_strobe_timing(learn::PortMap& map) {
  // Of the ties, only a `valid` must be on for words to count.
  for (Pin& pin : map.pins) {
    if (pin.is_input && pin.role == Role::tied && !pin.given() && pin.width == 1 &&
        pin.value.any() && pin.meaning() == Hint::none && map.input(Role::valid) == nullptr)
      pin.role = Role::valid;
  }
  const Wiring wiring(map);
  if (!wiring.valid || (!map.input(Role::last)->given() && !heeds_bare_strobe(wiring)))
    return false;
  const auto latency = latency_of_strobe(wiring);
  map.latency = map.given_latency.value_or(latency.value_or(0));
  return latency.has_value();
}

}  // namespace eccsim::crc
