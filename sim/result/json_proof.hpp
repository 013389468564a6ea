#pragma once

#include "result/json_value.hpp"
#include "result/proof.hpp"

namespace eccsim {

/// The keys that the result of a proof has beside those of a check.
Json proof_json(const Proof& proof);
Proof proof_from(const Json& value);

}  // namespace eccsim
