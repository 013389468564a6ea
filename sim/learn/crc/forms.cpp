#include "learn/crc/forms.hpp"

#include <bit>

namespace eccsim::crc {
namespace {

using learn::any_width;
using learn::Detail;
using learn::Found;
using learn::no_width;
using learn::one_bit;
using learn::Sizes;
using learn::Slot;

constexpr int kLongestPipeline = 16;

bool crc_wide(int width, const Sizes& known) { return width == known[Role::remainder]; }
bool within_crc(int width, const Sizes& known) { return width <= known[Role::remainder]; }
bool crc_wide_or_one(int width, const Sizes& known) { return width == 1 || crc_wide(width, known); }
bool several_bits(int width, const Sizes& /*known*/) { return width > 1; }

// An enable for each byte, or a count of them.
bool sizes_a_word(int width, const Sizes& known) {
  constexpr int kWidestCount = 16;
  const int lanes = known[Role::data] % 8 == 0 ? known[Role::data] / 8 : 0;
  return lanes > 1 && (width == lanes || (width >= static_cast<int>(std::bit_width(lanes - 1U)) &&
                                          width <= kWidestCount));
}

Detail yes_or_no(const char* key) { return {key, {"yes", "no"}}; }

std::vector<Slot> input_slots(bool step) {
  std::vector<Slot> slots = {
      {.role = Role::data,
       .fits = any_width,
       .hints = {Hint::data},
       .found = Found::listed,
       .needed = true,
       .odd_hints = {Hint::codeword, Hint::sideband, Hint::position, Hint::mask, Hint::check},
       .details = {{"order", {"little", "big"}}}},
      {.role = Role::bytes,
       .fits = sizes_a_word,
       .hints = {Hint::bytes, Hint::count, Hint::mask},
       .found = Found::listed,
       .claims = several_bits,
       .odd_hints = {Hint::mode, Hint::remainder},
       .details = {{"counts", {"lanes", "lanes_from_top", "bytes", "bytes_less_one", "empty"}},
                   {"aligned", {"first", "last"}},
                   {"zero", {"none"}}}},
      {Role::clock, one_bit, {Hint::clock}, Found::by_levels},
      {.role = Role::valid,
       .hints = {Hint::valid, Hint::enable, Hint::clock_enable, Hint::strobe, Hint::start},
       .found = Found::marking,
       .details = {{"off", {"waits", "shifts_in_0", "shifts_in_1"}}}},
      {.role = Role::reset,
       .hints = {Hint::reset},
       .found = Found::resetting,
       .details = {{"leaves", {"init", "zero", "any"}}}},
      {.role = Role::clear,
       .hints = {Hint::clear, Hint::first, Hint::reset, Hint::start},
       .found = step ? Found::by_rules : Found::clearing,
       .claims = step ? no_width : any_width,
       .details = {{"word", {"first", "dropped", "other"}}, yes_or_no("alone"), {"gap"}}},
      {.role = Role::ready, .claims = no_width},
      {.role = Role::enable, .claims = no_width},
      {.role = Role::last,
       .hints = {Hint::last},
       .found = Found::listed,
       .claims = step ? no_width : any_width,
       .odd_hints = {Hint::check},
       .details = {yes_or_no("restarts"), {"gap"}, {"word", {"last", "none"}}}},
      {.role = Role::tied,
       .fits = any_width,
       .hints = {Hint::ready, Hint::inject, Hint::mode, Hint::log, Hint::sideband, Hint::position,
                 Hint::error, Hint::busy}}};
  if (step) {
    slots.insert(slots.begin() + 1,
                 Slot{.role = Role::remainder,
                      .fits = crc_wide,
                      .hints = {Hint::remainder},
                      .found = Found::listed,
                      .needed = true,
                      .odd_hints = {Hint::check, Hint::codeword, Hint::syndrome}});
  } else {
    slots.push_back({.role = Role::seed,
                     .fits = any_width,
                     .claims = no_width,
                     .details = {yes_or_no("reflected")}});
    slots.push_back({.role = Role::shift,
                     .claims = no_width,
                     .details = {{"bits"}, {"fill", {"zeros", "ones"}}, {"valid", {"off", "on"}}}});
  }
  return slots;
}

learn::Form form_of(bool step) {
  const std::vector<Detail> flag = {{"latency"}, {"sent", {"plain", "inverted"}}};
  return {
      .name = "a CRC",
      .remembers = !step,
      .packets = true,
      .longest_latency = kLongestPipeline,
      .inputs = input_slots(step),
      .outputs = {{.role = Role::remainder,
                   .fits = any_width,
                   .hints = {Hint::remainder},
                   .found = Found::listed,
                   .needed = true,
                   .odd_hints = {Hint::check, Hint::codeword, Hint::syndrome, Hint::data},
                   .details = {{"bytes", {"in_order", "swapped"}}, yes_or_no("held")}},
                  {.role = Role::valid,
                   .hints = {Hint::valid, Hint::done, Hint::ready},
                   .details = {yes_or_no("held")}},
                  {.role = Role::forwarded, .fits = any_width, .claims = no_width},
                  {.role = Role::match,
                   .hints = {Hint::good, Hint::valid, Hint::corrected},
                   .details = flag},
                  {.role = Role::error, .hints = {Hint::error}, .details = flag},
                  {.role = Role::ready, .hints = {Hint::ready}},
                  {.role = Role::remainder_view,
                   .fits = within_crc,
                   .hints = {Hint::remainder, Hint::check, Hint::syndrome},
                   .claims = crc_wide_or_one,
                   .odd_hints = {Hint::data},
                   .details = {{"latency"},
                               yes_or_no("reflected"),
                               yes_or_no("inverted"),
                               yes_or_no("swapped"),
                               yes_or_no("running"),
                               {"bytes"}}},
                  {.role = Role::remainder_half, .fits = any_width, .claims = no_width},
                  {.role = Role::unchecked,
                   .fits = any_width,
                   .hints = {Hint::data, Hint::codeword, Hint::log, Hint::busy, Hint::count,
                             Hint::bytes, Hint::sideband, Hint::position, Hint::status, Hint::first,
                             Hint::last, Hint::enable, Hint::strobe, Hint::start, Hint::mode},
                   .claims = no_width}}};
}

}  // namespace

const learn::Form& accumulator_form() {
  static const learn::Form kForm = form_of(false);
  return kForm;
}

const learn::Form& step_form() {
  static const learn::Form kForm = form_of(true);
  return kForm;
}

const learn::Form& one_word_form() {
  static const learn::Form kForm = [] {
    learn::Form form = form_of(true);
    std::erase_if(form.inputs, [](const Slot& slot) { return slot.role == Role::remainder; });
    form.inputs[0].details.push_back({"message", {"word"}});
    return form;
  }();
  return kForm;
}

const learn::Form& receiver_form() {
  static const learn::Form kForm = [] {
    learn::Form form = form_of(false);
    std::erase_if(form.outputs, [](const Slot& slot) {
      return slot.role == Role::remainder || slot.role == Role::remainder_view;
    });
    return form;
  }();
  return kForm;
}

learn::Schema schema() {
  return {
      .tables = {kTable},
      .settings = {{kCodeKey, "stored CRCs match only while this stays the same"},
                   learn::learned_setting(kCodeKey)},
      .help =
          R"(# Inputs:  "clock", "reset", "valid", "ready", "enable", "clear", "last", "data", "bytes" (enables or a count),
#          "crc" (of a step), "seed", "shift", or a number to tie it to.
# Outputs: "crc", "crc_view", "crc_half", "valid", "match", "error", "ready", "forwarded" or "unchecked".
)"};
}

}  // namespace eccsim::crc
