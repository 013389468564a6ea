#include "import/vhdl/entity.hpp"

#include <fmt/ranges.h>

#include <cstdlib>

#include "import/tools/cache.hpp"
#include "import/verilog/data_files.hpp"
#include "import/verilog/verilation.hpp"
#include "import/vhdl/bench.hpp"
#include "import/vhdl/netlist.hpp"
#include "import/vhdl/simulation.hpp"
#include "support/encoding.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"

namespace eccsim::rtl::vhdl {
namespace {

constexpr Seconds kAnalysisTime{600};
constexpr Seconds kElaborationTime{30};

bool has_text(const std::string& text, std::string_view piece) {
  return text.find(piece) != std::string::npos;
}

}  // namespace

Entity::Entity(Preprocessor& sources, const Request& request, const std::string& top)
    : library_(library_for(sources, request, top)) {
  for (const std::string& word : request.ghdl_args)
    user_options_.push_back(word.starts_with("-P") ? "-P" + fs::absolute(word.substr(2)).string()
                                                   : word);
}

bool Entity::sets_generic(const std::string& name) const {
  return library_.set_generics.contains(lowercase(name));
}

std::vector<std::string> Entity::command(const std::string& verb) const {
  std::vector<std::string> words = {ghdl_,        verb,         "--std=" + standard_,
                                    "-fsynopsys", "-fexplicit", "-frelaxed"};
  append(words, user_options_);
  return words;
}

// Without warnings and notes, each of which has its source line and a caret under it.
std::string Entity::message_in(const std::string& output) const {
  constexpr std::size_t kMostLines = 9;
  std::vector<std::string> lines;
  bool keeps = true;
  for (const std::string& line : split(output, '\n')) {
    if (has_text(line, ".vhd:") || has_text(line, ":error:"))
      keeps = !has_text(line, "warning") && !has_text(line, ":note:");
    if (keeps && !line.empty() && lines.size() < kMostLines)
      lines.push_back(abridged(library_.reworded(line)));
  }
  return printable(fmt::format("{}", fmt::join(lines, "\n")));
}

std::string Entity::spelled(const std::string& name) const {
  std::vector<std::string> parts = split(name, '.');
  for (std::string& part : parts)
    part = library_.spellings.contains(part) ? library_.spellings.at(part) : part;
  return fmt::format("{}", fmt::join(parts, "."));
}

// Each standard takes what the other refuses. The error is that of the one that gets further.
void Entity::analyse() {
  std::vector<std::string> files;
  for (const Library::File& file : library_.files) {
    files.push_back(Library::name_of_file(files.size()));
    write_file(folder_.path() / files.back(), file.text);
  }
  std::pair<std::pair<long, long>, std::string> furthest;
  for (const char* standard : {"08", "93c"}) {
    standard_ = standard;
    std::vector<std::string> words = command("-a");
    append(words, files);
    const Outcome outcome = run_program(words, folder_.path(), kAnalysisTime);
    if (outcome.ok()) return;
    std::pair<long, long> place;
    for (const std::string& line : split(outcome.output, '\n')) {
      if (!has_text(line, "warning") &&
          std::sscanf(line.c_str(), "eccsim%ld.vhd:%ld", &place.first, &place.second) == 2)
        break;
    }
    if (furthest.second.empty() || place > furthest.first)
      furthest = {place, message_in(outcome.output)};
  }
  throw Error("GHDL cannot analyse {}:\n{}{}", library_.name, furthest.second,
              has_text(furthest.second, "not found in library")
                  ? "\nGive --rtl its file too, or a compiled library with --ghdl-arg=-PDIR."
                  : "");
}

void Entity::elaborate() {
  const auto run = [&](const char* dump) {
    std::vector<std::string> words = command("--elab-run");
    append(words,
           {library_.entity, dump, "--stop-time=0ns", "--unbuffered", "--ieee-asserts=disable"});
    return run_program(words, folder_.path(), kElaborationTime, kTotalLimit);
  };
  const Outcome outcome = run("--dump-rti");
  const std::string said = outcome.output + outcome.reply;
  for (const std::string& line : split(said, '\n')) {
    if (has_text(line, "is not bound"))
      throw Error("{} has a component that no entity stands for: {}\nGive --rtl its file too.",
                  library_.name, printable(library_.reworded(line)));
    if (has_text(line, " failure): "))
      throw Refusal("{} refuses to be built:\n{}", library_.name,
                    printable(library_.reworded(line)));
  }
  if (const auto read = read_elaboration(outcome.reply)) {
    elaboration_ = *read;
  } else {
    throw Error("GHDL cannot elaborate {}:\n{}", library_.name,
                outcome.killed ? "it did not finish in time" : message_in(said));
  }
  // Only the tree has the directions: "+-name [port in]".
  const std::string tree = run("--disp-tree=port").reply;
  for (const Port& port : elaboration_.ports) {
    const auto is = [&](const char* branch) {
      return has_text(tree, fmt::format("\n{}-{} [port in]", branch, port.name));
    };
    is_input_.push_back(is("+") || is("`"));
  }
}

void Entity::start() {
  write_file(folder_.path() / "bench.vhd",
             bench_for(library_.entity, elaboration_.ports, is_input_));
  std::vector<std::string> words = command("-a");
  words.emplace_back("bench.vhd");
  if (const Outcome outcome = run_program(words, folder_.path(), kAnalysisTime); !outcome.ok())
    throw Error("GHDL cannot connect to the ports of {}:\n{}", library_.name,
                message_in(outcome.output));

  dut::Module module{library_.name, {}, {}, {}};
  for (std::size_t i = 0; i < is_input_.size(); ++i) {
    for (const Pin& pin : elaboration_.ports[i].pins) {
      (is_input_[i] ? module.inputs : module.outputs).push_back({spelled(pin.name), pin.width()});
      if (is_input_[i] && pin.preset) module.defaults.push_back({spelled(pin.name), *pin.preset});
    }
  }
  if (module.inputs.empty() || module.outputs.empty())
    throw Error("{}: {} has no inputs, or no outputs", library_.place.text(), library_.name);
  words = command("--elab-run");
  append(words,
         {kBenchEntity, "--assert-level=none", "--ieee-asserts=disable", "--max-stack-alloc=0"});
  module_ = simulated(module, {words, folder_.path(), [library = library_](std::string text) {
                                 return library.reworded(std::move(text));
                               }});
}

void Entity::build() {
  for (const std::string& name : library_.unset_generics)
    throw Error("{0}: the generic {1} of {2} has no default. Set it with -G {1}=VALUE.",
                library_.place.text(), name, library_.name);
  const char* chosen = std::getenv("GHDL");
  ghdl_ = chosen != nullptr && *chosen != '\0' ? chosen : "ghdl";
  if (has_text(ghdl_, "/")) ghdl_ = fs::absolute(ghdl_);
  try {
    const auto words = split(run_program({ghdl_, "--version"}, {}, kAnalysisTime).output, ' ');
    if (words.size() < 2 || words[0] != "GHDL")
      throw Error("{} does not answer as GHDL does", ghdl_);
    version_ = words[1];
  } catch (const Error& error) {
    throw_if_interrupted();
    throw Error("{}; VHDL needs GHDL on the PATH, or in $GHDL. On Debian: apt-get install ghdl",
                error.what());
  }
  analyse();
  elaborate();
  start();
}

std::string Entity::hash() const {
  std::vector<std::string> pieces = user_options_;
  append(pieces, {version_, hash_of_files(library_.data_files)});
  for (const Library::File& file : library_.files) pieces.push_back(file.text);
  return hash_of(pieces);
}

Parameters Entity::defaults() const {
  Parameters defaults;
  for (const auto& [name, value] : elaboration_.generics) {
    if (!sets_generic(name) && value.find_first_not_of("0123456789") == std::string::npos)
      defaults[spelled(name)] = value;
  }
  return defaults;
}

// GHDL makes a port of each field of a record, and packs what lies deeper with its first field
// lowest.
std::string Entity::port_wrapper(const std::string& verilog) const {
  const std::size_t last = ('\n' + verilog).rfind("\nmodule ");
  const Tokens header(std::string_view(verilog).substr(last));
  std::vector<std::string> ports;
  std::map<std::string, std::string> parts;
  for (std::size_t i = 0; i < is_input_.size(); ++i) {
    for (const Pin& pin : elaboration_.ports[i].pins) {
      const auto path = split(pin.name, '.');
      std::string& bits = parts[synthesized_name(path[0]) +
                                (path.size() > 1 ? '_' + synthesized_name(path[1]) : "")];
      bits.insert(0, fmt::format("\\{} {}", spelled(pin.name), bits.empty() ? "" : ", "));
      ports.push_back(fmt::format("{} [{}:0] \\{} ", is_input_[i] ? "input" : "output",
                                  pin.width() - 1, spelled(pin.name)));
    }
  }
  std::vector<std::string> pins;
  for (std::size_t i = 2; i < header.size() && header[i] != ";"; ++i) {
    const auto bits = parts.find(lowercase(header[i].substr(header[i].starts_with('\\') ? 1 : 0)));
    if (bits != parts.end() && among(header[i + 1], ", )"))
      pins.push_back(fmt::format(".{} ({{{}}})", header[i], bits->second));
  }
  if (pins.size() != parts.size())
    throw Error("GHDL's netlist has other ports than its simulation");
  return fmt::format("module eccsim({});\n  {} eccsim_top({});\nendmodule\n",
                     fmt::join(ports, ", "), header[1], fmt::join(pins, ", "));
}

SynthesisInput Entity::synthesized(Seconds time) const {
  const Stopwatch watch;
  const TempDir folder;
  const auto run = [&](const std::string& language) {
    std::vector<std::string> words = command("--synth");
    append(words, {"--no-formal", "--out=" + language});
    for (std::size_t i = 0; i < library_.files.size(); ++i)
      words.push_back(Library::name_of_file(i));
    append(words, {"-e", synthesized_name(library_.entity)});
    Outcome outcome =
        run_program(words, folder.path(), time - watch.elapsed(), kTotalLimit, kYosysMemory);
    if (outcome.killed) throw Error("GHDL did not synthesize it within --time");
    return outcome;
  };
  Outcome verilog;
  bool hides = false;
  for (const bool pragmas : {false, true}) {
    for (std::size_t i = 0; i < library_.files.size(); ++i)
      write_file(folder.path() / Library::name_of_file(i),
                 for_synthesis(library_.files[i].text, pragmas));
    verilog = run("verilog");
    hides = pragmas;
    if (verilog.ok()) break;
  }
  if (!verilog.ok()) {
    const std::string said = verilog.output + verilog.reply;
    const std::string first = split(message_in(verilog.output), '\n')[0];
    throw Error(
        "GHDL {} cannot synthesize it: {}", version_,
        has_text(said, "GHDL Bug occurred") && first.starts_with('*') ? "it crashed" : first);
  }
  SynthesisInput input;
  input.from_vhdl = true;
  input.staging.module = "eccsim";
  input.staging.scope = "eccsim_top.";
  const std::string vhdl = has_text(verilog.reply, "endcase") ? run("raw-vhdl").reply : "";
  input.staging.files = {{"ghdl.sv", mended(verilog.reply, vhdl, library_)},
                         {"ports.sv", port_wrapper(verilog.reply)}};
  input.assumed = library_.name + ": no index or value leaves its range";
  if (hides) input.unproved = "what translate_off hides in " + library_.name;
  return input;
}

}  // namespace eccsim::rtl::vhdl
