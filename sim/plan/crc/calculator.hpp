// `eccsim crc`: a calculator on the reference. No RTL runs.
#pragma once

#include <optional>
#include <string>

#include "reference/crc.hpp"
#include "support/files.hpp"

namespace eccsim {

struct CrcOptions {
  std::string poly;

  // Long division, in binary.
  std::string bits;
  bool check = false;
  bool explain = false;

  // A catalogue model, in hex.
  std::string model;  ///< In place of the parameters.
  std::string width;
  std::string init = "0";
  std::string xorout = "0";
  bool refin = false;
  bool refout = false;
  std::optional<std::string> text;
  fs::path file;
};

int run_crc(const CrcOptions& options);

/// That of --model, or of the parameters. Throws Error.
crc::Model model_of(const CrcOptions& options);

/// A generator written in binary, with its leading 1. Throws Error on anything else.
std::string parse_generator(std::string_view text);

}  // namespace eccsim
