// Which modules may be a CRC, by their names.
#include "discover/candidate.hpp"
#include "learn/crc/forms.hpp"
#include "support/text.hpp"

namespace eccsim::crc {

std::vector<Candidate> find_candidates(const dut::Sources& sources, const learn::Binding& given) {
  std::vector<Candidate> candidates;
  const auto add = [&](const dut::Definition& top, Evidence evidence) {
    candidates.push_back({top.name, {{kTable, top}}, evidence, evidence == Evidence::one_module});
  };
  if (const std::string name = given.table(kTable).module; !name.empty()) {
    add({name}, Evidence::one_module);
    return candidates;
  }
  const auto says_crc = [](const std::string& name) {
    return mentions_any(lowercase(name), "crc fcs");
  };
  for (const dut::Definition& top : sources.definitions) {
    if (top.is_function && says_crc(top.name)) add(top, Evidence::one_module);
  }
  for (const dut::Definition* module : design_modules(sources)) {
    if (says_crc(module->name)) {
      add(*module, Evidence::one_module);
    } else if (says_crc(module->ports) ||
               (mentions_any(lowercase(module->name), "lfsr rem residue sum") &&
                learn::Name(module->name).has(Hint::remainder))) {
      add(*module, Evidence::hint);
    }
  }
  for (const dut::Definition* top : few_tops(sources)) add(*top, Evidence::none);
  // A function of any name, if the sources have nothing else.
  for (const dut::Definition& top : sources.definitions) {
    if (top.is_function && sources.definitions.size() == 1) add(top, Evidence::none);
  }
  return candidates;
}

}  // namespace eccsim::crc
