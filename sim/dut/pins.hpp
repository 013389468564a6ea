// One powered-up instance of a module, wired as an Interface says.
#pragma once

#include <array>

#include "dut/design.hpp"

namespace eccsim::dut {

/// It starts settled, with the clock low and no reset. See Model for what may be thrown.
class Pins {
public:
  /// Throws Error if the module lacks a port of the interface.
  Pins(const Module& module, const Interface& interface, const Setup& setup);
  Pins(const Pins&) = delete;
  Pins& operator=(const Pins&) = delete;

  [[gnu::always_inline]] void set(const Inputs& inputs) {
    start_.set(inputs.start);
    reset_.set(inputs.reset);
    enable_.set(inputs.enable);
    if (wide_) [[unlikely]]
      return write_wide(inputs.word);
    in_[0].write(inputs.word.limb(0));
    if (in_[1].pin != nullptr) [[unlikely]]
      in_[1].write(inputs.word.limb(0) >> in_[1].lowest);
  }

  /// Sets the clock, and lets the design settle.
  [[gnu::always_inline]] void settle(bool clk) {
    clock_.set(clk);
    model_->eval();
  }

  [[nodiscard]] bool done() const { return *done_.pin != done_.idle; }

  [[gnu::always_inline]] void read(Word& word) {
    if (wide_) [[unlikely]]
      return read_fields(outputs_, word);
    word = out_.read() | std::uint64_t{*flag_} << flag_at_;
  }

  /// All three.
  [[gnu::always_inline]] void settle(bool clk, Outputs& outputs) {
    settle(clk);
    outputs.done = done();
    read(outputs.word);
  }

  /// set() and settle() leave out the two `ready` pins, which most modules lack.
  void set_out_ready(bool ready) { out_ready_.set(ready); }
  [[nodiscard]] bool in_ready() const { return *in_ready_.pin != in_ready_.idle; }

  /// The bits of the outputs that are neither 0 nor 1. The module must have such values.
  [[nodiscard]] Outputs unknowns();

  [[nodiscard]] Model& model() { return *model_; }

private:
  struct Line {
    std::uint8_t* pin = nullptr;
    std::uint8_t idle = 0;

    void set(bool active) const { *pin = idle ^ static_cast<std::uint8_t>(active); }
  };

  // A port of up to 64 bits, or 32 bits of a wider one.
  struct Field {
    void* pin = nullptr;
    int bytes = 1;
    int lowest = 0;  // in the word
    std::uint64_t mask = 1;

    [[gnu::always_inline]] void write(std::uint64_t value) const {
      value &= mask;
      if (bytes == 8) {
        *static_cast<std::uint64_t*>(pin) = value;
      } else if (bytes == 4) {
        *static_cast<std::uint32_t*>(pin) = static_cast<std::uint32_t>(value);
      } else if (bytes == 1) {
        *static_cast<std::uint8_t*>(pin) = static_cast<std::uint8_t>(value);
      } else {
        *static_cast<std::uint16_t*>(pin) = static_cast<std::uint16_t>(value);
      }
    }

    [[nodiscard, gnu::always_inline]] std::uint64_t read() const {
      if (bytes == 1) return *static_cast<const std::uint8_t*>(pin);
      if (bytes == 4) return *static_cast<const std::uint32_t*>(pin);
      return bytes == 8 ? *static_cast<const std::uint64_t*>(pin)
                        : *static_cast<const std::uint16_t*>(pin);
    }
  };

  std::vector<Field> fields_of(const Module& module, const Ports& ports,
                               void* (Model::*place)(std::size_t) = &Model::pin);
  Line line_of(const Module& module, const Control& control);
  static void write_fields(const std::vector<Field>& fields, const Word& word);
  void write_wide(const Word& word) const { write_fields(inputs_, feed_ ? (*feed_)(word) : word); }
  void read_fields(const std::vector<Field>& fields, Word& word);

  std::unique_ptr<Model> model_;
  std::optional<AffineMap> feed_;
  std::vector<Field> inputs_;
  std::vector<Field> outputs_;
  std::vector<Field> unknown_outputs_;
  std::vector<Field> unknown_done_;
  // The quick way, for one or two ports of up to 64 bits in all, in each direction.
  std::array<Field, 2> in_;
  Field out_;
  const std::uint8_t* flag_ = &never_;  // a second output, of up to 8 bits
  int flag_at_ = 0;
  bool wide_ = false;
  bool outputs_fit_;  // in one limb
  std::vector<std::uint64_t> limbs_;
  std::uint8_t nowhere_ = 0;  // takes the controls that the module lacks
  std::uint8_t never_ = 0;    // stands in for the outputs that it lacks
  Line clock_;
  Line reset_;
  Line start_;
  Line enable_;
  Line done_;
  Line in_ready_;
  Line out_ready_;
};

}  // namespace eccsim::dut
