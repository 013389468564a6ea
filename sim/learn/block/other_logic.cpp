// Most encoders and decoders in a chip are for no error-control code: Gray, one-hot, 8b/10b. These
// tests refuse such logic, and are for designs whose names do not say ECC.
#include "learn/block/learn.hpp"
#include "support/interrupt.hpp"

namespace eccsim::block {
namespace {

// A fault makes a few bits of an encoder non-linear. In other logic, most bits are.
bool is_mostly_linear(const Encoder& encoder) {
  Rng rng(14, 0);
  std::vector<Word> payloads(64);
  for (Word& payload : payloads) payload = rng.word(encoder.data_bits);
  const auto results = learn::Bench(encoder.map).hold(payloads);
  const linear::Code code = encoder.results();
  Word nonlinear;
  for (std::size_t i = 0; i < payloads.size(); ++i)
    nonlinear |= results[i] ^ code.encode(payloads[i]);
  const Word varying = learn::varying_in(results);
  return varying.any() && 2 * nonlinear.weight() <= (varying | nonlinear).weight();
}

}  // namespace

std::optional<learn::Refusal> other_encoder(const std::vector<Encoder>& encoders,
                                            const dut::Module* decoder) {
  if (std::ranges::none_of(encoders, is_mostly_linear))
    return learn::no_code("its encoder is far from linear");
  const auto has_room = [&](const Encoder& encoder) {
    int width = 0;
    for (const dut::Port& port : decoder->inputs) {
      const bool controls =
          port.width == 1 &&
          Name(port.name).has_any({Hint::clock, Hint::reset, Hint::clear, Hint::start, Hint::valid,
                                   Hint::enable, Hint::ready});
      width += controls ? 0 : port.width;
    }
    return width > encoder.data_bits;
  };
  if (decoder != nullptr && std::ranges::none_of(encoders, has_room))
    return learn::no_code("it adds no check bits");
  return std::nullopt;
}

std::optional<learn::Refusal> only_a_decoder(const learn::Tried<Design>& both,
                                             const learn::Binding& given) {
  if (both.fitness.shortfall == 0) return std::nullopt;
  const auto is_left_over = [](const Pin& pin) {
    return pin.width > 1 && pin.meaning() != Hint::position &&
           (pin.role == Role::tied || pin.role == Role::unchecked);
  };
  try {
    const Learned alone = learn_design({nullptr, both.design.link.decoder.module}, given, true);
    if (alone.is(learn::Refusal::Kind::broken)) return alone.refusal();
    if (alone && std::ranges::none_of(alone->design.link.decoder.pins, is_left_over))
      return learn::no_code("it is a decoder alone");
  } catch (const Error&) {
    throw_if_interrupted();
  }
  return std::nullopt;
}

// Manchester coding has distance 2 as well, so a code that corrects nothing needs a flag. And any
// linear map is the syndrome of some code, so a decoder alone must correct, or name its flag.
std::optional<learn::Refusal> other_design(const Design& design) {
  int distance = 0;
  for (const Lane& lane : design.lanes) distance = std::max(distance, lane.distance.value);
  const bool has_flag = std::ranges::any_of(design.fields, &Field::is_flag);
  const bool names_flag = std::ranges::any_of(design.fields, [](const Field& field) {
    return field.is_flag() ? field.pin.basis != Basis::guessed
                           : field.pin.meaning() == Hint::syndrome;
  });
  const bool is_code =
      design.link.encoder
          ? distance > 2 || names_flag || (has_flag && distance == 2)
          : (distance > 2 && design.promise.corrects > 0) || (distance > 1 && names_flag);
  if (is_code) return std::nullopt;
  return learn::no_code("it neither corrects an error nor flags one");
}

}  // namespace eccsim::block
