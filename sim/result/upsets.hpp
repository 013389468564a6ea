// What `upset` found.
#pragma once

#include <array>

#include "result/failure.hpp"

namespace eccsim {

/// The outcome of an upset, from the best to the worst.
enum class Harm : std::uint8_t { masked, detected, lost, spurious, wrong };

inline constexpr std::array kWorstFirst = {Harm::wrong, Harm::spurious, Harm::lost, Harm::detected,
                                           Harm::masked};

std::string_view name_of(Harm outcome);

constexpr bool is_unsafe(Harm outcome) { return outcome >= Harm::spurious; }

/// The indices in a name such as "mem[3][10]", by which the bits of a register are listed.
std::vector<std::uint64_t> bit_order(std::string_view name);

struct FlipFlop {
  std::string name;
  std::vector<Harm> by_cycle = {};  ///< The worst that was found in each.
  /// No payload and no pattern gives worse than this. It is settled if that is what was found.
  Harm ceiling = Harm::wrong;
  std::string reason = {};  ///< Why it is not settled.
  bool lasting = false;     ///< The state was seen not to recover.

  [[nodiscard]] Harm worst() const;
  [[nodiscard]] bool is_settled() const { return ceiling <= worst(); }
};

/// A register, or a word of a memory, at each step of a failure's timeline.
struct RegisterTrace {
  std::string name;
  int width = 1;
  std::vector<Word> undisturbed = {};
  std::vector<Word> upset = {};
};

/// An upset with an unsafe outcome. Its failure counts cycles from the start of its waveform.
struct UpsetCase {
  std::string flip_flop;
  int cycle = 0;
  Harm outcome = Harm::wrong;
  Failure failure = {};
  std::optional<RegisterTrace> flipped = {};  ///< Older result files lack it.
};

struct RegisterUpsets {
  std::string name;
  int bits = 0;
  std::vector<FlipFlop> flip_flops = {};  ///< Those of the shard, as far as time went.
  std::optional<UpsetCase> example = {};  ///< Of its worst outcome, if that is unsafe.

  /// Of the flip-flops that have it as their worst.
  [[nodiscard]] int count(Harm outcome) const;
  [[nodiscard]] int unsettled() const;
  [[nodiscard]] int lasting() const;
};

/// Cycle 0 is the one in which the frame starts.
struct ModuleUpsets {
  std::string design;
  std::string family;
  int first_cycle = 0;
  int last_cycle = 0;
  int origin = 0;  ///< The number that cycle 0 has in a case's failure.
  int payload_bits = 0;
  std::uint64_t patterns = 0;
  std::uint64_t proved = 0;  ///< Flip-flops times cycles times patterns, as far as they are safe.
  double seconds = 0;
  std::vector<RegisterUpsets> registers = {};
  std::vector<std::string> left_out = {};  ///< While there is any, it is not known to be safe.

  [[nodiscard]] int flip_flops() const;
};

struct Upsets {
  std::vector<ModuleUpsets> modules;
  bool require_safe = false;

  /// Of the flip-flops: all, those that were tried, and those that were found unsafe.
  [[nodiscard]] int flip_flops() const;
  [[nodiscard]] int tried() const;
  [[nodiscard]] int unsafe() const;

  /// Each flip-flop is proved safe, and nothing was left out.
  [[nodiscard]] bool all_proved() const;

  /// What keeps the outcomes from being exact and whole.
  [[nodiscard]] std::vector<std::string> caveats() const;

  /// Joins another shard of the same modules.
  void add(const Upsets& other);
};

}  // namespace eccsim
