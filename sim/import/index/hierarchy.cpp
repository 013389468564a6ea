#include "import/index/hierarchy.hpp"

#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

// VHDL ignores case.
std::string key_in(const std::string& file, const std::string& name) {
  return is_vhdl_source(file) ? lowercase(name) : name;
}

}  // namespace

// The names of one scope, in one elaboration.
class Hierarchy::Evaluator {
public:
  Evaluator(Hierarchy& hierarchy, std::string file, const std::string& name,
            const Elaboration& elaboration = {}, int depth = 0)
      : hierarchy_(hierarchy),
        file_(std::move(file)),
        scope_(hierarchy.scope_of(file_, name)),
        known_(elaboration.actuals),
        depth_(depth) {}

  std::optional<Constant> value_of(const Expression& expression) {
    constexpr int kLongestChain = 40;  // of constants, each defined by the next
    if (depth_ > kLongestChain) return std::nullopt;
    ++depth_;
    auto value = evaluate(expression, [&](const std::string& name) { return lookup(name); });
    --depth_;
    return value;
  }

  std::optional<Constant> lookup(const std::string& name) {
    const auto [entry, added] = known_.try_emplace(name);  // so a circle ends as unknown
    if (added) entry->second = search(name);
    return entry->second;
  }

private:
  std::optional<Constant> search(const std::string& name) {
    if (const std::size_t colons = name.find("::"); colons != std::string::npos)
      return in_package(name.substr(0, colons), name.substr(colons + 2));
    for (const Scope* scope : visible_scopes(name)) {
      if (const auto found = scope->constants.find(name); found != scope->constants.end())
        return value_of(found->second);
    }
    for (const Scope* scope : {&scope_, &hierarchy_.scope_of(file_, "")}) {
      for (const std::string& package : scope->packages) {
        if (auto value = in_package(package, name)) return value;
      }
    }
    return std::nullopt;
  }

  std::vector<const Scope*> visible_scopes(const std::string& name) {
    const Scope& file_scope = hierarchy_.scope_of(file_, "");
    std::vector<const Scope*> scopes = {&hierarchy_.defines_, &scope_, &file_scope};
    for (const Scope* scope : {&scope_, &file_scope}) {
      for (const std::string& include : scope->includes) {
        if (const auto path = hierarchy_.index_.preprocessor().find(file_, include))
          scopes.push_back(&hierarchy_.scope_of(*path, ""));
      }
    }
    if (name[0] != '`') return scopes;
    const Nearness& files = hierarchy_.index_.files_defining(name.substr(1));
    if (const auto nearest = files.nearest_to(file_); nearest.size() == 1)
      scopes.push_back(&hierarchy_.scope_of(files.files()[nearest[0]], ""));
    return scopes;
  }

  std::optional<Constant> in_package(const std::string& package, const std::string& name) {
    const Nearness& files = hierarchy_.index_.files_with(package, is_vhdl_source(file_));
    for (const std::size_t i : files.nearest_to(file_)) {
      const std::string file = files.files()[i];
      if (hierarchy_.scope_of(file, package).constants.contains(name))
        return Evaluator(hierarchy_, file, package, {}, depth_).lookup(name);
    }
    return std::nullopt;
  }

  Hierarchy& hierarchy_;
  std::string file_;
  const Scope& scope_;
  std::map<std::string, std::optional<Constant>> known_;
  int depth_;
};

Hierarchy::Hierarchy(Index& index, const std::vector<std::string>& defines) : index_(index) {
  for (const std::string& define : defines) {
    if (const std::size_t equals = define.find('='); equals != std::string::npos)
      defines_.constants['`' + define.substr(0, equals)] =
          verilog_expression(define.substr(equals + 1));
  }
}

const Scopes& Hierarchy::scopes_in(const std::string& file) {
  const auto [entry, added] = files_.try_emplace(file);
  if (added)
    entry->second = (is_vhdl_source(file) ? vhdl_scopes : verilog_scopes)(index_.text_of(file));
  return entry->second;
}

const Scope& Hierarchy::scope_of(const std::string& file, const std::string& name) {
  const std::string key = key_in(file, name);
  const auto [entry, added] = scopes_.try_emplace({file, key});
  Scope& scope = entry->second;
  if (!added || !scopes_in(file).contains(key)) return scope;
  scope = scopes_in(file).at(key);
  if (!is_vhdl_source(file)) return scope;
  // An architecture in a file of its own sees the generics of its entity.
  const Nearness& files = index_.files_with(key, true);
  for (const std::size_t i : files.nearest_to(file)) {
    const Scopes& scopes = scopes_in(files.files()[i]);
    if (!scope.parameters.empty() || !scopes.contains(key)) continue;
    const Scope& other = scopes.at(key);
    scope.parameters = other.parameters;
    scope.constants.insert(other.constants.begin(), other.constants.end());
    scope.packages.insert(other.packages.begin(), other.packages.end());
  }
  return scope;
}

