// A wiring gives each word input of the decoder a source: a port of the encoder, the payload, or a
// join of those. Widths and names allow few wirings, and a short trial ranks them.
#include "learn/block/link.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "learn/controls.hpp"
#include "learn/search.hpp"
#include "support/error.hpp"

namespace eccsim::block {
namespace {

using Bits = std::vector<int>;

// An encoder, and a decoder whose inputs are being given their sources.
struct Route : Encoder {
  learn::PortMap decoder;

  [[nodiscard]] bool shared() const { return map.module == decoder.module; }
};

struct Source {
  Bits bits;
  bool may_be_data = false;
  bool may_be_checks = true;
  bool direct = false;
  bool drops_checks = false;
};

Bits run_of(int lowest, int width) {
  Bits bits(width);
  std::iota(bits.begin(), bits.end(), lowest);
  return bits;
}

Bits joined(Bits low, const Bits& high) {
  low.insert(low.end(), high.begin(), high.end());
  return low;
}

// Those that show the payload come first.
std::vector<Source> ports_of(const Route& route) {
  Word varying;
  for (const Word& row : route.rows) varying |= row;
  std::vector<Source> ports;
  for (const Pin& pin : route.map.outputs()) {
    if (pin.role == Role::valid || pin.role == Role::unchecked || pin.role == Role::tied) continue;
    const bool of_checks = pin.given() ? pin.role == Role::check : pin.meaning() == Hint::check;
    const bool of_data = pin.given() ? pin.role == Role::data : pin.meaning() == Hint::data;
    const bool may_be_stuck =
        pin.given() ||
        (!route.shared() && (pin.width > 1 || of_checks || route.map.results.size() == 1));
    if (!(varying & route.map.mask_of(pin)).any() && !may_be_stuck) continue;
    // An encoder that gives only check bits may well call them its data.
    const bool alone = route.map.results.size() == 1;
    ports.push_back({.bits = run_of(route.data_bits + route.map.offset_of(pin), pin.width),
                     .may_be_data = !of_checks && !alone,
                     .may_be_checks = !of_data || alone || pin.width != route.data_bits,
                     .direct = true});
  }
  std::stable_partition(ports.begin(), ports.end(), [&](const Source& port) {
    return !route.code_of(port.bits).data_positions().empty();
  });
  return ports;
}

// The most direct first.
std::vector<Source> sources_of(const Route& route) {
  constexpr int kMostDropped = 2;
  const std::vector<Source> ports = ports_of(route);
  const Bits payload = run_of(0, route.data_bits);
  std::vector<Source> sources = ports;
  const auto others = std::ranges::find_if(sources, [&](const Source& port) {
    return route.code_of(port.bits).data_positions().empty();
  });
  sources.insert(others, {payload, true, false, true});
  for (const Source& source : ports) {
    const Bits& port = source.bits;
    for (const Source& other : ports) {
      if (&other == &source) continue;
      sources.push_back({joined(port, other.bits)});
      sources.push_back({joined(joined(payload, port), other.bits)});
    }
    sources.push_back({joined(payload, port)});
    sources.push_back({joined(port, payload)});
    const Bits data = route.code_of(port).data_positions();
    Bits checks = port;
    std::erase_if(checks, [&](int bit) { return std::ranges::count(data, bit - port[0]) != 0; });
    if (!data.empty() && !checks.empty()) sources.push_back({checks});
    for (int fewer = 1; fewer <= std::min<int>(kMostDropped, std::ssize(checks) - 1); ++fewer) {
      sources.push_back({.bits = {port.begin(), port.end() - fewer}, .drops_checks = true});
      sources.push_back({.bits = {port.begin() + fewer, port.end()}, .drops_checks = true});
    }
  }
  return sources;
}

// The user's own logic XORs the stored check bits with fresh ones, so we do that for the decoder.
// The word is what its other pins take, and whatever more that XOR needs.
bool feed_syndrome(Route& route, const Pin& pin, const Bits& checks) {
  const int copied = static_cast<int>(route.sources.size());
  if (route.sources.empty()) route.sources = run_of(0, route.data_bits);
  Bits places;
  for (const int bit : checks) {
    places.push_back(
        static_cast<int>(std::ranges::find(route.sources, bit) - route.sources.begin()));
    if (places.back() == std::ssize(route.sources)) route.sources.push_back(bit);
  }
  const linear::Code code = route.code_of(route.sources);
  const Bits& data = code.data_positions();
  if (data.empty() || route.decoder.input(Role::check) != nullptr ||
      std::ranges::find_first_of(places, data) != places.end())
    return false;
  if (pin.basis == Basis::guessed && code.varying().gather(places).weight() < pin.width)
    return false;
  const auto pins_of = [&](const Word& rx) {
    const Word syndrome = (rx ^ code.encode(code.data_of(rx))).gather(places);
    return rx.slice(0, copied) | (pin.active_low ? syndrome ^ Word::ones(pin.width) : syndrome)
                                     << copied;
  };
  dut::AffineMap& premix = route.decoder.premix.emplace(dut::AffineMap{.offset = pins_of({})});
  for (int i = 0; i < code.length(); ++i)
    premix.rows.push_back(pins_of(Word::unit(i)) ^ premix.offset);
  route.direct = false;
  return true;
}

bool may_feed(const Route& route, const Pin& pin, const Source& source) {
  if (std::ssize(source.bits) != pin.width) return false;
  if (pin.role == Role::syndrome) return source.may_be_checks;
  if (std::ranges::find_first_of(source.bits, route.sources) != source.bits.end()) return false;
  if (pin.width != route.data_bits) return true;
  return pin.role == Role::data ? source.may_be_data : source.may_be_checks;
}

// Every way to feed `pins`.
void add_wirings(const Route& route, std::span<const Pin> pins, const std::vector<Source>& sources,
                 std::vector<Route>& wirings) {
  constexpr std::size_t kMostWirings = 96;
  if (pins.empty()) {
    if (std::ssize(route.sources) > route.data_bits && wirings.size() < kMostWirings)
      wirings.push_back(route);
    return;
  }
  for (const Source& source : sources) {
    if (!may_feed(route, pins[0], source)) continue;
    Route more = route;
    more.direct = more.direct && source.direct;
    more.drops_checks = more.drops_checks || source.drops_checks;
    more.decoder.word.push_back(pins[0].label());
    if (pins[0].role != Role::syndrome) {
      more.sources = joined(more.sources, source.bits);
    } else {
      Pin& pin = more.decoder.pin(pins[0].label());
      if (!pin.given()) pin.active_low = pin.hints().has(Hint::low);
      if (!feed_syndrome(more, pin, source.bits)) continue;
    }
    add_wirings(more, pins.subspan(1), sources, wirings);
  }
}

// In a module that does both jobs, a decoder's port for whole words leaves the encoder's alone.
bool takes_payload_twice(const Route& route, const learn::PortMap& decoder) {
  const Pin* data = decoder.input(Role::data);
  if (data == nullptr || data->given()) return false;
  return decoder.input(Role::codeword) != nullptr ||
         (route.shared() && std::ranges::any_of(word_pins(decoder), [&](const Pin& pin) {
            return pin.width > route.data_bits;
          }));
}

// Clean words, then words with one flip.
class Trial {
public:
  explicit Trial(const linear::Code& code) {
    const Bits live = code.varying().any() ? code.varying().positions() : Bits{0};
    Rng rng(2, 0);
    std::vector<Word> clean;
    for (std::size_t i = 0; i < kWords; ++i) {
      const Word data = rng.word(code.data_bits());
      clean.push_back(data | code.encode(data) << code.data_bits());
      words_.push_back(code.encode(data));
      if (i >= kWords / 2) words_.back().flip(live[mix(i) % live.size()]);
    }
    for (const std::uint64_t signature :
         learn::signatures_of(clean, code.data_bits() + code.length())) {
      if (learn::is_constant(signature)) continue;
      corrected_.insert(signature);
      copied_.insert(signature & kClean);
    }
    for (std::size_t i = 0; i < kWords / 2; ++i) {
      mixed.push_back(words_[i]);
      for (std::size_t flips = 0; flips < i % 2 * (1 + i / 2 % 4); ++flips)
        mixed.back().flip(live[rng.below(live.size())]);
    }
  }

