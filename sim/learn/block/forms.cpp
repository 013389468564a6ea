#include "learn/block/forms.hpp"

namespace eccsim::block {
namespace {

using learn::any_width;
using learn::Found;
using learn::no_width;
using learn::one_bit;
using learn::Sizes;
using learn::Slot;
using Hints = std::vector<Hint>;

constexpr int kLongestPipeline = 32;

bool payload_wide(int width, const Sizes& known) { return width == known[Role::data]; }
bool wider(int width, const Sizes& known) { return width > known[Role::data]; }
bool checks_wide(int width, const Sizes& known) { return width == known[Role::check]; }
bool within_checks(int width, const Sizes& known) { return width <= known[Role::check]; }
bool word_wide(int width, const Sizes& known) {
  return width == known[Role::codeword] || width == known[Role::data] + known[Role::check];
}
bool mask_wide(int width, const Sizes& known) {
  return payload_wide(width, known) || word_wide(width, known);
}
// Without the overall parity bit, it has one less.
bool syndrome_wide(int width, const Sizes& known) {
  return width > 1 && (checks_wide(width, known) || checks_wide(width + 1, known));
}
bool status_wide(int width, const Sizes& /*known*/) { return width > 1 && width <= kWidestStatus; }
bool two_bits(int width, const Sizes& /*known*/) { return width == 2; }

// A code may guard a tag or an address, and a received word may be called corrupt.
const Hints kOddWords = {Hint::sideband, Hint::position, Hint::mask,      Hint::count,
                         Hint::bytes,    Hint::mode,     Hint::remainder, Hint::status,
                         Hint::log,      Hint::error,    Hint::corrected, Hint::inject};

Slot word_input(Role role, learn::Fits fits, Hints hints, int most = 1) {
  return {role, fits, std::move(hints), Found::listed, false, most, any_width, kOddWords};
}

// For a role that only a binding, or the family's own rules, give.
Slot unnamed(Role role, learn::Fits fits, std::vector<learn::Detail> details = {}) {
  return {.role = role, .fits = fits, .claims = no_width, .details = std::move(details)};
}

learn::Form form_with(std::vector<Slot> inputs, std::vector<Slot> outputs) {
  inputs.insert(
      inputs.end(),
      {{Role::clock, one_bit, {Hint::clock}, Found::by_levels},
       {Role::valid,
        one_bit,
        {Hint::valid, Hint::start, Hint::strobe, Hint::enable, Hint::clock_enable},
        Found::marking},
       {Role::reset, one_bit, {Hint::reset, Hint::clear}, Found::resetting},
       {Role::enable, one_bit, {Hint::clock_enable, Hint::enable, Hint::ready}, Found::stalling},
       unnamed(Role::ready, one_bit),
       {.role = Role::tied,
        .fits = any_width,
        .hints = {Hint::enable, Hint::strobe, Hint::ready, Hint::clear, Hint::first, Hint::last,
                  Hint::inject, Hint::mode, Hint::log, Hint::sideband, Hint::position, Hint::mask,
                  Hint::error, Hint::count, Hint::bytes, Hint::busy, Hint::done}}});
  outputs.insert(
      outputs.end(),
      {{Role::valid,
        one_bit,
        {Hint::valid, Hint::done, Hint::ready, Hint::enable, Hint::strobe},
        Found::following},
       unnamed(Role::ready, one_bit),
       unnamed(Role::tied, any_width),
       {.role = Role::unchecked,
        .fits = any_width,
        .hints = {Hint::log, Hint::position, Hint::sideband, Hint::count, Hint::bytes, Hint::mode,
                  Hint::inject, Hint::ready, Hint::busy, Hint::enable, Hint::strobe, Hint::first,
                  Hint::last, Hint::start, Hint::clock, Hint::reset, Hint::clear},
        .claims = no_width}});
  return {.name = "a block code",
          .longest_latency = kLongestPipeline,
          .inputs = std::move(inputs),
          .outputs = std::move(outputs)};
}

Slot view(Role role, learn::Fits fits, Hints hints) {
  return {.role = role,
          .fits = fits,
          .hints = std::move(hints),
          .odd_hints = {Hint::sideband, Hint::position}};
}

}  // namespace

const learn::Form& encoder_form() {
  static const learn::Form kForm = [] {
    Slot payload = word_input(Role::data, any_width, {Hint::data});
    payload.needed = true;
    payload.odd_hints.insert(payload.odd_hints.begin(), {Hint::codeword, Hint::check});
    return form_with({payload},
                     {view(Role::data, payload_wide, {Hint::data}),
                      view(Role::codeword, word_wide, {Hint::codeword, Hint::data, Hint::check}),
                      view(Role::check, checks_wide,
                           {Hint::check, Hint::codeword, Hint::syndrome, Hint::remainder})});
  }();
  return kForm;
}

const learn::Form& decoder_form() {
  const Hints data = {Hint::data, Hint::corrected, Hint::codeword};
  const Hints word = {Hint::codeword, Hint::data, Hint::corrected, Hint::check};
  const Hints checks = {Hint::check, Hint::codeword, Hint::corrected, Hint::remainder};
  const Hints kinds = {Hint::status,        Hint::error,     Hint::corrected,
                       Hint::uncorrectable, Hint::one_error, Hint::two_errors,
                       Hint::three_errors,  Hint::good,      Hint::count};
  Hints flag = kinds;
  flag.insert(flag.end(), {Hint::valid, Hint::clock_enable, Hint::check, Hint::remainder});
  const std::vector<learn::Detail> lanes = {{"lanes"}};
  static const learn::Form kForm = form_with(
      {word_input(Role::codeword, wider, {Hint::codeword, Hint::data, Hint::check}),
       word_input(Role::data, payload_wide, {Hint::data, Hint::codeword}),
       word_input(Role::check, within_checks,
                  {Hint::check, Hint::codeword, Hint::remainder, Hint::syndrome}, 3),
       word_input(Role::syndrome, within_checks, {Hint::syndrome})},
      {view(Role::data, payload_wide, data),
       view(Role::raw_data, payload_wide, data),
       view(Role::codeword, word_wide, word),
       view(Role::raw_codeword, word_wide, word),
       {.role = Role::error, .hints = flag, .details = lanes},
       {.role = Role::status,
        .fits = status_wide,
        .hints = kinds,
        .claims = two_bits,
        .odd_hints = {Hint::check},
        .details = {{"lanes"}, {"clean"}, {"values"}, {"check_bits"}, {"parity_bit"}}},
       view(Role::check, checks_wide, checks),
       view(Role::raw_check, checks_wide, checks),
       view(Role::recomputed_check, checks_wide, checks),
       {.role = Role::mask,
        .fits = mask_wide,
        .hints = {Hint::mask, Hint::error, Hint::corrected, Hint::status},
        .odd_hints = {Hint::position}},
       {.role = Role::syndrome,
        .fits = any_width,
        .hints = {Hint::syndrome, Hint::status, Hint::error, Hint::check, Hint::remainder},
        .claims = syndrome_wide,
        .odd_hints = {Hint::position}},
       unnamed(Role::position, any_width),
       unnamed(Role::corrected, one_bit, lanes),
       unnamed(Role::uncorrectable, one_bit, lanes),
       unnamed(Role::check_error, one_bit, lanes)});
  return kForm;
}

learn::Schema schema() {
  constexpr int kMostLanes = 1024;
  return {
      .tables = {"encoder", "decoder"},
      .settings = {{"expect", "corrects C errors, and flags up to D"},
                   {"adjacent", "also corrects a run of up to so many flips", kLongestRun},
                   {"symbol", "bits in one error", kWidestSymbol},
                   {"lanes", "codes side by side, each held to the promise", kMostLanes},
                   {kCodeKey, "stored words decode only while this stays the same"},
                   learn::learned_setting(kCodeKey)},
      .help =
          R"(# Inputs:  "clock", "reset", "valid", "ready", "enable", "data", "check", "codeword", "syndrome", or a number to tie it to.
# Outputs: "valid", "ready", "data", "check", "codeword", "raw_data", "raw_check", "raw_codeword", "recomputed_check",
#          "mask", "position", "syndrome", "unchecked", a number that it must have, and the flags "error", "corrected",
#          "uncorrectable", "check_error" and "status" (a number for each kind of error).
)"};
}

}  // namespace eccsim::block
