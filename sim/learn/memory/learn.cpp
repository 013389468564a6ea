// Learns a memory in steps: the port map under which words read back, its depth, where the words
// lie, what its flags tell, and what it does with a mask. Behaviour chooses among legal variants,
// and a name that promises a rule keeps it.
#include <fmt/format.h>

#include <numeric>
#include <utility>

#include "check/probe.hpp"
#include "learn/memory/design.hpp"
#include "learn/verdict.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::memory {
namespace {

using Kind = Op::Kind;
using learn::Hint;

constexpr int kLongestFixed = 8;
constexpr int kMostAddressLines = 32;
constexpr double kNear = 0.75;  // of the bits of a word; a faulty decoder changes only a few

double likeness(const Word& a, const Word& b, int width) {
  return 1 - 1.0 * (a ^ b).weight() / width;
}

// Keeps what was learned of the timing.
void rewire(Design& design) {
  design.wiring = wiring_of(design.map, design.array_latency);
  std::vector<Port> ports = design.wiring.ports;
  for (std::size_t i = 0; i < design.format.ports.size(); ++i) {
    ports[i].latency = design.format.ports[i].latency;
    ports[i].answers_writes = design.format.ports[i].answers_writes;
  }
  design.format.ports = ports;
  design.format.scrub_enables = design.wiring.scrub_enables;
  design.contract.tells_corrected.clear();
  design.contract.tells_uncorrectable.clear();
  for (const Port& port : ports) {
    design.contract.tells_corrected.push_back(!port.corrected.empty());
    design.contract.tells_uncorrectable.push_back(!port.uncorrectable.empty());
    design.contract.mask_width = std::max(design.contract.mask_width, port.mask.width);
  }
}

// Those that have no role by now get none.
void close_outputs(Design& design) {
  for (Pin& pin : design.map.pins) pin.role = pin.role == Role::open ? Role::unchecked : pin.role;
  rewire(design);
}

int address_width(const Design& design) {
  return std::min(design.format.ports[0].address.width, design.format.ports.back().address.width);
}

// A second word, whether addresses count words or bytes.
std::uint64_t other_address(const Design& design) {
  const auto bytes = std::bit_ceil(static_cast<unsigned>(design.contract.width + 7) / 8);
  return std::cmp_greater(address_width(design), std::countr_zero(bytes)) ? bytes : 1;
}

// Two words are written and read in turn, with or without idle cycles between the requests.
Sequence read_back(const Design& design, std::uint8_t reader, std::uint8_t writer, bool is_spaced) {
  constexpr int kRounds = 4;
  constexpr std::uint64_t kSpace = 2 * kLongestFixed;
  Sequence sequence;
  for (int i = 0; i < 4 * kRounds; ++i) {
    const Word data = Rng(1, i / 4).word(design.contract.width);
    Op op = design.op(i % 4 < 2 ? Kind::write : Kind::read, i % 2 * other_address(design),
                      i % 2 == 0 ? data : data ^ Word::ones(design.contract.width));
    op.port = op.kind == Kind::read ? reader : writer;
    sequence.push_back(op);
    if (is_spaced) sequence.push_back({.address = kSpace});
  }
  return sequence;
}

double share_right(const Design& design, const Sequence& sequence, const Outcome& outcome) {
  double sum = 0;
  std::size_t reads = 0;
  for (const Op& op : sequence) {
    if (op.kind == Kind::read && reads++ < outcome.answers.size())
      sum += likeness(outcome.answers[reads - 1].data, op.data, design.contract.width);
  }
  return sum / static_cast<double>(reads);
}

// How well the words read back under this port map, from 0 to 1; and more if they do so back to
// back.
double time_ports(Design& design) {
  constexpr double kBackToBack = 0.1;
  const auto score = [&](std::uint8_t reader, std::uint8_t writer, bool is_spaced) {
    const Sequence sequence = read_back(design, reader, writer, is_spaced);
    const Outcome outcome = ask(design, {sequence})[0];
    if (is_spaced && !outcome.answers.empty()) design.latency = outcome.answers[0].latency;
    return share_right(design, sequence, outcome) -
           (outcome.stray || outcome.lost ? kBackToBack : 0);
  };
  double worst = 1;
  const auto writers = design.ports_that(true);
  for (const std::uint8_t reader : design.ports_that(false)) {
    Port& port = design.format.ports[reader];
    const std::uint8_t writer = port.can_write() ? reader : writers[0];
    std::pair best = {-1.0, 0};
    for (int choice = 0; choice <= (port.valid ? 1 : kLongestFixed) && best.first < 1; ++choice) {
      port.latency = choice;
      port.answers_writes = port.valid && choice == 1;
      if (const double each = score(reader, writer, true); each > best.first) best = {each, choice};
    }
    port.latency = best.second;
    port.answers_writes = port.valid && best.second == 1;
    worst = std::min(worst, best.first);
  }
  for (Port& port : design.format.ports)
    port.answers_writes = port.answers_writes || (port.valid && !port.can_read());
  const std::uint8_t reader = design.ports_that(false)[0];
  if (worst < kNear) return worst;
  score(reader, writers[0], true);
  return worst + kBackToBack * score(reader, writers[0], false);
}

std::optional<Design> best_map(const std::vector<learn::PortMap>& maps) {
  constexpr double kPerfect = 1.099;
  constexpr double kClearlyBetter = 0.01;
  constexpr int kLongestStart = 1 << 18;  // as when it clears its array first
  constexpr int kLongestSlowStart = 4096;
  std::optional<Design> best;
  double best_score = kNear - kClearlyBetter;
  for (const learn::PortMap& map : maps) {
    for (const int array_latency : array_ports(map) ? std::vector{1, 0, 2} : std::vector{1}) {
      Design design{map, array_latency};
      design.contract.width = map.input(Role::data)->width;
      rewire(design);
      if (design.ports_that(true).empty() || design.ports_that(false).empty() ||
          std::ranges::any_of(design.format.ports, [](const Port& port) { return !port.address; }))
        continue;
      design.format.patience = static_cast<int>(
          std::min<std::uint64_t>(4 * bit(std::min(address_width(design), kMostAddressLines)),
                                  map.module->has_unknowns ? kLongestSlowStart : kLongestStart));
      const double score = time_ports(design);
      if (score > best_score + kClearlyBetter) best = design, best_score = score;
      if (best_score > kPerfect) return best;
    }
  }
  return best;
}

// Whether each address holds a word of its own, beside word 0.
std::vector<bool> hold_words(const Design& design, const std::vector<std::uint64_t>& addresses) {
  const int width = design.contract.width;
  const Word first = Rng(2, 0).word(width);
  const Word second = first ^ Word::ones(width);
  std::vector<Sequence> sequences;
  sequences.reserve(addresses.size());
  for (const std::uint64_t address : addresses)
    sequences.push_back({design.op(Kind::write, 0, first),
                         design.op(Kind::write, address, second),
                         {.address = kLongestFixed},
                         design.op(Kind::read, 0),
                         {.address = kLongestFixed},
                         design.op(Kind::read, address)});
  std::vector<bool> holds;
  for (const Outcome& outcome : ask(design, sequences))
    holds.push_back(outcome.answers.size() == 2 &&
                    likeness(outcome.answers[0].data, first, width) >= kNear &&
                    likeness(outcome.answers[1].data, second, width) >= kNear);
  return holds;
}

// Lines that do nothing are legal only at the bottom, for bytes, and past the end of the array.
void find_depth(Design& design, const std::string& array) {
  std::vector<std::uint64_t> lines(std::min(address_width(design), kMostAddressLines));
  for (std::size_t i = 0; i < lines.size(); ++i) lines[i] = bit(static_cast<int>(i));
  const std::vector<bool> live = hold_words(design, lines);
  const auto dead = std::ranges::find(live, true) - live.begin();
  const int shift =
      dead > 0 && bit(static_cast<int>(dead)) == other_address(design) ? static_cast<int>(dead) : 0;
  const auto used =
      static_cast<int>(live.rend() - std::find(live.rbegin(), live.rend(), true)) - shift;
  design.format.address_shift = shift;
  std::uint64_t low = bit(std::max(used, 1) - 1) + 1;
  std::uint64_t high = bit(std::max(used, 1));
  if (hold_words(design, {high - 1})[0]) low = high;
  while (low < high) {
    const std::uint64_t middle = (low + high + 1) / 2;
    if (hold_words(design, {middle - 1})[0]) {
      low = middle;
    } else {
      high = middle - 1;
    }
  }
  design.depth = low;
  if (array_ports(design.map)) return;
  design.depth = std::max(
      low, std::min(capacity_of(design, array), bit(static_cast<int>(lines.size()) - shift)));
}

// The answers to reads of words with so many flips in one lane, from one port.
std::vector<Answer> answers_with(const Design& design, int flips, std::uint8_t port,
                                 std::uint64_t wait = 0, std::size_t lane = 0) {
  constexpr int kReads = 16;
  Sequence sequence;
  for (int i = 0; i < (wait > 0 ? 2 : kReads); ++i) {
    Rng rng(flips, i);
    const Word mask = design.lanes[lane].flips(flips, rng);
    const std::uint64_t address = design.format.sites[i % design.format.sites.size()].address;
    sequence.push_back(design.op(Kind::write, address));
    if (flips > 0) sequence.push_back(design.op(Kind::flip, address, mask));
    for (int reads = wait > 0 ? 2 : 1; reads > 0; --reads) {
      sequence.push_back(design.op(Kind::read, address));
      sequence.back().port = port;
      sequence.push_back({.address = wait + kLongestFixed});
    }
  }
  return ask(design, {sequence})[0].answers;
}

double share(const std::vector<Answer>& answers, const std::function<bool(const Answer&)>& test) {
  return answers.empty() ? 0
                         : 1.0 * static_cast<double>(std::ranges::count_if(answers, test)) /
                               static_cast<double>(answers.size());
}

// Whether a word that was just written and read is then read from the array, and not from a buffer.
bool shows_flips(const Design& design) {
  Sequence sequence;
  for (const Site& site : design.format.sites) {
    Rng rng(site.address, 0);
    const Lane& lane = design.lanes[0];
    sequence.insert(sequence.end(),
                    {design.op(Kind::write, site.address), design.op(Kind::read, site.address),
                     design.op(Kind::flip, site.address, lane.flips(lane.data_bits / 2 + 2, rng)),
                     design.op(Kind::read, site.address)});
  }
  return share(ask(design, {sequence})[0].answers, [](const Answer& answer) {
           return answer.data.any() || answer.corrected || answer.uncorrectable;
         }) > 0.25;
}

void find_buffer(Design& design) {
  constexpr std::size_t kLargest = 16;
  if (design.lanes.empty() || shows_flips(design)) return;
  Design tried = design;
  std::vector<std::uint64_t>& spares = tried.format.spare_words;
  for (std::uint64_t address = 0; address < design.depth && spares.size() < kLargest; ++address) {
    if (design.op(Kind::read, address).site >= 0) continue;
    spares.push_back(address);
    if (!std::has_single_bit(spares.size()) || !shows_flips(tried)) continue;
    design = tried;
    return;
  }
}

void watch_scrubber(Design& design) {
  if (design.format.scrub_enables.empty() || design.length == 0 || design.format.injects ||
      design.map.module->has_unknowns)
    return;
  Sequence sequence;
  for (const Kind kind : {Kind::write, Kind::flip, Kind::read}) {
    if (kind == Kind::read) sequence.push_back({.address = kScrubbingTime});
    for (const Site& site : design.format.sites)
      sequence.push_back(design.op(kind, site.address, kind == Kind::flip ? 1 : 0));
  }
  design.scrubs = share(ask(design, {sequence})[0].answers,
                        [](const Answer& answer) { return !answer.still_flipped; }) > 0;
}

// The check bits of a SEC code for so many data bits.
int hamming_bits(int data_bits) {
  int bits = 2;
  while (bit(bits) < static_cast<unsigned>(data_bits + bits + 1)) ++bits;
  return bits;
}

// Whether 8, 16, 32 or more data bits have this width with their parity, SEC or SECDED bits.
bool is_width_of_codewords(int width) {
  for (int data_bits = 8; data_bits < width; data_bits *= 2) {
    const int sec = data_bits + hamming_bits(data_bits);
    if (width == sec || width % (sec + 1) == 0 || width % (data_bits + 1) == 0) return true;
  }
  return false;
}

// A memory whose user encodes the words flags or changes random ones. So does one that loses its
// check bits, and only the width tells them apart.
bool may_take_codewords(const Design& design) {
  if (design.length > design.contract.width || design.map.input(Role::data)->given() ||
      !is_width_of_codewords(design.contract.width))
    return false;
  const Sequence sequence =
      read_back(design, design.ports_that(false)[0], design.ports_that(true)[0], true);
  const Outcome outcome = ask(design, {sequence})[0];
  return share_right(design, sequence, outcome) < 1 ||
         std::ranges::any_of(outcome.answers, [](const Answer& answer) {
           return answer.corrected || answer.uncorrectable;
         });
}

class FlagFinder {
public:
  explicit FlagFinder(Design& design) : design_(design), contract_(design.contract) {}

