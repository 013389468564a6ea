// How a message starts, pauses and ends. A pin with a plain name keeps its job even if it fails at
// it, so that the check shows that.
#include "learn/crc/variants.hpp"
#include "support/text.hpp"

namespace eccsim::crc {
namespace {

bool can_pause(const Wiring& wiring) {
  constexpr int kTrials = 4;
  if (!wiring.valid || wiring.is_step() || !wiring.shows_crc())
    return static_cast<bool>(wiring.valid);
  std::vector<Script> scripts(kTrials);
  for (int i = 0; i < kTrials; ++i) {
    scripts[i].push_back({.data = 1});
    for (const Word& word : random_words(wiring, i, i))
      scripts[i].push_back({.data = word, .valid = false});
    scripts[i].push_back({.last = true});
  }
  const auto crcs = wiring.crcs(scripts);
  return std::ranges::count(crcs, crcs[0]) == kTrials;
}

// The CRC of two words of 0 after `start`, if that does not depend on what came before it.
std::optional<std::uint64_t> fresh_crc(const Wiring& wiring, Start start) {
  constexpr int kTrials = 8;
  std::vector<Script> scripts(kTrials);
  for (int i = 0; i < kTrials; ++i) {
    for (const Word& word : random_words(wiring, 3 + i, i)) scripts[i].push_back({.data = word});
    scripts[i].back().last = start == Start::after_last;
    wiring.add_message(scripts[i], start, {Word(i == 0 ? 1 : 0), 0});
    for (Beat& cycle : scripts[i]) {
      if (cycle.clear && start == Start::clear_over_word && i % 2 == 0) cycle.data.flip(0);
    }
  }
  const auto crcs = wiring.crcs(scripts);
  if (crcs[0] == crcs[1] || std::count(crcs.begin() + 1, crcs.end(), crcs[1]) < kTrials - 1)
    return std::nullopt;
  return crcs[1];
}

bool starts_afresh(const Design& design, Start start) {
  return design.wiring.shows_crc() ? fresh_crc(design.wiring, start).has_value()
                                   : flags_after(design, start);
}

// Whether the binding gives this choice, or else leaves it open and the design `shows` it.
template <class Test>
bool is_chosen(const Pin& pin, const std::string& key, const std::string& choice, Test shows) {
  return pin.details.contains(key) ? pin.details.at(key) == choice : shows();
}

// Returns whether any way to clear works, or is promised.
bool find_clears(Design& design) {
  Wiring& wiring = design.wiring;
  Pin& clear = wiring.input(Role::clear);
  const auto works = [&](Start start) {
    return [&design, start] { return starts_afresh(design, start); };
  };
  const bool alone = wiring.pauses && is_chosen(clear, "alone", "yes", works(Start::clear_alone));
  wiring.clear_gap = std::max(0, wiring.latency - 1);
  const bool drops =
      !wiring.map.handshake() && is_chosen(clear, "word", "dropped", works(Start::clear_over_word));
  const bool takes = !drops && is_chosen(clear, "word", "first", works(Start::clear_with_word));
  for (const auto& [start, has] : {std::pair{Start::clear_alone, alone},
                                   {Start::clear_over_word, drops},
                                   {Start::clear_with_word, takes}}) {
    if (has) design.wiring.starts.push_back(start);
  }
  if (design.wiring.starts.empty()) return false;
  clear.details["word"] = drops ? "dropped" : (takes ? "first" : "other");
  if (wiring.pauses) clear.details["alone"] = alone ? "yes" : "no";
  if (!drops && !takes)
    design.unchecked.push_back(
        fmt::format("{} together with a word, which starts no message", clear.name));
  return true;
}

// Without a clear, nothing else could start the next message.
void find_restart(Design& design) {
  constexpr int kLongestGap = 8;
  Wiring& wiring = design.wiring;
  Pin& last = wiring.input(Role::last);
  const auto given = last.numbers("gap");
  const auto works = [&] { return starts_afresh(design, Start::after_last); };
  const bool restarts =
      is_chosen(last, "restarts", "yes", [&] { return !wiring.clear || works(); });
  last.details["restarts"] = restarts ? "yes" : "no";
  if (!restarts && !wiring.clear) design.unchecked.emplace_back("a second message without a reset");
  if (!restarts) return;
  design.wiring.starts.push_back(Start::after_last);
  while (given.empty() && wiring.pauses && wiring.gap <= kLongestGap && !works()) ++wiring.gap;
  if (wiring.gap > kLongestGap) wiring.gap = 0;
  if (!given.empty()) wiring.gap = static_cast<int>(std::min<std::uint64_t>(given[0], kLongestGap));
  last.details["gap"] = std::to_string(wiring.gap);
  if (wiring.gap > 0)
    design.unchecked.push_back(fmt::format("a message right after {}, as the module needs {} first",
                                           last.name, counted(wiring.gap, "idle cycle")));
}

// Whether a clear so many idle cycles after a word starts the message that it should. One that
// comes with a word must also leave the result before it alone.
bool clears_after(const Wiring& wiring, int gap) {
  std::vector<Script> scripts;
  std::vector<std::size_t> spared;
  for (const Start start : wiring.starts) {
    if (start == Start::reset || start == Start::after_last) continue;
    for (const bool ended : {false, true}) {
      for (const int idle : {gap, wiring.latency + kRestEdges}) {
        Script& script = scripts.emplace_back();
        wiring.add_message(script, start, random_words(wiring, 3, 0));
        script.back().last = ended;
        spared.push_back(start == Start::clear_with_word && ended ? script.size() - 1 : 0);
        wiring.add_rest(script, std::max(idle, ended ? wiring.gap : 0));
        script.push_back({.valid = start != Start::clear_alone, .clear = true});
        script.insert(script.end(), wiring.beats_for(1), {.data = 1});
        script.back().last = true;
      }
    }
  }
  const auto results = wiring.play(scripts);
  const Word crc = Word::ones(wiring.output.width) << wiring.output_at;
  for (std::size_t i = 0; i < results.size(); i += 2) {
    const Word before = spared[i] > 0 ? results[i][spared[i]] ^ results[i + 1][spared[i]] : Word();
    if (((before | (results[i].back() ^ results[i + 1].back())) & crc).any()) return false;
  }
  return true;
}

// A word that is still on its way may meet the clear. That excuses no more than the latency.
void find_clear_gap(Wiring& wiring) {
  Pin& clear = wiring.input(Role::clear);
  const int longest = std::max(0, wiring.latency - (wiring.has(Start::clear_with_word) ? 1 : 0));
  const auto given = clear.numbers("gap");
  int gap = given.empty() ? 0 : static_cast<int>(std::min<std::uint64_t>(given[0], longest));
  // A flag shows too little to tell whether a clear disturbs it.
  if (given.empty() && !wiring.shows_crc()) gap = longest;
  const bool searches = given.empty() && wiring.pauses && wiring.shows_crc();
  while (searches && gap <= longest && !clears_after(wiring, gap)) ++gap;
  wiring.clear_gap = gap <= longest ? gap : 0;
  clear.details["gap"] = std::to_string(wiring.clear_gap);
}

// Whether the CRC gives way to one fixed value, whatever the message was and the pins are.
bool is_replaced_after_last(const Wiring& wiring) {
  constexpr int kTrials = 4;
  std::vector<Script> scripts(kTrials);
  for (int i = 0; i < kTrials; ++i) {
    wiring.add_message(scripts[i], wiring.starts[0], random_words(wiring, 2 + i, i));
    for (const Word& junk : random_words(wiring, wiring.gap + kRestEdges, kTrials + i))
      scripts[i].push_back({.data = junk, .valid = false});
  }
  const auto crcs = wiring.crcs(scripts);
  return std::ranges::count(crcs, crcs[0]) == kTrials;
}

bool reset_is_dead(const Wiring& wiring) {
  std::vector<Script> scripts(2);
  for (const Word& word : random_words(wiring, 8, 0)) scripts[0].push_back({.data = word});
  scripts[0].back().last = true;
  scripts[1] = scripts[0];
  scripts[1][3].reset = scripts[1][4].reset = true;
  const auto crcs = wiring.crcs(scripts);
  return crcs[0] == crcs[1];
}

// Many modules are reset to 0, and load their initial value when they are cleared.
std::string left_by_reset(const Design& design) {
  const Wiring& wiring = design.wiring;
  if (!wiring.shows_crc()) return flags_after(design, Start::reset) ? "init" : "any";
  Script script;
  wiring.add_message(script, Start::reset, {0, 0});
  Design zeroed = design;
  zeroed.resets_to_zero = true;
  const auto got = fresh_crc(wiring, Start::reset);
  const bool loads = std::ranges::any_of(wiring.map.inputs(), [&](const Pin& pin) {
    return (pin.role == Role::tied || pin.role == Role::seed) && pin.width == design.model.width;
  });
  if (got == design.crc_of(script)) return "init";
  if (got == zeroed.crc_of(script)) return "zero";
  const bool is_other = got ? loads : wiring.has(Start::clear_with_word) && reset_is_dead(wiring);
  return is_other ? "any" : "init";
}

void find_reset_value(Design& design) {
  Wiring& wiring = design.wiring;
  Pin& reset = wiring.input(Role::reset);
  const std::string leaves =
      reset.details.try_emplace("leaves", left_by_reset(design)).first->second;
  if (leaves == "init") return;
  design.notes.push_back(
      fmt::format("{0} leaves another value than {1} does, so each message starts with {1}",
                  reset.name, wiring.clear.name));
  design.resets_to_zero = leaves == "zero";
  if (design.resets_to_zero) return;
  std::erase(design.wiring.starts, Start::reset);
  design.unchecked.push_back(fmt::format("what {} does to the CRC", reset.name));
}

}  // namespace

std::vector<Word> random_words(const Wiring& wiring, int count, std::uint64_t salt) {
  Rng rng(23, salt);
  std::vector<Word> words(count);
  for (Word& word : words) word = rng.word(wiring.data.width);
  return words;
}

std::vector<Word> trial_words(const Wiring& wiring) {
  constexpr int kWords = 12;
  Rng rng(21, 0);
  std::vector<Word> words;
  for (int i = 0; i < kWords; ++i) {
    Word data = rng.word(wiring.data.width);
    if (data.test(0) != (i % 2 == 1)) data.flip(0);
    const std::uint64_t state = rng.bits(wiring.output.width);
    words.push_back(wiring.pins_of({.data = data, .state = wiring.is_step() ? state : 0}).word);
  }
  return words;
}

Script one_word(const Design& design, const Word& data, int bytes) {
  Script script;
  if (design.wiring.is_step()) return {{.data = data, .bytes = bytes, .last = true}};
  design.wiring.add_message(script, design.wiring.starts[0], {data}, bytes);
  return script;
}

void find_starts(Design& design) {
  Wiring& wiring = design.wiring;
  wiring.pauses = can_pause(wiring);
  if (wiring.is_step()) return;
  const bool clears = wiring.clear && find_clears(design);
  if (wiring.reset) design.wiring.starts.push_back(Start::reset);
  if (wiring.last) find_restart(design);
  if (wiring.ends_alone && !wiring.input(Role::last).given())
    design.unchecked.push_back(wiring.last.name + " together with a word");
  if (wiring.clear && !clears)
    design.wiring.starts.push_back(wiring.pauses ? Start::clear_alone : Start::clear_over_word);
  if (wiring.clear) find_clear_gap(wiring);
}

void find_idle_variants(Design& design) {
  Wiring& wiring = design.wiring;
  if (wiring.is_step()) return;
  if (wiring.reset && design.wiring.starts[0] != Start::reset) find_reset_value(design);
  if (!wiring.valid) return;
  Pin& valid = wiring.input(Role::valid);
  for (const bool fill : {false, true}) {
    const std::string choice = fill ? "shifts_in_1" : "shifts_in_0";
    Design tried = design;
    tried.shifting = {wiring.data.width, fill};
    const auto shifts_out = [&] {
      return !wiring.pauses && !wiring.last && share_shifted_wrongly(tried) == 0;
    };
    if (design.half || !is_chosen(valid, "off", choice, shifts_out)) continue;
    design.shifting = tried.shifting;
    valid.details["off"] = choice;
  }
  valid.details.try_emplace("off", "waits");
}

// Where no strobe says when to read a register, it must be right whenever it is read.
void find_holding(Design& design) {
  Wiring& wiring = design.wiring;
  if (wiring.is_step() || !wiring.pauses || wiring.map.handshake() || !wiring.shows_crc()) return;
  const bool has_strobe = std::ranges::any_of(wiring.map.outputs(), [](const Pin& pin) {
    const bool named = pin.meaning() == Hint::valid || pin.meaning() == Hint::done;
    return pin.role == Role::valid || (pin.role == Role::unchecked && named);
  });
  Pin& crc = wiring.map.pin(wiring.output.name);
  design.holds = is_chosen(crc, "held", "yes", [&] {
    if (has_strobe) return std::ranges::any_of(design.extras, &Extra::held);
    return wiring.latency > 0 && !(wiring.last && is_replaced_after_last(wiring));
  });
  crc.details["held"] = design.holds ? "yes" : "no";
}

}  // namespace eccsim::crc
