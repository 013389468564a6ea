// Waveforms that stay whole whatever happens to the simulation. The simulating process only
// appends to a spool file, step by step; its parent turns the spool into a VCD afterwards.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "dut/step.hpp"
#include "support/files.hpp"

namespace eccsim::dut {

inline constexpr std::uint64_t kWaveformLimit = 100 * kMebibyte;

class Spool {
public:
  explicit Spool(std::uint64_t limit = kWaveformLimit);

  /// Begins the record of a new instance. Instances with one name share their signals in the VCD.
  void begin(const std::string& name, const Interface& interface) const;

  /// Appends Verilator's VCD text for the current instance.
  void append(std::string_view vcd) const;

  /// Follows the VCD text of its moment, and makes that moment count.
  void append(const Step& step) const;

  [[nodiscard]] bool full() const;

  [[nodiscard]] std::vector<Step> steps() const;

  /// Returns false if the size limit cut the waveform short. It is a complete VCD even so.
  [[nodiscard]] bool write_vcd(const fs::path& path) const;

private:
  TempDir folder_;
  fs::path path_;
  Descriptor file_;
  std::uint64_t limit_;
};

}  // namespace eccsim::dut
