// A subject's netlist around one frame, ready for claims and for plain simulation.
#pragma once

#include "check/suite.hpp"
#include "prove/subject.hpp"
#include "prove/unroll.hpp"

namespace eccsim::prove {

class Scene {
public:
  Scene(const Subject& subject, const dut::Netlist& netlist, const Timing& timing, History history);

  /// It lasts as long as this object does.
  Miter miter(int weight);

  /// The bits of the result that depend on more than this frame. Empty if `done` does, or if it is
  /// missing.
  [[nodiscard]] std::optional<Word> unsettled(const Frame& frame) const;

  [[nodiscard]] History history() const { return history_; }
  [[nodiscard]] const Wires& wires() const { return wires_; }
  [[nodiscard]] const Unrolled& unrolled() const { return unrolled_; }

private:
  const Subject& subject_;
  History history_;
  Circuit circuit_;
  Wires wires_;
  Unrolled unrolled_;
};

/// Random frames of the subject, with up to its most errors.
Frame random_frame(const Subject& subject, Rng& rng);

/// Holds the Verilated model to the reference on some of those. A netlist that is then proved
/// agrees with the model on them. `subject` must outlive the suite.
Suite sample_suite(const std::string& family, const Subject& subject);

}  // namespace eccsim::prove
