// A step works up to two gates on a whole batch, from slots in memory to a slot, so the cost of
// decoding it is spread over thousands of patterns. Two gates are one instruction of AVX-512.
//
// No step complements its result. A slot may hold the complement of its node instead, and the
// readers make up for that by De Morgan's laws. A slot is used again only after its last read.
#include "prove/interpreter.hpp"

#include <algorithm>
#include <deque>
#include <utility>

namespace eccsim::prove {
namespace {

// What half of a step does to x and y. A step's code is first * kOperations + second. The first
// half is never kNotXAndY or kKeep, so the codes from there on are free for other steps.
enum Operation : std::uint32_t { kXor, kAnd, kOr, kXAndNotY, kNotXAndY, kKeep, kOperations };

constexpr std::uint32_t kLoad = kNotXAndY * kOperations;
constexpr std::uint32_t kEnd = kLoad + 1;

class Scheduler {
public:
  explicit Scheduler(const Sieve& sieve)
      : circuit_(sieve.circuit), cone_(circuit_.cone({&sieve.suspect, 1})), nets_(circuit_.size()) {
    for (std::uint32_t input = 0; input < sieve.inputs.size(); ++input)
      nets_[node_of(sieve.inputs[input])].input = input;
    for (const std::uint32_t node : cone_)
      ++nets_[node_of(circuit_[node].a)].uses, ++nets_[node_of(circuit_[node].b)].uses;
    ++nets_[node_of(sieve.suspect)].uses;
    nets_[0].slot = kZeros;
    for (const std::uint32_t node : cone_) {
      if (circuit_[node].kind != Circuit::Kind::input) choose_operation(node);
    }
    emit_in_runs();
    const std::uint32_t root = *nets_[node_of(sieve.suspect)].slot;
    steps.push_back({kXor * kOperations + kKeep,
                     result = slots++,
                     {root, is_complement(sieve.suspect) ? kOnes : kZeros, kZeros}});
  }