  void run() {
    const Lane& lane = design_.lanes[0];
    const int spare =
        static_cast<int>(lane.positions.size()) - lane.data_bits - hamming_bits(lane.data_bits);
    const std::uint8_t reader = design_.ports_that(false)[0];
    const auto single = answers_with(design_, 1, reader);
    const bool promises = design_.map.output(Role::corrected) != nullptr;
    // Each word is 0, so any other data was not corrected.
    const bool corrects =
        share(single, [](const Answer& answer) { return answer.data.any(); }) < 0.25;
    if (promises || (corrects && spare >= 0))
      contract_.corrects = std::max(1, (lane.distance - 1) / 2);
    for (const std::uint8_t port : design_.ports_that(false)) name_flags(port);
    close_outputs(design_);
    const Pin* fatal = design_.map.output(Role::uncorrectable);
    const bool has_flag = fatal != nullptr || design_.map.output(Role::error) != nullptr;
    if (contract_.corrects == 0 && !has_flag && spare >= 0) contract_.corrects = 1;
    contract_.detects = contract_.corrects;
    if (has_flag && contract_.corrects == 0)
      contract_.detects = std::clamp(lane.distance - 1, 1, 2);
    if (has_flag && contract_.corrects > 0 &&
        (spare > 0 || (fatal != nullptr && fatal->hints().errors() == 2)))
      contract_.detects = std::max(2, lane.distance / 2);
    contract_.may_correct_more = spare > 2;
    if (promises && corrects && !single.empty() &&
        share(single, [](const Answer& answer) { return answer.corrected; }) == 0 &&
        !design_.format.injects)
      design_.finding = {Cause::flag, design_.map.output(Role::corrected)->label() +
                                          " never rises for a word with one flip"};
  }

private:
  // An output with no telling name is a flag if it is off for clean words, and on for flipped ones.
  void name_flags(std::uint8_t port) {
    const auto open = [&](const Pin& pin) {
      return pin.role == Role::open && port_of(pin) == port && pin.width <= 64;
    };
    if (std::ranges::none_of(design_.map.pins, open)) return;
    const auto clean = answers_with(design_, 0, port);
    // A flag may speak for some of the lanes only.
    std::vector<std::pair<std::vector<Answer>, std::vector<Answer>>> lanes;
    for (std::size_t lane = 0; lane < design_.lanes.size(); ++lane)
      lanes.emplace_back(contract_.corrects > 0 ? answers_with(design_, 1, port, 0, lane) : clean,
                         answers_with(design_, contract_.corrects + 1, port, 0, lane));
    for (const Pin& pin : design_.map.outputs()) {
      if (!open(pin)) continue;
      std::vector<Pin> bits;
      for (int i = 0; i < pin.width; ++i) {
        Pin& each = bits.emplace_back(pin.slice(i, 1));
        const auto is_high = [at = design_.map.offset_of(each)](const Answer& answer) {
          return answer.pins.test(at);
        };
        each.active_low = share(clean, is_high) > 0.5;
        const auto on = [&](const auto& answers) {
          return each.active_low ? 1 - share(answers, is_high) : share(answers, is_high);
        };
        for (const auto& [light, heavy] : lanes) {
          if (each.role == Role::open) each.role = role_by(on(clean), on(light), on(heavy));
        }
      }
      if (std::ranges::any_of(bits, [](const Pin& each) { return each.role != Role::open; }))
        design_.map.replace(pin.label(), bits);
    }
    promise_plain_error(port);
  }

