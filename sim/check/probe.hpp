// Asks a design questions, and judges nothing.
#pragma once

#include <atomic>

#include "check/core.hpp"
#include "dut/pins.hpp"

namespace eccsim {

/// The design stopped, crashed or hung.
struct Died : std::runtime_error {
  explicit Died(Finding how) : std::runtime_error(how.message), finding(std::move(how)) {}
  Finding finding;
};

class Probe {
public:
  explicit Probe(std::atomic<std::uint64_t>& clocks) : clocks_(clocks) {}

  /// Starts on a new instance.
  void switch_on(const dut::Module& module, const dut::Interface& interface, dut::PowerUp state);

  /// The same from all zeros, with a long reset and some rest, and `word` held.
  void power_up(const dut::Module& module, const dut::Interface& interface, const Word& word = {});

  /// One cycle. Returns the outputs just before its rising edge.
  const dut::Outputs& clock(const dut::Inputs& inputs);
  [[nodiscard]] const dut::Outputs& after_edge() const { return clocked_ ? high_ : low_; }

  /// For a caller that drives a design of its own: that design is not hung.
  void tick() { ++clocks_; }

  /// Adds to what probe() returns.
  void keep(const dut::Outputs& outputs);
  [[nodiscard]] const std::string& kept() const { return kept_; }

private:
  std::atomic<std::uint64_t>& clocks_;
  std::optional<dut::Pins> pins_;
  bool clocked_ = false;
  dut::Outputs low_;
  dut::Outputs high_;
  std::string kept_;
};

/// Runs `ask` in a child process, so the caller must have no other thread. Throws Died.
std::vector<dut::Outputs> probe(const std::function<void(Probe&)>& ask);

/// The same, for an answer that is a text.
std::string probe_for_text(const std::function<std::string(Probe&)>& ask);

}  // namespace eccsim
