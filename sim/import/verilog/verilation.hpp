// Verilates one staged module.
#pragma once

#include "import/verilog/staging.hpp"
#include "support/error.hpp"

namespace eccsim::rtl {

inline constexpr const char* kGeneratedFolder = "generated";

/// The design stopped its own elaboration, with $fatal or $error.
class Refusal : public Error {
public:
  using Error::Error;
};

struct Verilated {
  std::string warnings;  ///< One on each line.
  std::string notes;     ///< Likewise.
  std::string header;    ///< The C++ class of the top module.
};

/// Turns the staged files into C++, in kGeneratedFolder under `folder`. `staging` loses the pragmas
/// that this Verilator does not know, and the instances of missing modules in dead branches.
/// Throws Error with Verilator's message.
Verilated verilate(const Verilator& verilator, Staging& staging, const fs::path& folder);

/// The C++ files that verilate() left, in order.
std::vector<fs::path> generated_sources(const fs::path& folder);

/// The first few errors of a tool with their source lines, or else both ends of its output.
std::string errors_in(const std::string& output);

}  // namespace eccsim::rtl
