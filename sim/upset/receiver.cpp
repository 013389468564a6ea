// The code is linear, so only the error e counts. With flips p on the link, the decoder takes the
// word for another codeword if e + p + r is one, for some r that it corrects. So e is unsafe
// exactly if it has a twin: another word p + r with its syndrome, that is light enough. The search
// for one meets in the middle, with a table of the lightest errors. Wide symbols have too many
// values for that, so there it tries each set of places, and solves for the values.
#include "upset/receiver.hpp"

#include "prove/errors.hpp"

namespace eccsim::upset {
namespace {

// A hash of the syndrome that is linear too.
std::uint64_t hash_of(const linear::Code& code, const Word& error) {
  std::uint64_t hash = 0;
  for (const int position : error.positions()) {
    for (const int check : code.columns()[position].positions()) hash ^= mix(check + 1);
  }
  return hash;
}

// Each sum of `count` of the flips from `first` on, until `visit` returns true.
template <class Flips, class Visit>
bool any_sum(const Flips& flips, std::size_t first, int count, const Word& word, std::uint64_t hash,
             const Visit& visit) {
  if (count == 0) return visit(word, hash);
  for (std::size_t i = first; i + count <= flips.size(); ++i) {
    if (any_sum(flips, i + 1, count - 1, word ^ flips[i].word, hash ^ flips[i].hash, visit))
      return true;
  }
  return false;
}

}  // namespace

ReferenceDecoder::ReferenceDecoder(prove::Receiver receiver, std::function<void()> stop)
    : receiver_(std::move(receiver)), stop_(std::move(stop)) {
  constexpr std::uint64_t kLargestTable = 1'000'000;
  for (const auto& given : receiver_.lanes) {
    Lane& lane = lanes_.emplace_back(Lane{given});
    for (const int position : lane.positions.positions())
      lane.flips.push_back({Word::unit(position), hash_of(code(), Word::unit(position))});
    const int radius = lane.corrects + std::min(lane.detects, most_errors());
    while (receiver_.symbol_bits == 1 && 2 * (lane.tabled + 1) <= radius &&
           binomial(lane.positions.weight(), lane.tabled + 1) <= kLargestTable)
      ++lane.tabled;
    for (int count = 0; count <= lane.tabled; ++count) {
      any_sum(lane.flips, 0, count, {}, 0, [&](const Word& word, std::uint64_t hash) {
        lane.table.emplace(hash, word);
        return false;
      });
    }
    if (const auto codeword = twin_of(lane, {}, radius))
      receiver_.most_errors = std::max(0, weight_of(*codeword) - lane.corrects - 1);
  }
}

std::uint64_t ReferenceDecoder::patterns() const {
  Word live;
  for (const Lane& lane : lanes_) live |= lane.positions;
  return prove::Errors::count_up_to(live, receiver_.symbol_bits, most_errors());
}

int ReferenceDecoder::weight_of(const Word& error) const {
  return linear::symbol_weight(error, receiver_.symbol_bits);
}

// In the symbols that `span` has the columns of, and `count` more from the position `from` on.
std::optional<Word> ReferenceDecoder::twin_in_places(const Lane& lane, const Word& error,
                                                     linear::Span& span, int from,
                                                     int count) const {
  const int bits = receiver_.symbol_bits;
  if (count == 0) {
    const auto [rest, word] = span.reduce(code().syndrome(code().offset() ^ error));
    return rest.any() || word == error ? std::nullopt : std::optional(word);
  }
  stop_();
  for (int at = from; at < lane.positions.bit_width(); at += bits) {
    const std::size_t size = span.size();
    std::optional<Word> codeword;
    for (const int i : lane.positions.slice(at, bits).positions()) {
      if (const auto sum = span.add(code().columns()[at + i], Word::unit(at + i))) codeword = sum;
    }
    // Where the places hold a codeword, any solution gives another.
    const auto [rest, word] = codeword ? span.reduce(code().syndrome(code().offset() ^ error))
                                       : std::pair(Word(1), Word());
    if (!rest.any()) return word == error ? word ^ *codeword : word;
    if (auto twin = twin_in_places(lane, error, span, at + bits, count - 1)) return twin;
    span.truncate(size);
  }
  return std::nullopt;
}

// The lightest.
std::optional<Word> ReferenceDecoder::twin_of(const Lane& lane, const Word& error,
                                              int radius) const {
  constexpr std::uint64_t kProbesPerStop = 1 << 16;
  std::optional<Word> twin;
  if (receiver_.symbol_bits > 1) {
    linear::Span span;
    for (int count = 0; !twin && count <= radius; ++count)
      twin = twin_in_places(lane, error, span, 0, count);
    return twin;
  }
  std::uint64_t probes = 0;
  const auto meet = [&](const Word& half, std::uint64_t hash) {
    if (++probes % kProbesPerStop == 0) stop_();
    for (auto [entry, end] = lane.table.equal_range(hash); entry != end; ++entry) {
      const Word word = half ^ entry->second;
      if (word == error || weight_of(word) > radius ||
          code().syndrome(code().offset() ^ word ^ error).any())
        continue;
      if (!twin || weight_of(word) < weight_of(*twin)) twin = word;
    }
    return twin.has_value();
  };
  for (int count = 0; !twin && count <= std::max(0, radius - lane.tabled); ++count)
    any_sum(lane.flips, 0, count, {}, hash_of(code(), error), meet);
  return twin;
}

// What the link must add to the symbols that the decoder corrects.
Word ReferenceDecoder::beyond_correction(const Lane& lane, Word error) const {
  const int bits = receiver_.symbol_bits;
  for (int i = 0; i < lane.corrects && error.any(); ++i)
    error &= Word::ones((error.bit_width() - 1) / bits * bits);
  return error;
}

// A word is accepted if each lane is, so the lanes share the link's errors.
Fate ReferenceDecoder::find_fate(const Word& error) const {
  Fate fate{.outcome = receiver_.flags_corrections ? Harm::detected : Harm::masked};
  Word cheapest;
  bool acceptable = true;
  std::vector<std::pair<Word, Word>> detours;  // a lane, and the flips that mislead it
  for (const Lane& lane : lanes_) {
    const Word own = error & lane.positions;
    if (!own.any()) continue;
    const int spare = std::min(lane.detects, most_errors());
    if (weight_of(own) + std::min(lane.corrects, spare) > lane.corrects) fate.outcome = Harm::lost;
    Word flips = beyond_correction(lane, own);
    if (const auto twin = twin_of(lane, own, lane.corrects + spare)) {
      const Word& detour =
          detours.emplace_back(lane.positions, beyond_correction(lane, *twin)).second;
      if (weight_of(detour) < weight_of(flips)) flips = detour;
    }
    acceptable = acceptable && weight_of(flips) <= spare;
    cheapest |= flips;
  }
  if (!acceptable || weight_of(cheapest) > most_errors()) return fate;
  fate.accepted = cheapest;
  for (const auto& [positions, detour] : detours) {
    const Word flips = cheapest.without(positions) | detour;
    if (weight_of(flips) <= most_errors()) return {Harm::wrong, cheapest, flips};
  }
  return fate;
}

Fate ReferenceDecoder::fate_of(const Word& error) const {
  std::unique_lock lock(mutex_);
  if (const auto found = known_.find(error); found != known_.end()) return found->second;
  lock.unlock();
  const Fate fate = find_fate(error);
  lock.lock();
  return known_[error] = fate;
}

}  // namespace eccsim::upset
