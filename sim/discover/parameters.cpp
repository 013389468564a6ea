// The sets of parameter values at which a design is checked.
#include <fmt/format.h>

#include <algorithm>

#include "discover/discover.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

using dut::Definition;
using dut::Instantiation;

// Each module once. One that the user chose has no file yet.
std::vector<Definition> modules_of(const dut::Sources& sources, const Candidate& design) {
  std::vector<Definition> modules;
  for (const auto& [table, part] : design.parts) {
    const auto found = part.file.empty() ? sources.nearest(part.name, "") : std::vector{part};
    if (!found.empty() && std::ranges::count(modules, part.name, &Definition::name) == 0)
      modules.push_back(found[0]);
  }
  return modules;
}

// As with a WIDTH that is that of the data in the encoder, and that of the word in the decoder.
bool mean_different_things(const Instantiation::Parameter& a, const Instantiation::Parameter& b) {
  return !a.literal.empty() && !b.literal.empty() && a.default_value != b.default_value;
}

// How alike two instances are, of an encoder and of a decoder. Empty if they contradict each other.
std::optional<int> likeness(const Instantiation& a, const Instantiation& b) {
  int score = a.file == b.file ? 1 : 0;
  for (const auto& [name, own] : a.parameters) {
    const auto namesake = b.parameters.find(name);
    if (namesake != b.parameters.end()) {
      const Instantiation::Parameter& other = namesake->second;
      const bool is_set = !own.literal.empty() || !other.literal.empty();
      if (is_set && own.value != other.value && !mean_different_things(own, other)) return {};
    }
    for (const auto& [other_name, other] : b.parameters) score += own.value == other.value ? 2 : 0;
  }
  return score;
}

class Sets {
public:
  void add(const Definition& module, const Instantiation& instance, const Definition& partner = {},
           const Instantiation& other = {}) {
    std::set<std::string> settings;
    add_settings(module, instance, other, settings);
    add_settings(partner, other, instance, settings);
    ParameterSet set{{settings.begin(), settings.end()}};
    for (const Instantiation* each : {&other, &instance}) {
      if (std::ranges::any_of(each->parameters, is_set))
        set.origin = fmt::format("it has{}, as at {}:{}", set.text(), each->file, each->line);
    }
    std::string& origin = origins_.try_emplace(set.settings, set.origin).first->second;
    if (!instance.variable.empty()) {
      origins_[{}] = fmt::format("{} has its defaults, as {}:{} gives {} no constant value",
                                 module.name, instance.file, instance.line, instance.variable);
    } else if (origin.empty()) {
      origin = set.origin;
    }
  }

  [[nodiscard]] std::vector<ParameterSet> all() const {
    std::vector<ParameterSet> sets;
    sets.reserve(origins_.size());
    for (const auto& [settings, origin] : origins_) sets.push_back({settings, origin});
    return sets;
  }

private:
  static bool is_set(const std::pair<const std::string, Instantiation::Parameter>& entry) {
    return !entry.second.literal.empty();
  }

  static void add_settings(const Definition& module, const Instantiation& of_module,
                           const Instantiation& beside, std::set<std::string>& settings) {
    for (const auto& [name, own] : of_module.parameters) {
      const auto namesake = beside.parameters.find(name);
      const bool is_shared = namesake != beside.parameters.end();
      const bool differs = is_shared && namesake->second.value != own.value;
      // The two may write one value in two ways.
      const std::string& literal =
          is_shared && !differs ? std::max(own.literal, namesake->second.literal) : own.literal;
      if (!own.literal.empty())
        settings.insert(
            fmt::format("{}{}={}", differs ? module.name + '.' : "", own.spelling, literal));
    }
  }

  std::map<std::vector<std::string>, std::string> origins_;
};

}  // namespace

std::string ParameterSet::text() const {
  std::string text;
  for (const std::string& setting : settings) text += ' ' + setting;
  return text;
}

bool takes_parameter(const dut::Sources& sources, const Candidate& design,
                     const std::string& setting) {
  const auto path = split(setting.substr(0, setting.find('=')), '.');
  return std::ranges::any_of(modules_of(sources, design), [&](const Definition& module) {
    return (path.size() == 1 || lowercase(path[0]) == lowercase(module.name)) &&
           sources.has_parameter(module, path.back());
  });
}

// Each instance of one side goes with the instance of the other side that is most like it. If all
// of those contradict it, the other side gets its values.
std::vector<ParameterSet> parameter_sets(const dut::Sources& sources, const Candidate& design,
                                         const std::vector<std::string>& given) {
  const auto is_taken = [&](const std::string& each) {
    return takes_parameter(sources, design, each);
  };
  const std::vector<Definition> modules = modules_of(sources, design);
  if (modules.empty() || std::ranges::any_of(given, is_taken)) return {{}};
  Sets sets;
  for (std::size_t side = 0; side < modules.size(); ++side) {
    const Definition& partner = modules[modules.size() - 1 - side];
    const auto others =
        modules.size() > 1 ? sources.instances(partner) : std::vector<Instantiation>();
    for (const Instantiation& instance : sources.instances(modules[side])) {
      const auto score = [&](const Instantiation& other) { return likeness(instance, other); };
      const auto best = std::ranges::max_element(others, {}, score);
      const bool is_placeholder = instance.file.empty() && best != others.end() && !score(*best);
      if (is_placeholder) continue;  // only the other side has instances, so those count for both
      if (best != others.end() && score(*best)) {
        sets.add(modules[side], instance, partner, *best);
      } else {
        sets.add(modules[side], instance);
      }
    }
  }
  return sets.all();
}

}  // namespace eccsim
