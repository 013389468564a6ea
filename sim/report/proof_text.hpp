// The claims of a proof, as rows of a table.
#pragma once

#include "result/proof.hpp"

namespace eccsim {

std::vector<std::string> claim_headings();
std::vector<std::string> claim_cells(const Claim& claim);

std::string claims_header();
std::string claim_row(const Claim& claim, bool colour);

}  // namespace eccsim
