#include "cores/names.hpp"

#include <algorithm>
#include <array>
#include <cctype>

#include "support/text.hpp"

namespace eccsim {
namespace {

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

std::vector<ModulePair> pairs_by(const Spelling& spelling,
                                 const std::vector<std::string>& modules) {
  std::vector<ModulePair> pairs;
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

}  // namespace

Name::Name(std::string_view name) {
  const auto kind = [](unsigned char c) {
    return std::isdigit(c) != 0 ? 1 : (std::isalpha(c) != 0 ? 2 : 0);
  };
  unsigned char before = '_';
  for (const unsigned char c : name) {
    const bool hump = std::isupper(c) != 0 && std::islower(before) != 0;
    if (kind(c) != 0 && (kind(c) != kind(before) || hump)) words_.emplace_back();
    if (kind(c) != 0) {
      words_.back() += static_cast<char>(std::tolower(c));
      joined_ += words_.back().back();
    }
    before = c;
  }
}

bool Name::has(std::string_view list) const {
  return std::ranges::any_of(split(list, ' '), [&](std::string entry) {
    const bool prefix = entry.ends_with('*');
    if (prefix) entry.pop_back();
    if (entry.starts_with('*')) return joined_.find(entry.substr(1)) != std::string::npos;
    return std::ranges::any_of(words_, [&](const std::string& word) {
      return prefix ? word.starts_with(entry) : word == entry;
    });
  });
}

bool Name::active_low() const {
  return has("n ni no *rstn *resetn *rstb *resetb nrst nreset cen stall hold")
             ? !has("*noerr")
             : words_.size() > 1 && (words_.back() == "b" || words_.back() == "l");
}

int Name::errors() const {
  if (has("*triple *3bit *3err *err3 three ted")) return 3;
  if (has("*double *2bit *2err *err2 two dbl dbit* db dbe dberr derr ded")) return 2;
  return has("*single *1bit *1err *err1 one sgl sbit* sb sbe sberr serr sec") ? 1 : 0;
}

std::vector<ModulePair> find_pairs(const std::vector<std::string>& modules) {
  std::vector<std::string> designs = modules;
  std::erase_if(designs, [](const std::string& name) { return Name(name).has("tb test* bench*"); });
  if (designs.empty()) designs = modules;
  for (const Spelling& spelling : kSpellings) {
    if (auto pairs = pairs_by(spelling, designs); !pairs.empty()) return pairs;
  }
  std::vector<std::string> encoders;
  std::vector<std::string> decoders;
  std::vector<std::string> both;
  for (const std::string& module : designs) {
    const Name name(module);
    const bool encodes = name.has("enc* *encode");
    const bool decodes = name.has("dec deco* *decode");
    if (name.has("*codec *endec *encdec") || (encodes && decodes)) {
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

}  // namespace eccsim
