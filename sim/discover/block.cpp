// Which modules may be an encoder or a decoder, by their names.
#include <algorithm>
#include <array>

#include "discover/candidate.hpp"
#include "support/files.hpp"
#include "support/text.hpp"

namespace eccsim::block {
namespace {

using dut::Definition;
using learn::Hint;

struct Spelling {
  Evidence evidence;
  const char* encoder;
  const char* decoder;
};

constexpr std::array kSpellings = {
    Spelling{Evidence::pair, "encoder encoding encode enc coder ecd",
             "decoder decoding decode dec dcd"},
    Spelling{Evidence::other_pair, "encoder encode enc generator generate gen calc",
             "checker check chk corrector correct corr cor detector detect"},
    Spelling{Evidence::link_pair, "tx", "rx"}};

// The name with each occurrence of one of `words` in turn cut out.
std::vector<std::string> stems_of(const std::string& lower, const std::vector<std::string>& words) {
  std::vector<std::string> stems;
  for (const std::string& word : words) {
    for (auto at = lower.find(word); at != std::string::npos; at = lower.find(word, at + 1))
      stems.push_back(lower.substr(0, at) + '*' + lower.substr(at + word.size()));
  }
  return stems;
}

std::string key_of(const Definition& module) { return module.file + ' ' + module.name; }

class Finder {
public:
  Finder(const dut::Sources& sources, const Pool& pool, const learn::Binding& given)
      : sources_(sources),
        modules_(pool.by_name),
        unnamed_(pool.any_name),
        encoder_(as_defined(given.table("encoder").module)),
        decoder_(as_defined(given.table("decoder").module)) {}

  std::vector<Candidate> run() {
    if (encoder_.empty() || decoder_.empty()) {
      for (const Spelling& spelling : kSpellings) add_pairs(spelling);
      add_unpaired();
    }
    if (encoder_.empty() && decoder_.empty()) return found_;
    std::erase_if(found_, [&](const Candidate& each) {
      return (!encoder_.empty() && each.module("encoder") != encoder_) ||
             (!decoder_.empty() && each.module("decoder") != decoder_);
    });
    const auto is_named = [](const Candidate& each) {
      return each.evidence < Evidence::one_module;
    };
    if (std::ranges::none_of(found_, is_named)) {
      found_.clear();
      const Definition encoder{encoder_ == learn::kNoModule ? "" : encoder_};
      const Definition decoder{decoder_ == learn::kNoModule ? "" : decoder_};
      if (!encoder.name.empty() || !decoder.name.empty())
        add(Evidence::pair, encoder, decoder, true);
    }
    return found_;
  }

private:
  // Names in VHDL ignore case.
  [[nodiscard]] std::string as_defined(const std::string& name) const {
    if (std::ranges::count(modules_, name, &Definition::name) > 0) return name;
    for (const Definition* module : modules_) {
      if (module->name.size() == name.size() && is_vhdl_source(module->file) &&
          lowercase(module->name) == lowercase(name))
        return module->name;
    }
    return name;
  }

  // A side without a name is not there.
  void add(Evidence evidence, const Definition& encoder, const Definition& decoder, bool sure) {
    Candidate candidate{.evidence = evidence, .sure = sure};
    if (!encoder.name.empty()) candidate.parts["encoder"] = encoder;
    if (!decoder.name.empty()) candidate.parts["decoder"] = decoder;
    candidate.label = label_of(encoder.name, decoder.name);
    if (encoder.name == decoder.name && (encoder_.empty() || decoder_.empty()))
      candidate.guess = "It was tried as both encoder and decoder";
    found_.push_back(std::move(candidate));
  }

  void add_pair(Evidence evidence, const Definition& encoder, const Definition& decoder) {
    if (encoder.is_function != decoder.is_function ||
        !paired_.emplace(key_of(encoder), key_of(decoder)).second)
      return;
    add(evidence, encoder, decoder, says_ecc(encoder) || says_ecc(decoder));
    has_partner_.insert({key_of(encoder), key_of(decoder)});
  }

  void add_pairs(const Spelling& spelling) {
    const auto encoder_words = split(spelling.encoder, ' ');
    const auto decoder_words = split(spelling.decoder, ' ');
    std::map<std::string, std::set<std::string>> decoders;
    for (const Definition* module : modules_) {
      for (const std::string& stem : stems_of(lowercase(module->name), decoder_words))
        decoders[stem].insert(module->name);
    }
    for (const Definition* encoder : modules_) {
      for (const std::string& stem : stems_of(lowercase(encoder->name), encoder_words)) {
        for (const std::string& name : decoders[stem]) {
          if (name == encoder->name) continue;
          for (const Definition& decoder : sources_.nearest(name, encoder->file))
            add_pair(spelling.evidence, *encoder, decoder);
        }
      }
    }
  }

