#include "result/upsets.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>

#include "support/text.hpp"

namespace eccsim {
namespace {

template <class Count>
int sum_over_registers(const Upsets& upsets, Count count) {
  int total = 0;
  for (const ModuleUpsets& module : upsets.modules) {
    for (const RegisterUpsets& each : module.registers)
      total += static_cast<int>(std::invoke(count, each));
  }
  return total;
}

}  // namespace

std::string_view name_of(Harm outcome) {
  constexpr std::array kNames = {"masked", "detected", "lost", "spurious", "wrong"};
  return kNames.at(static_cast<std::size_t>(outcome));
}

Harm FlipFlop::worst() const {
  return by_cycle.empty() ? Harm::masked : std::ranges::max(by_cycle);
}

int RegisterUpsets::count(Harm outcome) const {
  return static_cast<int>(std::ranges::count(flip_flops, outcome, &FlipFlop::worst));
}

int RegisterUpsets::unsettled() const {
  return static_cast<int>(std::ranges::count(flip_flops, false, &FlipFlop::is_settled));
}

int RegisterUpsets::lasting() const {
  return static_cast<int>(std::ranges::count(flip_flops, true, &FlipFlop::lasting));
}

int ModuleUpsets::flip_flops() const {
  int total = 0;
  for (const RegisterUpsets& each : registers) total += each.bits;
  return total;
}

int Upsets::flip_flops() const { return sum_over_registers(*this, &RegisterUpsets::bits); }

int Upsets::tried() const {
  return sum_over_registers(*this, [](const RegisterUpsets& r) { return r.flip_flops.size(); });
}

int Upsets::unsafe() const {
  return sum_over_registers(*this, [](const RegisterUpsets& each) {
    return each.count(Harm::wrong) + each.count(Harm::spurious);
  });
}

bool Upsets::all_proved() const {
  const int proved = sum_over_registers(*this, [](const RegisterUpsets& each) {
    return std::ranges::count_if(each.flip_flops, std::not_fn(is_unsafe), &FlipFlop::ceiling);
  });
  const auto is_whole = [](const ModuleUpsets& module) { return module.left_out.empty(); };
  return !modules.empty() && proved == flip_flops() && std::ranges::all_of(modules, is_whole);
}

std::vector<std::string> Upsets::caveats() const {
  std::vector<std::string> clauses;
  if (const int open = sum_over_registers(*this, &RegisterUpsets::unsettled); open > 0)
    clauses.push_back("payloads only sampled for " + counted(open, "flip-flop"));
  for (const ModuleUpsets& module : modules) {
    if (!module.left_out.empty())
      clauses.push_back(
          fmt::format("left out of {}: {}", module.design, fmt::join(module.left_out, ", ")));
  }
  return clauses;
}

void Upsets::add(const Upsets& other) {
  require_safe = require_safe || other.require_safe;
  for (std::size_t m = 0; m < modules.size(); ++m) {
    ModuleUpsets& module = modules[m];
    module.proved += other.modules.at(m).proved;
    module.seconds += other.modules[m].seconds;
    for (const std::string& gap : other.modules[m].left_out) {
      if (std::ranges::count(module.left_out, gap) == 0) module.left_out.push_back(gap);
    }
    for (std::size_t r = 0; r < module.registers.size(); ++r) {
      RegisterUpsets& own = module.registers[r];
      const RegisterUpsets& more = other.modules[m].registers.at(r);
      own.flip_flops.insert(own.flip_flops.end(), more.flip_flops.begin(), more.flip_flops.end());
      std::ranges::sort(own.flip_flops, {},
                        [](const FlipFlop& flop) { return bit_order(flop.name); });
      const auto rank = [](const UpsetCase& each) {
        return std::pair(-static_cast<int>(each.outcome), bit_order(each.flip_flop));
      };
      if (more.example && (!own.example || rank(*more.example) < rank(*own.example)))
        own.example = more.example;
    }
  }
}

std::vector<std::uint64_t> bit_order(std::string_view name) {
  std::vector<std::uint64_t> indices;
  for (std::size_t at = name.find('['); at != std::string_view::npos; at = name.find('[', at + 1))
    std::from_chars(name.data() + at + 1, name.data() + name.size(), indices.emplace_back());
  return indices;
}

}  // namespace eccsim