std::vector<Hierarchy::Elaboration> Hierarchy::elaborations_in(const Index::User& user,
                                                               const std::string& file,
                                                               const std::string& name) {
  const std::string parent = user.file->path;
  const std::vector<std::string>& formals = scope_of(file, name).parameters;
  const std::string text = index_.text_of(parent);
  std::vector<Elaboration> found;
  for (const Elaboration& above : elaborations_of(parent, user.uses->name)) {
    Evaluator names(*this, parent, user.uses->name, above);
    const auto is_false = [&](const Expression& condition) {
      const auto value = names.value_of(condition);
      return value && value->number == 0;
    };
    for (const Scope::Instance& instance : scope_of(parent, user.uses->name).instances) {
      if (instance.module != key_in(parent, name) ||
          std::ranges::any_of(instance.conditions, is_false))
        continue;
      Elaboration& each = found.emplace_back(
          Elaboration{{}, parent, index_.line_at(parent, text, instance.offset)});
      for (std::size_t i = 0; i < instance.actuals.size(); ++i) {
        const auto& [formal, value] = instance.actuals[i];
        const bool by_position = formal.empty() && i < formals.size();
        each.actuals[key_in(file, by_position ? formals[i] : formal)] = names.value_of(value);
      }
    }
  }
  return found;
}

const std::vector<Hierarchy::Elaboration>& Hierarchy::elaborations_of(const std::string& file,
                                                                      const std::string& name) {
  // A module that holds itself, through others, finds its defaults here.
  const auto [entry, added] = elaborations_.try_emplace({file, key_in(file, name)}, 1);
  const std::vector<std::string>& formals = scope_of(file, name).parameters;
  if (!added || formals.empty()) return entry->second;
  std::vector<Elaboration> all;
  std::set<std::map<std::string, std::string>> seen;
  std::set<const Uses*> users;
  for (const Index::User& user : index_.users_of(name, file)) {
    if (!users.insert(user.uses).second) continue;
    for (Elaboration& each : elaborations_in(user, file, name)) {
      std::map<std::string, std::string> values;
      for (const auto& [formal, value] : each.actuals) values[formal] = value ? value->key() : "";
      if (all.size() > kMostParameterSets || !seen.insert(values).second) continue;
      for (auto& [formal, value] : each.actuals) {
        if (all.size() == kMostParameterSets) value.reset();
      }
      all.push_back(std::move(each));
    }
  }
  if (!all.empty()) entry->second = std::move(all);
  return entry->second;
}

std::vector<dut::Instantiation> Hierarchy::instances_of(const dut::Definition& module) {
  const auto key_of = [](const std::optional<Constant>& value) {
    return value ? value->key() : "";
  };
  Evaluator defaults(*this, module.file, module.name);
  std::vector<dut::Instantiation> instances;
  for (Elaboration each : elaborations_of(module.file, module.name)) {
    dut::Instantiation& instance =
        instances.emplace_back(dut::Instantiation{{}, each.file, each.line});
    for (const auto& [formal, value] : each.actuals) {
      if (!value) instance.variable = formal.empty() ? "a parameter" : formal;
    }
    if (!instance.variable.empty()) each.actuals.clear();
    Evaluator names(*this, module.file, module.name, each);
    for (const std::string& spelling : scope_of(module.file, module.name).parameters) {
      const std::string name = key_in(module.file, spelling);
      instance.parameters[name] = {spelling, "", key_of(names.lookup(name)),
                                   key_of(defaults.lookup(name))};
    }
    const bool differs = std::ranges::any_of(instance.parameters, [](const auto& entry) {
      return entry.second.value != entry.second.default_value;
    });
    for (auto& [name, parameter] : instance.parameters) {
      // A default may follow from other parameters, so it must hold with their values too.
      Elaboration others = each;
      if (!differs || others.actuals.erase(name) == 0) continue;
      if (parameter.value != parameter.default_value ||
          parameter.value !=
              key_of(Evaluator(*this, module.file, module.name, others).lookup(name)))
        parameter.literal = each.actuals.at(name)->literal;
    }
  }
  return instances;
}

}  // namespace eccsim::rtl
