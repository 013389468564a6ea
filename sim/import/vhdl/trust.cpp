#include "import/vhdl/trust.hpp"

#include <algorithm>

#include "import/embedded.hpp"
#include "support/text.hpp"

namespace eccsim::rtl::vhdl {

// A line is "ENTRY ... | CONSTRUCT", and the first has the releases for entries.
TrustList::TrustList(std::string_view text) {
  for (const std::string& line : split(text, '\n')) {
    const std::size_t bar = line.find('|');
    if (line.starts_with('#') || bar == std::string::npos) continue;
    std::vector<std::string> words = split(line.substr(0, bar), ' ');
    std::erase(words, "");
    (releases.empty() ? releases : entries[line.substr(bar + 2)]) = words;
  }
}

bool TrustList::has_release(const std::string& release) const {
  return std::ranges::count(releases, release) > 0;
}

std::string TrustList::entry(const std::string& construct, const std::string& release) const {
  if (!entries.contains(construct) || !has_release(release)) return std::string(kUntried);
  return entries.at(construct).at(std::ranges::find(releases, release) - releases.begin());
}

bool TrustList::trusts(const std::string& construct, const std::string& release) const {
  bool is_right = false;
  for (const std::string& each : has_release(release) ? std::vector{release} : releases) {
    const std::string found = entry(construct, each);
    if (found == kWrong) return false;
    is_right = is_right || found != kUntried;
  }
  return is_right;
}

const TrustList& trust_list() {
  static const TrustList list(embedded::kVhdlConstructs);
  return list;
}

}  // namespace eccsim::rtl::vhdl
