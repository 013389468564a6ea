// A random word is hardly ever a codeword, so the free words are frames too. Only then does a
// result that no frame asked for get accepted.
#include "upset/samples.hpp"

#include "prove/unrolling.hpp"

namespace eccsim::upset {
namespace {

constexpr int kLanes = 64;

// Gates among `lits` are set too, but the next evaluation overwrites them.
void set_lane(std::vector<std::uint64_t>& values, int lane, const Lits& lits, const Word& word) {
  for (int i = 0; i < std::ssize(lits); ++i) {
    std::uint64_t& value = values[node_of(lits[i])];
    value = word.test(i) ? value | bit(lane) : value & ~bit(lane);
  }
}

void fill_lane(const Script& script, std::vector<std::uint64_t>& values, int lane, int number,
               Rng& rng) {
  constexpr int kClean = 8;
  const prove::Property& property = script.property;
  const bool is_quiet = number < kLanes;
  const bool is_idle = number < 2 * kLanes;
  const auto draw = [&] {
    if (number >= kClean) return prove::random_frame(property, rng);
    return property.frame_of(rng.word(static_cast<int>(property.rows.size())), {});
  };
  const std::array frames = {draw(), draw(), draw()};
  for (int cycle = 0; cycle < std::ssize(script.drives); ++cycle) {
    const int latest = cycle < script.origin() ? 2 : (cycle < script.slots[1].start ? 0 : 1);
    const prove::Drive& drive = script.drives[cycle];
    set_lane(values, lane, drive.word, is_quiet ? frames.at(latest).input : draw().input);
    if (is_idle) set_lane(values, lane, {drive.start}, cycle == 0 ? 1 : 0);
  }
  if (is_idle)
    set_lane(values, lane, script.moves, Word::ones(static_cast<int>(script.moves.size())));
  for (std::size_t i = 0; i < script.slots.size(); ++i) {
    set_lane(values, lane, script.slots.at(i).wires.payload, frames.at(i).sent);
    set_lane(values, lane, script.slots.at(i).wires.flips, frames.at(i).flips);
  }
}

}  // namespace

Samples::Samples(const Script& script, std::uint64_t seed)
    : script_(script), key_(derive_key(seed, "upset")) {
  Rng rng(key_, 0);
  int number = 0;
  for (Values& values : blocks_) {
    values.resize(script.circuit.size());
    for (std::uint64_t& value : values) value = rng.next();
    for (const auto& [what, lits] : script.machine.unknowns().x) {
      for (const Lit lit : lits) values[node_of(lit)] = 0;
    }
    for (int lane = 0; lane < kLanes; ++lane) fill_lane(script, values, lane, number++, rng);
    script.circuit.evaluate(values);
  }
}

void Samples::evaluate(const Circuit& circuit) {
  for (Values& values : blocks_) {
    values.resize(script_.circuit.size());
    values.resize(circuit.size());
    circuit.evaluate(values, script_.circuit.size());
  }
}

prove::Counterexample Samples::run_in(const Values& values, std::uint64_t lanes) const {
  const int lane = std::countr_zero(lanes);
  prove::Counterexample run{{}, std::vector<bool>(script_.circuit.size())};
  for (std::size_t node = 0; node < run.inputs.size(); ++node)
    run.inputs[node] = (values[node] >> lane & 1) != 0;
  run.flips = run.word_at(script_.slots[0].wires.flips);
  return run;
}

std::optional<prove::Counterexample> Samples::find(Lit lit) const {
  for (const Values& values : blocks_) {
    if (const std::uint64_t lanes = value_of(values, lit); lanes != 0) return run_in(values, lanes);
  }
  return std::nullopt;
}

prove::Decision Samples::sweep(const Miter& miter, const std::function<bool()>& give_up) const {
  const prove::Property& property = script_.property;
  const auto cone = miter.circuit->cone(miter.wrong);
  Values values = blocks_.back();
  values.resize(miter.circuit->size());
  Rng rng(key_, 1);
  const auto run_batch = [&](const prove::Errors& errors, const prove::Errors::Piece& piece,
                             std::uint64_t first) {
    for (const Lit lit : script_.slots[0].wires.payload) values[node_of(lit)] = rng.next();
    const std::uint64_t last = piece.first + piece.count - 1;
    for (int lane = 0; lane < kLanes; ++lane)
      set_lane(values, lane, miter.flips, errors.pattern(piece, std::min(first + lane, last)));
    miter.circuit->evaluate(values, cone);
    std::uint64_t lanes = 0;
    for (const Lit lit : miter.wrong) lanes |= value_of(values, lit);
    return lanes;
  };
  for (int weight = 0; weight <= property.most_errors; ++weight) {
    prove::Errors errors(property.live, property.symbol_bits, weight, {});
    while (const auto piece = errors.next()) {
      for (std::uint64_t first = piece->first; first < piece->first + piece->count;
           first += kLanes) {
        if (give_up()) return {};
        if (const std::uint64_t lanes = run_batch(errors, *piece, first); lanes != 0)
          return {.counterexample = run_in(values, lanes)};
      }
    }
  }
  return {.finished = true};
}

}  // namespace eccsim::upset
