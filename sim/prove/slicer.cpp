#include "prove/slicer.hpp"

#include <utility>

namespace eccsim::prove {
namespace {

// What a step does to x and y. As its first half it has no `only_y`, and as its second may `keep`
// x.
enum Operation : std::uint32_t { kXor, kAnd, kOr, kOnlyX, kOnlyY, kKeep, kOperations };

constexpr std::uint32_t kLoad = kOnlyY * kOperations;

// Two gates at a time, as one instruction of AVX-512 does. No step complements its result: a slot
// may hold the complement of its node instead.
class Compiler {
public:
  explicit Compiler(const Sieve& sieve)
      : circuit_(sieve.circuit), cone_(circuit_.cone({&sieve.suspect, 1})), nets_(circuit_.size()) {
    for (std::uint32_t position = 0; position < sieve.flips.size(); ++position)
      nets_[node_of(sieve.flips[position])].position = position;
    for (const std::uint32_t node : cone_)
      ++nets_[node_of(circuit_[node].a)].uses, ++nets_[node_of(circuit_[node].b)].uses;
    ++nets_[node_of(sieve.suspect)].uses;
    nets_[0].slot = kZeros;
    for (const std::uint32_t node : cone_) {
      if (circuit_[node].kind != Circuit::Kind::input) choose_operation(node);
    }
    for (const std::uint32_t node : cone_) {
      if (circuit_[node].kind != Circuit::Kind::input && !nets_[node].inlined) emit(node);
    }
    const std::uint32_t root = slot_of(node_of(sieve.suspect));
    steps.push_back({kXor * kOperations + kKeep,
                     result = slots++,
                     {root, is_complement(sieve.suspect) ? kOnes : kZeros, kZeros}});
  }

  static constexpr std::uint32_t kZeros = 0;
  static constexpr std::uint32_t kOnes = 1;
  std::vector<Slicer::Step> steps;
  std::uint32_t slots = 2;
  std::uint32_t result = 0;

private:
  struct Net {
    std::uint32_t uses = 0;
    std::uint32_t position = 0;
    std::optional<std::uint32_t> slot;
    Operation operation = kKeep;
    std::array<std::uint32_t, 2> operands = {};
    bool complement = false;
    bool inlined = false;  // into its one user
    bool has_inlined = false;
  };

  [[nodiscard]] bool is_complement(Lit lit) const {
    return nets_[node_of(lit)].complement != ((lit & 1) != 0);
  }

  void choose_operation(std::uint32_t node) {
    auto [kind, a, b] = circuit_[node];
    Net& net = nets_[node];
    if (is_complement(a)) std::swap(a, b);
    net.operands = {node_of(a), node_of(b)};
    if (kind == Circuit::Kind::differ) {
      net.operation = kXor;
      net.complement = is_complement(a) != is_complement(b);
    } else {
      net.operation = is_complement(a) ? kOr : (is_complement(b) ? kOnlyX : kAnd);
      net.complement = is_complement(a);
    }
    for (const std::uint32_t operand :
         {std::max(node_of(a), node_of(b)), std::min(node_of(a), node_of(b))}) {
      Net& inner = nets_[operand];
      if (net.has_inlined || inner.uses > 1 || inner.operation == kKeep || inner.has_inlined)
        continue;
      net.has_inlined = inner.inlined = true;
    }
  }

  std::uint32_t take_slot() {
    if (spare_.empty()) return slots++;
    const std::uint32_t slot = spare_.back();
    spare_.pop_back();
    return slot;
  }

  std::uint32_t slot_of(std::uint32_t node) {
    Net& net = nets_[node];
    if (!net.slot) steps.push_back({kLoad, *(net.slot = take_slot()), {net.position}});
    return *net.slot;
  }

  void emit(std::uint32_t node) {
    Net& net = nets_[node];
    std::vector<std::uint32_t> operands(net.operands.begin(), net.operands.end());
    Slicer::Step step{.code = net.operation * kOperations + kKeep};
    if (net.has_inlined) {
      const bool swapped = nets_[operands[1]].inlined;
      const Net& inner = nets_[operands[swapped ? 1 : 0]];
      step.code = inner.operation * kOperations +
                  (swapped && net.operation == kOnlyX ? kOnlyY : net.operation);
      operands = {inner.operands[0], inner.operands[1], operands[swapped ? 0 : 1]};
    }
    for (std::size_t i = 0; i < operands.size(); ++i) step.from.at(i) = slot_of(operands[i]);
    for (const std::uint32_t operand : operands) {
      if (--nets_[operand].uses == 0) spare_.push_back(*nets_[operand].slot);
    }
    step.to = *(net.slot = take_slot());
    steps.push_back(step);
  }

