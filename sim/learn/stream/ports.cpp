// Each port has a few readings, each at a cost. A port map is one reading of every port, and the
// cheapest are tried first.
#include "learn/stream/ports.hpp"

#include <algorithm>

#include "learn/search.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::stream {
namespace {

using learn::any_width;
using learn::one_bit;

// A reading at this cost goes against a name.
constexpr int kFallback = 3;
constexpr int kDearest = 12;

const learn::Form& stream_form() {
  static const learn::Form kForm = [] {
    const std::vector<learn::Detail> moment = {{"when", {"last", "first", "done"}}, {"delay"}};
    std::vector<learn::Detail> count = moment;
    count.insert(count.end(), {{"counts", kCountNames}, {"failed"}});
    learn::Form form{.name = "a stream"};
    for (const Role role : {Role::last, Role::last_data, Role::first_check, Role::is_data})
      form.inputs.push_back({role});
    for (const Role role : {Role::data, Role::codeword}) form.inputs.push_back({role, any_width});
    form.outputs = form.inputs;
    form.inputs.insert(form.inputs.end(),
                       {{Role::clock},
                        {Role::reset},
                        {Role::enable},
                        {Role::ready},
                        {Role::tied, any_width},
                        {Role::erasure, any_width},
                        {.role = Role::valid, .details = {{"pauses", {"yes", "no"}}, {"every"}}},
                        {.role = Role::first, .details = {{"lead"}}},
                        {.role = Role::length,
                         .fits = any_width,
                         .details = {{"of", {"word", "data"}}, {"less", {"0", "1"}}}}});
    form.outputs.insert(form.outputs.end(),
                        {{Role::valid},
                         {Role::first},
                         {Role::done},
                         {Role::unchecked, any_width},
                         {Role::mask, any_width},
                         {Role::raw_data, any_width},
                         {Role::raw_codeword, any_width},
                         {.role = Role::ready, .details = {{"per", {"beat", "frame"}}}},
                         {.role = Role::count, .fits = any_width, .details = count}});
    for (const Role role : {Role::uncorrectable, Role::error, Role::corrected})
      form.outputs.push_back({.role = role, .details = moment});
    return form;
  }();
  return kForm;
}

bool says_length(const Pin& pin) {
  const std::string name = lowercase(pin.name);
  return pin.width > 2 && (name.find("len") != std::string::npos ||
                           name.find("size") != std::string::npos || has_word(pin, "n k nn kk"));
}

struct Reading {
  Pin pin;
  int cost = 0;
};

// The readings of each port of a module, once its data input is chosen.
class Reader {
public:
  Reader(const learn::PortMap& map, bool decodes, Hint foreign)
      : map_(map), decodes_(decodes), foreign_(foreign) {}

  [[nodiscard]] std::vector<Reading> readings_of(const Pin& pin) {
    pin_ = pin;
    readings_.clear();
    if (pin.given() || pin.role == Role::data || pin.role == Role::codeword || is_foreign(pin)) {
      readings_.push_back({pin});
    } else if (!pin.is_input) {
      read_output();
    } else if (has_word(pin, "erase erased erasure erasures eras era") && decodes_) {
      add(Role::erasure, 0);
    } else if (pin.width > 1) {
      read_number();
    } else {
      read_control();
    }
    return readings_;
  }

  [[nodiscard]] bool is_foreign(const Pin& pin) const {
    const Hint meaning = stream_meaning(pin);
    return foreign_ != Hint::none && pin.hints().has(foreign_) &&
           (meaning != Hint::none || pin.width > 1) && meaning != Hint::mode;
  }

private:
  [[nodiscard]] bool has_named(std::initializer_list<Hint> meanings, bool input = true) const {
    return std::ranges::any_of(map_.pins, [&](const Pin& pin) {
      return pin.is_input == input && pin.width == 1 && pin.name != pin_.name && !is_foreign(pin) &&
             std::ranges::count(meanings, stream_meaning(pin)) > 0;
    });
  }

  Pin& add(Role role, int cost, bool inverted = false) {
    Pin pin = pin_;
    pin.role = role;
    pin.active_low = role != Role::clock && pin.hints().active_low() != inverted;
    pin.basis = cost == 0 ? Basis::named : Basis::guessed;
    return readings_.emplace_back(Reading{pin, cost}).pin;
  }

  void add_tie(int cost, bool inverted = false) {
    readings_.push_back({pin_, cost});
    if (inverted) readings_.back().pin.value.flip(0);
  }

