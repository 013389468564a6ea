#include "import/tools/toolchain.hpp"

#include <cstdlib>
#include <future>
#include <set>

#include "import/embedded.hpp"
#include "import/verilog/verilation.hpp"
#include "support/interrupt.hpp"
#include "support/process.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

constexpr Seconds kBuildTime{600};

}  // namespace

Toolchain::Toolchain(const Verilator& verilator) : include_dir_(verilator.include_dir) {
  const char* chosen = std::getenv("CXX");
  compiler_ = split(chosen != nullptr && !trim(chosen).empty() ? chosen : "c++", ' ');
  std::erase(compiler_, "");
  std::vector<std::string> ask = compiler_;
  ask.emplace_back("--version");
  try {
    const Outcome answer = run_program(ask, {}, kBuildTime);
    if (!answer.ok()) throw Error("{} failed: {}", shell_line(ask), trim(answer.output));
    identity_ = hash_of({verilator.identity, shell_line(ask), answer.output, embedded::kRecipe});
  } catch (const Error& error) {
    throw Error("{}; --rtl needs a C++20 compiler on the PATH, or in $CXX", error.what());
  }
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

// Precompiled once for all designs.
fs::path Toolchain::header(const Cache& cache) const {
  const auto build = [&](const fs::path& folder) {
    write_file(folder / "model.hpp", embedded::kModelHeader);
    write_file(folder / "runtime.hpp", embedded::kRuntimeHeader);
    compile({"-O2", "-x", "c++-header", "runtime.hpp", "-o", "runtime.hpp.gch"}, folder);
    return std::vector<fs::path>{"model.hpp", "runtime.hpp"};
  };
  return cache.get("header-" + identity_, build).folder;
}

// The libraries that came with this program, if they are for this Verilator.
std::vector<std::string> Toolchain::prebuilt_runtime() const {
  if (compiler_.size() > 1) return {};  // its flags may ask for another ABI
  std::error_code unknown;
  const fs::path here = program_folder();
  for (const fs::path& folder : {here / "lib/eccsim", here / "../lib/eccsim"}) {
    if (!fs::exists(folder / "headers.txt", unknown)) continue;
    std::set<fs::path> headers;
    for (const auto& entry : fs::directory_iterator(include_dir_, unknown)) {
      if (entry.path().filename().string().starts_with("verilated") &&
          entry.path().extension() == ".h")
        headers.insert(entry.path());
    }
    std::string text;
    for (const fs::path& file : headers) text += read_bytes(file, kSourceLimit);
    if (text != read_bytes(folder / "headers.txt", kSourceLimit)) return {};
    return {"-Wl,--whole-archive", folder / "libeccsim_loadable.a",
            folder / "libeccsim_verilated.a", "-Wl,--no-whole-archive"};
  }
  return {};
}

std::vector<std::string> Toolchain::compiled_runtime(const Cache& cache) const {
  const auto build = [&](const fs::path& folder) {
    write_file(folder / "model.hpp", embedded::kModelHeader);
    write_file(folder / "runtime.cpp", embedded::kRuntimeSource);
    write_file(folder / "finder.cpp", embedded::kFinderSource);
    write_file(folder / "runtime.hpp", embedded::kRuntimeHeader);
    write_file(folder / "support.cpp",
               "#include <verilated_vcd_c.cpp>\n#include <verilated_threads.cpp>\n#include "
               "<verilated_dpi.cpp>\n#include \"runtime.cpp\"\n#include \"finder.cpp\"\n");
    auto core = std::async(std::launch::async, [&] {
      compile({"-O1", "-c", (include_dir_ / "verilated.cpp").string(), "-o", "verilated.o"},
              folder);
    });
    compile({"-O1", "-c", "support.cpp", "-o", "support.o"}, folder);
    core.get();
    return std::vector<fs::path>{"verilated.o", "support.o"};
  };
  const fs::path folder = cache.get("runtime-" + identity_, build).folder;
  return {folder / "verilated.o", folder / "support.o"};
}

void Toolchain::link(std::string binding, const Cache& cache, const fs::path& folder) const {
  binding +=
      fmt::format("#define ECCSIM_CLASS Vdesign\n#define ECCSIM_BLUEPRINT {}\n", kBlueprintSymbol);
  std::uint64_t bytes = 0;
  for (const fs::path& source : generated_sources(folder)) {
    // Only a replay traces, and only a power-up runs a long __Slow file, so those are not worth the
    // optimizer's time.
    constexpr std::uint64_t kLong = 65'536;
    const std::string name = source.filename();
    const bool is_cold = name.starts_with("Vdesign__Trace") || name.starts_with("Vdesign__Syms") ||
                         (name.ends_with("__Slow.cpp") && fs::file_size(source) > kLong);
    if (is_cold) binding += "#pragma GCC push_options\n#pragma GCC optimize(\"O0\")\n";
    binding += fmt::format("#include \"{}\"\n{}", name, is_cold ? "#pragma GCC pop_options\n" : "");
    bytes += fs::file_size(source);
  }
  const fs::path generated = folder / kGeneratedFolder;
  write_file(generated / "binding.hpp", binding);
  write_file(generated / "adapter.cpp", embedded::kAdapterSource);

  // Past a few megabytes, the optimizer takes longer than the check that it would speed up.
  const char* level = bytes < kMebibyte ? "-O2" : (bytes < 4 * kMebibyte ? "-O1" : "-O0");
  const fs::path shared = header(cache);
  // Pins are stored a byte at a time, so a vector load of them would stall.
  compile({level, "-fno-tree-slp-vectorize", "-I" + shared.string(), "-include",
           shared / "runtime.hpp", "-c", "adapter.cpp"},
          generated);
  const auto link_with = [&](std::vector<std::string> runtime) {
    runtime.insert(runtime.begin(), "adapter.o");
    append(runtime, {"-shared", "-Wl,--no-undefined", "-Wl,-Bsymbolic", "-Wl,--wrap=fopen", "-o",
                     folder / kModelLibrary});
    compile(runtime, generated);
  };
  const auto prebuilt = prebuilt_runtime();
  try {
    link_with(prebuilt.empty() ? compiled_runtime(cache) : prebuilt);
  } catch (const Error&) {
    // An older compiler may lack what the prebuilt libraries call.
    if (prebuilt.empty() || interrupted()) throw;
    link_with(compiled_runtime(cache));
  }
  fs::remove_all(generated);
}

}  // namespace eccsim::rtl
