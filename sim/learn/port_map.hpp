// A port map puts the ports of a module, or slices of them, in the slots of a form.
#pragma once

#include "check/core.hpp"
#include "learn/binding.hpp"
#include "learn/form.hpp"

namespace eccsim::learn {

/// The first and the last cycle at which a new word changes an output.
struct Changes {
  int first = 0;
  int last = 0;
};

struct PortMap {
  dut::ModulePtr module;
  const Form* form = nullptr;
  /// Each bit of each port is in one pin. They have the module's order, inputs first. An input is
  /// tied, and an output open, until it has another role.
  std::vector<Pin> pins = {};
  std::vector<std::string> word = {};  ///< The labels of the pins that carry a word, lowest first.
  /// If set, a word goes through this on its way to those pins.
  std::optional<dut::AffineMap> premix = {};
  dut::Ports results = {};  ///< The outputs that make a result, lowest first.

  std::optional<int> given_latency = {};
  int latency = 0;
  bool handshake = false;  ///< It takes one word at a time, and `valid` says when it is done.
  std::map<std::string, Changes> changes = {};  ///< Of each output that a word changes at all.

  /// The first pin with this role, or null.
  [[nodiscard]] const Pin* input(Role role) const;
  [[nodiscard]] const Pin* output(Role role) const;

  /// Throw std::out_of_range if there is none.
  [[nodiscard]] const Pin& pin(const std::string& label) const;
  Pin& pin(const std::string& label);

  [[nodiscard]] std::vector<Pin> inputs() const;
  [[nodiscard]] std::vector<Pin> outputs() const;
  [[nodiscard]] int word_width() const;

  /// The lowest bit of an output in a result.
  [[nodiscard]] int offset_of(const Pin& output) const;
  /// Its bits in a result.
  [[nodiscard]] Word mask_of(const Pin& output) const;

  /// Puts `parts`, which ascend, in place of a pin.
  void replace(const std::string& label, const std::vector<Pin>& parts);

  /// Gives an output the role `valid`, and takes it out of the results.
  void set_done(const std::string& label, bool active_low);

  /// For a core that gets a word in each frame, and whose driver works the controls.
  [[nodiscard]] dut::Interface interface() const;
  [[nodiscard]] Protocol protocol() const;

  [[nodiscard]] Table table() const;

  /// "a=data b=0 -> q=codeword".
  [[nodiscard]] std::string roles_text() const;
};

/// An empty one for null.
dut::Control control_of(const Pin* pin);

}  // namespace eccsim::learn
