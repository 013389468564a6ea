#include "discover/candidate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "learn/names.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

using learn::Hint;

// A module is of this kind if it has a port with one of `words`, and one with one of `and_words`.
struct OtherLogic {
  const char* kind;
  const char* words;
  const char* and_words;
};

constexpr std::array kOtherLogic = {
    OtherLogic{"a bus", "paddr haddr awaddr araddr cyc", "psel htrans awvalid arvalid stb"},
    OtherLogic{"a memory", "addr address adr waddr raddr addra addrb",
               "we wen wr write wea web wdata rdata"},
    OtherLogic{"a queue", "full wfull", "empty rempty"},
    OtherLogic{"an arbiter", "gnt grant grants", "req request requests"}};

// A stream with two flags and a count on each side, and its clock and reset, stays below this.
constexpr std::size_t kMostPorts = 24;

}  // namespace

bool Candidate::has_xor() const {
  return std::ranges::any_of(parts, [](const auto& part) { return part.second.has_xor; });
}

bool Candidate::shares_module(const Candidate& other) const {
  return std::ranges::any_of(parts, [&](const auto& own) {
    return std::ranges::any_of(other.parts, [&](const auto& theirs) {
      return own.second.name == theirs.second.name && own.second.file == theirs.second.file;
    });
  });
}

bool says_ecc(const dut::Definition& module) {
  const learn::Name name(module.name);
  return name.has_any({Hint::sec, Hint::secded, Hint::dected, Hint::corrects, Hint::corrects_all,
                       Hint::error_control}) ||
         (mentions_any(module.ports, "syndrome uncorr") && !name.has(Hint::crc));
}

bool says_code(const dut::Definition& module) {
  return mentions_any(lowercase(module.name), "crc fcs") || says_ecc(module);
}

bool is_named_testbench(const dut::Definition& module) {
  return !module.is_function &&
         mentions_any(lowercase(module.name), "tb test bench fpv sva formal") &&
         learn::Name(module.name).has(Hint::testbench);
}

bool is_testbench(const dut::Definition& module) {
  return (module.has_stimulus || module.ports.empty()) && is_named_testbench(module);
}

std::string why_other_ports(const dut::Definition& module) {
  if (module.ports.empty())
    return module.is_function ? "it is no function of one to four inputs" : "it has no ports";
  if (module.is_unsized) return "it takes a vector of any width";
  const auto count = static_cast<std::size_t>(std::ranges::count(module.ports, ' '));
  if (count > kMostPorts) return fmt::format("it has {} ports", count);
  const auto words = split(replace_all(module.ports, "_", " "), ' ');
  const auto has_any = [&](const char* list) {
    const auto wanted = split(list, ' ');
    return std::ranges::find_first_of(words, wanted) != words.end();
  };
  for (const auto& [kind, some, others] : kOtherLogic) {
    if (has_any(some) && has_any(others)) return fmt::format("it has the ports of {}", kind);
  }
  return {};
}

}  // namespace eccsim
