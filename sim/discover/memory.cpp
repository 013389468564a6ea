// Which modules may be a protected memory, by the names of their ports.
#include "discover/candidate.hpp"
#include "learn/memory/ports.hpp"
#include "support/text.hpp"

namespace eccsim::memory {
namespace {

bool says_protected(const dut::Definition& module) {
  return has_ecc_flags(module.ports) || says_ecc(module);
}

bool may_be_memory(const dut::Definition& module, bool is_asked_for) {
  if (!mentions_any(module.ports, "adr addr cen ceb csb") ||
      mentions_any(lowercase(module.name), "crc fcs"))
    return false;
  // A bus is taken only where it is asked for, so that learning can say why it gets no verdict.
  if (has_bus_phases(module.ports)) return is_asked_for && says_protected(module);
  return has_memory_ports(module);
}

}  // namespace

std::vector<Candidate> find_candidates(const dut::Sources& /*sources*/, const Pool& pool,
                                       const learn::Binding& given) {
  const std::string named = given.table(kTable).module;
  std::vector<Candidate> candidates;
  for (const dut::Definition* top : pool.by_name) {
    if (top->is_function || (named.empty() ? !top->has_xor : top->name != named)) continue;
    const bool is_bound = !named.empty() && !given.table(kTable).pins.empty();
    if (!is_bound && !may_be_memory(*top, !named.empty())) continue;
    candidates.push_back({.label = top->name,
                          .parts = {{kTable, *top}},
                          .evidence = Evidence::memory,
                          .sure = is_bound || says_protected(*top)});
  }
  return candidates;
}

}  // namespace eccsim::memory