  void add_first(int cost) {
    add(Role::first, cost);
    add(Role::first, cost).details["lead"] = "1";
    add(Role::first, cost + 2).details["lead"] = "2";
  }

  // A `ready` that times frames and not beats is common only in cores that cannot be held up.
  void read_output() {
    const Hint meaning = stream_meaning(pin_);
    const bool is_ready = pin_.width == 1 && (meaning == Hint::ready || meaning == Hint::busy);
    const bool is_certain = meaning == Hint::ready && !has_named({Hint::ready}, false) &&
                            (has_named({Hint::ready}) || has_word(pin_, "in s sink"));
    if (is_ready && meaning == Hint::ready) add(Role::ready, 0).details["per"] = "beat";
    const bool inverted = meaning == Hint::busy && !has_word(pin_, "idle");
    if (is_ready && !is_certain)
      add(Role::ready, meaning == Hint::ready && has_named({Hint::valid}) ? kFallback : 0, inverted)
          .details["per"] = "frame";
    if (!is_certain)
      readings_.push_back({pin_, is_ready ? (meaning == Hint::busy ? 1 : kFallback) : 0});
  }

  void read_number() {
    const bool is_length = says_length(pin_);
    const auto add_length = [&](const char* of, const char* less) {
      if (!is_length && (pin_.meaning() != Hint::none || pin_.width <= 2)) return;
      Pin& pin = add(Role::length, is_length ? 0 : 2);
      pin.active_low = false;
      pin.details = {{"of", of}, {"less", less}};
    };
    for (const char* less : {"0", "1"}) add_length(decodes_ ? "word" : "data", less);
    if (decodes_) add_length("data", "0");
    add_tie(is_length ? kFallback : 0);
  }

  void read_enable(bool of_clock) {
    const bool has_valid = has_named({Hint::valid, Hint::strobe});
    const bool has_first = has_named({Hint::first, Hint::start});
    if (has_valid || has_first) add(Role::enable, 0);
    if (!has_valid) add(Role::valid, 0);
    if (!has_valid && !has_first) add(Role::enable, 0);
    if (pin_.hints().has(Hint::maybe_low)) {
      for (Reading reading : std::vector(readings_)) {
        reading.pin.active_low = !reading.pin.active_low;
        readings_.push_back(reading);
      }
    }
    if (!of_clock && !decodes_) add(Role::is_data, 2);
    add_tie(kFallback);
  }

  void read_reset(bool is_clear) {
    const bool is_second = is_clear && has_named({Hint::reset});
    if (is_second) add_tie(0);
    if (!is_second) add(Role::reset, 0);
    if (!is_second) add(Role::reset, 2, true).basis = Basis::contrary;
    if (is_clear) add_first(1);
  }

  // A mode may choose the job, or say which beats are data.
  void read_unnamed(bool is_mode) {
    const learn::Name name = pin_.hints();
    const bool job_is_on = name.has(decodes_ ? Hint::decoder : Hint::encoder);
    add_tie(0, job_is_on);
    add_tie(1, !job_is_on);
    if (!has_named({Hint::clock}) && !is_mode) add(Role::clock, 1);
    if (!has_named({Hint::valid, Hint::strobe})) add(Role::valid, 1), add(Role::valid, 2, true);
    if (!has_named({Hint::reset}) && !is_mode) add(Role::reset, 1), add(Role::reset, 1, true);
    if (!has_named({Hint::first, Hint::start}) && !is_mode) add_first(1);
    if (!has_named({Hint::last}) && !is_mode) add(Role::last, 1);
    if (!decodes_) add(Role::is_data, 1), add(Role::is_data, 1, true);
    for (Reading& reading : readings_) reading.cost = std::min(reading.cost, kFallback - 1);
  }

  void read_end() {
    const bool of_data = has_word(pin_, "eod data msg message info payload");
    add(of_data && !decodes_ ? Role::last_data : Role::last, 0);
    if (!decodes_) add(of_data ? Role::last : Role::last_data, 1).basis = Basis::named;
    if (decodes_ && has_named({Hint::last})) add(Role::last_data, of_data ? 0 : 1);
  }