  static Role role_by(double clean, double light, double heavy) {
    constexpr double kMostly = 0.8;  // a scrubber may get there first
    if (clean > 0) return Role::open;
    if (light >= kMostly) return heavy >= kMostly ? Role::error : Role::corrected;
    return heavy >= kMostly && light <= 1 - kMostly ? Role::uncorrectable : Role::open;
  }

  // Where nothing else tells of an error, an output that is called so must.
  void promise_plain_error(std::uint8_t port) {
    if (design_.map.output(Role::uncorrectable) != nullptr ||
        design_.map.output(Role::error) != nullptr)
      return;
    for (Pin& pin : design_.map.pins) {
      const learn::Name name = pin.hints();
      if (pin.role == Role::open && port_of(pin) == port && name.has(Hint::error) &&
          name.has(Hint::check)) {
        pin.role = Role::uncorrectable;
        pin.active_low = name.active_low();
      }
    }
  }

  Design& design_;
  Contract& contract_;
};

// Where no array can be reached, an injection port may do.
void try_injection(Design& design) {
  const Pin* inject = design.map.input(Role::inject);
  if (inject == nullptr || design.length > 0) return;
  Design tried = design;
  tried.format.injects = true;
  tried.length = inject->width;
  tried.lanes = {{std::vector<int>(inject->width), design.contract.width, 0}};
  std::iota(tried.lanes[0].positions.begin(), tried.lanes[0].positions.end(), 0);
  const std::uint8_t reader = design.ports_that(false)[0];
  const auto clean = answers_with(tried, 0, reader);
  const auto is_unlike_clean = [&](const Answer& answer) {
    return answer.data.any() || answer.corrected || answer.uncorrectable;
  };
  if (clean.empty() || share(answers_with(tried, 2, reader), is_unlike_clean) == 0) {
    design.why_no_flips += fmt::format(", and {} has no effect", inject->name);
    return;
  }
  constexpr std::uint64_t kLongestWait = 2000;
  const auto later = answers_with(tried, 1, reader, std::min(8 * design.depth, kLongestWait));
  tried.format.repairs = share(later, [](const Answer& answer) { return answer.corrected; }) < 1;
  tried.why_no_flips.clear();
  design = tried;
}

// A mask that gives flagged or stopped reads is for whole words. Wrong data with no flag is a
// fault.
void find_masks(Design& design) {
  constexpr int kTries = 8;
  constexpr int kByte = 8;
  const Contract& contract = design.contract;
  if (contract.mask_width < 2) return;
  const auto port = std::ranges::find_if(
      design.format.ports, [](const Port& each) { return static_cast<bool>(each.mask); });
  const int finest =
      contract.mask_width == contract.width && contract.width % kByte == 0 ? kByte : 1;
  for (int grain = finest; 2 * grain <= contract.mask_width; grain *= 2) {
    Sequence sequence;
    std::vector<std::array<Word, 2>> due;  // merged, or written whole
    for (int i = 0; i < kTries; ++i) {
      Rng rng(grain, i);
      const Word old = rng.word(contract.width);
      Op write = design.op(Kind::write, 1, rng.word(contract.width));
      write.port = static_cast<std::uint8_t>(port - design.format.ports.begin());
      write.partial = true;
      write.mask = Word::ones(grain) << i % (contract.mask_width / grain) * grain;
      due.push_back({contract.merged(old, write), write.data});
      sequence.insert(sequence.end(), {design.op(Kind::write, 1, old),
                                       {.address = kLongestFixed},
                                       write,
                                       {.address = kLongestFixed},
                                       design.op(Kind::read, 1),
                                       {.address = kLongestFixed}});
    }
    const Outcome outcome = ask(design, {sequence})[0];
    std::array<int, 3> counts = {};  // merged, whole, flagged
    for (std::size_t i = 0; i < outcome.answers.size(); ++i) {
      const Answer& answer = outcome.answers[i];
      if (answer.corrected || answer.uncorrectable) {
        ++counts[2];
      } else if (answer.data == due[i][0] || answer.data == due[i][1]) {
        ++counts.at(answer.data == due[i][0] ? 0 : 1);
      }
    }
    const bool has_flags = std::ranges::count(contract.tells_corrected, true) +
                               std::ranges::count(contract.tells_uncorrectable, true) >
                           0;
    // One that can stall is made to read, merge and write.
    const bool is_refused =
        outcome.answers.size() < kTries ||
        (!port->ready && (2 * counts[2] > kTries || (!has_flags && counts[0] < kTries)));
    design.masks =
        counts[1] == kTries ? Masks::ignored : (is_refused ? Masks::whole_words : Masks::supported);
    design.mask_grain = grain;
    if (design.masks != Masks::whole_words) return;
  }
}

}  // namespace

