#include "dut/pins.hpp"

#include <algorithm>

#include "support/bits.hpp"
#include "support/error.hpp"

namespace eccsim::dut {
namespace {

std::size_t index_of(const Module& module, const Port& port) {
  const auto input = std::ranges::find(module.inputs, port);
  if (input != module.inputs.end()) return input - module.inputs.begin();
  const auto output = std::ranges::find(module.outputs, port);
  if (output == module.outputs.end())
    throw Error("{} has no port {} of {} bits", module.name, port.name, port.width);
  return module.inputs.size() + (output - module.outputs.begin());
}

}  // namespace

Pins::Pins(const Module& module, const Interface& interface, const Setup& setup)
    : model_(module.make(setup)),
      feed_(interface.feed),
      inputs_(fields_of(module, interface.inputs)),
      outputs_(fields_of(module, interface.outputs)),
      outputs_fit_(width_of(interface.outputs) <= 64),
      limbs_(width_of(interface.outputs) / 64 + 2),
      clock_(line_of(module, interface.controls.clock)),
      reset_(line_of(module, interface.controls.reset)),
      start_(line_of(module, interface.controls.start)),
      enable_(line_of(module, interface.controls.enable)),
      done_(interface.controls.done ? line_of(module, interface.controls.done) : Line{&never_}),
      in_ready_(interface.controls.in_ready ? line_of(module, interface.controls.in_ready)
                                            : Line{&never_, 1}),
      out_ready_(line_of(module, interface.controls.out_ready)) {
  for (const Ports* ports : {&interface.inputs, &interface.outputs})
    wide_ = wide_ || ports->empty() || ports->size() > in_.size() || width_of(*ports) > 64;
  wide_ = wide_ || feed_ || (outputs_.size() == 2 && outputs_[1].bytes > 1);
  if (!wide_) {
    std::ranges::copy(inputs_, in_.begin());
    out_ = outputs_[0];
  }
  if (!wide_ && outputs_.size() == 2) {
    flag_ = static_cast<const std::uint8_t*>(outputs_[1].pin);
    flag_at_ = outputs_[1].lowest;
  }
  if (module.has_unknowns) unknown_outputs_ = fields_of(module, interface.outputs, &Model::unknown);
  if (module.has_unknowns && interface.controls.done)
    unknown_done_ = fields_of(module, {{interface.controls.done.name}}, &Model::unknown);
  for (const Port& port : module.inputs) {
    const auto tie = std::ranges::find(interface.ties, port.name, &Tie::port);
    write_fields(fields_of(module, {port}), tie == interface.ties.end() ? Word() : tie->value);
  }
  // An asynchronous reset acts on an edge, so the design must first see it off.
  set({});
  set_out_ready(true);
  clock_.set(false);
  model_->eval();
  model_->settled();
}

std::vector<Pins::Field> Pins::fields_of(const Module& module, const Ports& ports,
                                         void* (Model::*place)(std::size_t)) {
  std::vector<Field> fields;
  int lowest = 0;
  for (const Port& port : ports) {
    void* pin = (*model_.*place)(index_of(module, port));
    if (port.width <= 64) {
      const auto bytes = std::bit_ceil(static_cast<unsigned>(port.width + 7) / 8);
      fields.push_back({pin, static_cast<int>(bytes), lowest, low_bits(port.width)});
    }
    for (int at = 0; port.width > 64 && at < port.width; at += 32) {
      fields.push_back({static_cast<std::uint32_t*>(pin) + at / 32, 4, lowest + at,
                        low_bits(std::min(32, port.width - at))});
    }
    lowest += port.width;
  }
  return fields;
}

Pins::Line Pins::line_of(const Module& module, const Control& control) {
  if (!control) return {&nowhere_};
  return {static_cast<std::uint8_t*>(model_->pin(index_of(module, {control.name}))),
          static_cast<std::uint8_t>(control.active_low)};
}

void Pins::write_fields(const std::vector<Field>& fields, const Word& word) {
  if (!fields.empty() && fields.back().lowest < 64 && word.limbs() == 1) [[likely]] {
    const std::uint64_t value = word.limb(0);
    for (const Field& field : fields) field.write(value >> field.lowest);
    return;
  }
  for (const Field& field : fields) {
    const int shift = field.lowest % 64;
    const std::size_t limb = field.lowest / 64;
    field.write(word.limb(limb) >> shift | (shift == 0 ? 0 : word.limb(limb + 1) << (64 - shift)));
  }
}

Outputs Pins::unknowns() {
  Outputs unknown{.done = !unknown_done_.empty() && unknown_done_[0].read() != 0};
  read_fields(unknown_outputs_, unknown.word);
  return unknown;
}

void Pins::read_fields(const std::vector<Field>& fields, Word& word) {
  if (outputs_fit_) [[likely]] {
    std::uint64_t value = 0;
    for (const Field& field : fields) value |= (field.read() & field.mask) << field.lowest;
    word = value;
    return;
  }
  std::ranges::fill(limbs_, 0);
  for (const Field& field : fields) {
    const int shift = field.lowest % 64;
    const std::uint64_t value = field.read() & field.mask;
    limbs_[field.lowest / 64] |= value << shift;
    if (shift != 0) limbs_[field.lowest / 64 + 1] |= value >> (64 - shift);
  }
  for (std::size_t i = limbs_.size(); i-- > 0;) word.set_limb(i, limbs_[i]);
}

}  // namespace eccsim::dut
