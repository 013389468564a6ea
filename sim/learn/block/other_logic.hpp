// Tells a code, however faulty, from the other logic of a chip.
#pragma once

#include "learn/block/learn.hpp"

namespace eccsim::block {

/// By its name or that of a port, as the helpers and registers around a code do too.
bool speaks_of_a_code(const dut::Module& module);

/// For modules of unknown purpose. Each function refuses them as no code, or as ambiguous if they
/// may be one, and is empty if they are to be judged as one. Each may run them, and so throw Died.
class Screen {
public:
  Screen(const Modules& modules, const learn::Binding& given);

  /// These save the time of learning.
  [[nodiscard]] std::optional<learn::Refusal> by_ports() const;
  [[nodiscard]] std::optional<learn::Refusal> by_encoders(
      const std::vector<Encoder>& encoders) const;

  [[nodiscard]] std::optional<learn::Refusal> by_outcome(
      const Learned& learned, const std::vector<Encoder>& encoders) const;

private:
  using Verdict = std::optional<learn::Refusal>;

  [[nodiscard]] Verdict of_lone_encoder(const Design& design) const;
  [[nodiscard]] Verdict of_lone_decoder(const learn::Tried<Design>& tried) const;
  [[nodiscard]] Verdict of_pair(const learn::Tried<Design>& tried) const;
  [[nodiscard]] Verdict of_failing_pair(const Design& design) const;
  [[nodiscard]] Verdict of_unlearned(const std::vector<Encoder>& encoders) const;
  // Without the encoder it corrects most flips, or it is a sound detector with a named flag.
  [[nodiscard]] bool decoder_works_alone() const;

  const Modules& modules_;
  const learn::Binding& given_;
  bool called_ = false;      // a module's name says error control
  bool jobs_named_ = true;   // each module's name says the job that it is given
  bool ports_tell_ = false;  // an output of the decoder is named for a correction or a syndrome
  bool declared_ = false;    // the names of the modules leave no doubt
};

}  // namespace eccsim::block
