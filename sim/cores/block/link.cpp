#include "cores/block/link.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "cores/block/controls.hpp"
#include "cores/names.hpp"

namespace eccsim::block {
namespace {

using Bits = std::vector<int>;

constexpr std::size_t kTrials = 64;  // the bits of a signature
constexpr std::uint64_t kCleanTrials = 0xFFFFFFFF;

// In fours that add up to 0.
std::vector<Word> trial_payloads(int data_bits) {
  Rng rng(1, data_bits);
  std::vector<Word> words;
  for (std::size_t i = 0; i < kTrials; ++i)
    words.push_back(i % 4 == 3 ? words[i - 1] ^ words[i - 2] ^ words[i - 3] : rng.word(data_bits));
  return words;
}

int merit_as_encoder(const Side& side) {
  const auto results = side.ask(trial_payloads(side.interface.inputs[0].width));
  int merit = 0;
  for (const std::uint64_t signature : signatures_of(results, width_of(side.interface.outputs))) {
    const std::uint64_t sums = signature ^ signature >> 1 ^ signature >> 2 ^ signature >> 3;
    if (signature != 0 && signature != ~0ULL) merit += (sums & 0x1111111111111111) == 0 ? 4 : 1;
  }
  return merit;
}

Link learn_encoder(Side encoder, const Side& decoder, const dut::Port& data) {
  if (data.width > dut::kWidestWord)
    throw Error("{} has {} bits, past the limit of {}", data.name, data.width, dut::kWidestWord);
  encoder.interface.inputs = {data};
  choose_levels(encoder, merit_as_encoder);
  auto words = trial_payloads(data.width);
  words.resize(kTrials / 4);
  learn_timing(encoder, words, data.width);
  words.assign(1, {});
  for (int i = 0; i < data.width; ++i) words.push_back(Word::unit(i));
  const auto results = encoder.ask(words);
  Link link{.encoder = encoder, .decoder = decoder, .offset = results[0]};
  for (int i = 0; i < data.width; ++i) link.rows.push_back(results[i + 1] ^ link.offset);
  // A module that does both jobs may take the payload in the low bits of its codeword port.
  while (encoder.module == decoder.module && link.rows.size() > 1 && !link.rows.back().any())
    link.rows.pop_back();
  link.data_bits = static_cast<int>(link.rows.size());
  return link;
}

Bits run_of(int lowest, int width) {
  Bits bits(width);
  std::iota(bits.begin(), bits.end(), lowest);
  return bits;
}

Bits joined(Bits low, const Bits& high) {
  low.insert(low.end(), high.begin(), high.end());
  return low;
}

// What might be wired to a port of the decoder, the most direct first.
std::vector<Bits> sources_of(const Link& link) {
  Word varying;
  for (const Word& row : link.rows) varying |= row;
  std::vector<Bits> ports;
  for (const dut::Port& port : link.encoder.interface.outputs) {
    const int at = link.encoder.offset_of(port.name);
    const binding::Port* given = link.encoder.given_port(port.name);
    const bool dead = !varying.slice(at, port.width).any() && (varying.any() || port.width == 1);
    if (given != nullptr ? given->role != Role::unchecked : !dead)
      ports.push_back(run_of(link.data_bits + at, port.width));
  }
  const Bits payload = run_of(0, link.data_bits);
  std::vector<Bits> sources = ports;
  sources.push_back(payload);
  for (const Bits& port : ports) {
    for (const Bits& other : ports) {
      if (&other != &port)
        sources.insert(sources.end(), {joined(port, other), joined(joined(payload, port), other)});
    }
    sources.insert(sources.end(), {joined(payload, port), joined(port, payload)});
    if (std::ssize(port) <= link.data_bits) continue;
    Link whole = link;
    whole.sources = port;
    const Bits data = whole.code().data_positions();
    Bits checks = port;
    std::erase_if(checks,
                  [&](int source) { return std::ranges::count(data, source - port[0]) != 0; });
    if (!data.empty()) sources.push_back(checks);
  }
  return sources;
}

// Every way to feed the decoder's ports from `next` on.
void add_wirings(const Link& link, const dut::Ports& ports, std::size_t next,
                 const std::vector<Bits>& sources, std::vector<Link>& wirings) {
  constexpr std::size_t kMostWirings = 64;
  if (next == ports.size()) {
    if (std::ssize(link.sources) > link.data_bits && wirings.size() < kMostWirings)
      wirings.push_back(link);
    return;
  }
  const std::set<int> used(link.sources.begin(), link.sources.end());
  for (const Bits& source : sources) {
    if (std::ssize(source) != ports[next].width ||
        std::ranges::any_of(source, [&](int bit) { return used.contains(bit); }))
      continue;
    Link more = link;
    more.decoder.interface.inputs.push_back(ports[next]);
    more.sources = joined(more.sources, source);
    add_wirings(more, ports, next + 1, sources, wirings);
  }
  if (link.decoder.given_port(ports[next].name) == nullptr)
    add_wirings(link, ports, next + 1, sources, wirings);
}

// Clean words, then words with one flip, and what each was before the flip.
struct Trial {
  explicit Trial(const Link& link) {
    const linear::Code code = link.code();
    const Bits live = code.varying().any() ? code.varying().positions() : Bits{0};
    Rng rng(2, 0);
    std::vector<Word> clean;
    for (std::size_t i = 0; i < kTrials; ++i) {
      const Word data = rng.word(link.data_bits);
      clean.push_back(data | code.encode(data) << link.data_bits);
      words.push_back(code.encode(data));
      if (i >= kTrials / 2) words.back().flip(live[(i * 0x9E3779B1 >> 8) % live.size()]);
    }
    for (const std::uint64_t signature : signatures_of(clean, link.data_bits + code.length())) {
      if (signature == 0 || signature == ~0ULL) continue;
      corrected.insert(signature);
      copied.insert(signature & kCleanTrials);
    }
    for (std::size_t i = 0; i < kTrials / 2; ++i) {
      mixed.push_back(words[i]);
      for (std::size_t flips = 0; flips < i % 2 * (1 + i / 2 % 4); ++flips)
        mixed.back().flip(live[rng.below(live.size())]);
    }
  }

