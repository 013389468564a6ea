// What the flags of `eccsim generate`, and a binding, ask for.
#pragma once

#include "generate/generate.hpp"
#include "plan/crc/calculator.hpp"

namespace eccsim::generate {

struct Flags {
  std::string kind;  ///< "secded", "crc", or empty with a binding.
  fs::path binding;
  std::optional<int> data_bits;
  bool invert = false;
  std::optional<int> latency;
  CrcOptions polynomial;
  std::string form;
  std::string name;
  std::string language = "sv";
};

struct Request {
  Style style;
  std::optional<linear::Code> code = {};  ///< Or else it is a CRC.
  int latency = 0;
  CrcForm form = {};

  /// The binding comes last.
  [[nodiscard]] std::vector<std::string> file_names() const;
  [[nodiscard]] Generated run(Progress progress) const;
};

/// `given` is the file of `flags.binding`. Throws Error on anything that does not fit.
Request request_of(const Flags& flags, const learn::Binding& given);

}  // namespace eccsim::generate
