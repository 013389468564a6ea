// Bit-slicing: each bit of a vector is a lane that holds one pattern, so one instruction works a
// gate for hundreds of patterns.
#pragma once

#include <array>
#include <cstdint>

namespace eccsim::prove {

/// One net, for a batch of patterns.
struct alignas(64) Lanes {
  /// Enough to repay the decoding of an interpreted step, and few enough that a hundred nets stay
  /// in the first-level cache.
  static constexpr std::uint64_t kCount = 2048;
  std::array<std::uint64_t, kCount / 64> words = {};
};

/// All give the same results. A processor that has one has those before it.
enum class Vectors : std::uint8_t { portable, avx2, avx512 };

inline Vectors widest_vectors() {
#ifdef __x86_64__
  if (static_cast<bool>(__builtin_cpu_supports("avx512f"))) return Vectors::avx512;
  if (static_cast<bool>(__builtin_cpu_supports("avx2"))) return Vectors::avx2;
#endif
  return Vectors::portable;
}

/// The inputs of a sieve for one batch: input i is `table[i]`, complemented where `masks[i]` is
/// all ones. A mask is that or 0.
struct Batch {
  const Lanes* table = nullptr;
  const std::int32_t* masks = nullptr;
  std::uint64_t count = 0;  ///< Of the lanes that matter, from 1 to Lanes::kCount.
};

}  // namespace eccsim::prove
