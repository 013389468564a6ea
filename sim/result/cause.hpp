// Every reason for which a frame can fail.
#pragma once

#include <cstdint>
#include <string_view>

namespace eccsim {

enum class Cause : std::uint8_t {
  // The scoreboard finds these on the pins.
  data,  ///< A wrong result. Core::diagnose may name one of the closer causes below.
  latency,
  done_width,
  stray_done,
  no_done,
  reset,       ///< `done` was 1 during a reset.
  reset_leak,  ///< A `done` came after a reset, with no new start.
  glitch,      ///< An output changed at a falling edge.
  hold,
  mark,  ///< `first`, `last` or the like was wrong in a beat of a stream.
  stopped,
  // The supervisor finds these.
  crashed,
  hung,
  // A decoder's wrong results.
  clean,          ///< On a word without flips.
  correction,     ///< On a word within the radius.
  accepted,       ///< It took a word that it must reject.
  rejected_data,  ///< It rejected a word, but its data output is not 0.
  flag,
  syndrome,
  // An encoder's wrong results.
  crc,
  codeword,
  synthesis,  ///< The model and the netlist give different results.
  // Found without playing a frame.
  encoder,  ///< Its pins show no code, or another than the expected one.
  code,
  undriven,
  vector,  ///< A row of a file contradicts the reference. Keep this last.
};

/// The name in reports.
std::string_view name_of(Cause cause);

/// Throws Error if there is no such cause.
Cause cause_named(std::string_view name);

/// True for the causes that the timing table defines, as against wrong results.
constexpr bool is_timing(Cause cause) { return cause >= Cause::latency && cause <= Cause::hung; }

}  // namespace eccsim