learn::Result<Design> learn_design(const dut::ModulePtr& module, const learn::Table& given,
                                   const std::string& array, bool is_sure) try {
  const auto is_of_bus = [](const dut::Port& port) { return has_bus_phases(port.name); };
  if (given.pins.empty() && std::ranges::any_of(module->inputs, is_of_bus))
    throw Error("{} is on an APB, AHB or AXI bus, which is not driven; check the memory behind it",
                module->name);
  const std::vector<learn::PortMap> maps = port_maps(module, given);
  if (maps.empty())
    return learn::no_code("its ports are not those of a memory with one or two ports");
  const bool has_flags =
      maps[0].output(Role::corrected) != nullptr || maps[0].output(Role::uncorrectable) != nullptr;
  std::optional<Design> found = best_map(maps);
  if (!found && is_sure) found = best_map(guessed_maps(maps));
  if (!found && !(has_flags && is_sure))
    return learn::no_code("what is written to it does not read back");
  if (!found)
    return learn::ambiguous(fmt::format("what is written to {} does not read back", module->name),
                            {.tables = {{kTable, draft_of(maps[0])}}});
  Design& design = *found;
  if (design.contract.width > dut::kWidestWord)
    throw Error("a word of {} is past the limit of {} bits", module->name, dut::kWidestWord);
  find_depth(design, array);
  find_storage(design, array);
  if (!array.empty() && design.length == 0)
    throw Error("the binding's array '{:.60}' holds no word of {}", array, module->name);
  find_buffer(design);
  try_injection(design);
  const bool is_redundant = design.length > design.contract.width;
  if (!is_redundant && !has_flags && (design.length > 0 || !is_sure))
    return learn::no_code("it is a memory that shows no check bits");
  if (may_take_codewords(design))
    return learn::ambiguous(
        fmt::format("{0} of {1} may take codewords, as it has {2} bits and no more were found "
                    "stored; if so, check the module that also holds the encoder, and if not, "
                    "bind {0} as data",
                    design.map.input(Role::data)->name, module->name, design.contract.width),
        {.tables = {{kTable, draft_of(design.map)}}});
  if (design.length > 0) {
    FlagFinder(design).run();
  } else {
    close_outputs(design);
  }
  if (design.length > 0 && design.contract.detects == 0)
    design.why_no_flips = "it corrects nothing, and no output was found to flag an error";
  find_masks(design);
  watch_scrubber(design);
  return design;
} catch (const Died& died) {
  return learn::broken(died.finding);
}

}  // namespace eccsim::memory