  void add_unpaired() {
    std::map<std::string, std::array<std::vector<const Definition*>, 2>> sides_by_folder;
    for (const Definition* module : modules_) {
      if (!mentions_any(lowercase(module->name),
                        "enc dec dcd gen calc ch cor det ecc edac sec ted fec hamming bch golay "
                        "hsiao reed par") &&
          !mentions_any(module->ports, "syndrome uncorr"))
        continue;
      const learn::Name name(module->name);
      const bool encodes = name.has(Hint::encoder);
      const bool decodes = name.has(Hint::decoder);
      if (encodes != decodes && !name.has(Hint::codec) && !module->is_function &&
          !has_partner_.contains(key_of(*module))) {
        for (const std::string& folder : {fs::path(module->file).parent_path().string(), kAnywhere})
          sides_by_folder[folder].at(decodes ? 1 : 0).push_back(module);
      }
      add_alone(*module, name);
    }
    for (const auto& [folder, sides] : sides_by_folder) {
      if (sides[0].size() != 1 || sides[1].size() != 1) continue;
      const bool apart =
          fs::path(sides[0][0]->file).parent_path() != fs::path(sides[1][0]->file).parent_path();
      add_pair(apart ? Evidence::far_pair : Evidence::only_pair, *sides[0][0], *sides[1][0]);
    }
    for (const Definition* top : unnamed_) add_each_kind(Evidence::none, *top);
  }

  // One that only maps a word to another is likelier to give check bits than a syndrome.
  void add_each_kind(Evidence evidence, const Definition& module) {
    const learn::Name name(module.name);
    const bool may_encode = !name.has_any({Hint::decoder, Hint::codec});
    const bool only_maps =
        std::ranges::count(module.ports, ' ') == 2 && !mentions_any(module.ports, "syn err");
    if (!name.has_any({Hint::encoder, Hint::decoder}) && !only_maps)
      add(evidence, module, module, false);
    if (may_encode && only_maps) add(evidence, module, {}, false);
    if (!name.has_any({Hint::encoder, Hint::codec})) add(evidence, {}, module, false);
    if (may_encode && !only_maps) add(evidence, module, {}, false);
  }

  void add_alone(const Definition& module, const learn::Name& name) {
    const bool sure = says_ecc(module);
    const bool encodes = name.has_any({Hint::encoder, Hint::recomputed});
    const bool decodes = name.has_any({Hint::decoder, Hint::checker, Hint::corrected});
    const bool has_side = name.has_any({Hint::encoder, Hint::decoder, Hint::crc});
    if (name.has(Hint::codec) || (name.has(Hint::encoder) && name.has(Hint::decoder)) ||
        (encodes && decodes && !has_side)) {
      if (!has_partner_.contains(key_of(module))) add(Evidence::codec, module, module, sure);
    } else if (has_partner_.contains(key_of(module))) {
      return;
    } else if (name.has(Hint::crc)) {
      if (decodes) add(Evidence::hint, {}, module, false);  // it may check a whole word at once
    } else if (decodes) {
      add(Evidence::one_module, {}, module, sure);
    } else if (encodes) {
      add(Evidence::one_module, module, {}, sure);
    } else if (sure) {
      // As in ecc_ram or hamming_top: it may be any of these, or only hold one.
      add_each_kind(Evidence::hint, module);
    }
  }

  inline static const std::string kAnywhere = "*";

  const dut::Sources& sources_;
  const std::vector<const Definition*>& modules_;
  const std::vector<const Definition*>& unnamed_;
  std::string encoder_;
  std::string decoder_;
  std::vector<Candidate> found_;
  std::set<std::pair<std::string, std::string>> paired_;
  std::set<std::string> has_partner_;
};

}  // namespace

std::string label_of(const std::string& encoder, const std::string& decoder) {
  if (encoder.empty()) return decoder + " (no encoder)";
  return decoder.empty() ? encoder + " (no decoder)" : encoder + " -> " + decoder;
}

std::vector<Candidate> find_candidates(const dut::Sources& sources, const Pool& pool,
                                       const learn::Binding& given) {
  return Finder(sources, pool, given).run();
}

}  // namespace eccsim::block
