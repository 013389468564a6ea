// A design as pins. Every core is a start/done block, so one set of pins fits all.
// This header is also compiled into each user's design, and needs only the standard library.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>

namespace eccsim::dut {

struct Inputs {
  std::uint64_t word = 0;
  std::uint64_t aux = 0;  ///< A second operand, for the cores that have one.
  bool start = false;
  bool rst_n = true;
};

struct Outputs {
  std::uint64_t word = 0;
  bool done = false;
  bool valid = true;  ///< Always true for a core without that port.
};

/// What registers hold before reset. The values are Verilator's.
enum class PowerUp : std::uint8_t { zeros = 0, ones = 1, random = 2 };

struct Setup {
  PowerUp power_up = PowerUp::random;
  std::uint64_t seed = 1;
  std::uint64_t word_mask = 0;  ///< Verilated code goes wrong if an input exceeds its width.
  std::uint64_t aux_mask = 0;
  std::function<void(std::string_view)> trace;  ///< If set, receives the VCD text.
};

/// One powered-up instance, with `clk` low and `rst_n` high. Use it on the thread that made it.
/// Any call, and making it, throws std::runtime_error if the design calls $finish, $stop, $error
/// or $fatal, or does not settle. The instance must not be used after that.
class Model {
public:
  virtual ~Model() = default;

  /// Sets the pins and lets the design settle. Its assertions count once this has given it a rising
  /// edge in reset.
  virtual Outputs settle(const Inputs& inputs, bool clk) = 0;

  /// A falling edge with new inputs, then a rising edge: two settle() calls in one.
  virtual void clock(const Inputs& inputs, Outputs& low, Outputs& high) = 0;

  /// Sends every signal that changed to Setup::trace. Times must rise.
  virtual void dump(std::uint64_t time) = 0;
};

using Factory = void (*)(const Setup& setup, std::unique_ptr<Model>& model);

/// Tells a user's built design where the files that it opens for reading are.
using Finder = std::function<std::string(const char* name)>;
using SetFinder = void (*)(Finder finder);

/// Held while a model powers up, as Verilator's random seed is shared by the whole process.
class SeedLock {
public:
  SeedLock();
  ~SeedLock();
  SeedLock(const SeedLock&) = delete;
  SeedLock& operator=(const SeedLock&) = delete;
};

}  // namespace eccsim::dut
