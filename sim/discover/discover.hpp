// Which modules of a user's sources are tried, in which order, and why another is not. It reads
// names and text, and builds nothing.
#pragma once

#include "discover/candidate.hpp"
#include "dut/design.hpp"

namespace eccsim {

/// What one family looks for: the modules of `fixed`, unless it has a function that proposes some.
struct Search {
  std::string family;
  std::vector<dut::Interface> fixed;
  Propose* propose = nullptr;
};

struct Found : Candidate {
  std::string family = {};
  /// The files of its tops, if they must be named to tell it from a namesake.
  std::vector<std::string> files = {};
  /// For a scan: the designs that it is a part of, or that are likelier uses of its module, by
  /// index. It is tried only if none of those gets a verdict.
  std::vector<std::size_t> behind = {};

  [[nodiscard]] bool is_pair() const { return evidence < Evidence::codec; }
  [[nodiscard]] bool shares_module(const Found& other) const;
};

/// Why a candidate is not tried.
enum class Omission : std::uint8_t {
  no_xor,     ///< Every linear code but plain repetition needs one.
  testbench,  ///< Its name says so.
  far_apart,  ///< Across a whole chip, such a pair is mostly two unrelated modules.
  copy,       ///< Of one that is tried.
  container,  ///< It only holds a design, as a RAM or a MAC does.
  taken,      ///< A family with fixed names has its module.
  part,       ///< It lies in a design that is tried.
  weaker,     ///< Another has better evidence.
  rival,      ///< It shares a module with the pair that is tried.
  tie,        ///< One design was asked for, and it is as likely as another.
};

struct Discovery {
  std::vector<Found> designs;  ///< To be tried, the best evidence first.
  std::vector<std::pair<Found, Omission>> left_out = {};

  [[nodiscard]] std::vector<Found> omitted(Omission reason) const;

  /// Leaves out each design for which `test` gives a reason. It sees `designs` as they were.
  void sift(const std::function<std::optional<Omission>(const Found&)>& test);
};

enum class Scope : std::uint8_t {
  one,   ///< The likeliest pair; or the likeliest module, once for each kind that it may be of.
  all,   ///< Each design that has the best evidence.
  scan,  ///< Each design, and each part of one.
};

Discovery discover(const dut::Sources& sources, const std::vector<Search>& searches,
                   const learn::Binding& given, Scope scope);

}  // namespace eccsim
