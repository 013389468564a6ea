// A module as bare pins. This header is also compiled into each user's design, and needs only the
// standard library.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace eccsim::dut {

/// What registers hold before reset. The values are Verilator's.
enum class PowerUp : std::uint8_t { zeros = 0, ones = 1, random = 2 };

struct Setup {
  PowerUp power_up = PowerUp::random;
  std::uint64_t seed = 1;
  std::function<void(std::string_view)> trace = {};  ///< If set, receives the VCD text.
};

/// A variable of the design that was made public, as the simulator holds it.
struct Array {
  std::string name;  ///< Its path from the top module.
  std::uint8_t* data = nullptr;
  std::size_t bytes = 0;
  std::size_t entries = 0;
};

/// One powered-up instance. Use it on the thread that made it. Any call, and making it, throws
/// std::runtime_error if the design calls $finish, $stop, $error or $fatal, or does not settle. The
/// instance must not be used after that.
class Model {
public:
  virtual ~Model() = default;

  /// Where the value of a pin lies: in 1, 2, 4 or 8 bytes, or past 64 bits in 32-bit pieces, lowest
  /// first. The design goes wrong if an input exceeds its width.
  virtual void* pin(std::size_t index) = 0;

  /// Laid out as pin(), with a 1 for each bit of an output that is neither 0 nor 1. pin() then has
  /// the value that a register would power up with. Null if the simulator has two states.
  virtual void* unknown(std::size_t /*index*/) { return nullptr; }

  /// In the same order for every instance. A change to one counts from the next eval().
  virtual std::vector<Array> arrays() { return {}; }

  /// Lets the design settle after its inputs changed.
  virtual void eval() = 0;

  /// Call this after the first eval(). Until then, no other model can be made.
  virtual void settled() {}

  /// The random power-up state is gone, so the design's assertions count from now on.
  virtual void count_assertions() {}

  /// The first frame starts, so coverage counts from now on.
  virtual void count_coverage() {}

  /// Sends every signal that changed to Setup::trace. Times must rise.
  virtual void dump(std::uint64_t /*time*/) {}
};

/// What a Verilated module exports.
struct Blueprint {
  struct Pin {
    const char* name;  ///< As in Verilator's C++.
    bool is_input;
    int width;
  };

  std::span<const Pin> pins;
  std::unique_ptr<Model> (*make)(const Setup& setup);
};

/// Tells a user's built design where the files that it opens for reading are.
using Finder = std::function<std::string(const char* name)>;
using SetFinder = void (*)(Finder finder);

}  // namespace eccsim::dut
