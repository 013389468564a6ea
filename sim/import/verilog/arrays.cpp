#include "import/verilog/arrays.hpp"

#include <fmt/format.h>

#include "import/verilog/outline.hpp"

namespace eccsim::rtl {
namespace {

std::size_t past_selects(const Tokens& token, std::size_t at) {
  while (at < token.size() && (token[at] == "[" || token[at] == "."))
    at = token[at] == "." ? at + 2 : token.closing(at + 1, "[", "]") + 1;
  return at;
}

// Those that are written at an index by `<=`; or by `=`, if they are declared with a dimension
// after their name.
Names array_names(const Staging& staging) {
  Names names;
  Names unpacked;
  Names blocking;
  for (const StagedFile& file : staging.files) {
    const Tokens token(file.text);
    for (std::size_t i = 0; i < token.size(); ++i) {
      if (!token.is_name(i) || token[i + 1] != "[" || token[i].starts_with('\\')) continue;
      const std::size_t end = past_selects(token, i + 1);
      const bool follows_type =
          token[i - 1] == "]" || token[i - 1] == "," ||
          (token.is_name(i - 1) && !among(token[i - 1], "assign else begin end"));
      if (token[end] == "<=" || (token[end] == "<" && token[end + 1] == "="))
        names.emplace(token[i]);
      if (token[end] == "=" && token[i - 1] != "assign") blocking.emplace(token[i]);
      if (follows_type && among(token[end], "; , =")) unpacked.emplace(token[i]);
    }
  }
  std::ranges::set_intersection(unpacked, blocking, std::inserter(names, names.end()));
  return names;
}

}  // namespace

Staging with_public_arrays(Staging staging) {
  std::string text = "`verilator_config\n";
  for (const std::string& name : array_names(staging))
    text += fmt::format("public_flat_rw -module \"*\" -var \"{}\"\n", name);
  staging.files.insert(staging.files.begin(), {"eccsim_arrays.vlt", text});
  return staging;
}

}  // namespace eccsim::rtl