  void read_control() {
    const Hint meaning = stream_meaning(pin_);
    switch (meaning) {
      case Hint::clock: add(Role::clock, 0); break;
      case Hint::reset:
      case Hint::clear: read_reset(meaning == Hint::clear); break;
      case Hint::enable:
      case Hint::clock_enable: read_enable(meaning == Hint::clock_enable); break;
      case Hint::valid:
      case Hint::strobe:
        add(Role::valid, 0);
        add(Role::enable, kFallback);
        if (has_named({Hint::valid, Hint::strobe})) add(Role::is_data, 1), add_tie(1);
        break;
      case Hint::first:
      case Hint::start:
        add_first(0);
        if (meaning == Hint::start) add(Role::valid, 1);
        break;
      case Hint::last:
      case Hint::done: read_end(); break;
      case Hint::ready: add(Role::ready, 0); break;
      case Hint::check:
      case Hint::data:
        add(Role::is_data, 0, meaning == Hint::check);
        add(Role::valid, 0, meaning == Hint::check);
        add(Role::is_data, 1, meaning != Hint::check);
        add(Role::valid, 1, meaning != Hint::check);
        add(Role::first_check, 1);
        add_tie(2);
        break;
      case Hint::none:
      case Hint::mode: read_unnamed(meaning == Hint::mode); break;
      default: add_tie(0); break;
    }
  }

  const learn::PortMap& map_;
  bool decodes_;
  Hint foreign_;
  Pin pin_;
  std::vector<Reading> readings_;
};

// Lists the choices of one reading for each port that cost just so much.
class Combiner {
public:
  Combiner(std::vector<std::vector<Reading>> readings, Side side)
      : readings_(std::move(readings)), side_(std::move(side)) {}

  void list(int cost, const std::function<void(const Guess&)>& take) { fill(0, cost, 0, take); }

private:
  // Only named clocks and resets may be several.
  [[nodiscard]] bool is_taken(const Pin& pin, std::size_t index) const {
    if (pin.role == Role::tied || pin.role == Role::open || pin.given()) return false;
    const bool may_repeat =
        pin.basis != Basis::guessed && (pin.role == Role::clock || pin.role == Role::reset);
    for (std::size_t i = 0; !may_repeat && i < side_.map.pins.size(); ++i) {
      const Pin& other = side_.map.pins[i];
      if ((i < index || other.given()) && other.role == pin.role && other.is_input == pin.is_input)
        return true;
    }
    return false;
  }

  void fill(std::size_t index, int left, int fallbacks,
            const std::function<void(const Guess&)>& take) {
    constexpr int kMostSteps = 200'000;
    if (++steps_ > kMostSteps) return;
    if (index == readings_.size()) {
      if (left == 0 && side_.has_input(Role::clock)) take({side_, 0, fallbacks});
      return;
    }
    for (const auto& [pin, cost] : readings_[index]) {
      if (cost > left || is_taken(pin, index)) continue;
      side_.map.pins[index] = pin;
      fill(index + 1, left - cost, fallbacks + (cost >= kFallback ? 1 : 0), take);
    }
  }

  std::vector<std::vector<Reading>> readings_;
  Side side_;
  int steps_ = 0;
};

// A stream comes out as wide as it goes in.
std::vector<Pin> data_inputs(const learn::PortMap& map, Role role, const Reader& reader) {
  constexpr std::size_t kMostTried = 6;
  if (map.input(role) != nullptr) return {*map.input(role)};
  std::multimap<std::pair<int, int>, Pin> ranked;
  for (Pin pin : map.inputs()) {
    const Hint meaning = stream_meaning(pin);
    const bool is_named = meaning == Hint::data || meaning == Hint::codeword;
    if (pin.given() || pin.bits || reader.is_foreign(pin) || (!is_named && says_length(pin)) ||
        (!is_named && meaning != Hint::none) ||
        std::ranges::count(map.module->outputs, pin.width, &dut::Port::width) == 0)
      continue;
    pin.role = role;
    pin.basis = Basis::named;
    ranked.emplace(std::pair(-pin.width, is_named || has_word(pin, "bit d di sym") ? 0 : 1), pin);
  }
  std::vector<Pin> pins;
  for (const auto& [rank, pin] : ranked) {
    const bool is_as_good = rank == ranked.begin()->first || pin.width > 1;
    if (is_as_good && pins.size() < kMostTried) pins.push_back(pin);
  }
  return pins;
}

// Sets what its pins say of its timing. Returns false if they contradict one another.
bool time_by_pins(Side& side) {
  const Pin* first = side.map.input(Role::first);
  const Pin* valid = side.map.input(Role::valid);
  const Pin* ready = side.map.output(Role::ready);
  Timing& timing = side.timing;
  if (first != nullptr && first->details.contains("lead"))
    timing.lead = static_cast<int>(first->numbers("lead")[0]);
  if (valid != nullptr && valid->details.contains("every"))
    timing.interval = std::max(1, static_cast<int>(valid->numbers("every")[0]));
  timing.handshake = ready != nullptr && valid != nullptr && ready->allows("per", "beat");
  timing.pauses = valid != nullptr && valid->allows("pauses", "yes");
  timing.idle_marks = valid != nullptr && timing.lead == 0;
  timing.pushed = side.is_continuous();
  timing.gap = side.given_gap.value_or(0);
  return ready == nullptr ||
         (!timing.pushed && (timing.handshake || ready->allows("per", "frame")));
}

// A module without a handshake may need its beats far apart, or later frames to push a result out.
void add_paces(Guess guess, int cost, std::multimap<std::pair<int, int>, Guess>& ranked) {
  constexpr int kSlow = 16;
  constexpr int kSlowest = 128;
  if (!time_by_pins(guess.side)) return;
  const auto add = [&](int extra) {
    guess.cost = cost + extra;
    ranked.emplace(std::pair(guess.fallbacks, guess.cost), guess);
  };
  add(0);
  const Timing plain = guess.side.timing;
  if (plain.handshake || plain.pushed) return;
  guess.side.timing.pushed = true;
  if (guess.side.decodes) add(2);
  const Pin* valid = guess.side.map.input(Role::valid);
  if (valid == nullptr || valid->details.contains("every")) return;
  guess.side.timing = plain;
  for (const auto& [interval, extra] : {std::pair{kSlow, 1}, {kSlowest, 4}}) {
    guess.side.timing.interval = interval;
    add(extra);
  }
}

}  // namespace

