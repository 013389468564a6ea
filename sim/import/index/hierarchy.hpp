// The values that parameters get, from each top of the sources down to a module.
#pragma once

#include "dut/sources.hpp"
#include "import/index/constants.hpp"
#include "import/index/index.hpp"

namespace eccsim::rtl {

/// Past this many sets of values for one module, the further ones count as not constant.
inline constexpr std::size_t kMostParameterSets = 64;

class Hierarchy {
public:
  /// `defines` are NAME=VALUE, as -D gives them.
  Hierarchy(Index& index, const std::vector<std::string>& defines);

  /// The primary unit and its architectures or its body are one scope.
  const Scope& scope_of(const std::string& file, const std::string& name);

  std::vector<dut::Instantiation> instances_of(const dut::Definition& module);

private:
  /// One elaboration of a module: the parameters that its instance sets, each empty if not known.
  struct Elaboration {
    std::map<std::string, std::optional<Constant>> actuals = {};
    std::string file = {};
    std::size_t line = 1;
  };
  class Evaluator;

  const Scopes& scopes_in(const std::string& file);
  const std::vector<Elaboration>& elaborations_of(const std::string& file, const std::string& name);
  std::vector<Elaboration> elaborations_in(const Index::User& user, const std::string& file,
                                           const std::string& name);

  Index& index_;
  Scope defines_;
  std::map<std::string, Scopes> files_;
  std::map<std::pair<std::string, std::string>, Scope> scopes_;
  std::map<std::pair<std::string, std::string>, std::vector<Elaboration>> elaborations_;
};

}  // namespace eccsim::rtl
