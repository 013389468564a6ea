// An encoder without a decoder must be affine, and its code must be able to keep the promise of
// its name.
#include "learn/block/lone.hpp"
#include "learn/block/outputs.hpp"
#include "learn/verdict.hpp"

namespace eccsim::block {
namespace {

Promise promise_of(const Design& design, const Lane& lane) {
  const std::string& module = design.link.encoder.module->name;
  const Name name(module);
  const std::string source = "the name " + module;
  if (name.has(Hint::dected)) return {2, 3, source};
  if (name.has(Hint::secded)) return {1, 2, source};
  const int corrects = std::max(0, lane.distance.value - 1) / 2;
  const bool must_correct = name.has_any({Hint::sec, Hint::corrects_all}) ||
                            (name.has(Hint::corrects) && lane.has_room_to_correct());
  if (must_correct && corrects == 0) return {1, 1, source};
  return {corrects, std::max(1, lane.distance.value - 1 - corrects), "its distance"};
}

}  // namespace

Design lone_encoder_of(const std::vector<Link>& encoders, const Given& settings) {
  const auto link =
      std::ranges::find_if(encoders, [](const Link& each) { return !lone_sources(each).empty(); });
  if (link == encoders.end())
    throw learn::Unclear("no output of the encoder looks like check bits or a codeword");
  Link whole = *link;
  whole.sources = lone_sources(whole);
  Design design = design_of(whole, settings.symbol.value_or(1));
  const Finding lanes = find_lanes(design, settings.lanes);
  design.findings.emplace_back("the encoder's outputs", name_encoder_outputs(design));
  for (Lane& lane : design.lanes) lane.promise = settings.expect.value_or(promise_of(design, lane));
  set_whole_promise(design);
  design.heaviest = 0;
  if (lanes.cause) design.findings.emplace_back("the lanes", lanes);
  design.findings.emplace_back("the minimum distance", check_distance(design));

  Rng rng(13, 0);
  std::vector<Word> payloads(32);
  for (Word& payload : payloads) payload = rng.word(whole.data_bits);
  const learn::Observe observe = [&](const learn::PortMap& map, dut::PowerUp state) {
    return learn::Bench(map).hold(payloads, state);
  };
  const learn::PortMap& side = design.link.encoder;
  design.undriven = undriven_output(side, observe);
  if (!design.undriven.empty()) {
    design.findings.insert(design.findings.begin(),
                           {"the outputs", {Cause::undriven, design.undriven}});
  } else if (design.guess.empty()) {
    design.guess =
        guessed_ties(side, reach_of_ties(side, observe), Word::ones(width_of(side.results)));
  }
  return design;
}

}  // namespace eccsim::block
