// Drives a module as a port map says, clock by clock, and judges nothing.
#pragma once

#include "check/probe.hpp"
#include "learn/port_map.hpp"

namespace eccsim::learn {

/// The inputs of one clock cycle. A pin that the port map lacks is left out.
struct Beat {
  Word word = {};
  bool valid = true;
  bool enable = true;
  bool reset = false;
  bool clear = false;
  bool last = false;
  bool ready = true;
  bool toggled = false;  ///< For an input with Role::open, which is being tried.
};

using Script = std::vector<Beat>;

/// The outputs just before each rising edge.
using Trace = std::vector<dut::Outputs>;

/// What runs the design throws Died.
class Bench {
public:
  explicit Bench(const PortMap& map);

  /// Its inputs are the word, and above that each control but the clock.
  [[nodiscard]] const dut::Interface& interface() const { return interface_; }
  /// For the same input word, but a driver works these controls, whatever the word says of them.
  [[nodiscard]] dut::Interface interface_with(const dut::Controls& driven) const;
  [[nodiscard]] Word inputs_of(const Beat& beat) const;
  [[nodiscard]] Beat beat_of(const Word& inputs) const;

  /// Plays each script on a new instance, after a long reset and some rest.
  [[nodiscard]] std::vector<Trace> play(const std::vector<Script>& scripts,
                                        dut::PowerUp state = dut::PowerUp::zeros) const;

  /// As play(), for a handshake: each beat is one transfer, with nothing else in flight. Its entry
  /// is its result, or else the outputs once it is through.
  [[nodiscard]] std::vector<Trace> send(const std::vector<Script>& scripts,
                                        dut::PowerUp state = dut::PowerUp::zeros) const;

  /// For a handshake: offers each beat in turn until it is taken, and watches `cycles` from then.
  [[nodiscard]] std::vector<Trace> watch(const Script& beats, int cycles) const;

  /// For valid/ready: the results of beats that are offered without a gap. One that no word asked
  /// for counts too.
  [[nodiscard]] Trace stream(const Script& beats) const;

  /// The result for each word, held until it has settled or is done.
  [[nodiscard]] std::vector<Word> hold(const std::vector<Word>& words,
                                       dut::PowerUp state = dut::PowerUp::zeros) const;

private:
  struct Line {
    bool Beat::*active;
    bool active_low;
  };

  dut::Outputs transfer(Probe& probe, const Beat& beat) const;

  dut::ModulePtr module_;
  dut::Interface interface_;
  int word_width_;
  std::vector<Line> lines_;
  Protocol protocol_;
  bool answers_each_word_;
  int settling_ = 0;  // the cycles to hold a word for
  bool streams_;      // that would take too long
};

/// For each of `width` bits, its value in each of up to 64 words.
std::vector<std::uint64_t> signatures_of(std::span<const Word> words, int width);

constexpr bool is_constant(std::uint64_t signature) { return signature == 0 || signature == ~0ULL; }

/// The bits that are not the same in all `words`.
Word varying_in(std::span<const Word> words);

}  // namespace eccsim::learn
