#include "prove/subject.hpp"

#include "check/suite.hpp"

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

Frame Subject::frame_of(const Word& payload, const Word& flips) const {
  Frame frame{.input = offset ^ flips, .sent = payload, .flips = flips};
  for (const int i : payload.positions()) frame.input ^= rows.at(i);
  frame.flip_count = static_cast<std::uint16_t>(linear::symbol_weight(flips, symbol_bits));
  return frame;
}

std::vector<Frame> Subject::frames_of(const Word& payload, const Word& flips) const {
  const int width = core->interface.word_width();
  const Frame whole = frame_of(payload, flips);
  std::vector<Frame> frames(cycles, whole);
  for (int i = 0; i < cycles; ++i) frames[i].input = whole.input.slice(i * width, width);
  for (Frame& frame : frames) pace_fast(frame, core->timing);
  return frames;
}

Wires Subject::wires_in(Circuit& circuit) const {
  const int width = cycles * core->interface.word_width();
  Wires wires{.payload = circuit.inputs(rows.size()), .clean = {}, .flips = Lits(width)};
  wires.clean = circuit.sum(wires.payload, rows, offset, width);
  for (const int position : live.positions()) wires.flips.at(position) = circuit.input();
  return wires;
}

Subject claim_affine(Subject subject) {
  const Expectation map = map_of(static_cast<int>(subject.rows.size()), [&](const Word& payload) {
    auto frames = subject.frames_of(payload, {});
    subject.core->reference(frames);
    return frames[subject.cycles - 1];
  });
  subject.wrong = [map](Circuit& circuit, const Wires& wires, int /*weight*/) {
    Lits wrong =
        circuit.sum(wires.payload, map.rows, map.offset, static_cast<int>(wires.result.size()));
    for (int i = 0; i < std::ssize(wrong); ++i)
      wrong[i] = map.ignored.test(i) ? kFalse : circuit.xor_gate(wrong[i], wires.result[i]);
    return wrong;
  };
  return subject;
}

Subject affine_subject(const CorePtr& core, std::string instance, std::string title,
                       int payload_bits) {
  Subject subject{.core = core,
                  .instance = std::move(instance),
                  .title = std::move(title),
                  .offset = core->operand};
  for (int i = 0; i < payload_bits; ++i) subject.rows.push_back(Word::unit(i));
  return claim_affine(std::move(subject));
}

Subject decoder_subject(const CorePtr& decoder, const Core& encoder, std::string title, int radius,
                        int most_flips) {
  const int data_bits = decoder->interface.outputs[0].width;
  const Expectation code =
      map_of(data_bits, [&](const Word& data) { return by_reference(encoder, data); });
  const auto wrong = [=, strict = decoder->timing.strict](Circuit& circuit, const Wires& wires,
                                                          int weight) {
    const bool accepts = weight <= radius;
    Lits lits = {wires.result[data_bits] ^ constant(accepts)};
    for (int i = 0; i < data_bits && (accepts || strict); ++i)
      lits.push_back(circuit.xor_gate(wires.result[i], accepts ? wires.payload[i] : kFalse));
    return lits;
  };
  const auto excused = [=](const Word& flips) {
    return flips.weight() > radius &&
           by_reference(*decoder, code.offset ^ flips).expected.test(data_bits);
  };
  const auto receive = [=](Circuit& circuit, const Wires& wires) {
    Reception reception{wires.result[data_bits]};
    for (int i = 0; i < data_bits; ++i)
      reception.misread.push_back(circuit.xor_gate(wires.result[i], wires.payload[i]));
    return reception;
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

Subject encoder_subject(const CorePtr& encoder, const Subject& decoder, int radius) {
  Subject subject =
      affine_subject(encoder, encoder->name, decoder.title, static_cast<int>(decoder.rows.size()));
  subject.receiver = {.code = {decoder.rows, decoder.live.bit_width(), decoder.offset},
                      .lanes = {{decoder.live, radius, decoder.most_errors}},
                      .most_errors = decoder.most_errors};
  return subject;
}

}  // namespace eccsim::prove
