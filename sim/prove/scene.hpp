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

  /// Sets the result that the netlist gives. Bits that depend on more than these frames are
  /// ignored. Returns false if `done` does, or if it is missing.
  bool simulate(Frame& frame, std::span<const Frame> before = {},
                std::span<const Frame> after = {}) const;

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

/// Holds the Verilated model to what the netlist gives. `scene` must outlive the suite.
Suite agreement_suite(const std::string& family, const Subject& subject, const Scene& scene);

}  // namespace eccsim::prove
