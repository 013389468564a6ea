// A property's netlist around one frame, ready for claims.
#pragma once

#include "check/suite.hpp"
#include "prove/property.hpp"
#include "prove/unroll.hpp"

namespace eccsim::prove {

class Unrolling {
public:
  /// See unroll() for `states`.
  Unrolling(const Property& property, const dut::Netlist& netlist, History history,
            const std::vector<Lits>& states = {});

  /// It lasts as long as this object does.
  Miter miter(int weight);

  [[nodiscard]] History history() const { return history_; }
  [[nodiscard]] const Wires& wires() const { return wires_; }
  [[nodiscard]] const Unrolled& unrolled() const { return unrolled_; }

private:
  const Property& property_;
  History history_;
  Circuit circuit_;
  Wires wires_;
  Unrolled unrolled_;
};

/// Random frames of the property, with up to its most errors.
Frame random_frame(const Property& property, Rng& rng);

/// Holds the Verilated model to the reference on some of those. A netlist that is then proved
/// agrees with the model on them. `property` must outlive the suite.
Suite sample_suite(const std::string& family, const Property& property);

/// The same in random traffic, for a design whose controls a proof could not leave free.
Suite traffic_suite(const std::string& family, const Property& property);

}  // namespace eccsim::prove
