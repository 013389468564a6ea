// The ways in which engineers build a CRC module.
#pragma once

#include "learn/binding.hpp"
#include "learn/form.hpp"
#include "learn/search.hpp"
#include "learn/verdict.hpp"

namespace eccsim::crc {

using learn::Basis;
using learn::Hint;
using learn::Pin;
using learn::Role;

inline constexpr const char* kTable = "crc";
inline constexpr const char* kCodeKey = "model";
inline constexpr int kWidestCrc = 64;
inline constexpr int kWidestData = 1024;

/// It holds the CRC of the message so far.
const learn::Form& accumulator_form();
/// It takes the old CRC on a port.
const learn::Form& step_form();
/// Each word is a whole message.
const learn::Form& one_word_form();
/// An accumulator that shows only whether the message ends in its CRC.
const learn::Form& receiver_form();

learn::Schema schema();

}  // namespace eccsim::crc
