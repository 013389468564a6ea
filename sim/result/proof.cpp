#include "result/proof.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "support/text.hpp"

namespace eccsim {
namespace {

constexpr const char* kIdle = "this shard has no work";

std::string summary_of(const Proof& pair) {
  const Standing status = pair.status();
  const Claim& claim = *std::ranges::find(pair.claims, status, &Claim::status);
  const std::string title = claim.title.empty() ? "" : claim.title + "  ";
  if (status == Standing::refuted)
    return fmt::format("{}{}: {}", title, claim.design, claim.failure->message);
  std::uint64_t patterns = 0;
  for (const Claim& each : pair.claims) patterns += each.proved;
  const std::string extent =
      patterns == 0 ? fmt::format("all 2^{} inputs", pair.claims.back().payload_bits)
                    : fmt::format("all 2^{} payloads x {}", pair.claims.back().payload_bits,
                                  counted(patterns, "error pattern"));
  const bool of_messages = patterns == 0 && pair.claims[0].methods.contains("induction");
  if (status == Standing::proved)
    return title + extent + (of_messages ? ", and by induction any run" : "");
  return fmt::format("{}{}, {}: {}{}", title, claim.design, claim.name, claim.reason,
                     patterns == 0 ? "" : "; proved so far: " + extent);
}

}  // namespace

std::string_view name_of(Standing standing) {
  constexpr std::array kNames = {"proved", "refuted", "unknown"};
  return kNames.at(static_cast<std::size_t>(standing));
}

void Claim::add(const Claim& other) {
  proved += other.proved;
  excused += other.excused;
  seconds += other.seconds;
  for (const auto& [method, count] : other.methods) methods[method] += count;
  if (status == Standing::refuted || other.reason == kIdle) return;
  if (other.status == Standing::proved && reason != kIdle) return;
  status = other.status;
  reason = other.reason;
  failure = other.failure;
}

Standing Proof::status() const {
  if (std::ranges::count(claims, Standing::refuted, &Claim::status) > 0) return Standing::refuted;
  return claims.empty() || std::ranges::count(claims, Standing::unknown, &Claim::status) > 0
             ? Standing::unknown
             : Standing::proved;
}

std::vector<std::pair<Standing, std::string>> Proof::summaries() const {
  std::vector<std::pair<Standing, std::string>> lines;
  Proof pair;
  for (std::size_t i = 0; i < claims.size(); ++i) {
    pair.claims.push_back(claims[i]);
    if (i + 1 < claims.size() && claims[i + 1].title == claims[i].title) continue;
    lines.emplace_back(pair.status(), summary_of(pair));
    pair.claims.clear();
  }
  return lines;
}

void Proof::disown_idle_shard() {
  const auto idle = [](const Claim& claim) { return claim.methods.empty(); };
  if (status() != Standing::proved || !std::ranges::all_of(claims, idle)) return;
  for (Claim& claim : claims) {
    claim.status = Standing::unknown;
    claim.reason = kIdle;
  }
  assumed.clear();
}

void Proof::add(const Proof& other) {
  for (const Claim& more : other.claims) {
    const auto same = std::ranges::find_if(claims, [&](const Claim& claim) {
      return claim.design == more.design && claim.name == more.name;
    });
    if (same == claims.end()) {
      claims.push_back(more);
    } else {
      same->add(more);
    }
  }
  for (const std::string& line : other.assumed) {
    if (std::ranges::count(assumed, line) == 0) assumed.push_back(line);
  }
}

}  // namespace eccsim