  // An output bit counts most if it is corrected, less if it detects errors, and least if it is
  // only copied. Any sign of life finds the levels of a decoder that disagrees with its encoder.
  [[nodiscard]] int merit(const learn::PortMap& decoder) const {
    constexpr int kCorrected = 6;
    constexpr int kDetects = 4;
    constexpr int kCopied = 2;
    std::vector<Word> words = words_;
    words.insert(words.end(), mixed.begin(), mixed.end());
    const auto results = learn::Bench(decoder).hold(words);
    int sum = learn::varying_in(results).any() ? 1 : 0;
    for (const std::uint64_t signature :
         learn::signatures_of(std::span(results).first(kWords), width_of(decoder.results))) {
      const std::uint64_t raised = (signature & 1) != 0 ? ~signature : signature;
      if (raised != 0 && (raised & kClean) == 0) sum += kDetects;
      if (copied_.contains(signature & kClean))
        sum += corrected_.contains(signature) ? kCorrected : kCopied;
    }
    return sum;
  }

  std::vector<Word> mixed;  // with 0 to 4 flips

private:
  static constexpr std::size_t kWords = 64;  // the bits of a signature
  static constexpr std::uint64_t kClean = 0xFFFFFFFF;

  std::vector<Word> words_;
  std::set<std::uint64_t> corrected_;
  std::set<std::uint64_t> copied_;
};

std::vector<Route> all_wirings(const std::vector<Encoder>& encoders, const learn::PortMap& named,
                               Hint foreign) {
  std::vector<Route> wirings;
  // Those that strain no name and drop no check bit go first, and rule out the others.
  for (int pass = 0; pass < 4 && wirings.empty(); ++pass) {
    const bool drops = pass % 2 == 1;
    const bool strains = pass >= 2;
    for (const Encoder& encoder : encoders) {
      Route route{encoder, named};
      auto sources = sources_of(route);
      std::erase_if(sources, [&](const Source& source) { return source.drops_checks && !drops; });
      const learn::Sizes known{
          {{Role::data, route.data_bits}, {Role::check, width_of(route.map.results)}}};
      for (const learn::PortMap& map : maps_of(named, known, foreign)) {
        if (strains_a_name(map) != strains || takes_payload_twice(route, map)) continue;
        route.decoder = map;
        add_wirings(route, word_pins(map), sources, wirings);
      }
    }
  }
  return wirings;
}

// Empty if the encoder has no output for check bits or a codeword.
Bits lone_sources(const Route& route) {
  const std::vector<Source> ports = ports_of(route);
  const auto holds_payload = [&](const Source& port) {
    return std::ssize(port.bits) > route.data_bits && !route.code_of(port.bits).collision();
  };
  const auto whole = std::ranges::find_if(ports, holds_payload);
  Bits sources = whole != ports.end() ? whole->bits : run_of(0, route.data_bits);
  const auto column = [&](int source) { return route.code_of({source}).rows(); };
  std::set<std::vector<Word>> shown;
  for (const int source : sources) shown.insert(column(source));
  for (const Source& port : ports) {
    // Another view of the same bits adds nothing.
    const auto is_shown = [&](int source) { return shown.contains(column(source)); };
    if (!std::ranges::all_of(port.bits, is_shown)) sources = joined(sources, port.bits);
  }
  return std::ssize(sources) > route.data_bits ? sources : Bits();
}

bool is_named_report(const Pin& pin) {
  constexpr std::array kReports = {Hint::log,       Hint::count,      Hint::status,
                                   Hint::error,     Hint::good,       Hint::corrected,
                                   Hint::one_error, Hint::two_errors, Hint::uncorrectable};
  return !pin.given() && std::ranges::count(kReports, pin.meaning()) > 0 &&
         !pin.hints().has_any({Hint::check, Hint::codeword});
}

// Beside check bits, a `ded_bit` may be one more. Without any, such outputs are flags and counts.
bool adds_only_reports(Encoder encoder) {
  for (Pin& pin : encoder.map.pins) {
    if (!pin.is_input && pin.role == Role::open && is_named_report(pin)) pin.role = Role::unchecked;
  }
  return !Name(encoder.map.module->name).has(Hint::encoder) && lone_sources({encoder, {}}).empty();
}

}  // namespace

linear::Code Encoder::code_of(const std::vector<int>& bits) const {
  std::vector<Word> words;
  words.reserve(rows.size());
  for (int i = 0; i < data_bits; ++i)
    words.push_back((Word::unit(i) | rows[i] << data_bits).gather(bits));
  return {std::move(words), static_cast<int>(bits.size()), (offset << data_bits).gather(bits)};
}

std::vector<learn::PortMap> Link::sides() const {
  std::vector<learn::PortMap> maps;
  if (encoder) maps.push_back(encoder->map);
  if (has_decoder()) maps.push_back(decoder);
  return maps;
}

// The data lowest, and then by width. Stored vectors depend on this order.
std::vector<Pin> word_pins(const learn::PortMap& decoder) {
  std::vector<Pin> pins = decoder.inputs();
  std::erase_if(pins, [&](const Pin& pin) {
    return decoder.form->slot(pin.role, true)->found != learn::Found::listed;
  });
  std::ranges::stable_sort(pins, std::greater(), [](const Pin& pin) {
    const Name name = pin.hints();
    const bool checks = name.has(Hint::check) && !name.has(Hint::data);
    return std::tuple(pin.role != Role::syndrome, name.has(Hint::data), checks ? 0 : pin.width);
  });
  return pins;
}

learn::Result<std::vector<Link>> lone_encoder_of(const std::vector<Encoder>& encoders) {
  for (Encoder encoder : encoders) {
    encoder.sources = lone_sources({encoder, {}});
    if (!encoder.sources.empty() && !adds_only_reports(encoder))
      return std::vector{Link{encoder.code_of(encoder.sources), encoder}};
  }
  return learn::ambiguous("no output of the encoder looks like check bits or a codeword");
}

int names_heeded(const Link& link) {
  int heeded = 0;
  for (const learn::PortMap& side : link.sides()) heeded += learn::names_heeded(side);
  return heeded;
}

std::vector<Link> wirings_of(const std::vector<Encoder>& encoders, const dut::ModulePtr& decoder,
                             const learn::Table& given) {
  const bool shared = !encoders.empty() && encoders[0].map.module == decoder;
  const Hint foreign = shared ? Hint::writing : Hint::none;
  const learn::PortMap named = named_map(decoder, decoder_form(), given, foreign);
  std::vector<Route> routes = all_wirings(encoders, named, foreign);
  if (routes.empty() && shared) routes = all_wirings(encoders, named, Hint::none);
  std::multimap<std::pair<int, int>, Link, std::greater<>> ranked;
  for (const Route& route : routes) {
    if (std::ssize(route.sources) > dut::kWidestWord)
      throw Error("the codeword has {} bits, past the limit of {}", route.sources.size(),
                  dut::kWidestWord);
    Link link{route.code_of(route.sources), static_cast<const Encoder&>(route), route.decoder};
    const Trial trial(link.code);
    const int merit =
        find_levels(link.decoder, [&](const learn::PortMap& each) { return trial.merit(each); });
    const int heeded = names_heeded(link);
    ranked.emplace(std::pair(heeded, merit), std::move(link));
  }
  std::vector<Link> wirings;
  // One that does far worse than the best can be no rival to it. But a guess at a syndrome is no
  // measure, as that is dropped later unless it works.
  int best = 0;
  for (auto& [rank, link] : ranked) {
    const Pin* syndrome = link.decoder.input(Role::syndrome);
    if (best == 0 && (syndrome == nullptr || syndrome->basis != Basis::guessed)) best = rank.second;
    if (2 * rank.second >= best) wirings.push_back(std::move(link));
  }
  return wirings;
}

std::optional<Link> timed(Link link) {
  if (!find_timing(link.decoder, Trial(link.code).mixed, link.code.data_bits()))
    return std::nullopt;
  return link;
}

}  // namespace eccsim::block
