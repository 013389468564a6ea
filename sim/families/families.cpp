#include "families/families.hpp"

#include "cores/cores.hpp"
#include "cores/polar/family.hpp"
#include "plan/block/family.hpp"
#include "plan/crc/family.hpp"
#include "support/error.hpp"

namespace eccsim {

const std::vector<Family>& families() {
  static const std::vector<Family> kFamilies = {polar::family(), crc::family(crc::cores_plan),
                                                golay::family(), block::family()};
  return kFamilies;
}

CardReaders card_readers() {
  CardReaders readers;
  for (const Family& family : families()) readers.insert(family.cards.begin(), family.cards.end());
  return readers;
}

void conclude(RunResult& run) {
  for (const Family& family : families()) {
    if (family.conclude != nullptr) family.conclude(run);
  }
}

const Family& family_named(std::string_view name) {
  std::vector<std::string> names;
  for (const Family& family : families()) {
    if (family.name == name) return family;
    names.push_back(family.name);
  }
  throw Error("there is no core '{}'; choose from {}", name, fmt::join(names, ", "));
}

}  // namespace eccsim
