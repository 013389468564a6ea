// A module, and what its ports are for.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "dut/model.hpp"
#include "reference/word.hpp"

namespace eccsim::dut {

inline constexpr int kWidestWord = 2048;

struct Port {
  std::string name;
  int width = 1;

  bool operator==(const Port&) const = default;
};

using Ports = std::vector<Port>;

/// Of all `ports` as one word, with the first lowest.
int width_of(const Ports& ports);

/// That word, port by port.
std::vector<Word> values_of(const Ports& ports, const Word& word);

struct Tie {
  std::string port;
  Word value;
};

/// Some bits of an input that are a number, and cannot take all the values that they could count.
struct Range {
  std::string port;
  int lowest = 0;
  int width = 1;
  std::int64_t low = 0;  ///< Below 0, the number is signed.
  std::int64_t high = 0;
};

struct Module {
  std::string name;
  Ports inputs;
  Ports outputs;
  /// Model::pin() counts the inputs, then the outputs.
  std::function<std::unique_ptr<Model>(const Setup&)> make;
  std::vector<Tie> defaults = {};  ///< Of the inputs that declare one.
  bool has_unknowns = false;       ///< Model::unknown() works.
  std::vector<Range> ranges = {};  ///< An input past its range gets the nearest bound.
};

using ModulePtr = std::shared_ptr<const Module>;

/// The blueprint must list the inputs first.
ModulePtr module_from(std::string name, const Blueprint& blueprint);

/// Goes before the names of ports that C++ cannot take.
inline constexpr std::string_view kPortPrefix = "eccsim_port_";

/// A port's name in the RTL, from that in Verilator's C++.
std::string rtl_name(std::string_view name);

/// A port of one bit that times the frames.
struct Control {
  std::string name = {};  ///< Empty if the module has none.
  bool active_low = false;

  explicit operator bool() const { return !name.empty(); }
  [[nodiscard]] bool level(bool active) const { return active != active_low; }
};

struct Controls {
  Control clock = {};
  Control reset = {};
  Control start = {};      ///< The inputs hold a frame: `start`, or the source's `valid`.
  Control enable = {};     ///< While it is off, nothing moves.
  Control done = {};       ///< The outputs hold a result: `done`, or the module's own `valid`.
  Control in_ready = {};   ///< An output: the module takes the frame that is offered.
  Control out_ready = {};  ///< An input: the sink takes what the module offers.

  [[nodiscard]] bool has(const std::string& port) const {
    return port == clock.name || port == reset.name || port == start.name || port == enable.name ||
           port == done.name || port == in_ready.name || port == out_ready.name;
  }
};

/// `offset`, plus the row of each bit that is 1.
struct AffineMap {
  std::vector<Word> rows = {};
  Word offset = {};

  Word operator()(const Word& word) const;
};

struct Interface {
  std::string module;
  Ports inputs = {};   ///< Together they are a frame's input,
  Ports outputs = {};  ///< and these its result.
  Controls controls = {};
  std::vector<Tie> ties = {};  ///< Any other input is 0.
  /// If set, a frame's input goes through this on its way to `inputs`. So it may fill just some of
  /// their bits, or become a syndrome.
  std::optional<AffineMap> feed = {};

  /// Of a frame's input.
  [[nodiscard]] int word_width() const {
    return feed ? static_cast<int>(feed->rows.size()) : width_of(inputs);
  }
  [[nodiscard]] Word fed(const Word& word) const { return feed ? (*feed)(word) : word; }
};

struct Inputs {
  Word word = {};
  bool start = false;
  bool reset = false;
  bool enable = true;
  bool ready = true;  ///< Controls::out_ready.
};

struct Outputs {
  Word word = {};
  bool done = false;
  bool ready = true;  ///< Controls::in_ready.
};

/// The project's own RTL, by the name that cmake/models.cmake gives the instance.
ModulePtr builtin_module(std::string_view instance);

/// A hash of the project's RTL as it was built.
std::string builtin_fingerprint();

/// The Verilator that built the project's RTL.
std::string builtin_verilator_version();

}  // namespace eccsim::dut
