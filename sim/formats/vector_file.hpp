// Reads a user's test vectors. docs/formats.md describes the columns.
#pragma once

#include <optional>
#include <vector>

#include "reference/word.hpp"
#include "support/files.hpp"

namespace eccsim {

inline constexpr std::uint64_t kMostVectors = 1'000'000;

struct Vector {
  std::size_t line = 0;
  Word input;
  std::optional<Word> output;
  std::optional<bool> valid;
};

struct VectorFile {
  bool for_decoder = false;
  std::vector<Vector> vectors;  ///< Never empty.
  std::vector<std::string> ignored_columns;
};

/// Throws Error that names the file and the line.
VectorFile read_vector_file(const fs::path& path, int data_bits, int codeword_bits);

}  // namespace eccsim
