// What `analyze` and `list` show of a CRC.
#pragma once

#include "plan/family.hpp"
#include "reference/crc.hpp"

namespace eccsim::crc {

/// Of the model's generator, at the length of --length or of an Ethernet frame.
analysis::Analysis study_model(const Model& model, const PlanOptions& options);

/// For --model without RTL.
Plan catalogue_plan(const PlanOptions& options);

/// Has `plan` study the generator of --poly, and points its pair at that generator, or at no RTL if
/// none has its size.
void study_generator(const PlanOptions& options, Plan& plan);

/// A line for each model.
std::string catalogue_text();

}  // namespace eccsim::crc
