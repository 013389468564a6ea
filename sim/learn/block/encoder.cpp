// Learns an encoder's matrix from what it gives for each bit of the payload alone.
#include <algorithm>

#include "learn/block/link.hpp"
#include "learn/controls.hpp"
#include "learn/search.hpp"
#include "learn/verdict.hpp"
#include "support/rng.hpp"

namespace eccsim::block {
namespace {

// In fours that add up to 0.
std::vector<Word> trial_payloads(int data_bits, std::size_t count) {
  Rng rng(1, data_bits);
  std::vector<Word> words;
  for (std::size_t i = 0; i < count; ++i)
    words.push_back(i % 4 == 3 ? words[i - 1] ^ words[i - 2] ^ words[i - 3] : rng.word(data_bits));
  return words;
}

// Counts the output bits that follow the payload, and more so those that do it linearly.
int merit_as_encoder(const learn::PortMap& map) {
  constexpr int kForLinear = 4;
  constexpr std::uint64_t kEachFourth = 0x1111111111111111;
  const auto results = learn::Bench(map).hold(trial_payloads(map.word_width(), 64));
  int merit = 0;
  for (const std::uint64_t signature : learn::signatures_of(results, width_of(map.results))) {
    const std::uint64_t sums = signature ^ signature >> 1 ^ signature >> 2 ^ signature >> 3;
    if (!learn::is_constant(signature)) merit += (sums & kEachFourth) == 0 ? kForLinear : 1;
  }
  return merit;
}

// The payload is just these bits of its port, and the others are tied to 0.
Link with_payload_in(Link link, int lowest, int width) {
  const Pin port = link.encoder.pin(link.encoder.word[0]);
  Pin rest = port;
  rest.role = Role::tied;
  std::vector<Pin> parts = {rest.slice(0, lowest), port.slice(lowest, width),
                            rest.slice(lowest + width, port.width - lowest - width)};
  link.encoder.word = {parts[1].label()};
  std::erase_if(parts, [](const Pin& part) { return part.width == 0; });
  link.encoder.replace(port.label(), parts);
  link.rows = {link.rows.begin() + lowest, link.rows.begin() + lowest + width};
  link.data_bits = width;
  return link;
}

// Elsewhere, a bit that counts for nothing is a fault.
Link without_dead_bits(const Link& link, bool shared) {
  const auto first = std::ranges::find_if(link.rows, &Word::any) - link.rows.begin();
  const auto end = link.rows.rend() -
                   std::find_if(link.rows.rbegin(), link.rows.rend(), std::mem_fn(&Word::any));
  const bool as_wide_as_codeword =
      std::ranges::count(link.encoder.results, link.data_bits, &dut::Port::width) > 0;
  const bool trims =
      first < end && end - first < link.data_bits && (first == 0 || end == link.data_bits);
  return trims && (shared || as_wide_as_codeword)
             ? with_payload_in(link, static_cast<int>(first), static_cast<int>(end - first))
             : link;
}

// A generator of syndromes takes a whole word, and makes check bits when it gets 0 for them.
std::vector<Link> as_generator(const Link& link) {
  std::vector<Link> links;
  for (const Pin& output : link.encoder.outputs()) {
    const int checks = output.width;
    const int k = link.data_bits - checks;
    for (const int at : k > 0 ? std::vector{k, 0} : std::vector<int>()) {
      bool passes = link.encoder.mask_of(output).any();
      for (int i = 0; passes && i < checks; ++i)
        passes = link.rows[at + i].slice(link.encoder.offset_of(output), checks) == Word::unit(i);
      if (passes) links.push_back(with_payload_in(link, at == 0 ? checks : 0, k));
    }
  }
  return links;
}

std::optional<Link> learn_encoder(learn::PortMap map) {
  constexpr std::size_t kTimingWords = 16;
  const Pin data = *map.input(Role::data);
  if (data.width > dut::kWidestWord)
    throw Error("{} has {} bits, past the limit of {}", data.name, data.width, dut::kWidestWord);
  map.word = {data.label()};
  find_levels(map, merit_as_encoder);
  if (!find_timing(map, trial_payloads(data.width, kTimingWords), data.width)) return std::nullopt;
  std::vector<Word> words(1);
  for (int i = 0; i < data.width; ++i) words.push_back(Word::unit(i));
  const auto results = learn::Bench(map).hold(words);
  Link link{.encoder = map, .data_bits = data.width, .offset = results[0]};
  for (int i = 0; i < data.width; ++i) link.rows.push_back(results[i + 1] ^ link.offset);
  return link;
}

}  // namespace

void refuse_stream(const dut::Module& module) {
  throw learn::Streamed(
      "{} seems to take its word a piece at a time: streaming and bit-serial designs are out of "
      "scope, as a whole word must go in and come out at once",
      module.name);
}

std::vector<Link> encoders_of(const dut::ModulePtr& module, const learn::Table& given,
                              bool shared) {
  const Hint foreign = shared ? Hint::reading : Hint::none;
  const learn::PortMap named = named_map(module, encoder_form(), given, foreign);
  auto maps = maps_of(named, {}, foreign);
  if (maps.empty()) maps = maps_of(named);
  keep_only(maps, [](const learn::PortMap& each) {
    return each.input(Role::data)->width > 1 || each.input(Role::data)->basis != Basis::guessed;
  });
  keep_only(maps, std::not_fn(learn::strains_a_name));
  std::vector<Link> links;
  for (const learn::PortMap& map : maps) {
    const auto link = learn_encoder(map);
    if (!link) continue;
    const bool given_whole = map.input(Role::data)->given() && !shared;
    links.push_back(given_whole && map.input(Role::data)->bits ? *link
                                                               : without_dead_bits(*link, shared));
    for (Link& generator : given_whole ? std::vector<Link>() : as_generator(*link))
      links.push_back(std::move(generator));
  }
  if (links.empty() && !maps.empty()) refuse_stream(*module);
  return links;
}

}  // namespace eccsim::block