  [[nodiscard]] int merit(const Side& side) const {
    int sum = 0;
    for (const std::uint64_t signature :
         signatures_of(side.ask(words), width_of(side.interface.outputs))) {
      const std::uint64_t raised = (signature & 1) != 0 ? ~signature : signature;
      if (raised != 0 && (raised & kCleanTrials) == 0) sum += 2;  // it detects errors
      sum +=
          corrected.contains(signature) ? 3 : (copied.contains(signature & kCleanTrials) ? 1 : 0);
    }
    return sum;
  }

  // Enough to find the levels at which a decoder is alive, though it disagrees with the encoder.
  [[nodiscard]] int merit_or_life(const Side& side) const {
    const auto results = side.ask(mixed);
    return 2 * merit(side) +
           (std::ranges::count(results, results[0]) < std::ssize(results) ? 1 : 0);
  }

  std::vector<Word> words;
  std::vector<Word> mixed;  // with 0 to 4 flips
  std::set<std::uint64_t> corrected;
  std::set<std::uint64_t> copied;
};

// The likeliest first. In a module that does both jobs, the other job's ports are left out.
dut::Ports candidates(const Side& side, bool shared, const char* other_job) {
  dut::Ports ports = word_inputs(side);
  const auto foreign = [&](const dut::Port& port) {
    return side.given_port(port.name) == nullptr && Name(port.name).has(other_job);
  };
  if (shared && !std::ranges::all_of(ports, foreign)) std::erase_if(ports, foreign);
  std::ranges::stable_sort(ports, std::greater(), [](const dut::Port& port) {
    return std::pair(Name(port.name).data(), Name(port.name).check() ? 0 : port.width);
  });
  return ports;
}

std::string ports_of(const Link& link) {
  std::set<std::string> names;
  for (const dut::Port& port : link.decoder.interface.inputs) names.insert(port.name);
  return fmt::format("the payload in {} and the codeword in {}",
                     link.encoder.interface.inputs[0].name, fmt::join(names, " and "));
}

[[noreturn]] void refuse_unlinked(const Side& encoder, const Side& decoder) {
  for (const Side* side : {&encoder, &decoder}) {
    const dut::Ports inputs = word_inputs(*side);
    const auto streams = [](const dut::Port& port) {
      return port.width == 1 && Name(port.name).streams();
    };
    const auto widest = [](const dut::Ports& ports) {
      return ports.empty() ? 0 : std::ranges::max(ports, {}, &dut::Port::width).width;
    };
    const bool no_wider = side == &decoder && side->interface.controls.clock &&
                          widest(inputs) <= widest(word_inputs(encoder));
    if (!no_wider && std::ranges::none_of(inputs, streams)) continue;
    throw Error(
        "{} takes its word a piece at a time: streaming and bit-serial designs are out of scope, "
        "as "
        "a whole word must go in and come out at once",
        side->module->name);
  }
  throw Unclear("no inputs of {} have the widths of what {} gives", decoder.module->name,
                encoder.module->name);
}

std::vector<Link> wirings_of(const Side& encoder, const Side& decoder) {
  const bool shared = encoder.module == decoder.module;
  dut::Ports payloads = candidates(encoder, shared, "dec* rx rd read* rdata");
  const auto keep_only = [&](auto test) {
    if (std::ranges::any_of(payloads, test)) std::erase_if(payloads, std::not_fn(test));
  };
  keep_only([&](const dut::Port& port) { return encoder.given_port(port.name) != nullptr; });
  keep_only([](const dut::Port& port) { return port.width > 1; });
  keep_only([](const dut::Port& port) { return !Name(port.name).streams(); });
  std::vector<Link> wirings;
  std::exception_ptr refusal;
  for (const dut::Port& data : payloads) {
    try {
      const Link link = learn_encoder(encoder, decoder, data);
      dut::Ports ports = candidates(decoder, shared, "enc encode encoder tx wr write* wdata");
      if (shared && ports.size() > 1 && link.data_bits == data.width &&
          decoder.given_port(data.name) == nullptr &&
          std::ranges::any_of(ports,
                              [&](const dut::Port& port) { return port.width > data.width; }))
        std::erase(ports, data);
      add_wirings(link, ports, 0, sources_of(link), wirings);
    } catch (const Error&) {
      refusal = std::current_exception();
    }
  }
  if (wirings.empty() && refusal) std::rethrow_exception(refusal);
  if (wirings.empty()) refuse_unlinked(encoder, decoder);
  return wirings;
}

}  // namespace

linear::Code Link::code() const {
  std::vector<Word> words;
  words.reserve(rows.size());
  for (int i = 0; i < data_bits; ++i) words.push_back(codeword(Word::unit(i), rows[i]));
  return {std::move(words), static_cast<int>(sources.size()), codeword({}, offset)};
}

Link find_link(const Side& encoder, const Side& decoder) {
  std::vector<Link> wirings = wirings_of(encoder, decoder);
  // By merit; then with fewer ports, and with names that say so.
  using Rank = std::tuple<int, int, int>;
  std::vector<Rank> ranks;
  for (Link& link : wirings) {
    if (std::ssize(link.sources) > dut::kWidestWord)
      throw Error("the codeword has {} bits, past the limit of {}", link.sources.size(),
                  dut::kWidestWord);
    const Trial trial(link);
    const int merit =
        choose_levels(link.decoder, [&](const Side& side) { return trial.merit_or_life(side); });
    dut::Ports ports = link.decoder.interface.inputs;
    ports.push_back(link.encoder.interface.inputs[0]);
    const auto named = std::ranges::count_if(ports, [](const dut::Port& port) {
      const Name name(port.name);
      return name.data() || name.check() || name.codeword();
    });
    ranks.emplace_back(merit, -static_cast<int>(ports.size()), static_cast<int>(named));
  }
  const auto best = std::ranges::max_element(ranks) - ranks.begin();
  for (std::size_t i = 0; i < wirings.size(); ++i) {
    if (ranks[i] == ranks[best] && ports_of(wirings[i]) != ports_of(wirings[best]))
      throw Unclear("the design works as well with {} as with {}", ports_of(wirings[best]),
                    ports_of(wirings[i]));
  }
  Link link = std::move(wirings[best]);
  learn_timing(link.decoder, Trial(link).mixed, link.data_bits);
  return link;
}

}  // namespace eccsim::block
