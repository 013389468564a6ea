#include "protocol/protocol.hpp"

#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

// Stored bindings hold these names, so they never change.
constexpr std::array<std::string_view, 6> kProtocolNames = {
    "combinational", "pipeline", "start/done", "valid/ready", "stream", "memory"};

}  // namespace

std::string_view name_of(Protocol::Kind kind) {
  return kProtocolNames.at(static_cast<std::size_t>(kind));
}

Protocol::Kind protocol_named(std::string_view name) {
  const auto* const found =
      std::ranges::find(kProtocolNames, replace_all(lowercase(name), "_", "/"));
  if (found == kProtocolNames.end())
    throw Error("unknown protocol '{:.40}'; choose from {}", name, fmt::join(kProtocolNames, ", "));
  return static_cast<Protocol::Kind>(found - kProtocolNames.begin());
}

}  // namespace eccsim
