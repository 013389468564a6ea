#include "import/verilog/verilation.hpp"

#include <array>

#include "import/embedded.hpp"
#include "import/verilog/advice.hpp"
#include "support/encoding.hpp"
#include "support/process.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

constexpr Seconds kVerilateTime{600};
constexpr const char* kStub = "eccsim: a missing module";

struct Unrolling {
  const char* count;
  const char* statements;
};

// Unrolling a nested search never ends, yet some loops do not build unless unrolled. So start with
// short loops, then allow long loops with small bodies, then any.
constexpr std::array kUnrollings = {Unrolling{"16", "30000"}, Unrolling{"1024", "4000"},
                                    Unrolling{"16384", "3000000"}};

bool wants_unrolling(const std::string& errors) {
  return errors.find("BLKLOOPINIT") != std::string::npos ||
         lowercase(errors).find("unroll") != std::string::npos;
}

bool erase_all(std::string& text, std::string_view start, std::string_view closer) {
  const std::size_t size = text.size();
  for (auto at = text.find(start); at != std::string::npos; at = text.find(start, at))
    text.erase(at, std::min(text.find(closer, at), text.size()) - at + (closer == "\n" ? 0 : 2));
  return text.size() < size;
}

// Takes out each comment and each line of a .vlt file that this Verilator does not know.
bool drop_unknown_pragmas(const std::string& output, Staging& staging, std::string& notes) {
  const auto lines = split(output, '\n');
  bool any = false;
  for (std::size_t i = 0; i + 1 < lines.size(); ++i) {
    const auto fields = split(lines[i], ':');
    if (!lines[i].starts_with("%Error") || fields.size() < 4) continue;
    const bool configuration = fields[1].ends_with(".vlt");
    const auto at = configuration ? lines[i + 1].find("| ") : lines[i].find("/*verilator");
    if (at == std::string::npos) continue;
    const std::string pragma(trim(configuration
                                      ? lines[i + 1].substr(at + 2)
                                      : lines[i].substr(at, lines[i].find("*/", at) - at)));
    bool dropped = false;
    for (StagedFile& file : staging.files) {
      if (!pragma.empty() && file.name.ends_with(".vlt") == configuration)
        dropped = erase_all(file.text, pragma, configuration ? "\n" : "*/") || dropped;
    }
    if (!dropped) continue;
    notes += fmt::format("{}:{}: left out '{}', which this Verilator does not know\n",
                         trim(fields[1]), fields[2], pragma.substr(configuration ? 0 : 2));
    any = true;
  }
  return any;
}

// Verilator wants every module, even that of an instance in a generate branch that is not taken.
// An $error in the place of each such instance stops the build only if its branch is taken.
bool stub_missing_modules(const std::string& output, Staging& staging) {
  auto missing = subjects_of(kNoModule, output);
  append(missing, subjects_of(kNoOddModule, output));
  bool any = false;
  for (StagedFile& file : staging.files) {
    const std::string whole = file.text;
    const Tokens token(whole);
    for (std::size_t i = token.size(); i-- > 0;) {
      if (std::ranges::count(missing, token[i]) == 0 || !is_instance(token, i)) continue;
      const auto [begin, end] = token.span(i, token.closing(i, "", ";"));
      const auto lines = std::count(whole.data() + begin, whole.data() + end, '\n');
      file.text.replace(begin, end - begin,
                        fmt::format("$error(\"{}\");{}", kStub, std::string(lines, '\n')));
      any = true;
    }
  }
  return any;
}

Outcome run_verilator(const Verilator& verilator, const Staging& staging,
                      const Unrolling& unrolling, const fs::path& folder) {
  std::vector<std::string> command = verilator.command;
  append(command, split(embedded::kVerilatorFlags, ';'));
  append(command, {"-Wno-fatal", "-Werror-USERERROR", "-Werror-USERFATAL", "--timescale", "1ns/1ps",
                   "--unroll-count", unrolling.count, "--unroll-stmts", unrolling.statements});
  append(command, staging.options);
  for (const auto& [name, value] : staging.parameters)
    command.push_back(fmt::format("-G{}={}", name, value));
  append(command,
         {"--top-module", staging.module, "--prefix", "Vdesign", "-Mdir", kGeneratedFolder});
  for (const StagedFile& file : staging.files) {
    write_file(folder / file.name, file.text);
    command.push_back(file.name);
  }
  fs::remove_all(folder / kGeneratedFolder);
  Outcome outcome = run_program(command, folder, kVerilateTime);
  if (outcome.killed)
    throw Error("Verilator did not finish {} in {} s", staging.module, kVerilateTime.count());
  return outcome;
}

}  // namespace

std::string errors_in(const std::string& output) {
  constexpr int kMostErrors = 4;
  constexpr std::size_t kMostBytes = 3000;
  std::string shown;
  int errors = 0;
  bool keep = false;
  for (const std::string& line : split(output, '\n')) {
    if (line.starts_with('%')) {
      keep = line.starts_with("%Error") && line.find("Exiting due to") == std::string::npos &&
             ++errors <= kMostErrors;
    }
    if (line.find("... Looked in") != std::string::npos) keep = false;
    if (keep && line.find("https://") == std::string::npos) shown += abridged(line) + '\n';
  }
  if (shown.empty()) shown = abridged(output, kMostBytes);
  return printable(trim(shown));
}

Verilated verilate(const Verilator& verilator, Staging& staging, const fs::path& folder) {
  Verilated result;
  std::size_t level = 0;
  std::string missing;  // the errors that stubs got past
  Outcome outcome;
  while (outcome = run_verilator(verilator, staging, kUnrollings.at(level), folder),
         !outcome.ok()) {
    if (drop_unknown_pragmas(outcome.output, staging, result.notes)) continue;
    std::string errors = errors_in(staging.with_original_paths(outcome.output));
    if (stub_missing_modules(outcome.output, staging)) {
      if (missing.empty()) missing = errors;
      continue;
    }
    if (outcome.output.find(kStub) != std::string::npos) {
      errors = missing;
    } else if (outcome.output.find("%Error-USER") != std::string::npos) {
      throw Refusal("{} refuses to be built:\n{}{}", staging.module, errors,
                    staging.defaults.empty() ? "" : "\n-G NAME=VALUE sets a parameter.");
    }
    if (wants_unrolling(errors) && ++level < kUnrollings.size()) continue;
    const std::string advice = upgrade_advice(verilator, errors);
    throw Error("Verilator cannot build {}:\n{}{}{}", staging.module, errors, advice_on(errors),
                advice.empty() ? "" : '\n' + advice);
  }
  for (const std::string& line : split(outcome.output, '\n')) {
    if (line.starts_with("%Warning")) result.warnings += line + '\n';
  }
  result.header = read_bytes(folder / kGeneratedFolder / "Vdesign.h", kSourceLimit);
  return result;
}

std::vector<fs::path> generated_sources(const fs::path& folder) {
  std::vector<fs::path> sources;
  for (const auto& entry : fs::directory_iterator(folder / kGeneratedFolder)) {
    if (entry.path().extension() == ".cpp") sources.push_back(entry.path());
  }
  std::ranges::sort(sources);
  return sources;
}

}  // namespace eccsim::rtl
