#include "result/cause.hpp"

#include <algorithm>
#include <array>

#include "support/encoding.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

struct NamedCause {
  Cause cause;
  std::string_view name;
};

// Stored results hold these names, so they never change.
constexpr auto kCauses = std::to_array<NamedCause>({
    {Cause::data, "data"},
    {Cause::latency, "latency"},
    {Cause::done_width, "done_width"},
    {Cause::stray_done, "stray_done"},
    {Cause::no_done, "no_done"},
    {Cause::reset, "reset"},
    {Cause::reset_leak, "reset_leak"},
    {Cause::glitch, "glitch"},
    {Cause::hold, "hold"},
    {Cause::mark, "mark"},
    {Cause::stopped, "stopped"},
    {Cause::crashed, "crashed"},
    {Cause::hung, "hung"},
    {Cause::clean, "clean"},
    {Cause::correction, "correction"},
    {Cause::accepted, "accepted"},
    {Cause::rejected_data, "rejected_data"},
    {Cause::flag, "flag"},
    {Cause::syndrome, "syndrome"},
    {Cause::crc, "crc"},
    {Cause::codeword, "codeword"},
    {Cause::synthesis, "synthesis"},
    {Cause::encoder, "encoder"},
    {Cause::code, "code"},
    {Cause::undriven, "undriven"},
    {Cause::vector, "vector"},
});
static_assert(kCauses.size() == static_cast<std::size_t>(Cause::vector) + 1);

}  // namespace

std::string_view name_of(Cause cause) {
  return std::ranges::find(kCauses, cause, &NamedCause::cause)->name;
}

Cause cause_named(std::string_view name) {
  const auto* const found = std::ranges::find(kCauses, name, &NamedCause::name);
  if (found == kCauses.end()) throw Error("'{}' is no cause of failure", printable(abridged(name)));
  return found->cause;
}

}  // namespace eccsim
