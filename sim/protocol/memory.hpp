// The ports of a memory. A frame is a sequence of operations, which the driver offers in order. It
// knows no code: a contract says what is due of each read. docs/memories.md has the rules.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "dut/design.hpp"
#include "protocol/frame.hpp"

namespace eccsim::memory {

/// What a word holds when it is read.
enum class State : std::uint8_t {
  unwritten,
  clean,
  correctable,    ///< It has flips that the code corrects.
  merged,         ///< It had such flips when some of its bytes were written.
  uncorrectable,  ///< It has flips that the code only detects.
  spoilt,         ///< It had such flips when some of its bytes were written.
};

struct Op {
  enum class Kind : std::uint8_t { idle, write, read, flip, look };

  Kind kind = Kind::idle;
  std::uint8_t port = 0;
  bool with_next = false;  ///< The next one is offered in the same cycle, if its port is free.
  bool partial = false;
  bool is_spare = false;  ///< It is on one of Format::spare_words, and its answer is dropped.
  State state = State::unwritten;  ///< Of a read. The contract sets it,
  bool is_first = false;           ///< and whether no read has seen the flips yet.
  int site = -1;                   ///< The word's index in Format::sites, if it has one.
  std::uint64_t address = 0;       ///< In words. Of `idle`, the cycles.
  Word data = {};  ///< Of a write. For a read or a flip, the contract sets what the word holds.
  Word mask = {};  ///< Of a partial write, as on its pins. Of a flip, the bits of the stored word.
};

using Sequence = std::vector<Op>;

/// A whole port of the module, by its index for Model::pin(). Without a width, there is none.
struct Wire {
  std::size_t pin = 0;
  int width = 0;
  bool active_low = false;
  std::uint64_t bits = 1;  ///< Of a flag: it is on if any of these is.

  explicit operator bool() const { return width > 0; }
};

struct Port {
  std::vector<Wire> selects = {};
  Wire write = {};
  Wire read = {};
  Wire address = {};
  Wire data_in = {};
  Wire mask = {};
  Wire inject = {};
  Wire ready = {};
  Wire valid = {};
  Wire data_out = {};
  std::vector<Wire> corrected = {};
  std::vector<Wire> uncorrectable = {};
  std::vector<Wire> alarms = {};  ///< Other outputs that may tell of a spoilt word.
  int latency = 0;                ///< From the edge that takes a read, if there is no `valid`.
  bool answers_writes = false;    ///< `valid` comes for those too.

  [[nodiscard]] bool can_write() const { return static_cast<bool>(data_in); }
  [[nodiscard]] bool can_read() const { return static_cast<bool>(data_out); }
};

/// One stored bit, in Model::arrays().
struct Cell {
  std::size_t array = 0;
  std::size_t bit = 0;
  bool inverted = false;
};

/// A word whose cells are known, in the order of the code's positions.
struct Site {
  std::uint64_t address = 0;
  std::vector<Cell> cells = {};
};

struct Answer {
  Word data = {};
  bool corrected = false;
  bool uncorrectable = false;
  bool still_flipped = false;  ///< No repair had taken the flips out of the array.
  bool alarmed = false;        ///< A flag came after a partial write, outside any answer.
  int latency = 0;
  Word pins = {};  ///< All outputs, if the format keeps them.
};

struct Format {
  std::vector<Port> ports = {};
  std::vector<Wire> scrub_enables = {};
  int address_shift = 0;  ///< The addresses on the pins count bytes.
  std::vector<Site> sites = {};
  /// For each of the first positions of the code, the bit of the data that it is.
  std::vector<int> data_bits = {};
  /// These are written and read before a flip, which takes its word out of a buffer.
  std::vector<std::uint64_t> spare_words = {};
  bool injects = false;  ///< A flip is a write with Port::inject on.
  bool repairs = false;  ///< If it injects: flips may vanish unseen.
  int patience = 0;      ///< The cycles that it may take to get ready after a reset.
  bool keeps_pins = false;

  /// The operations of a frame, in storage that the driver keeps.
  std::function<void(const Frame&, Sequence&)> sequence_of = {};
  /// Returns what is wrong with the answer, or nothing.
  std::function<std::string(const Op& read, const Answer&)> judge = {};
  /// For Op::Kind::look, once all earlier operations are through.
  std::function<void(const Op&, std::span<const dut::Array>)> look = {};
};

}  // namespace eccsim::memory
