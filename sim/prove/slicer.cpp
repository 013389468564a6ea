#include "prove/slicer.hpp"

#include <algorithm>

namespace eccsim::prove {
namespace {

std::variant<Interpreter, Jit> engine_for(const Sieve& sieve, Vectors vectors, bool compile) {
  if (auto jit = compile ? Jit::compile(sieve, vectors) : std::nullopt) return std::move(*jit);
  return Interpreter(sieve, vectors);
}

}  // namespace

Slicer::Slicer(const Sieve& sieve, Vectors vectors, bool compile)
    : engine_(engine_for(sieve, vectors, compile)), masks_(sieve.inputs.size()) {}

void Slicer::start(const Errors::Piece& piece) {
  for (std::size_t first = 0; first < masks_.size(); first += 64) {
    std::uint64_t sums = piece.fixed_sums.limb(first / 64);
    const std::size_t end = std::min(first + 64, masks_.size());
    for (std::size_t i = first; i < end; ++i, sums >>= 1)
      masks_[i] = -static_cast<std::int32_t>(sums & 1);
  }
}

const Lanes& Slicer::run(const Lanes* table, std::uint64_t count) {
  const Batch batch{table, masks_.data(), count};
  return std::visit([&](auto& engine) -> const Lanes& { return engine.run(batch); }, engine_);
}

}  // namespace eccsim::prove
