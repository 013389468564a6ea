#include "cores/block/pairs.hpp"

#include <array>

#include "support/text.hpp"

namespace eccsim::block {
namespace {

struct Names {
  std::string encoder;
  std::string decoder;
};

struct Spelling {
  const char* encoder;
  const char* decoder;
};

constexpr std::array kSpellings = {
    Spelling{"encoder encoding encode enc coder", "decoder decoding decode dec"},
    Spelling{"encoder encode enc generator generate gen calc",
             "checker check chk corrector correct corr cor detector detect"},
    Spelling{"tx", "rx"}};

// The name with each occurrence of one of `words` in turn cut out.
std::vector<std::string> stems_of(const std::string& name, const char* words) {
  const std::string lower = lowercase(name);
  std::vector<std::string> stems;
  for (const std::string& word : split(words, ' ')) {
    for (auto at = lower.find(word); at != std::string::npos; at = lower.find(word, at + 1))
      stems.push_back(lower.substr(0, at) + '*' + lower.substr(at + word.size()));
  }
  return stems;
}

std::vector<Names> pairs_by(const Spelling& spelling, const std::vector<std::string>& modules) {
  std::vector<Names> pairs;
  for (const std::string& encoder : modules) {
    const auto stems = stems_of(encoder, spelling.encoder);
    for (const std::string& decoder : stems.empty() ? stems : modules) {
      const auto others = stems_of(decoder, spelling.decoder);
      if (decoder != encoder && std::ranges::find_first_of(stems, others) != stems.end())
        pairs.push_back({encoder, decoder});
    }
  }
  return pairs;
}

std::vector<Names> pairs_among(const std::vector<std::string>& modules) {
  using learn::Hint;
  std::vector<std::string> designs = modules;
  std::erase_if(designs,
                [](const std::string& name) { return learn::Name(name).has(Hint::testbench); });
  if (designs.empty()) designs = modules;
  for (const Spelling& spelling : kSpellings) {
    if (auto pairs = pairs_by(spelling, designs); !pairs.empty()) return pairs;
  }
  std::vector<std::string> encoders;
  std::vector<std::string> decoders;
  std::vector<std::string> both;
  for (const std::string& module : designs) {
    const learn::Name name(module);
    const bool encodes = name.has(Hint::encoder);
    const bool decodes = name.has(Hint::decoder);
    if (name.has(Hint::codec) || (encodes && decodes)) {
      both.push_back(module);
    } else if (encodes || decodes) {
      (encodes ? encoders : decoders).push_back(module);
    }
  }
  if (encoders.size() == 1 && decoders.size() == 1) return {{encoders[0], decoders[0]}};
  if (designs.size() == 1 && encoders.empty() && decoders.empty()) both = designs;
  if (both.size() == 1) return {{both[0], both[0]}};
  return {};
}

}  // namespace

std::vector<Candidate> find_pairs(const Sources& sources, const learn::Binding& given) {
  const Names chosen{given.table("encoder").module, given.table("decoder").module};
  const bool both_chosen = !chosen.encoder.empty() && !chosen.decoder.empty();
  std::vector<Candidate> candidates;
  for (const auto& [encoder, decoder] :
       both_chosen ? std::vector{chosen} : pairs_among(sources.modules)) {
    if ((!chosen.encoder.empty() && encoder != chosen.encoder) ||
        (!chosen.decoder.empty() && decoder != chosen.decoder))
      continue;
    candidates.push_back(
        {fmt::format("{} -> {}", encoder, decoder),
         {{"encoder", encoder}, {"decoder", decoder}},
         encoder == decoder && !both_chosen ? "It was tried as both encoder and decoder" : ""});
  }
  return candidates;
}

}  // namespace eccsim::block
