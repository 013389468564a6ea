// Runs a sieve on a batch of error patterns: as machine code where it can, or else interpreted.
#pragma once

#include <variant>

#include "prove/errors.hpp"
#include "prove/interpreter.hpp"
#include "prove/jit.hpp"

namespace eccsim::prove {

/// A copy serves another thread.
class Slicer {
public:
  Slicer(const Sieve& sieve, Vectors vectors, bool compile);

  [[nodiscard]] bool is_compiled() const { return std::holds_alternative<Jit>(engine_); }

  /// Comes before the runs on that piece.
  void start(const Errors::Piece& piece);

  /// The suspects among `count` of the piece's patterns, whose entries `table` has sliced. The
  /// other lanes mean nothing.
  const Lanes& run(const Lanes* table, std::uint64_t count);

private:
  std::variant<Interpreter, Jit> engine_;
  std::vector<std::int32_t> masks_;
};

}  // namespace eccsim::prove
