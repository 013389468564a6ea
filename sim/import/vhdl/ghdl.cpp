#include "import/vhdl/ghdl.hpp"

#include <fmt/ranges.h>

#include <cstdlib>

#include "support/encoding.hpp"
#include "support/error.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"

namespace eccsim::rtl::vhdl {
namespace {

std::string version_text(const std::string& program) {
  constexpr Seconds kTimeout{60};
  try {
    return run_program({program, "--version"}, {}, kTimeout).output;
  } catch (const Error&) {
    throw_if_interrupted();
    return "";
  }
}

// The other back ends hand the bench's C library to a linker, and cannot fork a simulation.
bool runs_the_bench(const std::string& version) {
  return version.find("mcode") != std::string::npos;
}

}  // namespace

std::vector<std::string> Ghdl::command(const std::string& verb) const {
  std::vector<std::string> words = {program,      verb,         "--std=" + standard,
                                    "-fsynopsys", "-fexplicit", "-frelaxed"};
  append(words, options);
  return words;
}

std::string Ghdl::tree_of(const Library& library, const fs::path& folder, Seconds time) const {
  constexpr std::uint64_t kLargestTree = 1024 * kMebibyte;
  std::vector<std::string> words = command("--file-to-xml");
  append(words, write_units(library.texts(), folder));
  Outcome outcome = run_program(words, folder, time, kLargestTree);
  if (!outcome.ok())
    throw Error("GHDL {} cannot list its constructs: {}", version,
                outcome.killed ? "it is too large, or --time ran out"
                               : split(errors_of(outcome.output, library), '\n')[0]);
  return std::move(outcome.reply);
}

std::string Ghdl::release() const {
  // What is built between two releases has the number of the next, as in "5.0.0-dev".
  if (version.find("dev") != std::string::npos) return version;
  return version.substr(0, version.find('.', version.find('.') + 1));
}

Ghdl find_ghdl(const std::vector<std::string>& user_options) {
  const char* variable = std::getenv("GHDL");
  const bool is_chosen = variable != nullptr && *variable != '\0';
  Ghdl ghdl{is_chosen ? variable : "ghdl", "", {}};
  if (ghdl.program.find('/') != std::string::npos) ghdl.program = fs::absolute(ghdl.program);
  std::string said = version_text(ghdl.program);
  if (!is_chosen && !runs_the_bench(said)) {
    if (std::string other = version_text("ghdl-mcode"); runs_the_bench(other))
      ghdl.program = "ghdl-mcode", said = std::move(other);
  }
  const auto words = split(said, ' ');
  if (words.size() < 2 || words[0] != "GHDL")
    throw Error("{} {}; VHDL needs GHDL on the PATH, or in $GHDL. On Debian: apt-get install ghdl",
                ghdl.program, said.empty() ? "does not run" : "does not answer as GHDL does");
  if (!runs_the_bench(said))
    throw Error(
        "{} lacks the mcode back end, and no other can run eccsim's bench. Set $GHDL to one that "
        "has it. On Debian for x86: apt-get install ghdl-mcode",
        ghdl.program);
  ghdl.version = words[1];
  for (const std::string& word : user_options)
    ghdl.options.push_back(word.starts_with("-P") ? "-P" + fs::absolute(word.substr(2)).string()
                                                  : word);
  return ghdl;
}

std::vector<std::string> write_units(const std::vector<std::string>& texts,
                                     const fs::path& folder) {
  std::vector<std::string> names;
  for (const std::string& text : texts) {
    names.push_back(Library::name_of_file(names.size()));
    write_file(folder / names.back(), text);
  }
  return names;
}

// Without warnings and notes, each of which has its source line and a caret under it.
std::string errors_of(const std::string& output, const Library& library) {
  constexpr std::size_t kMostLines = 9;
  std::vector<std::string> lines;
  bool keeps = true;
  for (const std::string& line : split(output, '\n')) {
    const auto has = [&](const char* piece) { return line.find(piece) != std::string::npos; };
    if (has(".vhd:") || has(":error:")) keeps = !has("warning") && !has(":note:");
    if (keeps && !line.empty() && lines.size() < kMostLines)
      lines.push_back(abridged(library.reworded(line)));
  }
  return printable(fmt::format("{}", fmt::join(lines, "\n")));
}

}  // namespace eccsim::rtl::vhdl