  static constexpr std::uint32_t kZeros = 0;
  static constexpr std::uint32_t kOnes = 1;
  std::vector<Interpreter::Step> steps;
  std::uint32_t slots = 2;
  std::uint32_t result = 0;

private:
  struct Net {
    std::uint32_t uses = 0;
    std::uint32_t input = 0;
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
    if (kind == Circuit::Kind::xor_gate) {
      net.operation = kXor;
      net.complement = is_complement(a) != is_complement(b);
    } else {
      net.operation = is_complement(a) ? kOr : (is_complement(b) ? kXAndNotY : kAnd);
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

  // The code of a node's step, and the nodes that it reads.
  [[nodiscard]] std::pair<std::uint32_t, std::vector<std::uint32_t>> work_of(
      std::uint32_t node) const {
    const Net& net = nets_[node];
    if (net.operation == kKeep) return {kLoad, {}};
    if (!net.has_inlined)
      return {net.operation * kOperations + kKeep, {net.operands[0], net.operands[1]}};
    const bool swapped = nets_[net.operands[1]].inlined;
    const Net& inner = nets_[net.operands[swapped ? 1 : 0]];
    return {inner.operation * kOperations +
                (swapped && net.operation == kXAndNotY ? kNotXAndY : net.operation),
            {inner.operands[0], inner.operands[1], net.operands[swapped ? 0 : 1]}};
  }

  // A change of code is a jump that the processor mostly mispredicts, so like steps go together.
  void emit_in_runs() {
    std::vector<std::vector<std::uint32_t>> readers(nets_.size());
    std::vector<std::size_t> awaited(nets_.size());
    std::array<std::deque<std::uint32_t>, kLoad + 1> ready;
    for (const std::uint32_t node : cone_) {
      if (nets_[node].inlined) continue;
      const auto [code, operands] = work_of(node);
      for (const std::uint32_t operand : operands) readers[operand].push_back(node);
      awaited[node] = operands.size();
      if (operands.empty()) ready.at(code).push_back(node);
    }
    const auto length = [](const auto& nodes) { return nodes.size(); };
    for (auto* run = &ready.back(); !run->empty();
         run = run->empty() ? &*std::ranges::max_element(ready, {}, length) : run) {
      const std::uint32_t node = run->front();
      run->pop_front();
      emit(node);
      for (const std::uint32_t reader : readers[node]) {
        if (--awaited[reader] == 0) ready.at(work_of(reader).first).push_back(reader);
      }
    }
  }

  void emit(std::uint32_t node) {
    Net& net = nets_[node];
    const auto [code, operands] = work_of(node);
    Interpreter::Step step{.code = code, .to = 0, .from = {net.input}};
    for (std::size_t i = 0; i < operands.size(); ++i) step.from.at(i) = *nets_[operands[i]].slot;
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

struct Machine {
  const Interpreter::Step* steps;
  Lanes* slots;
  const Lanes* table;
  const std::int32_t* masks;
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
  [[gnu::always_inline]] static void run(const Machine machine) {
    for (const Interpreter::Step* step = machine.steps; step->code != kEnd;)
      dispatch(machine, step, std::make_integer_sequence<std::uint32_t, kEnd>());
  }

private:
  using Vector = typename Width::Vector;
  static constexpr std::size_t kVectors = sizeof(Lanes) / sizeof(Vector);

  template <std::uint32_t kOperation>
  [[gnu::always_inline]] static void apply(Vector& x, const Vector& y) {
    if constexpr (kOperation == kXor) x ^= y;
    if constexpr (kOperation == kAnd) x &= y;
    if constexpr (kOperation == kOr) x |= y;
    if constexpr (kOperation == kXAndNotY) x &= ~y;
    if constexpr (kOperation == kNotXAndY) x = ~x & y;
  }

  template <std::uint32_t kCode>
  [[gnu::always_inline]] static void perform(const Machine& machine,
                                             const Interpreter::Step& step) {
    const auto [a, b, c] = step.from;
    const Lanes* first = (kCode == kLoad ? machine.table : machine.slots) + a;
    const auto mask = static_cast<std::uint64_t>(kCode == kLoad ? machine.masks[a] : 0);
    auto* const to = reinterpret_cast<Vector*>(machine.slots + step.to);
#pragma GCC unroll 16
    for (std::size_t i = 0; i < kVectors; ++i) {
      Vector x = reinterpret_cast<const Vector*>(first)[i] ^ mask;
      if constexpr (kCode != kLoad) {
        apply<kCode / kOperations>(x, reinterpret_cast<const Vector*>(machine.slots + b)[i]);
        apply<kCode % kOperations>(x, reinterpret_cast<const Vector*>(machine.slots + c)[i]);
      }
      to[i] = x;
    }
  }

  template <std::uint32_t kCode>
  [[gnu::always_inline]] static bool perform_run(const Machine& machine,
                                                 const Interpreter::Step*& step) {
    do perform<kCode>(machine, *step);
    while ((++step)->code == kCode);
    return true;
  }

  // The compiler makes a jump table of this.
  template <std::uint32_t... kCodes>
  [[gnu::always_inline]] static void dispatch(const Machine& machine,
                                              const Interpreter::Step*& step,
                                              std::integer_sequence<std::uint32_t, kCodes...>) {
    const std::uint32_t code = step->code;
    std::ignore = ((code == kCodes && perform_run<kCodes>(machine, step)) || ...);
  }
};

#ifdef __x86_64__
[[gnu::target("avx512f")]] void run_avx512(const Machine& machine) { Kernel<Avx512>::run(machine); }
[[gnu::target("avx2")]] void run_avx2(const Machine& machine) { Kernel<Avx2>::run(machine); }
#endif

void run_steps(const Machine& machine, [[maybe_unused]] Vectors vectors) {
#ifdef __x86_64__
  if (vectors == Vectors::avx512) return run_avx512(machine);
  if (vectors == Vectors::avx2) return run_avx2(machine);
#endif
  Kernel<Portable>::run(machine);
}

}  // namespace

Interpreter::Interpreter(const Sieve& sieve, Vectors vectors) : vectors_(vectors) {
  Scheduler scheduler(sieve);
  steps_ = std::move(scheduler.steps);
  steps_.push_back({.code = kEnd});
  result_ = scheduler.result;
  slots_.resize(scheduler.slots);
  slots_[Scheduler::kOnes].words.fill(~0ULL);
}

const Lanes& Interpreter::run(const Batch& batch) {
  run_steps({steps_.data(), slots_.data(), batch.table, batch.masks}, vectors_);
  return slots_[result_];
}

}  // namespace eccsim::prove
