#include "report/proof_text.hpp"

#include <fmt/ranges.h>

#include "report/text.hpp"
#include "support/encoding.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

std::string claim_line(const std::vector<std::string>& cells, Status tone, bool colour) {
  return printable(fmt::format("{:<36} ", cells[0])) +
         painted(fmt::format("{:<8}", cells[1]), tone, colour) +
         printable(fmt::format(" {:>8} {:>14} {:>9}{}{}\n", cells[2], cells[3], cells[4],
                               cells[5].empty() ? "" : "  ", cells[5]));
}

}  // namespace

std::vector<std::string> claim_headings() {
  return {"claim", "status", "payloads", "patterns", "time", "how"};
}

std::vector<std::string> claim_cells(const Claim& claim) {
  std::vector<std::string> how;
  for (const auto& [method, count] : claim.methods) how.push_back(method);
  if (claim.excused > 0)
    how.push_back(grouped(claim.excused) + " give another payload, as the code allows");
  if (claim.status != Standing::proved) how.clear();
  if (claim.proved < claim.patterns && (claim.proved > 0 || claim.status == Standing::proved) &&
      !claim.failure)
    how.push_back(grouped(claim.proved) + " proved");
  if (!claim.reason.empty()) how.push_back(claim.reason);
  return {claim.design + ", " + claim.name,
          std::string(name_of(claim.status)),
          claim.payload_bits == 0 ? "-" : fmt::format("2^{}", claim.payload_bits),
          claim.patterns == 0
              ? "-"
              : (claim.patterns == UINT64_MAX ? "over 2^64" : grouped(claim.patterns)),
          fmt::format("{:.2f} s", claim.seconds),
          fmt::format("{}", fmt::join(how, ", "))};
}

std::string claims_header() { return claim_line(claim_headings(), Status::pass, false); }

std::string claim_row(const Claim& claim, bool colour) {
  const Status tone = claim.status == Standing::proved
                          ? Status::pass
                          : (claim.failure ? Status::fail : Status::sampled);
  return claim_line(claim_cells(claim), tone, colour);
}

}  // namespace eccsim
