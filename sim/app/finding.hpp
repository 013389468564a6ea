// The designs in a user's sources: what each family proposes, without copies, with each top ahead
// of its helpers.
#pragma once

#include "cores/families.hpp"

namespace eccsim {

struct Found : Candidate {
  const Family* family = nullptr;
  /// The files of its tops, if they must be named to tell it from a namesake.
  std::vector<std::string> files = {};
  /// The designs that it is a part of, or that are likelier readings of its module, by index. It
  /// is of interest only if none of those gets a verdict.
  std::vector<std::size_t> behind = {};

  [[nodiscard]] bool is_pair() const { return evidence < Evidence::codec; }
  [[nodiscard]] bool shares_module(const Found& other) const;

  /// The flags that choose these modules.
  [[nodiscard]] Flags flags() const;
};

/// The best evidence first. Those that fail `wanted` are left out, and stand ahead of nothing.
std::vector<Found> find_designs(const dut::Sources& sources,
                                const std::vector<const Family*>& meant,
                                const learn::Binding& given,
                                const std::function<bool(const Found&)>& wanted = {});

/// Whether any of its modules has an XOR, as every linear code but plain repetition needs.
bool has_xor(const dut::Sources& sources, const Candidate& candidate);

}  // namespace eccsim
