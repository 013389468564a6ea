#include "import/toolchain.hpp"

#include <embedded.hpp>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <future>

#include "support/encoding.hpp"
#include "support/error.hpp"
#include "support/process.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

constexpr Seconds kBuildTime{600};
constexpr const char* kGenerated = "generated";

struct Unrolling {
  const char* count;
  const char* statements;
};

// Unrolling a nested search never ends, yet some loops do not build unless unrolled. So start with
// almost none, then allow long loops with small bodies, then any.
constexpr std::array kUnrollings = {Unrolling{"8", "30000"}, Unrolling{"1024", "4000"},
                                    Unrolling{"16384", "3000000"}};

bool wants_unrolling(const std::string& output) {
  return output.find("BLKLOOPINIT") != std::string::npos ||
         lowercase(output).find("unroll") != std::string::npos;
}

void append(std::vector<std::string>& words, const std::vector<std::string>& more) {
  words.insert(words.end(), more.begin(), more.end());
}

std::string from_environment(const char* variable, const char* fallback) {
  const char* value = std::getenv(variable);
  return value != nullptr && !trim(value).empty() ? value : fallback;
}

std::string first_line_of(const std::vector<std::string>& command, const char* remedy) {
  try {
    const Outcome outcome = run_program(command, {}, kBuildTime);
    if (!outcome.ok()) throw Error("{} failed: {}", shell_line(command), trim(outcome.output));
    // Perl may first complain about the locale.
    for (const std::string& line : split(outcome.output, '\n')) {
      if (!line.starts_with("perl:") && !line.starts_with('\t') && !line.starts_with(' '))
        return line;
    }
    return {};
  } catch (const Error& error) {
    throw Error("{}; {}", error.what(), remedy);
  }
}

// The first few errors with their source lines, or else both ends of the output.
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

std::string warnings_in(const std::string& output) {
  std::string warnings;
  for (const std::string& line : split(output, '\n')) {
    if (line.starts_with("%Warning")) warnings += line + '\n';
  }
  return warnings;
}

std::vector<fs::path> outside_inputs_in(const std::string& listing) {
  std::vector<fs::path> inputs;
  for (const std::string& line : split(listing, '\n')) {
    const auto quote = line.find('"');
    if (!line.starts_with("S ") || quote == std::string::npos) continue;
    const fs::path path = line.substr(quote + 1, line.find('"', quote + 1) - quote - 1);
    const bool verilators_own = path.filename().string().starts_with("verilat");
    if (path.is_absolute() && !verilators_own && fs::is_regular_file(path)) inputs.push_back(path);
  }
  return inputs;
}

}  // namespace

Toolchain::Toolchain() : verilator_(from_environment("VERILATOR", "verilator")) {
  if (verilator_.find('/') != std::string::npos) verilator_ = fs::absolute(verilator_).string();
  compiler_ = split(from_environment("CXX", "c++"), ' ');
  std::erase(compiler_, "");
  const char* remedy = "--rtl needs Verilator 5 on the PATH, or in $VERILATOR";
  const std::string banner = first_line_of({verilator_, "--version"}, remedy);
  verilator_version_ = split(banner + ' ', ' ')[1];
  if (verilator_version_.starts_with('4')) throw Error("found {}; {}", banner, remedy);
  include_dir_ =
      fs::path(first_line_of({verilator_, "--getenv", "VERILATOR_ROOT"}, remedy)) / "include";
  std::vector<std::string> ask = compiler_;
  ask.emplace_back("--version");
  identity_ = hash_of({banner, include_dir_.string(), shell_line(compiler_),
                       first_line_of(ask, "--rtl needs a C++20 compiler on the PATH, or in $CXX"),
                       embedded::kRecipe});
}

Toolchain::Verilated Toolchain::verilate(const Staging& staging, const std::string& module,
                                         const std::vector<std::string>& options,
                                         const fs::path& folder) const {
  for (const StagedFile& file : staging.files) write_file(folder / file.name, file.text);
  Outcome outcome;
  for (const Unrolling& unrolling : kUnrollings) {
    std::vector<std::string> command = {verilator_};
    append(command, split(embedded::kVerilatorFlags, ';'));
    append(command, {"-Wno-fatal", "--timescale", "1ns/1ps", "--unroll-count", unrolling.count,
                     "--unroll-stmts", unrolling.statements});
    append(command, options);
    append(command, {"--top-module", module, "--prefix", "Vdesign", "-Mdir", kGenerated});
    append(command, staging.compile_order);
    fs::remove_all(folder / kGenerated);
    outcome = run_program(command, folder, kBuildTime);
    if (outcome.ok() || !wants_unrolling(errors_in(outcome.output))) break;
  }
  if (outcome.killed)
    throw Error("Verilator did not finish {} in {} s", module, kBuildTime.count());
  if (!outcome.ok()) {
    throw Error("Verilator cannot build {}:\n{}", module,
                staging.with_original_paths(errors_in(outcome.output)));
  }
  return {
      warnings_in(outcome.output), read_bytes(folder / kGenerated / "Vdesign.h", kSourceLimit),
      outside_inputs_in(read_bytes(folder / kGenerated / "Vdesign__verFiles.dat", kSourceLimit))};
}

