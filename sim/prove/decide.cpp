// Three methods, the cheapest first. The sieve and affine simulation only ever clear a pattern, for
// all payloads, or pass it on; only the SAT solver refutes. A search is finished when every piece
// ran to its end, so whatever stops one early leaves the claim unproved.
//
// Pieces are numbered in a fixed order, and those before a counterexample still run. So the
// counterexample that is reported does not depend on the threads.
#include "prove/decide.hpp"

#include <algorithm>
#include <atomic>
#include <future>
#include <mutex>

#include "prove/affine.hpp"
#include "prove/sat.hpp"
#include "support/bits.hpp"

namespace eccsim::prove {
namespace {

bool should_compile(const Miter& miter, const Search& search) {
  // The time to compile and the time saved both grow with the gates, so only the patterns count.
  // It breaks even at about a quarter of this.
  constexpr std::uint64_t kLeastPatterns = 1'000'000;
  if (search.compile != Compile::if_repaid) return search.compile == Compile::always;
  const auto patterns = Errors::count(live_positions(miter), search.symbol_bits, search.weight);
  return patterns / search.shard.count >= kLeastPatterns;
}

// Hands out the shard's pieces in order, and adds up what came of them.
class Dispatcher {
public:
  Dispatcher(const Miter& miter, const Search& search, const std::vector<Word>& sums)
      : errors(live_positions(miter), search.symbol_bits, search.weight, sums), search_(search) {
    decision.finished = true;
  }

  struct Numbered {
    std::uint64_t number;
    Errors::Piece piece;
  };

  std::optional<Numbered> take() {
    const std::scoped_lock lock(mutex_);
    while (decision.finished) {
      auto piece = errors.next();
      if (!piece) break;
      if (taken_++ % search_.shard.count + 1 == search_.shard.index)
        return Numbered{taken_, std::move(*piece)};
    }
    return std::nullopt;
  }

  void add(std::uint64_t number, Decision part) {
    const std::scoped_lock lock(mutex_);
    decision.finished = decision.finished && part.finished;
    for (std::size_t path = 0; path < part.by_path.size(); ++path)
      decision.by_path.at(path) += part.by_path.at(path);
    decision.excused += part.excused;
    if (part.counterexample && number < refuted_at_) {
      refuted_at_ = number;
      decision.counterexample = std::move(part.counterexample);
    }
    constexpr std::uint64_t kPiecesPerReport = 64;  // a piece may take only microseconds
    if (search_.on_progress && number % kPiecesPerReport < search_.shard.count)
      search_.on_progress(decision.proved());
  }

  [[nodiscard]] bool is_past_counterexample(std::uint64_t number) const {
    return number > refuted_at_;
  }

  Errors errors;
  Decision decision;

private:
  const Search& search_;
  std::mutex mutex_;
  std::uint64_t taken_ = 0;
  std::atomic<std::uint64_t> refuted_at_ = UINT64_MAX;
};

class Worker {
public:
  Worker(const Miter& miter, const Search& search, std::optional<Slicer> slicer,
         Dispatcher& dispatcher)
      : miter_(miter),
        search_(search),
        slicer_(std::move(slicer)),
        simulator_(miter),
        dispatcher_(dispatcher) {
    all_.words.fill(~0ULL);
  }

  void run() {
    while (const auto next = dispatcher_.take()) {
      number_ = next->number;
      Decision part;
      try {
        part.finished = run_piece(next->piece, part);
      } catch (...) {
        dispatcher_.add(number_, {});
        throw;
      }
      dispatcher_.add(number_, std::move(part));
    }
  }

private:
  [[nodiscard]] bool should_stop() const {
    return search_.give_up() || dispatcher_.is_past_counterexample(number_);
  }

  bool run_piece(const Errors::Piece& piece, Decision& part) {
    if (should_stop()) return false;
    const std::uint64_t end = piece.first + piece.count;
    if (slicer_) slicer_->start(piece);
    for (std::uint64_t entry = piece.first; entry < end; entry += Lanes::kCount) {
      if (!run_batch(piece, entry, std::min(Lanes::kCount, end - entry), part)) return false;
    }
    return true;
  }

