#include "learn/block/likeness.hpp"

#include <cmath>
#include <set>

#include "learn/bench.hpp"

namespace eccsim::block {
namespace {

// How many positions must go for the others to have a distance of 3: those whose flip has the
// syndrome 0, or that of another.
int spoilt_positions(const linear::Code& code) {
  if (code.collision()) return code.data_bits();
  std::set<Word> syndromes = {Word()};
  for (const int position : code.varying().positions()) syndromes.insert(code.columns()[position]);
  return code.varying().weight() + 1 - static_cast<int>(syndromes.size());
}

// `suggested`: a name, or the payload beside the check bits, makes a hash unlikely.
Likeness likeness_of_matrix(const linear::Code& code, bool suggested) {
  constexpr int kFewestDataBits = 4;
  const int spoilt = spoilt_positions(code);
  if (spoilt == 0) return Likeness::code;
  const int k = code.data_bits();
  const int live = code.varying().weight() - k;
  const int checks = std::min(code.length() - k, live + 1);  // one may be stuck
  if (k < kFewestDataBits || !has_room_to_correct(k, checks)) return Likeness::none;
  const int few = std::max(1, k / 8);
  // A SECDED code has one check bit more than it needs to correct.
  if (has_room_to_correct(k, live - 2)) return spoilt <= few ? Likeness::faint : Likeness::none;
  const double by_chance = std::ldexp(k * (k - 1) / 2.0 + k * (live + 1), -live);
  if (spoilt <= few && (suggested || 3 * spoilt <= by_chance)) return Likeness::near_miss;
  return spoilt <= (suggested ? k / 2 : 2 * few) ? Likeness::faint : Likeness::none;
}

// The degree of the generator of a binary BCH code of length 2^m - 1 that corrects t errors.
int bch_degree(int m, int t) {
  std::set<int> roots;
  for (int first = 1; first < 2 * t; first += 2) {
    for (int root = first; roots.insert(root).second;) root = 2 * root % ((1 << m) - 1);
  }
  return static_cast<int>(roots.size());
}

// A shortened code may come from several fields, and is held to the weakest.
int bch_distance(int length, int checks) {
  constexpr int kLargestField = 16;
  int weakest = 0;
  for (const int extension : {0, 1}) {
    const auto n = static_cast<unsigned>(length - extension);
    const int smallest = static_cast<int>(std::bit_width(n));
    const bool full_length = std::has_single_bit(n + 1);
    for (int m = std::max(smallest, 3); m <= (full_length ? smallest : kLargestField); ++m) {
      // Nobody takes a field that is far too large for a code that corrects one error.
      int t = m > smallest + 2 ? 2 : 1;
      while (2 * t < length && bch_degree(m, t) < checks - extension) ++t;
      if (2 * t >= length || bch_degree(m, t) != checks - extension) continue;
      if (full_length) return 2 * t + 1 + extension;
      if (weakest == 0 || 2 * t + 1 + extension < weakest) weakest = 2 * t + 1 + extension;
    }
  }
  return weakest;
}

int golay_distance(int data_bits, int checks) {
  if (data_bits > 12) return 0;
  if (checks == 11) return 7;
  return checks == 12 ? 8 : 0;
}

}  // namespace

bool is_called_a_code(const dut::Module& module) {
  return Name(module.name)
      .has_any({Hint::sec, Hint::secded, Hint::dected, Hint::corrects, Hint::corrects_all,
                Hint::error_control});
}

CheckBits check_bits_of(const Encoder& encoder) {
  const int k = encoder.data_bits;
  Rng rng(14, 0);
  std::vector<Word> payloads(64);
  for (Word& payload : payloads) payload = rng.word(k);
  const auto results = learn::Bench(encoder.map).hold(payloads);
  const linear::Code affine = encoder.results();
  Word nonlinear;
  for (std::size_t i = 0; i < payloads.size(); ++i)
    nonlinear |= results[i] ^ affine.encode(payloads[i]);

  Word sent;
  CheckBits checks;
  for (const int source : encoder.sources) {
    if (source < k) continue;
    const int bit = source - k;
    const auto feeds = [&](const Word& row) { return row.test(bit); };
    sent.flip(bit);
    checks.nonlinear += nonlinear.test(bit) ? 1 : 0;
    checks.count += nonlinear.test(bit) || std::ranges::count_if(encoder.rows, feeds) > 1 ? 1 : 0;
  }
  for (const Pin& pin : encoder.map.outputs()) {
    checks.named =
        checks.named || (pin.meaning() == Hint::check && (encoder.map.mask_of(pin) & sent).any());
  }
  const linear::Code code = encoder.code_of(encoder.sources);
  checks.beside_payload = sent.weight() == code.length() && !code.data_positions().empty();
  checks.placed = checks.named || checks.beside_payload || code.length() < 2 * k;
  if (!checks.placed || checks.count == 0) return checks;

  // An OR in the place of an XOR leaves the matrix as it is. But a priority encoder has the matrix
  // of a Hamming code too, so only a name excuses more than a few such bits.
  const bool called = is_called_a_code(*encoder.map.module);
  const Likeness matrix = likeness_of_matrix(code, called || checks.named || checks.beside_payload);
  if (checks.nonlinear == 0) {
    checks.likeness = matrix;
  } else if (matrix == Likeness::code && (checks.mostly_linear() || called || checks.named)) {
    checks.likeness = Likeness::near_miss;
  } else if (matrix == Likeness::code ? checks.beside_payload
                                      : matrix == Likeness::near_miss && checks.mostly_linear()) {
    checks.likeness = Likeness::faint;
  }
  return checks;
}

int designed_distance(const Name& name, const LanedCode& laned, const Lane& lane) {
  if (laned.symbol_bits > 1) return 0;
  const auto distance_with = [&](int checks) {
    if (name.has(Hint::golay)) return golay_distance(lane.data_bits, checks);
    return name.has(Hint::bch) ? bch_distance(lane.data_bits + checks, checks) : 0;
  };
  const int distance = distance_with(lane.check_bits());
  // One constant bit is a check bit that is stuck, if it takes that bit to make such a code, or to
  // give one its full length.
  const bool full_length = std::has_single_bit(laned.code.length() + 1U);
  const bool stuck =
      (distance == 0 || full_length) && laned.lanes.size() == 1 && laned.padding().weight() == 1;
  return stuck ? std::max(distance, distance_with(lane.check_bits() + 1)) : distance;
}

}  // namespace eccsim::block
