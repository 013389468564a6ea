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
  std::optional<Protocol::Kind> given_protocol = {};
  Protocol::Kind kind = Protocol::Kind::pipeline;  ///< Even if the latency is 0.
  int latency = 0;
  // For a handshake.
  int longest_wait = 0;                         ///< For a result, in edges.
  bool result_waits = true;                     ///< See Protocol.
  bool answers_each_word = false;               ///< And not just one with `last`.
  std::map<std::string, Changes> changes = {};  ///< Of each output that a word changes at all.

  /// The first pin with this role, or null.
  [[nodiscard]] const Pin* input(Role role) const;
  [[nodiscard]] const Pin* output(Role role) const;

  /// Throw std::out_of_range if there is none.
  [[nodiscard]] const Pin& pin(const std::string& label) const;
  Pin& pin(const std::string& label);

  [[nodiscard]] std::vector<Pin> inputs() const;
  /// Without the controls of a handshake, but for the `valid` of a form that has no packets.
  [[nodiscard]] std::vector<Pin> outputs() const;
  [[nodiscard]] int word_width() const;

  /// The lowest bit of an output in a result.
  [[nodiscard]] int offset_of(const Pin& output) const;
  /// Its bits in a result.
  [[nodiscard]] Word mask_of(const Pin& output) const;

  /// Puts `parts`, which ascend, in place of a pin.
  void replace(const std::string& label, const std::vector<Pin>& parts);

  /// Gives an output the role `valid` or `ready`, and takes it out of the results.
  void set_control(const std::string& label, Role role, bool active_low);

  /// It is start/done or valid/ready.
  [[nodiscard]] bool handshake() const { return kind > Protocol::Kind::pipeline; }

  /// For a core that gets a word in each frame, and whose driver works the controls.
  [[nodiscard]] dut::Interface interface() const;
  [[nodiscard]] Protocol protocol() const;

  [[nodiscard]] Table table() const;

  /// "latency 2", or "valid/ready, latency 1".
  [[nodiscard]] std::string protocol_text() const;

  /// For each input that has the name of a control and that we tied, what a proof leaves out.
  /// `other` is the port map for another job of the same module, whose controls do not count.
  [[nodiscard]] std::vector<std::string> tied_controls(const PortMap* other = nullptr) const;

  /// "a=data b=0 -> q=codeword".
  [[nodiscard]] std::string roles_text() const;
};

/// An empty one for null.
dut::Control control_of(const Pin* pin);

}  // namespace eccsim::learn
