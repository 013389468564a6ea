#include "discover/candidate.hpp"

#include <algorithm>

#include "learn/names.hpp"
#include "support/text.hpp"

namespace eccsim {

bool mentions_any(const std::string& text, std::string_view pieces) {
  for (std::size_t at = 0; at < pieces.size();) {
    const std::size_t end = std::min(pieces.find(' ', at), pieces.size());
    if (text.find(pieces.data() + at, 0, end - at) != std::string::npos) return true;
    at = end + 1;
  }
  return false;
}

bool is_testbench(const dut::Definition& module) {
  return !module.is_function &&
         mentions_any(lowercase(module.name), "tb test bench fpv sva formal") &&
         learn::Name(module.name).has(learn::Hint::testbench);
}

std::vector<const dut::Definition*> design_modules(const dut::Sources& sources) {
  std::vector<const dut::Definition*> modules;
  std::vector<const dut::Definition*> others;
  for (const dut::Definition& module : sources.definitions) {
    if (module.is_function || module.ports.empty()) continue;
    (is_testbench(module) ? others : modules).push_back(&module);
  }
  return modules.empty() ? others : modules;
}

std::vector<const dut::Definition*> few_tops(const dut::Sources& sources) {
  constexpr std::size_t kFew = 16;
  const auto modules = design_modules(sources);
  if (modules.size() > kFew) return {};
  auto tops = modules;
  std::erase_if(tops, [&](const dut::Definition* top) {
    return std::ranges::any_of(modules, [&](const dut::Definition* other) {
      return sources.sketch(*other).inside.contains(top->name);
    });
  });
  return tops;
}

}  // namespace eccsim
