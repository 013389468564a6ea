// What `prove` found.
#pragma once

#include "result/failure.hpp"

namespace eccsim {

/// In the order of the exit codes.
enum class Standing : std::uint8_t { proved, refuted, unknown };

std::string_view name_of(Standing standing);

/// That one core is right on every payload, for every pattern of one weight.
struct Claim {
  std::string family;
  std::string title;  ///< Of the pair that the core belongs to.
  std::string design;
  std::string name;
  int payload_bits = 0;
  std::uint64_t patterns = 0;  ///< 0 for a core that gets no errors.
  std::uint64_t proved = 0;
  std::uint64_t excused =
      0;  ///< Of those, the ones that the code itself takes for another payload.
  std::map<std::string, std::uint64_t> methods = {};  ///< The patterns that each one settled.
  Standing status = Standing::unknown;                ///< In a shard, of its own patterns.
  std::string reason = {};                            ///< Why it is unknown.
  std::optional<Failure> failure = {};
  double seconds = 0;

  /// Joins the same claim of another shard.
  void add(const Claim& other);
};

struct Proof {
  /// A line of `assumed` that ends in one of these restricts nothing.
  static constexpr const char* kNoState = "no state";
  static constexpr const char* kAnyTraffic = "any words before and after, and every control free";
  static constexpr const char* kAnyMessages =
      "messages of any length, with any pauses and restarts";

  std::vector<Claim> claims;
  std::vector<std::string> assumed;

  [[nodiscard]] Standing status() const;

  /// For each pair, how far its claims are proved, or else the first that is not.
  [[nodiscard]] std::vector<std::pair<Standing, std::string>> summaries() const;

  /// A shard that got no pattern of any claim has proved nothing, so this leaves them all unknown.
  /// The other shards settle them in a merge.
  void disown_idle_shard();

  /// Joins another shard.
  void add(const Proof& other);
};

}  // namespace eccsim
