// Learns an encoder's matrix from what it gives for each bit of the payload alone.
#include <algorithm>

#include "learn/block/link.hpp"
#include "learn/controls.hpp"
#include "learn/search.hpp"
#include "support/error.hpp"

namespace eccsim::block {
namespace {

// Counts the output bits that follow the payload, and more so those that do it linearly.
int merit_as_encoder(const learn::PortMap& map) {
  constexpr int kMoreIfLinear = 3;
  const auto results =
      learn::Bench(map).hold(linearity_probes(map.word_width(), 64, Rng(1, map.word_width())));
  return learn::varying_in(results).weight() + kMoreIfLinear * linear_bits(results).weight();
}

// The payload is just these bits of its port, and the others are tied to 0.
Encoder with_payload_in(Encoder encoder, int lowest, int width) {
  const Pin port = encoder.map.pin(encoder.map.word[0]);
  Pin rest = port;
  rest.role = Role::tied;
  std::vector<Pin> parts = {rest.slice(0, lowest), port.slice(lowest, width),
                            rest.slice(lowest + width, port.width - lowest - width)};
  encoder.map.word = {parts[1].label()};
  std::erase_if(parts, [](const Pin& part) { return part.width == 0; });
  encoder.map.replace(port.label(), parts);
  encoder.rows = {encoder.rows.begin() + lowest, encoder.rows.begin() + lowest + width};
  encoder.data_bits = width;
  return encoder;
}

// A port that also takes whole codewords is wider than the payload. In any other port, a bit that
// changes nothing is a fault.
Encoder without_dead_bits(const Encoder& encoder, bool shared) {
  const auto first = std::ranges::find_if(encoder.rows, &Word::any) - encoder.rows.begin();
  const auto end = encoder.rows.rend() - std::find_if(encoder.rows.rbegin(), encoder.rows.rend(),
                                                      std::mem_fn(&Word::any));
  const bool as_wide_as_codeword =
      std::ranges::count(encoder.map.results, encoder.data_bits, &dut::Port::width) > 0;
  const bool trims =
      first < end && end - first < encoder.data_bits && (first == 0 || end == encoder.data_bits);
  return trims && (shared || as_wide_as_codeword)
             ? with_payload_in(encoder, static_cast<int>(first), static_cast<int>(end - first))
             : encoder;
}

// A generator of syndromes takes a whole word, and makes check bits when it gets 0 for them.
std::vector<Encoder> as_generator(const Encoder& encoder) {
  std::vector<Encoder> encoders;
  for (const Pin& output : encoder.map.outputs()) {
    const int checks = output.width;
    const int k = encoder.data_bits - checks;
    for (const int at : k > 0 ? std::vector{k, 0} : std::vector<int>()) {
      bool passes = encoder.map.mask_of(output).any();
      for (int i = 0; passes && i < checks; ++i)
        passes = encoder.rows[at + i].slice(encoder.map.offset_of(output), checks) == Word::unit(i);
      if (passes) encoders.push_back(with_payload_in(encoder, at == 0 ? checks : 0, k));
    }
  }
  return encoders;
}

std::optional<Encoder> learn_encoder(learn::PortMap map) {
  constexpr std::size_t kTimingWords = 16;
  const Pin data = *map.input(Role::data);
  if (data.width > dut::kWidestWord)
    throw Error("{} has {} bits, past the limit of {}", data.name, data.width, dut::kWidestWord);
  map.word = {data.label()};
  find_levels(map, merit_as_encoder);
  if (!find_timing(map, linearity_probes(data.width, kTimingWords, Rng(1, data.width)), data.width))
    return std::nullopt;
  std::vector<Word> words(1);
  for (int i = 0; i < data.width; ++i) words.push_back(Word::unit(i));
  const auto results = learn::Bench(map).hold(words);
  Encoder encoder{.map = map, .data_bits = data.width, .offset = results[0]};
  for (int i = 0; i < data.width; ++i) encoder.rows.push_back(results[i + 1] ^ encoder.offset);
  return encoder;
}

}  // namespace

std::vector<Word> linearity_probes(int width, std::size_t count, Rng rng) {
  std::vector<Word> words;
  for (std::size_t i = 0; i < count; ++i)
    words.push_back(i % 4 == 3 ? words[i - 1] ^ words[i - 2] ^ words[i - 3] : rng.word(width));
  return words;
}

Word linear_bits(std::span<const Word> results) {
  Word nonlinear;
  for (std::size_t i = 3; i < results.size(); i += 4)
    nonlinear |= results[i] ^ results[i - 1] ^ results[i - 2] ^ results[i - 3];
  return learn::varying_in(results).without(nonlinear);
}

learn::Refusal streamed(const dut::Module& module) {
  return {learn::Refusal::Kind::streamed,
          module.name + " seems to take its word a piece at a time"};
}

learn::Result<std::vector<Encoder>> encoders_of(const dut::ModulePtr& module,
                                                const learn::Table& given, bool shared) {
  const Hint foreign = shared ? Hint::reading : Hint::none;
  const learn::PortMap named = named_map(module, encoder_form(), given, foreign);
  auto maps = maps_of(named, {}, foreign);
  if (maps.empty()) maps = maps_of(named);
  keep_only(maps, [](const learn::PortMap& each) {
    return each.input(Role::data)->width > 1 || each.input(Role::data)->basis != Basis::guessed;
  });
  keep_only(maps, std::not_fn(learn::strains_a_name));
  std::vector<Encoder> encoders;
  for (const learn::PortMap& map : maps) {
    const auto encoder = learn_encoder(map);
    if (!encoder) continue;
    const bool given_whole = map.input(Role::data)->given() && !shared;
    encoders.push_back(given_whole && map.input(Role::data)->bits
                           ? *encoder
                           : without_dead_bits(*encoder, shared));
    for (Encoder& generator : given_whole ? std::vector<Encoder>() : as_generator(*encoder))
      encoders.push_back(std::move(generator));
  }
  if (encoders.empty() && !maps.empty()) return streamed(*module);
  return encoders;
}

}  // namespace eccsim::block
