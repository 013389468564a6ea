// A wiring gives each word input of the decoder a source: a port of the encoder, the payload, or a
// join of those. Widths and names allow few wirings, and a short trial ranks them.
#include "learn/block/link.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "learn/controls.hpp"
#include "learn/search.hpp"
#include "support/error.hpp"
#include "support/rng.hpp"

namespace eccsim::block {
namespace {

using Bits = std::vector<int>;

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

linear::Code code_of(Link link, const Bits& bits) {
  link.sources = bits;
  return link.code();
}

// Those that show the payload come first.
std::vector<Source> ports_of(const Link& link) {
  Word varying;
  for (const Word& row : link.rows) varying |= row;
  std::vector<Source> ports;
  for (const Pin& pin : link.encoder.outputs()) {
    if (pin.role == Role::valid || pin.role == Role::unchecked || pin.role == Role::tied) continue;
    const bool of_checks = pin.given() ? pin.role == Role::check : pin.meaning() == Hint::check;
    const bool of_data = pin.given() ? pin.role == Role::data : pin.meaning() == Hint::data;
    const bool may_be_stuck =
        pin.given() ||
        (!link.shared() && (pin.width > 1 || of_checks || link.encoder.results.size() == 1));
    if (!(varying & link.encoder.mask_of(pin)).any() && !may_be_stuck) continue;
    // An encoder that gives only check bits may well call them its data.
    const bool alone = link.encoder.results.size() == 1;
    ports.push_back({.bits = run_of(link.data_bits + link.encoder.offset_of(pin), pin.width),
                     .may_be_data = !of_checks && !alone,
                     .may_be_checks = !of_data || alone || pin.width != link.data_bits,
                     .direct = true});
  }
  std::stable_partition(ports.begin(), ports.end(), [&](const Source& port) {
    return !code_of(link, port.bits).data_positions().empty();
  });
  return ports;
}

// The most direct first.
std::vector<Source> sources_of(const Link& link) {
  constexpr int kMostDropped = 2;
  const std::vector<Source> ports = ports_of(link);
  const Bits payload = run_of(0, link.data_bits);
  std::vector<Source> sources = ports;
  const auto others = std::ranges::find_if(sources, [&](const Source& port) {
    return code_of(link, port.bits).data_positions().empty();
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
    const Bits data = code_of(link, port).data_positions();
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
bool feed_syndrome(Link& link, const Pin& pin, const Bits& checks) {
  const int copied = static_cast<int>(link.sources.size());
  if (link.sources.empty()) link.sources = run_of(0, link.data_bits);
  Bits places;
  for (const int bit : checks) {
    places.push_back(static_cast<int>(std::ranges::find(link.sources, bit) - link.sources.begin()));
    if (places.back() == std::ssize(link.sources)) link.sources.push_back(bit);
  }
  const linear::Code code = link.code();
  const Bits& data = code.data_positions();
  if (data.empty() || link.decoder.input(Role::check) != nullptr ||
      std::ranges::find_first_of(places, data) != places.end())
    return false;
  if (pin.basis == Basis::guessed && code.varying().gather(places).weight() < pin.width)
    return false;
  const auto pins_of = [&](const Word& rx) {
    const Word syndrome = (rx ^ code.encode(code.data_of(rx))).gather(places);
    return rx.slice(0, copied) | (pin.active_low ? syndrome ^ Word::ones(pin.width) : syndrome)
                                     << copied;
  };
  dut::AffineMap& premix = link.decoder.premix.emplace(dut::AffineMap{.offset = pins_of({})});
  for (int i = 0; i < code.length(); ++i)
    premix.rows.push_back(pins_of(Word::unit(i)) ^ premix.offset);
  link.direct = false;
  return true;
}

bool may_feed(const Link& link, const Pin& pin, const Source& source) {
  if (std::ssize(source.bits) != pin.width) return false;
  if (pin.role == Role::syndrome) return source.may_be_checks;
  if (std::ranges::find_first_of(source.bits, link.sources) != source.bits.end()) return false;
  if (pin.width != link.data_bits) return true;
  return pin.role == Role::data ? source.may_be_data : source.may_be_checks;
}

// Every way to feed `pins`.
void add_wirings(const Link& link, std::span<const Pin> pins, const std::vector<Source>& sources,
                 std::vector<Link>& wirings) {
  constexpr std::size_t kMostWirings = 96;
  if (pins.empty()) {
    if (std::ssize(link.sources) > link.data_bits && wirings.size() < kMostWirings)
      wirings.push_back(link);
    return;
  }
  for (const Source& source : sources) {
    if (!may_feed(link, pins[0], source)) continue;
    Link more = link;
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
bool takes_payload_twice(const Link& link, const learn::PortMap& decoder) {
  const Pin* data = decoder.input(Role::data);
  if (data == nullptr || data->given()) return false;
  return decoder.input(Role::codeword) != nullptr ||
         (link.shared() && std::ranges::any_of(word_pins(decoder), [&](const Pin& pin) {
            return pin.width > link.data_bits;
          }));
}

// Clean words, then words with one flip.
class Trial {
public:
  explicit Trial(const Link& link) {
    const linear::Code code = link.code();
    const Bits live = code.varying().any() ? code.varying().positions() : Bits{0};
    Rng rng(2, 0);
    std::vector<Word> clean;
    for (std::size_t i = 0; i < kWords; ++i) {
      const Word data = rng.word(link.data_bits);
      clean.push_back(data | code.encode(data) << link.data_bits);
      words_.push_back(code.encode(data));
      if (i >= kWords / 2) words_.back().flip(live[mix(i) % live.size()]);
    }
    for (const std::uint64_t signature :
         learn::signatures_of(clean, link.data_bits + code.length())) {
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

std::vector<Link> all_wirings(const std::vector<Link>& encoders, const learn::PortMap& named,
                              Hint foreign) {
  std::vector<Link> wirings;
  // Those that strain no name and drop no check bit go first, and rule out the others.
  for (int pass = 0; pass < 4 && wirings.empty(); ++pass) {
    const bool drops = pass % 2 == 1;
    const bool strains = pass >= 2;
    for (Link link : encoders) {
      link.decoder = named;
      auto sources = sources_of(link);
      std::erase_if(sources, [&](const Source& source) { return source.drops_checks && !drops; });
      const learn::Sizes known{
          {{Role::data, link.data_bits}, {Role::check, width_of(link.encoder.results)}}};
      for (const learn::PortMap& map : maps_of(named, known, foreign)) {
        if (strains_a_name(map) != strains || takes_payload_twice(link, map)) continue;
        link.decoder = map;
        add_wirings(link, word_pins(map), sources, wirings);
      }
    }
  }
  return wirings;
}

}  // namespace

linear::Code Link::code() const {
  std::vector<Word> words;
  words.reserve(rows.size());
  for (int i = 0; i < data_bits; ++i) words.push_back(codeword(Word::unit(i), rows[i]));
  return {std::move(words), static_cast<int>(sources.size()), codeword({}, offset)};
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

std::vector<int> lone_sources(const Link& link) {
  const std::vector<Source> ports = ports_of(link);
  const auto holds_payload = [&](const Source& port) {
    return std::ssize(port.bits) > link.data_bits && !code_of(link, port.bits).collision();
  };
  const auto whole = std::ranges::find_if(ports, holds_payload);
  Bits sources = whole != ports.end() ? whole->bits : run_of(0, link.data_bits);
  const auto column = [&](int source) { return code_of(link, {source}).rows(); };
  std::set<std::vector<Word>> shown;
  for (const int source : sources) shown.insert(column(source));
  for (const Source& port : ports) {
    // Another view of the same bits adds nothing.
    const auto is_shown = [&](int source) { return shown.contains(column(source)); };
    if (!std::ranges::all_of(port.bits, is_shown)) sources = joined(sources, port.bits);
  }
  return std::ssize(sources) > link.data_bits ? sources : Bits();
}

int names_heeded(const Link& link) {
  return learn::names_heeded(link.encoder) + learn::names_heeded(link.decoder);
}

std::vector<Link> wirings_of(const std::vector<Link>& encoders, const dut::ModulePtr& decoder,
                             const learn::Table& given) {
  const bool shared = !encoders.empty() && encoders[0].encoder.module == decoder;
  const Hint foreign = shared ? Hint::writing : Hint::none;
  const learn::PortMap named = named_map(decoder, decoder_form(), given, foreign);
  std::vector<Link> wirings = all_wirings(encoders, named, foreign);
  if (wirings.empty() && shared) wirings = all_wirings(encoders, named, Hint::none);
  std::multimap<std::pair<int, int>, Link, std::greater<>> ranked;
  for (Link& link : wirings) {
    if (std::ssize(link.sources) > dut::kWidestWord)
      throw Error("the codeword has {} bits, past the limit of {}", link.sources.size(),
                  dut::kWidestWord);
    const Trial trial(link);
    const int merit =
        find_levels(link.decoder, [&](const learn::PortMap& each) { return trial.merit(each); });
    const int heeded = names_heeded(link);
    ranked.emplace(std::pair(heeded, merit), std::move(link));
  }
  wirings.clear();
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

bool time_decoder(Link& link) {
  return find_timing(link.decoder, Trial(link).mixed, link.data_bits);
}

}  // namespace eccsim::block
