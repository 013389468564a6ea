#include "import/verilog/advice.hpp"

#include <fmt/format.h>

#include <array>

#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

struct Advice {
  std::string_view label;
  std::string_view sentence;  // {0} is the subject
};

constexpr auto kAdvice = std::to_array<Advice>({
    {"Define or directive not defined: ",
     "Define the macro with -D {0}=VALUE, or give --rtl the file that defines it."},
    {kNoInclude, "Give the folder of {0} with -I DIR."},
    {kNoModule, "Give --rtl the file or the folder that defines {0} too."},
    {kNoOddModule, "Give --rtl the file or the folder that defines {0} too."},
    {"Package/class '", "Give --rtl the file or the folder that defines {0} too."},
    {"never given value (IEEE 1800-2017 6.20.1): ", "Set it with -G {0}=VALUE."},
    {"never given value (IEEE 1800-2023 6.20.1): ", "Set it with -G {0}=VALUE."},
});

}  // namespace

std::vector<std::string> subjects_of(std::string_view label, const std::string& errors) {
  std::vector<std::string> subjects;
  for (const std::string& line : split(errors, '\n')) {
    const auto at = line.find(label);
    if (at == std::string::npos) continue;
    std::string subject = line.substr(at + label.size());
    const bool quoted = label.ends_with('\'') || subject.starts_with('\'');
    subject.erase(0, subject.find_first_not_of("'`"));
    if (quoted) subject.resize(std::min(subject.rfind('\''), subject.size()));
    subjects.push_back(subject);
  }
  return subjects;
}

std::string advice_on(const std::string& errors) {
  std::string text;
  for (const auto& [label, sentence] : kAdvice) {
    const auto subjects = subjects_of(label, errors);
    if (!subjects.empty()) text += '\n' + fmt::format(fmt::runtime(sentence), subjects[0]);
  }
  return text;
}

}  // namespace eccsim::rtl
