#include "contract/finding.hpp"

#include "support/text.hpp"

namespace eccsim {

std::string flips_text(const Word& flips) {
  constexpr int kMostListed = 12;
  const int count = flips.weight();
  return counted(count, "flip") +
         (count <= kMostListed ? fmt::format(" ({})", bit_list(flips)) : "");
}

}  // namespace eccsim
