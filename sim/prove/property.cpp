#include "prove/property.hpp"

#include "check/suite.hpp"
#include "contract/bounded.hpp"
#include "dut/ranges.hpp"

namespace eccsim::prove {
namespace {

// The reference, with the bits that it leaves open.
struct Expectation {
  std::vector<Word> rows;
  Word offset;
  Word ignored;
};

Frame by_reference(const Core& core, const Word& input) {
  Frame frame{.input = input};
  core.reference({&frame, 1});
  return frame;
}

template <class Reference>
Expectation map_of(int bits, Reference frame_for) {
  const Frame zero = frame_for(Word());
  Expectation map{{}, zero.expected, zero.ignored};
  for (int i = 0; i < bits; ++i) map.rows.push_back(frame_for(Word::unit(i)).expected ^ map.offset);
  return map;
}

}  // namespace

Frame Property::frame_of(const Word& payload, const Word& flips) const {
  Frame frame{.input = offset ^ flips, .sent = within_ranges(payload, ranges), .flips = flips};
  for (const int i : frame.sent.positions()) frame.input ^= rows.at(i);
  frame.flip_count = static_cast<std::uint16_t>(linear::symbol_weight(flips, symbol_bits));
  return frame;
}

std::vector<Frame> Property::frames_of(const Word& payload, const Word& flips) const {
  const int width = core->word_width();
  const Frame whole = frame_of(payload, flips);
  std::vector<Frame> frames(cycles, whole);
  for (int i = 0; i < cycles; ++i) frames[i].input = whole.input.slice(i * width, width);
  for (Frame& frame : frames) pace_fast(frame, core->protocol);
  return frames;
}

Word Property::unjudged() const {
  if (ignored) return *ignored;
  Frame clean = frame_of({}, {});
  core->reference({&clean, 1});
  return clean.ignored;
}

Wires Property::wires_in(Circuit& circuit) const {
  const int width = cycles * core->word_width();
  Wires wires{.payload = circuit.inputs(rows.size()), .clean = {}, .flips = Lits(width)};
  wires.clean = circuit.sum(wires.payload, rows, offset, width);
  for (const int position : live.positions()) wires.flips.at(position) = circuit.input();
  return wires;
}

Property claim_affine(Property property) {
  const Expectation map = map_of(static_cast<int>(property.rows.size()), [&](const Word& payload) {
    auto frames = property.frames_of(payload, {});
    property.core->reference(frames);
    return frames[property.cycles - 1];
  });
  property.wrong = [map](Circuit& circuit, const Wires& wires, int /*weight*/) {
    Lits wrong =
        circuit.sum(wires.payload, map.rows, map.offset, static_cast<int>(wires.result.size()));
    for (int i = 0; i < std::ssize(wrong); ++i)
      wrong[i] = map.ignored.test(i) ? kFalse : circuit.xor_gate(wrong[i], wires.result[i]);
    return wrong;
  };
  return property;
}

Property affine_property(const CorePtr& core, std::string instance, std::string title,
                         int payload_bits) {
  Property property{.core = core,
                    .instance = std::move(instance),
                    .title = std::move(title),
                    .offset = core->operand};
  for (int i = 0; i < payload_bits; ++i) property.rows.push_back(Word::unit(i));
  return claim_affine(std::move(property));
}

Property decoder_property(const CorePtr& decoder, const Core& encoder, std::string title,
                          int radius, int most_flips) {
  const int data_bits = decoder->interface.outputs[0].width;
  const Expectation code =
      map_of(data_bits, [&](const Word& data) { return by_reference(encoder, data); });
  const contract::BoundedDistance rules{data_bits, decoder->protocol.strict};
  const auto wrong = [=](Circuit& circuit, const Wires& wires, int weight) {
    const auto demand = rules.demand(contract::Gates{circuit}, weight > radius, wires.payload);
    return contract::violations(circuit, demand, wires.result);
  };
  const auto excused = [=](const Word& flips) {
    return flips.weight() > radius &&
           rules.accepts(contract::Words(), by_reference(*decoder, code.offset ^ flips).expected);
  };
  const auto receive = [=](Circuit& circuit, const Wires& wires) {
    const contract::Gates gates{circuit};
    return Reception{rules.accepts(gates, wires.result), gates.plus(wires.payload, wires.result)};
  };
  return {.core = decoder,
          .instance = decoder->name,
          .title = std::move(title),
          .rows = code.rows,
          .offset = code.offset,
          .live = Word::ones(decoder->interface.inputs[0].width),
          .most_errors = most_flips,
          .wrong = wrong,
          .excused = excused,
          .receive = receive};
}

Property encoder_property(const CorePtr& encoder, const Property& decoder, int radius) {
  Property property =
      affine_property(encoder, encoder->name, decoder.title, static_cast<int>(decoder.rows.size()));
  property.receiver = {.code = {decoder.rows, decoder.live.bit_width(), decoder.offset},
                       .lanes = {{decoder.live, radius, decoder.most_errors}},
                       .most_errors = decoder.most_errors};
  return property;
}

}  // namespace eccsim::prove
