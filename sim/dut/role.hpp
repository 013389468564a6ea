// What a port can be for.
#pragma once

#include <cstdint>

namespace eccsim::dut {

/// A family's forms say which of these it has, and its contract what they mean.
enum class Role : std::uint8_t {
  open,  ///< "?" in a binding: not yet known.
  tied,  ///< A number in a binding. An output must have that value.
  unchecked,
  clock,
  reset,
  valid,   ///< An input or an output: this cycle has a word.
  enable,  ///< While it is off, the whole pipeline stands still.
  clear,
  last,
  ready,      ///< A word passes only while this is on.
  forwarded,  ///< An output that hands an input on, as it came.
  data,
  check,
  codeword,
  raw_data,  ///< As it was received.
  raw_check,
  raw_codeword,
  recomputed_check,  ///< From the data as it was received.
  mask,              ///< The flips that a decoder found.
  position,          ///< The number of the one flipped bit.
  syndrome,
  remainder,
  remainder_view,
  remainder_half,  ///< The CRC is the XOR of this and `remainder`.
  seed,            ///< The value that a message starts from.
  shift,           ///< While it is on, the CRC shifts out.
  bytes,           ///< Byte enables, or a count of bytes.
  error,           ///< Any error.
  corrected,
  uncorrectable,
  check_error,  ///< An error in the check bits, or in the overall parity bit, alone.
  status,       ///< A number with one value for each kind of error.
  match,
  // Of a stream.
  first,
  last_data,
  first_check,
  is_data,  ///< On in each beat of data, and off in those of parity.
  erasure,
  length,  ///< An input that tells the symbols of a frame.
  count,   ///< Of the errors in a frame.
  done,    ///< It rises once for each frame.
  // Of a memory.
  address,
  write,
  read,
  inject,  ///< The stored bits that a write flips.
  array,   ///< A pin of an array that lies outside the module.
};

}  // namespace eccsim::dut
