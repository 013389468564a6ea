// A receiver shows no CRC, only whether a message ends in its own. Nothing can be fitted to one
// bit, so each CRC with a name is tried: its messages must move the flag, and others must not.
// Controls go by their names alone.
#include "learn/crc/evidence.hpp"
#include "learn/crc/maps.hpp"
#include "learn/crc/variants.hpp"
#include "support/bits.hpp"

namespace eccsim::crc {
namespace {

constexpr int kMessages = 32;
// A sound CRC of 3 bits tells 7 of 8 pairs apart, and a parity check that divides it only half.
constexpr int kEnoughTold = 24;

Word flag_bits(const learn::PortMap& map) {
  Word flags;
  for (const Pin& pin : map.outputs()) {
    const bool is_flag = pin.given() ? pin.role == Role::match || pin.role == Role::error
                                     : pin.meaning() == Hint::good || pin.meaning() == Hint::error;
    if (is_flag && pin.width == 1) flags |= map.mask_of(pin);
  }
  return flags;
}

// Adds a message that ends in its CRC, and the same with a wrong CRC. Other words go before each.
void add_pair(const Design& design, Start start, int bytes, int salt,
              std::vector<Script>& scripts) {
  const Wiring& wiring = design.wiring;
  const Model& model = design.model;
  const contract::Crc rules = design.contract();
  std::vector<Word> words = random_words(wiring, design.spanning_words() + 2 + salt % 3, salt);
  std::vector<std::pair<std::size_t, int>> places;
  for (std::size_t at = 0; at < words.size(); ++at) {
    for (const int position : rules.bit_order(at + 1 == words.size() ? bytes : 0))
      places.emplace_back(at, position);
  }
  Register crc(model);
  for (const auto& [at, position] : std::span(places).first(places.size() - model.width))
    crc.add_word(words[at].test(position) ? 1 : 0, 1);
  const std::uint64_t right = model.refout ? crc.value() : reflect(crc.value(), model.width);
  for (const std::uint64_t sent :
       {right, right ^ std::max(mix(salt) >> (64 - model.width), bit(0))}) {
    for (int i = 0; i < model.width; ++i) {
      const auto [at, position] = places.end()[i - model.width];
      if (words[at].test(position) != ((sent >> i & 1) != 0)) words[at].flip(position);
    }
    Script& script = scripts.emplace_back();
    for (const Word& word : random_words(wiring, 3, salt + 1)) script.push_back({.data = word});
    script.back().last = start == Start::after_last;
    wiring.add_message(script, start, words, bytes);
  }
}

// For each pair, the edges after its last beat at which a flag tells the two apart.
std::vector<Word> edges_told(Wiring wiring, std::vector<Script> pairs) {
  const int edges = wiring.map.form->longest_latency + 1;
  const Word flags = flag_bits(wiring.map);
  wiring.latency = 0;
  for (Script& script : pairs) script.insert(script.end(), edges - 1, {.valid = false});
  const auto results = wiring.play(pairs);
  std::vector<Word> told(pairs.size() / 2);
  for (std::size_t i = 0; i < told.size(); ++i) {
    for (int edge = 0; edge < edges; ++edge) {
      if (((results[2 * i].end()[edge - edges] ^ results[2 * i + 1].end()[edge - edges]) & flags)
              .any())
        told[i].flip(edge);
    }
  }
  return told;
}

// At the design's latency, with last words of each size but the whole one if `partial`.
int pairs_told(const Design& design, Start start, bool partial = false) {
  std::vector<Script> pairs;
  for (int i = 0; i < kMessages; ++i)
    add_pair(design, start, partial ? 1 + i % (design.wiring.sizes - 1) : 0, i, pairs);
  return static_cast<int>(
      std::ranges::count_if(edges_told(design.wiring, pairs),
                            [&](const Word& edges) { return edges.test(design.wiring.latency); }));
}

// The expected one first, and then the narrowest: a CRC also accepts the messages of its multiples.
std::vector<Design> designs_on(const Wiring& wiring, const Named* expected) {
  std::vector<Model> models;
  for (const Named& named : catalogue()) models.push_back(named.model);
  std::ranges::stable_sort(models, {}, &Model::width);
  if (expected != nullptr) models.insert(models.begin(), expected->model);
  const bool of_bytes = wiring.data.width % 8 == 0 && wiring.lanes() > 1;
  std::vector<Design> designs;
  for (const Model& model : models) {
    for (const bool swapped : {false, true}) {
      const char* order = model.refin != swapped ? "little" : "big";
      if (of_bytes ? !wiring.map.input(Role::data)->allows("order", order) : swapped) continue;
      Design& design = designs.emplace_back(Design{wiring, model});
      design.wiring.swapped = swapped;
      if (of_bytes) design.wiring.input(Role::data).details["order"] = order;
    }
  }
  return designs;
}

// One pair for each model picks those that are worth more.
std::optional<Design> find_model(const Wiring& wiring, Start start, const Named* expected) {
  std::vector<Design> designs = designs_on(wiring, expected);
  std::vector<Script> pairs;
  for (const Design& design : designs) {
    for (const int salt : {0, 1}) add_pair(design, start, 0, salt, pairs);
  }
  const std::vector<Word> told = edges_told(wiring, pairs);
  for (std::size_t i = 0; i < designs.size(); ++i) {
    const std::vector<int> edges = (told[2 * i] | told[2 * i + 1]).positions();
    if (edges.empty()) continue;
    Design& design = designs[i];
    design.wiring.latency = design.wiring.map.latency = wiring.map.given_latency.value_or(edges[0]);
    if (flags_after(design, start)) return design;
  }
  return std::nullopt;
}

// Whether the binding and the width of the port allow that way of telling a size.
bool may_count(const Wiring& wiring, Sizing sizing) {
  const auto& names = wiring.map.form->slot(Role::bytes, true)->details[0].choices;
  return wiring.map.input(Role::bytes)->allows("counts", names[static_cast<std::size_t>(sizing)]) &&
         (sizing > Sizing::high_lanes || wiring.size.width == wiring.lanes());
}

constexpr std::array kAllSizings = {Sizing::low_lanes, Sizing::high_lanes, Sizing::count,
                                    Sizing::count_less_one, Sizing::empty};

void find_partial_words(Design& design, Start start) {
  const Design whole = design;
  const auto& names = whole.wiring.map.form->slot(Role::bytes, true)->details[0].choices;
  int most = -1;
  for (const bool shifted : {false, true}) {
    for (const Sizing sizing : kAllSizings) {
      Design other = whole;
      other.wiring.sizing = sizing;
      other.wiring.shifted = shifted;
      Pin& pin = other.wiring.input(Role::bytes);
      const char* aligned = shifted ? "last" : "first";
      if (!may_count(whole.wiring, sizing) || !pin.allows("aligned", aligned) ||
          other.wiring.size_value(0) != whole.wiring.size_value(0))
        continue;
      pin.details["counts"] = names[static_cast<std::size_t>(sizing)];
      pin.details["aligned"] = aligned;
      const int told = pairs_told(other, start, true);
      if (told > most) design = other;
      most = std::max(most, told);
    }
  }
  if (most < kMessages / 4)
    design.guess = design.wiring.size.name + " may not tell the size of a last word";
}

std::optional<Design> receiver_on(const learn::PortMap& map, const Named* expected) {
  Wiring wiring(map);
  wiring.pauses = static_cast<bool>(wiring.valid);
  wiring.latency = 0;
  std::vector<Start> starts = {Start::reset};
  if (wiring.clear) starts = {Start::clear_alone, Start::clear_with_word};
  std::set<Word> wholes;
  for (const Sizing sizing : kAllSizings) {
    wiring.sizing = sizing;
    if ((wiring.size.width > 0 && !may_count(wiring, sizing)) ||
        !wholes.insert(wiring.size_value(0)).second)
      continue;
    for (const Start start : starts) {
      auto design = find_model(wiring, start, expected);
      if (!design) continue;
      if (wiring.size.width > 0) find_partial_words(*design, start);
      design->wiring.bench = learn::Bench(design->wiring.map);
      find_starts(*design);
      return design;
    }
  }
  return std::nullopt;
}

// The likeliest port map, also with each pin that may be an end strobe, and with each level of the
// reset.
std::vector<learn::PortMap> receiver_maps(const learn::PortMap& named) {
  std::vector<learn::PortMap> listed = maps_of(named);
  std::erase_if(listed, [](const learn::PortMap& map) {
    const Pin* size = map.input(Role::bytes);
    return map.input(Role::data)->width > kWidestData ||
           (size != nullptr && size->basis == Basis::guessed);
  });
  const auto guesses_last = [](const learn::PortMap& map) {
    return map.input(Role::last) != nullptr && map.input(Role::last)->basis == Basis::guessed;
  };
  const auto first = std::ranges::find_if_not(listed, guesses_last);
  if (first == listed.end()) return {};
  std::vector<learn::PortMap> maps = {with_word(*first)};
  for (const learn::PortMap& map : listed) {
    if (names_of(map) < names_of(*first) || map.input(Role::valid) == nullptr ||
        map.input(Role::data)->name != first->input(Role::data)->name || !may_end_alone(map))
      continue;
    const learn::PortMap alone = ending_alone(with_word(map));
    const bool goes_first = !guesses_last(map) && heeds_bare_strobe(Wiring(alone));
    maps.insert(goes_first ? maps.begin() : maps.end(), alone);
  }
  const Pin* reset = named.input(Role::reset);
  if (reset == nullptr || reset->given() || reset->hints().has(Hint::low)) return maps;
  for (std::size_t i = 0, count = maps.size(); i < count; ++i) {
    learn::PortMap other = maps[i];
    other.pin(reset->label()).active_low = !reset->active_low;
    maps.push_back(std::move(other));
  }
  return maps;
}

}  // namespace

bool flags_after(const Design& design, Start start) {
  return pairs_told(design, start) >= kEnoughTold;
}

std::optional<Design> find_receiver(const dut::ModulePtr& module, const learn::Table& given,
                                    const Intent& intent) try {
  if (!takes_binding(receiver_form(), *module, given)) return std::nullopt;
  learn::PortMap named = named_map(module, receiver_form(), given);
  const bool can_start = named.input(Role::reset) != nullptr || named.input(Role::clear) != nullptr;
  // A sound flag must not excuse a CRC beside it that fits no form.
  const bool shows_crc = std::ranges::any_of(named.outputs(), [](const Pin& pin) {
    return !pin.given() && pin.width > 1 && pin.meaning() == Hint::remainder &&
           !pin.hints().has(Hint::error);
  });
  if (shows_crc || named.input(Role::clock) == nullptr || !can_start || named.handshake() ||
      !flag_bits(named).any() || !is_meant(named, intent))
    return std::nullopt;
  for (const learn::PortMap& map : receiver_maps(named)) {
    if (auto design = receiver_on(map, intent.model)) return design;
  }
  return std::nullopt;
} catch (const Died&) {
  return std::nullopt;  // the roles are guesses, and the messages may be too short for it
}

}  // namespace eccsim::crc
