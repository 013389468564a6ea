#include "learn/stream/stimulus.hpp"

#include <algorithm>
#include <numeric>

#include "check/common_suites.hpp"

namespace eccsim::stream {
namespace {

using galois::Element;

std::uint64_t capped_product(std::uint64_t a, std::uint64_t b) {
  return b != 0 && a > UINT64_MAX / b ? UINT64_MAX : a * b;
}

// Adds to the error at a place.
void add_error(Damage& damage, int place, Element value) {
  const auto index = std::ranges::find(damage.places, place) - damage.places.begin();
  if (index < std::ssize(damage.places)) {
    value ^= damage.values[index];
    damage.places.erase(damage.places.begin() + index);
    damage.values.erase(damage.values.begin() + index);
  }
  if (value == 0) return;
  damage.places.push_back(place);
  damage.values.push_back(value);
}

}  // namespace

Word payload(const Contract& contract, Rng& rng) { return sample_word(rng, contract.data_bits()); }

Stimulus::Stimulus(std::shared_ptr<const Contract> contract)
    : contract_(std::move(contract)),
      code_(contract_->code()),
      field_(code_.poly),
      t_(contract_->codec().t()) {
  constexpr int kMostAdded = 512;
  Code longer = code_;
  longer.n =
      std::min(field_.order() / std::gcd(code_.spacing, field_.order()), code_.n + kMostAdded);
  longer.k += longer.n - code_.n;
  if (longer.n > code_.n) longer_.emplace(longer);
}

void Stimulus::send(Frame& frame, const Damage& damage, Rng& rng) const {
  WordBuilder flips(contract_->length());
  for (std::size_t i = 0; i < damage.places.size(); ++i)
    flips.add((code_.n - 1 - damage.places[i]) * code_.symbol, damage.values[i]);
  frame.flips = flips.word();
  frame.flip_count = static_cast<std::uint16_t>(damage.places.size());
  frame.sent = payload(*contract_, rng);
  frame.input = contract_->codeword_of(frame.sent) ^ frame.flips;
  for (const int place : damage.erased) frame.input.flip(contract_->length() + code_.n - 1 - place);
}

Element Stimulus::value(Rng& rng) const {
  return static_cast<Element>(1 + rng.below(low_bits(code_.symbol)));
}

Element Stimulus::to_wire(Element element) const {
  if (code_.basis.empty()) return element;
  Element sent = 0;
  for (const int i : positions_of(element)) sent ^= code_.basis[i];
  return sent;
}

Element Stimulus::locator(int place, std::int64_t power) const {
  return field_.alpha_to(power * (code_.n - 1 - place) % field_.order() * code_.spacing);
}

// Errors at `places`, and then at others from `from` on, up to the weight.
Damage Stimulus::around(std::vector<int> places, int weight, Rng& rng, int from) const {
  while (std::ssize(places) < std::min(weight, code_.n - from)) {
    const int place = rng.between(from, code_.n - 1);
    if (std::ranges::count(places, place) == 0) places.push_back(place);
  }
  Damage damage{std::move(places)};
  while (damage.values.size() < damage.places.size()) damage.values.push_back(value(rng));
  return damage;
}

Damage Stimulus::random(int weight, Rng& rng) const { return around({}, weight, rng); }

Damage Stimulus::typical(Rng& rng, bool erases) const {
  if (erases && rng.below(3) == 0) return with_erasures(rng.next(), rng);
  switch (rng.below(6)) {
    case 0: return {};
    case 1: return beyond_t(rng.next(), rng);
    case 2: return within_t(rng.next(), rng);
    case 3: return random(t_, rng);
    default: return random(rng.between(1, t_), rng);
  }
}

std::uint64_t Stimulus::patterns(int weight) const {
  std::uint64_t count = binomial(code_.n, weight);
  for (int i = 0; i < weight; ++i) count = capped_product(count, low_bits(code_.symbol));
  return count;
}

// The places change first, in colex order.
Damage Stimulus::nth(int weight, std::uint64_t rank) const {
  const std::uint64_t choices = binomial(code_.n, weight);
  std::uint64_t values = rank / choices;
  rank %= choices;
  Damage damage;
  for (int left = weight, place = code_.n; left > 0; --left, values /= low_bits(code_.symbol)) {
    if (left == 1) place = static_cast<int>(rank);
    while (binomial(place, left) > rank) --place;
    rank -= binomial(place, left);
    add_error(damage, place, static_cast<Element>(1 + values % low_bits(code_.symbol)));
  }
  return damage;
}

std::uint64_t Stimulus::syndromes() const {
  const int bits = contract_->length() - contract_->data_bits();
  return bits < 64 ? bit(bits) : UINT64_MAX;
}

Damage Stimulus::nth_syndrome(std::uint64_t rank) const {
  Damage damage;
  for (int place = code_.k; rank != 0; ++place, rank >>= code_.symbol)
    add_error(damage, place, static_cast<Element>(rank & low_bits(code_.symbol)));
  return damage;
}

// The ends of the word and of its data: each alone, and then each choice of them within t errors.
Damage Stimulus::at_edges(std::uint64_t turn, Rng& rng) const {
  const std::array edges = {0, code_.n - 1, code_.k - 1, code_.k, 1, code_.n - 2};
  if (turn < edges.size()) return around({edges.at(turn)}, 1, rng);
  std::vector<int> places;
  for (const int i : positions_of((turn - edges.size() + 1) & low_bits(edges.size()))) {
    if (std::ssize(places) < t_ && std::ranges::count(places, edges.at(i)) == 0)
      places.push_back(edges.at(i));
  }
  return around(places, t_, rng);
}

Damage Stimulus::burst(int first, int length, Rng& rng) const {
  std::vector<int> places(std::min(length, code_.n));
  std::iota(places.begin(), places.end(),
            std::min(first, code_.n - static_cast<int>(places.size())));
  return around(places, 0, rng);
}

// Errors whose syndromes, for a run from the one numbered `from`, are those of `fewer` errors. So
// syndromes or discrepancies are 0 where a solver least expects it. The two sets of errors together
// are a lightest codeword of the code with just that run of roots.
Damage Stimulus::like_fewer(int weight, int fewer, int from, Rng& rng) const {
  if (code_.symbol == 1 || weight + fewer > code_.n) return with_zero_sum(weight, rng);
  Damage damage = random(weight + fewer, rng);
  const Element scale = value(rng);
  for (int i = 0; i < weight; ++i) {
    const int place = damage.places[i];
    Element divisor = locator(place, code_.first_root + from);
    for (const int other : damage.places) {
      if (other != place) divisor = field_.multiply(divisor, locator(place) ^ locator(other));
    }
    damage.values[i] = to_wire(field_.divide(scale, divisor));
  }
  damage.places.resize(weight);
  damage.values.resize(weight);
  return damage;
}

// A power sum of the locators is 0, or S3 is the cube of S1. For a binary code those are a syndrome
// and a discrepancy, and for any code the first sum is a coefficient of the error locator.
Damage Stimulus::with_zero_sum(int weight, Rng& rng) const {
  constexpr int kTries = 8;
  const int power = code_.symbol == 1 ? 2 * rng.between(0, t_ - 1) + 1 : 1;
  const bool is_cube = power == 3 && rng.below(2) == 0;
  for (int i = 0; weight > 2 && i < kTries; ++i) {
    const std::vector<int> others = random(weight - 1, rng).places;
    Element first = 0;
    Element sum = 0;
    for (const int place : others) first ^= locator(place), sum ^= locator(place, power);
    for (int place = 0; place < code_.n; ++place) {
      const Element s1 = first ^ locator(place);
      const Element goal = is_cube ? field_.multiply(s1, field_.multiply(s1, s1)) : 0;
      if ((sum ^ locator(place, power)) != goal || std::ranges::count(others, place) > 0) continue;
      std::vector<int> places = others;
      places.push_back(place);
      return around(places, 0, rng);
    }
  }
  return random(weight, rng);
}

Damage Stimulus::within_t(std::uint64_t index, Rng& rng) const {
  constexpr std::uint64_t kKinds = 8;
  const std::uint64_t turn = index / kKinds;
  const int weight = turn % 2 == 0 ? t_ : rng.between(1, t_);
  // From both ends toward the middle.
  const auto step = static_cast<int>(turn % code_.n);
  const int place = step % 2 == 0 ? step / 2 : code_.n - 1 - step / 2;
  switch (index % kKinds) {
    case 0: return at_edges(turn, rng);
    case 1: return burst(place, t_, rng);
    case 2: return around({place}, t_, rng);
    case 3: return around({}, weight, rng, code_.k);
    case 4: return like_fewer(weight, rng.between(0, std::max(weight - 2, 0)), 0, rng);
    case 5: return like_fewer(weight, 0, rng.between(0, 2 * t_ - weight + 1), rng);
    case 6: return with_zero_sum(weight, rng);
    default: {
      Damage damage = random(weight, rng);
      std::ranges::fill(damage.values, rng.below(2) == 0 ? low_bits(code_.symbol)
                                                         : bit(rng.between(0, code_.symbol - 1)));
      return damage;
    }
  }
}

// It has the syndromes of up to t errors, of which one lies ahead of the word.
Damage Stimulus::in_omitted_part(Rng& rng) const {
  if (!longer_) return random(t_ + 1, rng);
  const int omitted = longer_->code().n - code_.n;
  Symbols data(longer_->code().k);
  data[rng.below(2) == 0 ? omitted - 1 : rng.below(omitted)] = value(rng);
  const Symbols word = longer_->encode(data);
  Damage damage = random(rng.between(0, t_ - 1), rng);
  for (int place = code_.k; place < code_.n; ++place)
    add_error(damage, place, word[omitted + place]);
  return damage;
}

Damage Stimulus::beyond_t(std::uint64_t index, Rng& rng) const {
  constexpr std::uint64_t kKinds = 7;
  const int roots = contract_->codec().roots();
  switch (index % kKinds) {
    case 0: return random(t_ + 1, rng);
    case 1: return in_omitted_part(rng);
    case 2:
    case 3: {  // Only the last syndrome, or only the first, shows that there are too many.
      const int fewer = rng.between(0, t_ - 1);
      return like_fewer(roots - fewer, fewer, index % kKinds == 2 ? 0 : 1, rng);
    }
    case 4: return burst(rng.between(0, code_.n - 1), rng.between(t_ + 1, 2 * t_ + 1), rng);
    case 5: return random(rng.between(t_ + 1, 2 * t_ + 2), rng);
    default: return random(code_.n - code_.n / (1 << code_.symbol), rng);
  }
}

Damage Stimulus::with_erasures(std::uint64_t index, Rng& rng) const {
  constexpr std::uint64_t kKinds = 6;
  const std::uint64_t kind = index % kKinds;
  const int roots = contract_->codec().roots();
  const int erasures = kind == 0 ? roots : rng.between(1, roots);
  int errors = (roots - erasures) / 2;
  if (kind == 1) errors = rng.between(0, errors);
  if (kind == 2) ++errors;
  std::vector<int> places;
  if (kind == 3) places = {rng.below(2) == 0 ? 0 : code_.n - 1};
  if (kind == 4) places = burst(rng.between(0, code_.n - 1), erasures, rng).places;
  Damage damage = around(places, erasures + errors, rng);
  damage.erased.assign(damage.places.begin(), damage.places.begin() + erasures);
  // An erased symbol may well be right.
  const std::uint64_t odds = rng.below(3) == 0 ? 1 + rng.below(2) : 1 << code_.symbol;
  const Symbols values = damage.values;
  for (int i = 0; i < erasures; ++i) {
    if (rng.below(odds) == 0) add_error(damage, damage.erased[i], values[i]);
  }
  return damage;
}

}  // namespace eccsim::stream