bool has_word(const Pin& pin, std::string_view words) {
  const learn::Name name = pin.hints();
  const auto wanted = split(words, ' ');
  return std::ranges::find_first_of(name.words(), wanted) != name.words().end() ||
         std::ranges::count(wanted, lowercase(pin.name)) > 0;
}

Hint stream_meaning(const Pin& pin) {
  const Hint meaning = pin.meaning();
  if (pin.width > 1) return meaning;
  if (has_word(pin, "sync sob sod fs fsync")) return Hint::first;
  if (has_word(pin, "eob eod end")) return Hint::last;
  if (has_word(pin, "rfd rffd")) return Hint::ready;
  if (has_word(pin, "nd")) return Hint::valid;
  return meaning == Hint::mode && pin.hints().has(Hint::check) ? Hint::check : meaning;
}

bool names_the_code(const dut::Module& module) {
  return learn::Name(module.name).has_any({Hint::symbols, Hint::bch});
}

bool has_marks(const dut::Module& module) {
  return std::ranges::any_of(module.inputs, [](const dut::Port& port) {
    const Hint meaning = stream_meaning({.name = port.name, .width = port.width});
    return meaning == Hint::first || meaning == Hint::last;
  });
}

std::vector<Guess> guesses_at(const dut::ModulePtr& module, bool decodes, const learn::Table& given,
                              bool shared) {
  constexpr std::size_t kMostGuesses = 1500;
  if (given.latency)
    throw Error("the binding gives {} a latency, but a stream's is learned", module->name);
  const learn::PortMap named = given_map(module, stream_form(), given);
  const Role role = decodes ? Role::codeword : Role::data;
  const Hint foreign = shared ? (decodes ? Hint::writing : Hint::reading) : Hint::none;
  std::vector<Combiner> combiners;
  for (const Pin& data : data_inputs(named, role, Reader(named, decodes, foreign))) {
    Side side{.map = named, .decodes = decodes, .is_shared = shared, .given_gap = given.gap};
    side.map.pin(data.label()) = data;
    Reader reader(side.map, decodes, foreign);
    std::vector<std::vector<Reading>> readings;
    readings.reserve(side.map.pins.size());
    for (const Pin& pin : side.map.pins) readings.push_back(reader.readings_of(pin));
    combiners.emplace_back(readings, side);
  }
  std::multimap<std::pair<int, int>, Guess> ranked;
  for (int cost = 0; cost <= kDearest && ranked.size() < kMostGuesses; ++cost) {
    for (Combiner& combiner : combiners)
      combiner.list(cost, [&](const Guess& guess) { add_paces(guess, cost, ranked); });
  }
  std::vector<Guess> guesses;
  for (auto& [rank, guess] : ranked) guesses.push_back(std::move(guess));
  return guesses;
}

}  // namespace eccsim::stream
