// A row of m signals takes (m - 1) / 3 LUTs, rounded up. A gate for a group of signals that many
// rows share saves some of those. So the search takes the best group again and again; and then,
// many times over, dissolves a few gates and takes groups anew, keeping the result unless it is
// worse. A row fits in L levels if the sum of 4^level over its signals is at most 4^L (Kraft's
// inequality).
#include "generate/network.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <span>
#include <utility>

#include "support/interrupt.hpp"
#include "support/rng.hpp"

namespace eccsim::generate {
namespace {

constexpr int kLutInputs = 4;
constexpr std::size_t kRowsAtOnce = 64;  // a bit of a word for each

// Without an instruction for it, the library's is a call.
constexpr int ones_in(std::uint64_t x) {
  x -= x >> 1 & 0x5555555555555555;
  x = (x & 0x3333333333333333) + (x >> 2 & 0x3333333333333333);
  return static_cast<int>(((x + (x >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101 >> 56);
}

constexpr int luts_for(int signals) { return signals < 2 ? 0 : (signals + 1) / 3; }
constexpr int load_of(int level) { return 1 << 2 * level; }

struct Group {
  std::array<int, kLutInputs> members = {};
  int size = 0;
  std::uint64_t rows = 0;
};

struct Signal {
  std::uint64_t rows = 0;  // that read it
  int level = 0;
  int readers = 0;  // gates
  Group gate = {};  // of size 0 for an input, or for a free slot
};

class Search {
public:
  Search(std::span<const Word> rows, int inputs)
      : inputs_(inputs), signals_(inputs), rng_(inputs, rows.size()) {
    for (std::size_t row = 0; row < rows.size(); ++row) {
      for (const int input : rows[row].positions())
        signals_[input].rows |= bit(static_cast<int>(row));
      sizes_.at(row) = loads_.at(row) = rows[row].weight();
    }
    // With no slack, hardly any group would fit.
    while (2 * most_load_ < 3 * std::ranges::max(sizes_)) most_load_ *= kLutInputs;
  }

  void run(const Progress& progress) {
    constexpr std::int64_t kSteps = 450'000'000;  // comparisons of two signals
    constexpr std::int64_t kStepsForEachBit = 250'000;
    std::vector<int> seeds(inputs_);
    for (int i = 0; i < inputs_; ++i) seeds[i] = i;
    int bits = 0;
    for (const int size : sizes_) bits += size;
    const std::int64_t most = std::min(kSteps * (1 + bits / 8192), kStepsForEachBit * bits);
    take_groups(seeds);
    Search best = *this;
    for (std::int64_t turn = 0; steps_ < most; ++turn) {
      const double done = static_cast<double>(steps_) / static_cast<double>(most);
      try_anew(1 - done);
      if (luts() < best.luts()) best = *this;
      if (turn % 256 != 0) continue;
      throw_if_interrupted();
      if (progress) progress(done);
    }
    *this = best;
  }

  // Adds its gates, and the trees of its rows.
  void add_to(Network& network, std::size_t rows) const {
    std::vector<int> numbers(signals_.size(), -1);
    const std::function<int(int)> number_of = [&](int index) {
      if (index < inputs_ || numbers[index] >= 0) return index < inputs_ ? index : numbers[index];
      std::vector<int> members;
      for (const int member :
           std::span(signals_[index].gate.members).first(signals_[index].gate.size))
        members.push_back(number_of(member));
      return numbers[index] = add_gate(network, members);
    };
    for (std::size_t row = 0; row < rows; ++row) {
      std::multimap<int, int> by_level;
      for (int i = 0; i < std::ssize(signals_); ++i) {
        if ((signals_[i].rows >> row & 1) != 0) by_level.emplace(signals_[i].level, number_of(i));
      }
      // The first gate takes the odd number, so that all later ones are full.
      for (std::vector<int> members;; members.clear()) {
        const std::size_t count =
            by_level.size() <= kLutInputs ? by_level.size() : (by_level.size() - 2) % 3 + 2;
        int level = 0;
        for (; members.size() < count; by_level.erase(by_level.begin())) {
          level = by_level.begin()->first;
          members.push_back(by_level.begin()->second);
        }
        std::ranges::sort(members);
        if (by_level.empty()) {
          network.outputs.push_back(members);
          break;
        }
        by_level.emplace(level + 1, add_gate(network, members));
      }
    }
  }

private:
  static int add_gate(Network& network, std::vector<int> members) {
    std::ranges::sort(members);
    network.gates.push_back(std::move(members));
    return network.inputs + static_cast<int>(network.gates.size()) - 1;
  }

  [[nodiscard]] int luts() const {
    int count = gates_;
    for (const int size : sizes_) count += luts_for(size);
    return count;
  }

  // In twelfths of a LUT. The count alone is flat, so a row also counts for the signals that it
  // has.
  [[nodiscard]] int energy() const {
    int sum = 12 * gates_;
    for (const int size : sizes_) sum += 6 * luts_for(size) + 2 * size;
    return sum;
  }

  [[nodiscard]] int level_of(const Group& group) const {
    int level = 0;
    for (int i = 0; i < group.size; ++i)
      level = std::max(level, signals_[group.members[i]].level + 1);
    return level;
  }

  [[nodiscard]] int added_load(const Group& group) const {
    int load = load_of(level_of(group));
    for (int i = 0; i < group.size; ++i) load -= load_of(signals_[group.members[i]].level);
    return load;
  }

  // The energy that it saves. It loses the rows that have no room for it.
  int saving_of(Group& group) const {
    const int load = added_load(group);
    int saving = -12;
    for (std::uint64_t rest = group.rows; rest != 0; rest &= rest - 1) {
      const int row = std::countr_zero(rest);
      if (loads_[row] + load > most_load_) {
        group.rows ^= bit(row);
      } else {
        saving += 6 * (luts_for(sizes_[row]) - luts_for(sizes_[row] - group.size + 1)) +
                  2 * (group.size - 1);
      }
    }
    return saving;
  }

  // Adds the signal that keeps the most rows, three times, and gives the best of those groups.
  std::pair<int, Group> grow(int seed) {
    Group group{{seed}, 1, signals_[seed].rows};
    std::pair<int, Group> best;
    const std::size_t start = rng_.below(signals_.size());
    shortlist_.clear();
    for (std::size_t i = 0; i < signals_.size(); ++i) {
      const std::size_t index =
          i + start < signals_.size() ? i + start : i + start - signals_.size();
      const std::uint64_t shared = signals_[index].rows & group.rows;
      if ((shared & (shared - 1)) != 0 && std::cmp_not_equal(index, seed))
        shortlist_.push_back(static_cast<int>(index));
    }
    steps_ += std::ssize(signals_) + 3 * std::ssize(shortlist_) + 40;
    while (group.size < kLutInputs && !shortlist_.empty()) {
      int* chosen = nullptr;
      int most = 0;
      for (int& index : shortlist_) {
        // Of equal ones, a signal of the same level wastes no depth.
        const int score = 2 * ones_in(signals_[index].rows & group.rows) +
                          (signals_[index].level == signals_[seed].level ? 1 : 0);
        if (score > most) most = score, chosen = &index;
      }
      if (most < 4) break;
      group.members.at(group.size++) = *chosen;
      group.rows &= signals_[*chosen].rows;
      *chosen = shortlist_.back();
      shortlist_.pop_back();
      Group fitted = group;
      if (const int saving = saving_of(fitted); saving > best.first) best = {saving, fitted};
    }
    return best;
  }

  // From each seed in turn, for as long as one gives a group. Of many seeds it tries only some.
  void take_groups(std::vector<int>& seeds) {
    constexpr std::size_t kMostTried = 48;
    while (!seeds.empty()) {
      std::pair<int, Group> best;
      for (std::size_t i = 0; i < std::min(seeds.size(), kMostTried);) {
        if (seeds.size() > kMostTried) std::swap(seeds[i], seeds[i + rng_.below(seeds.size() - i)]);
        const auto each = grow(seeds[i]);
        if (each.first > best.first) best = each;
        if (each.first > 0) {
          ++i;
        } else {
          seeds[i] = seeds.back();
          seeds.pop_back();
        }
      }
      if (best.first > 0) seeds.push_back(make_gate(best.second));
    }
  }

  void count(const Group& group, int sign) {
    const int load = added_load(group);
    for (std::uint64_t rest = group.rows; rest != 0; rest &= rest - 1) {
      sizes_[std::countr_zero(rest)] -= sign * (group.size - 1);
      loads_[std::countr_zero(rest)] += sign * load;
    }
    for (int i = 0; i < group.size; ++i) {
      signals_[group.members[i]].rows ^= group.rows;
      signals_[group.members[i]].readers += sign;
    }
    gates_ += sign;
  }

  int make_gate(const Group& group) {
    count(group, 1);
    auto slot = std::find_if(signals_.begin() + inputs_, signals_.end(),
                             [](const Signal& each) { return each.gate.size == 0; });
    if (slot == signals_.end()) slot = signals_.emplace(slot);
    *slot = {group.rows, level_of(group), 0, group};
    return static_cast<int>(slot - signals_.begin());
  }

  // The gates that read it go first.
  void dissolve(int index, std::vector<int>& seeds) {
    for (int other = inputs_; signals_[index].readers > 0; ++other) {
      if (reads(signals_[other].gate, index)) dissolve(other, seeds);
    }
    Group group = signals_[index].gate;
    group.rows = signals_[index].rows;
    count(group, -1);
    signals_[index] = {};
    for (const int member : std::span(group.members).first(group.size)) {
      if (std::ranges::count(seeds, member) == 0) seeds.push_back(member);
    }
  }

  static bool reads(const Group& gate, int index) {
    return std::count(gate.members.begin(), gate.members.begin() + gate.size, index) > 0;
  }

  // Dissolves a gate and some that are near it. Early on, a slightly worse result may stand.
  void try_anew(double heat) {
    constexpr int kMostDissolved = 4;
    constexpr double kMostWorse = 3;  // twelfths
    steps_ += std::ssize(signals_) + 40;
    if (gates_ == 0) return;
    const int before = energy();
    const std::tuple saved = {signals_, sizes_, loads_, gates_};
    std::vector<int> seeds;
    for (int left = rng_.between(1, kMostDissolved), tries = 0;
         left > 0 && tries < 8 * std::ssize(signals_); ++tries) {
      const int index = rng_.between(inputs_, static_cast<int>(signals_.size()) - 1);
      const Group& gate = signals_[index].gate;
      const bool is_near = seeds.empty() || rng_.below(64) == 0 ||
                           std::ranges::any_of(seeds, [&](int seed) { return reads(gate, seed); });
      if (gate.size > 0 && is_near) dissolve(index, seeds), --left;
    }
    take_groups(seeds);
    if (energy() > before + heat * kMostWorse * rng_.unit() * 2)
      std::tie(signals_, sizes_, loads_, gates_) = saved;
  }

  int inputs_;
  std::vector<Signal> signals_;
  std::array<int, kRowsAtOnce> sizes_ = {};  // the signals of each row
  std::array<int, kRowsAtOnce> loads_ = {};
  int most_load_ = 1;
  int gates_ = 0;
  Rng rng_;
  std::int64_t steps_ = 0;
  std::vector<int> shortlist_;
};

}  // namespace

int Network::luts() const {
  return static_cast<int>(
      std::ssize(gates) +
      std::ranges::count_if(outputs, [](const auto& members) { return members.size() > 1; }));
}

int Network::levels() const {
  std::vector<int> level(inputs);
  const auto level_of = [&](const std::vector<int>& members) {
    int deepest = 0;
    for (const int member : members) deepest = std::max(deepest, level[member]);
    return deepest + (members.size() > 1 ? 1 : 0);
  };
  for (const auto& members : gates) level.push_back(level_of(members));
  int most = 0;
  for (const auto& members : outputs) most = std::max(most, level_of(members));
  return most;
}

Network xor_network(const std::vector<Word>& rows, int inputs, const Progress& progress) {
  std::vector<Word> sums;
  std::ranges::copy_if(rows, std::back_inserter(sums),
                       [](const Word& row) { return row.weight() > 1; });
  Network network{inputs};
  for (std::size_t first = 0; first < sums.size(); first += kRowsAtOnce) {
    const auto some = std::span(sums).subspan(first, std::min(kRowsAtOnce, sums.size() - first));
    Search search(some, inputs);
    search.run(progress);
    search.add_to(network, some.size());
  }
  std::vector<std::vector<int>> outputs;
  outputs.reserve(rows.size());
  auto next = network.outputs.begin();
  for (const Word& row : rows) outputs.push_back(row.weight() > 1 ? *next++ : row.positions());
  network.outputs = std::move(outputs);
  return network;
}

}  // namespace eccsim::generate
