#include "families/families.hpp"

#include "cores/cores.hpp"
#include "cores/polar/family.hpp"
#include "plan/block/family.hpp"
#include "plan/crc/family.hpp"
#include "plan/memory/family.hpp"
#include "plan/stream/family.hpp"
#include "support/error.hpp"

namespace eccsim {

const std::vector<Family>& families() {
  static const std::vector<Family> kFamilies = {
      polar::family(), crc::family(crc::cores_plan),    golay::family(),
      block::family(), stream::family(block::family()), memory::family()};
  return kFamilies;
}

const std::vector<Flag>& family_flags() {
  static const std::vector<Flag> kFlags = [] {
    std::vector<Flag> flags;
    for (const Family& family : families()) {
      std::ranges::copy_if(family.flags, std::back_inserter(flags), [&](const Flag& flag) {
        return std::ranges::count(flags, flag.name, &Flag::name) == 0;
      });
    }
    return flags;
  }();
  return kFlags;
}

const Family* refinement_of(const Family& family) {
  const auto found = std::ranges::find(families(), family.name, &Family::refines);
  return found == families().end() ? nullptr : &*found;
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
