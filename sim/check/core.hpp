// A core is a description. The driver, the scoreboard and the reports know nothing else of it.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "contract/finding.hpp"
#include "dut/design.hpp"
#include "protocol/driver.hpp"
#include "result/cause.hpp"
#include "support/rng.hpp"

namespace eccsim {

enum class Role : std::uint8_t {
  plain,
  decoder,  ///< It receives Frame::sent with Frame::flips on it, and gives data.
  checker,  ///< It receives a codeword with Frame::flips on it, and only accepts or rejects.
};

struct Core {
  std::string name;
  dut::Interface interface;
  Protocol protocol;
  dut::ModulePtr module = {};  ///< Null if the user's RTL lacks it.
  Role role = Role::plain;

  /// Sets the expected result of each frame of one batch, from its inputs alone.
  std::function<void(std::span<Frame>)> reference;

  /// Sets the inputs of a typical frame that does not depend on the frames before it.
  std::function<void(Frame&, Rng&)> sample;

  /// Optional. Names the cause of a wrong result.
  std::function<Finding(const Frame&, bool with_message)> diagnose = {};

  /// Optional. For a wrong result, what the frames that fail in the same way share.
  std::function<std::string(const Word& input, const Word& flips)> generalize = {};

  /// Optional. Without it, the first output is the word, and a second one says if it is accepted.
  std::function<Received(const Word& input, const Word& result)> read = {};

  Word idle = {};  ///< The input until the first frame.
  SteadyBits steady = {};
  Word operand = {};  ///< The inputs beside the word, for commands that give only a word.
  std::shared_ptr<const stream::Format> format = {};  ///< If its protocol is a stream,
  std::shared_ptr<const memory::Format> memory = {};  ///< or a memory.

  [[nodiscard]] Instance instance() const {
    return {name, *module, interface, protocol, idle, steady, format.get(), memory.get()};
  }

  /// The parts of a frame's input and of its result, the lowest first. Those of a stream are much
  /// wider than its pins.
  [[nodiscard]] const dut::Ports& inputs() const {
    return format ? format->frame_inputs : interface.inputs;
  }
  [[nodiscard]] const dut::Ports& outputs() const {
    return format ? format->frame_outputs : interface.outputs;
  }
  [[nodiscard]] int word_width() const {
    return format ? width_of(inputs()) : interface.word_width();
  }

  [[nodiscard]] Received received(const Word& input, const Word& result) const {
    if (read) return read(input, result);
    const int width = outputs()[0].width;
    return {outputs().size() == 1 || result.test(width), result.slice(0, width)};
  }
};

using CorePtr = std::shared_ptr<const Core>;

/// A Core::reference from a function of one frame.
template <class Function>
auto each_frame(Function function) {
  return [function](std::span<Frame> frames) {
    for (Frame& frame : frames) function(frame);
  };
}

}  // namespace eccsim