  const Circuit& circuit_;
  std::vector<std::uint32_t> cone_;
  std::vector<Net> nets_;
  std::vector<std::uint32_t> spare_;
};

struct Batch {
  std::span<const Slicer::Step> steps;
  Lanes* slots;
  const Lanes* table;
  const Errors::Piece* piece;
};

struct Portable {
  using Vector [[gnu::vector_size(16), gnu::may_alias]] = std::uint64_t;
};
struct Avx2 {
  using Vector [[gnu::vector_size(32), gnu::may_alias]] = std::uint64_t;
};
struct Avx512 {
  using Vector [[gnu::vector_size(64), gnu::may_alias]] = std::uint64_t;
};

template <class Width>
class Kernel {
public:
  [[gnu::always_inline]] static void run(const Batch batch) {
    for (const Slicer::Step& step : batch.steps)
      dispatch(batch, step, std::make_integer_sequence<std::uint32_t, kLoad + 1>());
  }

private:
  using Vector = typename Width::Vector;
  static constexpr std::size_t kVectors = sizeof(Lanes) / sizeof(Vector);

  template <std::uint32_t kOperation>
  [[gnu::always_inline]] static void apply(Vector& x, const Vector& y) {
    if constexpr (kOperation == kXor) x ^= y;
    if constexpr (kOperation == kAnd) x &= y;
    if constexpr (kOperation == kOr) x |= y;
    if constexpr (kOperation == kOnlyX) x &= ~y;
    if constexpr (kOperation == kOnlyY) x = ~x & y;
  }

  template <std::uint32_t kCode>
  [[gnu::always_inline]] static bool perform(const Batch& batch, const Slicer::Step& step) {
    const auto [a, b, c] = step.from;
    const Lanes* first = batch.slots + a;
    if constexpr (kCode == kLoad) {
      const auto position = static_cast<int>(a);
      first = position < batch.piece->limit
                  ? batch.table + a
                  : batch.slots +
                        (batch.piece->fixed.test(position) ? Compiler::kOnes : Compiler::kZeros);
    }
    auto* const to = reinterpret_cast<Vector*>(batch.slots + step.to);
#pragma GCC unroll 16
    for (std::size_t i = 0; i < kVectors; ++i) {
      Vector x = reinterpret_cast<const Vector*>(first)[i];
      if constexpr (kCode != kLoad) {
        apply<kCode / kOperations>(x, reinterpret_cast<const Vector*>(batch.slots + b)[i]);
        apply<kCode % kOperations>(x, reinterpret_cast<const Vector*>(batch.slots + c)[i]);
      }
      to[i] = x;
    }
    return true;
  }

  // The compiler makes a jump table of this.
  template <std::uint32_t... kCodes>
  [[gnu::always_inline]] static void dispatch(const Batch& batch, const Slicer::Step& step,
                                              std::integer_sequence<std::uint32_t, kCodes...>) {
    const std::uint32_t code = step.code;
    std::ignore = ((code == kCodes && perform<kCodes>(batch, step)) || ...);
  }
};

#ifdef __x86_64__
[[gnu::target("avx512f")]] void run_avx512(const Batch& batch) { Kernel<Avx512>::run(batch); }
[[gnu::target("avx2")]] void run_avx2(const Batch& batch) { Kernel<Avx2>::run(batch); }
#endif

void run_batch(const Batch& batch, [[maybe_unused]] Vectors vectors) {
#ifdef __x86_64__
  if (vectors == Vectors::avx512) return run_avx512(batch);
  if (vectors == Vectors::avx2) return run_avx2(batch);
#endif
  Kernel<Portable>::run(batch);
}

}  // namespace

Vectors widest_vectors() {
#ifdef __x86_64__
  if (static_cast<bool>(__builtin_cpu_supports("avx512f"))) return Vectors::avx512;
  if (static_cast<bool>(__builtin_cpu_supports("avx2"))) return Vectors::avx2;
#endif
  return Vectors::portable;
}

Slicer::Slicer(const Sieve& sieve, Vectors vectors) : vectors_(vectors) {
  Compiler compiler(sieve);
  steps_ = std::move(compiler.steps);
  result_ = compiler.result;
  slots_.resize(compiler.slots);
  slots_[Compiler::kOnes].words.fill(~0ULL);
}

const Lanes& Slicer::run(const Errors& errors, const Errors::Piece& piece, std::uint64_t entry) {
  run_batch({steps_, slots_.data(), errors.sliced(entry), &piece}, vectors_);
  return slots_[result_];
}

}  // namespace eccsim::prove
