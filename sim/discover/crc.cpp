// Which modules may be a CRC, by their names.
#include <algorithm>

#include "discover/candidate.hpp"
#include "learn/crc/forms.hpp"
#include "support/text.hpp"

namespace eccsim::crc {

std::vector<Candidate> find_candidates(const dut::Sources& /*sources*/, const Pool& pool,
                                       const learn::Binding& given) {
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
  for (const dut::Definition* top : pool.by_name) {
    // Beside a step, a package has functions that only reflect or invert a CRC.
    const bool may_only_serve =
        !top->has_xor || (top->is_function && std::ranges::count(top->ports, ' ') == 2);
    if (says_crc(top->name)) {
      add(*top, may_only_serve ? Evidence::hint : Evidence::one_module);
    } else if (says_crc(top->ports) ||
               (mentions_any(lowercase(top->name), "lfsr rem residue sum") &&
                learn::Name(top->name).has(Hint::remainder))) {
      add(*top, Evidence::hint);
    }
  }
  for (const dut::Definition* top : pool.any_name) add(*top, Evidence::none);
  return candidates;
}

}  // namespace eccsim::crc
