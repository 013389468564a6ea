// A graph of ANDs and XORs, in which equal gates are one and constants fold.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "reference/word.hpp"

namespace eccsim {

/// Twice the number of a node, plus 1 for its complement. Node 0 is false.
using Lit = std::uint32_t;
using Lits = std::vector<Lit>;

inline constexpr Lit kFalse = 0;
inline constexpr Lit kTrue = 1;

constexpr Lit negated(Lit lit) { return lit ^ 1; }
constexpr Lit constant(bool value) { return value ? kTrue : kFalse; }
constexpr std::uint32_t node_of(Lit lit) { return lit >> 1; }

inline Lits constants_of(const Word& word, int width) {
  Lits lits(width);
  for (int i = 0; i < width; ++i) lits[i] = constant(word.test(i));
  return lits;
}

class Circuit {
public:
  /// About 600 MiB, with the hash table.
  static constexpr std::size_t kMostNodes = 20'000'000;

  enum class Kind : std::uint8_t { input, and_gate, xor_gate };

  /// Its operands are earlier nodes.
  struct Node {
    Kind kind = Kind::input;
    Lit a = kFalse;
    Lit b = kFalse;

    bool operator==(const Node&) const = default;
  };

  // These throw Error past kMostNodes.
  Lit input();
  Lits inputs(std::size_t count);
  Lit and_gate(Lit a, Lit b);
  Lit xor_gate(Lit a, Lit b);
  Lit or_gate(Lit a, Lit b) { return negated(and_gate(negated(a), negated(b))); }
  Lit mux(Lit select, Lit if_false, Lit if_true);
  Lit any(std::span<const Lit> lits);

  /// `offset`, plus each of `rows` whose lit is true.
  Lits sum(std::span<const Lit> lits, std::span<const Word> rows, const Word& offset, int width);

  [[nodiscard]] std::size_t size() const { return nodes_.size(); }
  [[nodiscard]] const Node& operator[](std::uint32_t node) const { return nodes_[node]; }

  /// The nodes that `roots` depend on, ascending, without node 0.
  [[nodiscard]] std::vector<std::uint32_t> cone(std::span<const Lit> roots) const;

  /// 64 cases at once. `values` has an entry for each node, and those of the inputs are given.
  /// So are those of the nodes before `first`.
  void evaluate(std::span<std::uint64_t> values, std::size_t first = 1) const;
  /// The same for just these nodes, ascending.
  void evaluate(std::span<std::uint64_t> values, const std::vector<std::uint32_t>& nodes) const;

  /// Back to when it had this size.
  void truncate(std::size_t size);

private:
  Lit add(const Node& node);
  std::uint32_t& slot_of(const Node& gate);
  void evaluate_node(std::span<std::uint64_t> values, std::size_t node) const;

  std::vector<Node> nodes_ = {Node()};
  std::vector<std::uint32_t> slots_ = std::vector<std::uint32_t>(16);  // gates by hash, or 0
};

inline std::uint64_t value_of(std::span<const std::uint64_t> values, Lit lit) {
  return values[node_of(lit)] ^ ((lit & 1) != 0 ? ~0ULL : 0);
}

/// A claim as a circuit: whatever the inputs, no lit of `wrong` is true.
struct Miter {
  const Circuit* circuit = nullptr;
  Lits flips;  ///< An input for each position of the word, or false where none may flip.
  Lits wrong;
};

}  // namespace eccsim