  bool run_batch(const Errors::Piece& piece, std::uint64_t entry, std::uint64_t lanes,
                 Decision& part) {
    const Errors& errors = dispatcher_.errors;
    const Lanes& suspects = slicer_ ? slicer_->run(errors.sliced(entry), lanes) : all_;
    std::uint64_t cleared = lanes;
    for (std::uint64_t first = 0; first < lanes; first += 64) {
      for (std::uint64_t bits = suspects.words[first / 64]; bits != 0; bits &= bits - 1) {
        const std::uint64_t lane = first + std::countr_zero(bits);
        if (lane >= lanes) break;
        if (!run_pattern(errors.pattern(piece, entry + lane), part)) return false;
        --cleared;
      }
    }
    count(part, Path::sliced) += cleared;
    return true;
  }

  bool run_pattern(const Word& flips, Decision& part) {
    if (should_stop()) return false;
    if (search_.excused && search_.excused(flips)) {
      ++part.excused;
      ++count(part, Path::per_pattern);
      return true;
    }
    const Residue residue = simulator_.run(flips, search_.first_path != Path::sat);
    if (residue.wrong.empty() && search_.first_path != Path::sat) {
      ++count(part, Path::per_pattern);
      return true;
    }
    const Solution solution =
        solve(residue.circuit, residue.wrong, [this] { return should_stop(); });
    if (solution.kind == Solution::Kind::found) {
      part.counterexample = {flips, std::vector<bool>(miter_.circuit->size())};
      for (const auto& [node, lit] : residue.inputs)
        part.counterexample->inputs[node] = solution.values[node_of(lit)];
    }
    if (solution.kind == Solution::Kind::none) ++count(part, Path::sat);
    return solution.kind == Solution::Kind::none;
  }

  static std::uint64_t& count(Decision& part, Path path) {
    return part.by_path.at(static_cast<std::size_t>(path));
  }

  Lanes all_;  // without a sieve, every pattern is a suspect
  const Miter& miter_;
  const Search& search_;
  std::optional<Slicer> slicer_;
  AffineSimulator simulator_;
  Dispatcher& dispatcher_;
  std::uint64_t number_ = 0;
};

std::optional<Sieve> sieve_for(const Miter& miter, const Search& search) {
  if (search.first_path != Path::sliced || search.weight == 0) return std::nullopt;
  return eliminate_payload(miter);
}

Decision decide_with(const std::optional<Sieve>& sieve, const Miter& miter, const Search& search) {
  std::optional<Slicer> slicer;
  if (sieve) slicer.emplace(*sieve, search.vectors, should_compile(miter, search));
  Dispatcher dispatcher(miter, search, sieve ? sieve->sums : std::vector<Word>());
  dispatcher.decision.compiled = slicer && slicer->is_compiled();
  const auto work = [&] { Worker(miter, search, slicer, dispatcher).run(); };
  std::vector<std::future<void>> others;
  for (unsigned i = 1; i < search.threads && search.weight > 0; ++i)
    others.push_back(std::async(std::launch::async, work));
  work();
  for (auto& other : others) other.get();
  return std::move(dispatcher.decision);
}

}  // namespace

Word Counterexample::word_at(const Lits& lits) const {
  Word word;
  for (int i = 0; i < std::ssize(lits); ++i) {
    if (inputs[node_of(lits[i])]) word.flip(i);
  }
  return word;
}

Word live_positions(const Miter& miter) {
  Word live;
  for (int position = 0; position < std::ssize(miter.flips); ++position) {
    if (miter.flips[position] != kFalse) live.flip(position);
  }
  return live;
}

Decision decide(const Miter& miter, const Search& search) {
  return decide_with(sieve_for(miter, search), miter, search);
}

Decision decide_up_to(const Miter& miter, Search search) {
  const Search whole = search;
  search.weight = 0;
  Decision decision = decide(miter, search);
  const auto sieve = decision.finished ? sieve_for(miter, whole) : std::nullopt;
  while (decision.finished && ++search.weight <= whole.weight)
    decision = decide_with(sieve, miter, search);
  return decision;
}

}  // namespace eccsim::prove
