// On which constructs the netlist of a release of GHDL is known to match its simulation. The list
// is constructs.txt, and tests/constructs writes and checks it.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace eccsim::rtl::vhdl {

struct TrustList {
  /// An entry has a letter for each way of giving the operands that was right, or else is one of:
  static constexpr std::string_view kWrong = "WRONG";
  static constexpr std::string_view kUntried = "-";  ///< As where GHDL refuses the construct.

  explicit TrustList(std::string_view text);

  [[nodiscard]] bool has_release(const std::string& release) const;
  [[nodiscard]] std::string entry(const std::string& construct, const std::string& release) const;

  /// For a release that was not tested: whether it is right on some, and wrong on none.
  [[nodiscard]] bool trusts(const std::string& construct, const std::string& release) const;

  std::vector<std::string> releases;
  std::map<std::string, std::vector<std::string>> entries;  ///< One for each release.
};

/// The one that this program was built with.
const TrustList& trust_list();

}  // namespace eccsim::rtl::vhdl
