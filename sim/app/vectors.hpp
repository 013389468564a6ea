// Golden vectors out, and a user's vectors in.
#pragma once

#include "app/target.hpp"

namespace eccsim {

struct VectorOptions {
  TargetOptions target;
  std::string module = "decoder";
  std::string format = "csv";
  std::uint64_t frames = 1000;
  std::uint64_t seed = 1;
  fs::path output;  ///< Empty for standard output.
};

/// `eccsim vectors`.
void write_vectors(const VectorOptions& options);

/// The suite behind `check --vectors`. Notes the file in `run`. Throws Error on a bad file.
Suite vector_suite(const fs::path& path, const std::string& family, const Plan& plan,
                   RunResult& run);

}  // namespace eccsim
