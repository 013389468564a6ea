// The ways in which engineers build the two modules of a block code.
#pragma once

#include "learn/binding.hpp"
#include "learn/form.hpp"

namespace eccsim::block {

using learn::Basis;
using learn::Hint;
using learn::Name;
using learn::Pin;
using learn::Role;

inline constexpr int kWidestStatus = 6;
inline constexpr int kWidestSymbol = 32;
inline constexpr int kLongestRun = 3;
inline constexpr const char* kCodeKey = "generator";

/// As the promise of a binding: it is not known whether the modules are meant to be a code.
inline constexpr const char* kOpenPromise = "?";

/// Their Sizes have the payload as Role::data, the check bits as Role::check, and the codeword with
/// its padding as Role::codeword.
const learn::Form& encoder_form();
const learn::Form& decoder_form();

learn::Schema schema();

}  // namespace eccsim::block