void Toolchain::compile(const std::vector<std::string>& arguments, const fs::path& folder) const {
  std::vector<std::string> command = compiler_;
  // Without -fno-finite-loops, a loop that never ends may be optimized into a pass.
  append(command,
         {"-std=c++20", "-w", "-fno-finite-loops", "-fPIC", "-fvisibility=hidden", "-pthread",
          "-I.", "-I" + include_dir_.string(), "-I" + (include_dir_ / "vltstd").string()});
  for (const std::string& define : split(embedded::kRuntimeDefines, ';'))
    command.push_back("-D" + define);
  append(command, arguments);
  const Outcome outcome = run_program(command, folder, kBuildTime);
  if (outcome.killed) throw Error("the C++ compiler did not finish in {} s", kBuildTime.count());
  if (!outcome.ok()) throw Error("the C++ compiler failed:\n{}", errors_in(outcome.output));
}

// Verilator's library and a precompiled header, built once for all designs.
fs::path Toolchain::runtime(const Cache& cache) const {
  const auto build = [&](const fs::path& folder) {
    write_file(folder / "model.hpp", embedded::kModelHeader);
    write_file(folder / "hooks.cpp", embedded::kHooksSource);
    write_file(folder / "runtime.hpp", "#include <verilated.h>\n#include <verilated_vcd_c.h>\n");
    write_file(folder / "support.cpp",
               "#include <verilated_vcd_c.cpp>\n#include <verilated_threads.cpp>\n#include "
               "<verilated_dpi.cpp>\n#include \"hooks.cpp\"\n");
    auto core = std::async(std::launch::async, [&] {
      compile({"-O1", "-c", (include_dir_ / "verilated.cpp").string(), "-o", "verilated.o"},
              folder);
    });
    compile({"-O1", "-c", "support.cpp", "-o", "support.o"}, folder);
    compile({"-O2", "-x", "c++-header", "runtime.hpp", "-o", "runtime.hpp.gch"}, folder);
    core.get();
    return std::vector<fs::path>{"runtime.hpp", "verilated.o", "support.o"};
  };
  return cache.get("runtime-" + identity_, build).folder;
}

void Toolchain::link(const dut::Interface& interface, const Cache& cache,
                     const fs::path& folder) const {
  std::vector<fs::path> sources;
  std::uint64_t bytes = 0;
  for (const auto& entry : fs::directory_iterator(folder / kGenerated)) {
    if (entry.path().extension() != ".cpp") continue;
    sources.push_back(entry.path().filename());
    bytes += entry.file_size();
  }
  std::ranges::sort(sources);
  std::string binding = fmt::format(
      "#define ECCSIM_CLASS Vdesign\n#define ECCSIM_FACTORY {}\n#define ECCSIM_INPUT {}\n#define "
      "ECCSIM_OUTPUT {}\n",
      kFactorySymbol, interface.input.name, interface.output.name);
  if (interface.valid) binding += fmt::format("#define ECCSIM_VALID {}\n", interface.valid->name);
  if (interface.aux) binding += fmt::format("#define ECCSIM_AUX {}\n", interface.aux->name);
  for (const fs::path& source : sources)
    binding += fmt::format("#include \"{}\"\n", source.string());
  const fs::path generated = folder / kGenerated;
  write_file(generated / "binding.hpp", binding);
  write_file(generated / "model.hpp", embedded::kModelHeader);
  write_file(generated / "adapter.cpp", embedded::kAdapterSource);

  // Past a few megabytes, the optimizer takes longer than the check that it would speed up.
  const char* level = bytes < kMebibyte ? "-O2" : (bytes < 4 * kMebibyte ? "-O1" : "-O0");
  const fs::path shared = runtime(cache);
  compile({level, "-shared", "-include", (shared / "runtime.hpp").string(), "adapter.cpp",
           (shared / "verilated.o").string(), (shared / "support.o").string(), "-Wl,--no-undefined",
           "-Wl,-Bsymbolic", "-o", (folder / kModelLibrary).string()},
          generated);
  fs::remove_all(generated);
}

}  // namespace eccsim::rtl
