// Which modules may be a protected memory, by the names of their ports.
#include "discover/candidate.hpp"
#include "learn/memory/ports.hpp"
#include "support/text.hpp"

namespace eccsim::memory {

std::vector<Candidate> find_candidates(const dut::Sources& /*sources*/, const Pool& pool,
                                       const learn::Binding& given) {
  const std::string named = given.table(kTable).module;
  std::vector<Candidate> candidates;
  for (const dut::Definition* top : pool.by_name) {
    if (top->is_function || (named.empty() ? !top->has_xor : top->name != named)) continue;
    const bool is_bound = !named.empty() && !given.table(kTable).pins.empty();
    const bool says_protected = has_ecc_flags(top->ports) || says_ecc(*top);
    // A bus is taken only where it is asked for, so that learning can say why it gets no verdict.
    const bool has_its_ports =
        has_bus_phases(top->ports) ? !named.empty() && says_protected : has_memory_ports(*top);
    if (!is_bound && (!mentions_any(top->ports, "adr addr cen ceb csb") ||
                      mentions_any(lowercase(top->name), "crc fcs") || !has_its_ports))
      continue;
    candidates.push_back({.label = top->name,
                          .parts = {{kTable, *top}},
                          .evidence = Evidence::memory,
                          .sure = is_bound || says_protected});
  }
  return candidates;
}

}  // namespace eccsim::memory
