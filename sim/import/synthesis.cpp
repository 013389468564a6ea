#include "import/synthesis.hpp"

#include <fmt/ranges.h>
#include <builtin_rtl.hpp>

#include "import/blif.hpp"
#include "import/cache.hpp"
#include "import/data_files.hpp"
#include "support/encoding.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

// No ABC, which would break up XORs, and no choice of a value for x.
constexpr const char* kToGates = R"(
proc
flatten
delete t:$print t:$check t:$assert t:$assume t:$cover t:$scopeinfo
opt_expr -keepdc
opt_clean
wreduce -keepdc
opt_clean
peepopt
opt_clean
memory_collect
memory_map -keepdc
async2sync
dffunmap
techmap
opt_expr -keepdc
opt_clean -purge
rename -hide w:* x:* %d
rename -enumerate -pattern $%
write_blif -noalias netlist.blif
)";

constexpr const char* kSlangOptions =
    "-j 1 --single-unit --compat vcs --timescale 1ns/1ps --allow-use-before-declare "
    "--ignore-timing --ignore-assertions --unroll-limit 10000000 --max-constexpr-steps 100000000 "
    "-Wno-index-oob -Wno-range-oob -Wno-range-width-oob";

std::string as_argument(const std::string& word) {
  return '"' + replace_all(replace_all(word, "\\", "\\\\"), "\"", "\\\"") + "\"\n";
}

// Writes the sources and the ROM files, and returns the names of the sources.
std::vector<std::string> write_sources(const SynthesisInput& input, const fs::path& folder) {
  std::vector<std::string> names;
  for (StagedFile file : input.staging.files) {
    if (file.name.ends_with(".vlt")) continue;
    int number = 0;
    for (const auto& [name, path] : input.data_files) {
      const std::string copy = fmt::format("r{}", number++);
      write_file(folder / copy, read_bytes(path, kTotalLimit));
      file.text = replace_all(std::move(file.text), '"' + name + "\"", '"' + copy + "\"");
    }
    write_file(folder / names.emplace_back(file.name), file.text);
  }
  return names;
}

// The commands that read the design, the best front end first.
std::vector<std::string> front_ends(const Yosys& yosys, const SynthesisInput& input,
                                    const fs::path& folder) {
  const std::string& top = input.staging.module;
  std::string arguments = "--top " + as_argument(top);
  std::string parameters;
  std::string texts = top;
  for (const std::string& option : input.staging.options) {
    const auto setting = parameter_setting(option);
    if (!setting) continue;
    arguments += "-G " + as_argument(setting->first + '=' + setting->second);
    parameters += fmt::format(" -chparam {} {}", setting->first, setting->second);
    texts += setting->first + setting->second;
  }
  std::string verilog;
  for (const std::string& name : write_sources(input, folder)) {
    arguments += as_argument(name);
    verilog += fmt::format("read_verilog -defer {}{}\n", name.ends_with(".v") ? "" : "-sv ", name);
  }
  write_file(folder / "arguments.f", arguments);
  std::vector<std::string> scripts;
  if (yosys.has_slang)
    scripts.push_back(fmt::format("read_slang {} -f arguments.f", kSlangOptions));
  // A script has no quoting, so only plain words may go into it.
  if (std::ranges::all_of(
          texts, [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '\''; }))
    scripts.push_back(fmt::format("{}hierarchy -check -top {}{}", verilog, top, parameters));
  return scripts;
}

std::string first_error(const std::string& output) {
  for (const std::string& line : split(output, '\n')) {
    if (lowercase(line).find("error:") != std::string::npos) return line;
  }
  return std::string(trim(output));
}

void run_yosys(const Yosys& yosys, const SynthesisInput& input, const fs::path& folder,
               Seconds time) {
  const Stopwatch watch;
  std::string complaint;
  for (const std::string& front_end : front_ends(yosys, input, folder)) {
    write_file(folder / "script.ys", front_end + kToGates);
    std::vector<std::string> command = yosys.command;
    command.emplace_back("script.ys");
    const Outcome outcome = run_program(command, folder, time - watch.elapsed(), 0, kYosysMemory);
    if (outcome.ok()) return;
    if (outcome.killed) throw Error("Yosys did not read it within --time");
    if (outcome.output.find("bad_alloc") != std::string::npos ||
        outcome.output.find("MemoryError") != std::string::npos)
      throw Error("Yosys did not read it within its {} GiB of memory", kYosysMemory >> 30);
    if (complaint.empty())
      complaint = outcome.signal != 0
                      ? "it crashed"
                      : input.staging.with_original_paths(first_error(outcome.output));
  }
  throw Error("Yosys {} cannot read it: {}{}", yosys.version, printable(abridged(complaint)),
              yosys.has_slang ? "" : "; a newer one may: " + yosys_install_command());
}

}  // namespace

SynthesisInput builtin_sources(std::string_view instance) {
  for (const auto& [name, top, files, options] : embedded::kInstances) {
    if (name != instance) continue;
    Staging staging;
    staging.module = top;
    staging.options = split(options, ' ');
    for (const std::string& wanted : split(files, ' ')) {
      for (const auto& [file, text] : embedded::kRtlFiles) {
        if (file == wanted) staging.files.push_back({file, text});
      }
    }
    return {staging};
  }
  throw Error("there is no built-in instance {}", instance);
}

dut::Netlist synthesize(const Yosys& yosys, const SynthesisInput& input, const dut::Module& module,
                        Seconds time) {
  constexpr std::uint64_t kLargestNetlist = 512 * kMebibyte;
  std::vector<fs::path> data;
  for (const auto& [name, path] : input.data_files) data.push_back(path);
  const Cache cache;
  const std::string key = hash_of(
      {yosys.identity, kSlangOptions, kToGates, input.staging.hash(false), hash_of_files(data)});
  const Cache::Entry entry = cache.get("netlist-" + key, [&](const fs::path& folder) {
    run_yosys(yosys, input, folder, time);
    return std::vector<fs::path>{"netlist.blif"};
  });
  try {
    return read_blif(read_bytes(entry.folder / "netlist.blif", kLargestNetlist), module);
  } catch (const Error& error) {
    throw Error("its netlist cannot be used: {}", error.what());
  }
}

}  // namespace eccsim::rtl
