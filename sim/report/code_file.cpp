#include "report/code_file.hpp"

#include <fmt/ranges.h>

#include "report/json_value.hpp"
#include "report/result.hpp"
#include "support/error.hpp"

namespace eccsim {
namespace {

constexpr int kCodeFormat = 1;

}  // namespace

polar::Code read_code_file(const fs::path& path) {
  const std::string text = read_text(path, kMebibyte);
  try {
    return code_from_json(parse_versioned(text, kCodeFormat, "a code file"));
  } catch (const Error& error) {
    throw Error("{}: {}", path.string(), error.what());
  }
}

void write_code_file(const fs::path& path, const polar::Code& code) {
  // Laid out here, as people edit this file and would not thank us for a line per position.
  write_file(
      path,
      fmt::format("{{\n  \"format\": {},\n  \"direction\": \"{}\",\n  \"info_pos\": [{}]\n}}\n",
                  kCodeFormat, name_of(code.direction), fmt::join(code.info_pos, ", ")));
}

}  // namespace eccsim
