// RTL for a code. It shares nothing with the reference that it is then checked against.
#pragma once

#include "generate/writer.hpp"
#include "learn/binding.hpp"
#include "reference/crc.hpp"
#include "reference/linear.hpp"

namespace eccsim::generate {

inline constexpr int kMostSecdedBits = 2000;
inline constexpr int kMostCrcBits = 1024;

struct Generated {
  std::vector<File> files;
  learn::Binding binding;  ///< The roles of its ports.
  /// Items of Plan::code that the design must show, as the harness learns it.
  std::vector<std::string> code;
  std::string summary;
};

/// With the fewest check bits, the lightest columns and balanced rows. The data comes lowest. With
/// `invert`, some check bits are inverted so that all zeros and all ones are uncorrectable.
linear::Code hsiao_code(int data_bits, bool invert);

/// An encoder, and a decoder that corrects one flip. Throws Error if the code cannot.
Generated secded(const linear::Code& code, int latency, const Style& style);

struct CrcForm {
  crc::Model model;
  std::string name = {};  ///< In the catalogue, if it has one.
  int data_bits = 8;
  bool is_step = false;
  bool swaps_result = false;  ///< Its bytes.
};

Generated crc_module(const CrcForm& form, const Style& style);

/// For a binding.
inline learn::Pin pin(std::string name, dut::Role role, bool active_low = false) {
  return {.name = std::move(name), .role = role, .active_low = active_low};
}

}  // namespace eccsim::generate
