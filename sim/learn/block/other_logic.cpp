#include "learn/block/other_logic.hpp"

#include "learn/block/learn.hpp"
#include "learn/verdict.hpp"
#include "support/interrupt.hpp"
#include "support/rng.hpp"

namespace eccsim::block {
namespace {

// A fault bends a few bits of an encoder, and other logic bends most.
bool is_mostly_linear(const Link& link) {
  Rng rng(14, 0);
  std::vector<Word> payloads(64);
  for (Word& payload : payloads) payload = rng.word(link.data_bits);
  const auto results = learn::Bench(link.encoder).hold(payloads);
  const linear::Code code(link.rows, std::max(1, width_of(link.encoder.results)), link.offset);
  Word bent;
  for (std::size_t i = 0; i < payloads.size(); ++i) bent |= results[i] ^ code.encode(payloads[i]);
  const Word varying = learn::varying_in(results);
  return varying.any() && 2 * bent.weight() <= (varying | bent).weight();
}

}  // namespace

void refuse_other_encoder(const std::vector<Link>& encoders, const dut::Module* decoder) {
  if (std::ranges::none_of(encoders, is_mostly_linear))
    throw learn::NoCode("its encoder is far from linear");
  const auto has_room = [&](const Link& link) {
    int width = 0;
    for (const dut::Port& port : decoder->inputs) {
      const bool controls =
          port.width == 1 &&
          Name(port.name).has_any({Hint::clock, Hint::reset, Hint::clear, Hint::start, Hint::valid,
                                   Hint::enable, Hint::ready});
      width += controls ? 0 : port.width;
    }
    return width > link.data_bits;
  };
  if (decoder != nullptr && std::ranges::none_of(encoders, has_room))
    throw learn::NoCode("it adds no check bits");
}

void refuse_lone_decoder(const Design& both, const learn::Binding& given) {
  if (both.sound) return;
  std::vector<Pin> pins;
  try {
    pins = learn_design(nullptr, both.link.decoder.module, given, true).link.decoder.pins;
  } catch (const Error&) {
    return throw_if_interrupted();
  }
  const auto is_left_over = [](const Pin& pin) {
    return pin.width > 1 && pin.meaning() != Hint::position &&
           (pin.role == Role::tied || pin.role == Role::unchecked);
  };
  if (std::ranges::none_of(pins, is_left_over)) throw learn::NoCode("it is a decoder alone");
}

// Manchester coding has distance 2 as well, so a code that corrects nothing needs a flag. And any
// linear map is the syndrome of some code, so a decoder alone must correct, or name its flag.
void refuse_other_design(const Design& design) {
  int distance = 0;
  for (const Lane& lane : design.lanes) distance = std::max(distance, lane.distance.value);
  const bool has_flag = std::ranges::any_of(design.fields, &Field::is_flag);
  const bool names_flag = std::ranges::any_of(design.fields, [](const Field& field) {
    return field.is_flag() ? field.pin.basis != Basis::guessed
                           : field.pin.meaning() == Hint::syndrome;
  });
  const bool is_code =
      design.link.has_encoder()
          ? distance > 2 || names_flag || (has_flag && distance == 2)
          : (distance > 2 && design.promise.corrects > 0) || (distance > 1 && names_flag);
  if (!is_code) throw learn::NoCode("it neither corrects an error nor flags one");
}

}  // namespace eccsim::block
