#include "import/vhdl/entity.hpp"

#include <fmt/ranges.h>

#include <cstdlib>

#include "import/tools/cache.hpp"
#include "import/verilog/data_files.hpp"
#include "import/verilog/verilation.hpp"
#include "import/vhdl/bench.hpp"
#include "import/vhdl/simulation.hpp"
#include "import/vhdl/synthesis.hpp"
#include "support/encoding.hpp"
#include "support/text.hpp"

namespace eccsim::rtl::vhdl {
namespace {

constexpr Seconds kAnalysisTime{600};
constexpr Seconds kElaborationTime{30};
constexpr std::string_view kFailedAssertion = " failure): ";

bool has_text(const std::string& text, std::string_view piece) {
  return text.find(piece) != std::string::npos;
}

std::string line_with(std::string_view piece, const Outcome& outcome) {
  for (const std::string& line : split(outcome.output + outcome.reply, '\n')) {
    if (has_text(line, piece)) return line;
  }
  return "";
}

[[noreturn]] void refuse(const Library& library, const std::string& line) {
  throw Refusal("{} refuses to be built:\n{}", library.name, printable(library.reworded(line)));
}

// without_matching_cases() has left only those of `select?`.
void refuse_matching_selects(const Library& library, const Ghdl& ghdl) {
  constexpr long kFirstThatMatches = 4;
  if (std::strtol(ghdl.version.c_str(), nullptr, 10) >= kFirstThatMatches) return;
  for (const Library::File& file : library.files) {
    const auto tokens = tokens_of(file.text);
    for (std::size_t i = 1; i < tokens.size(); ++i) {
      if (tokens[i].text != "?" || !among(tokens[i - 1].text, "select case")) continue;
      const auto line = std::count(file.text.data(), &file.text[tokens[i].span.begin], '\n') + 1;
      throw Error("{}:{}: GHDL {} takes `{}?` for a plain one. That needs GHDL 4 or later.",
                  file.origin.string(), line, ghdl.version, tokens[i - 1].text);
    }
  }
}

}  // namespace

Entity::Entity(Preprocessor& sources, const Request& request, const std::string& top)
    : library_(library_for(sources, request, top)), user_options_(request.ghdl_args) {}

bool Entity::sets_generic(const std::string& name) const {
  return library_.set_generics.contains(lowercase(name));
}

// Each standard takes what the other refuses. The error is that of the one that gets further.
void Entity::analyse() {
  const std::vector<std::string> files = write_units(library_.texts(), folder_.path());
  std::pair<std::pair<long, long>, std::string> furthest;
  for (const char* standard : {"08", "93c"}) {
    ghdl_.standard = standard;
    std::vector<std::string> words = ghdl_.command("-a");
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
      furthest = {place, errors_of(outcome.output, library_)};
  }
  throw Error("GHDL cannot analyse {}:\n{}{}", library_.name, furthest.second,
              has_text(furthest.second, "not found in library")
                  ? "\nGive --rtl its file too, or a compiled library with --ghdl-arg=-PDIR."
                  : "");
}

Outcome Entity::run_to_time_zero(const std::string& entity, const char* option) const {
  std::vector<std::string> words = ghdl_.command("--elab-run");
  append(words, {entity, option, "--stop-time=0ns", "--unbuffered", "--ieee-asserts=disable"});
  return run_program(words, folder_.path(), kElaborationTime, kTotalLimit);
}

void Entity::elaborate() {
  const Outcome outcome = run_to_time_zero(library_.entity, "--dump-rti");
  if (const std::string line = line_with("is not bound", outcome); !line.empty())
    throw Error("{} has a component that no entity stands for: {}\nGive --rtl its file too.",
                library_.name, printable(library_.reworded(line)));
  refusal_ = line_with(kFailedAssertion, outcome);
  std::optional<Syntax> syntax;
  const auto read = read_elaboration(outcome.reply, [&] {
    syntax.emplace(ghdl_.tree_of(library_, folder_.path(), kAnalysisTime));
    const std::vector<Node> units = syntax->units();
    const auto top = std::ranges::find(units, library_.entity, &Node::name);
    return top == units.end() ? Node() : *top;
  });
  if (!read && !refusal_.empty()) refuse(library_, refusal_);
  if (!read)
    throw Error("GHDL cannot elaborate {}:\n{}", library_.name,
                outcome.killed ? "it did not finish in time"
                               : errors_of(outcome.output + outcome.reply, library_));
  elaboration_ = *read;
  // Only the tree has the directions: "+-name [port in]".
  const std::string tree = run_to_time_zero(library_.entity, "--disp-tree=port").reply;
  for (Port& port : elaboration_.ports) {
    const auto is = [&](const char* branch) {
      return has_text(tree, fmt::format("\n{}-{} [port in]", branch, port.name));
    };
    port.is_input = is("+") || is("`");
  }
}

void Entity::analyse_bench() {
  write_file(folder_.path() / "bench.vhd", bench_for(library_.entity, elaboration_.ports));
  std::vector<std::string> words = ghdl_.command("-a");
  words.emplace_back("bench.vhd");
  if (const Outcome outcome = run_program(words, folder_.path(), kAnalysisTime); !outcome.ok())
    throw Error("GHDL cannot connect to the ports of {}:\n{}", library_.name,
                errors_of(outcome.output, library_));
  if (refusal_.empty()) return;
  refusal_ = line_with(kFailedAssertion, run_to_time_zero(kIdleBenchEntity, "--unbuffered"));
  if (!refusal_.empty()) refuse(library_, refusal_);
}

void Entity::start() {
  dut::Module module{library_.name, {}, {}, {}};
  for (const Port& port : elaboration_.ports) {
    for (const Pin& pin : port.pins) {
      const std::string name = library_.spelled(pin.name);
      (port.is_input ? module.inputs : module.outputs).push_back({name, pin.width()});
      if (!port.is_input) continue;
      if (pin.preset) module.defaults.push_back({name, *pin.preset});
      int lowest = 0;
      for (const Scalar& scalar : pin.scalars) {
        if (scalar.high - scalar.low + 1 < std::int64_t{1} << scalar.width)
          module.ranges.push_back({name, lowest, scalar.width, scalar.low, scalar.high});
        lowest += scalar.width;
      }
    }
  }
  if (module.inputs.empty() || module.outputs.empty())
    throw Error("{}: {} has no inputs, or no outputs", library_.place.text(), library_.name);
  std::vector<std::string> words = ghdl_.command("--elab-run");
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
  ghdl_ = find_ghdl(user_options_);
  refuse_matching_selects(library_, ghdl_);
  analyse();
  elaborate();
  analyse_bench();
  start();
}

std::string Entity::hash() const {
  std::vector<std::string> pieces = user_options_;
  append(pieces, {ghdl_.version, hash_of_files(library_.data_files)});
  for (const Library::File& file : library_.files) pieces.push_back(file.text);
  return hash_of(pieces);
}

Parameters Entity::defaults() const {
  Parameters defaults;
  for (const auto& [name, value] : elaboration_.generics) {
    if (!sets_generic(name) && value.find_first_not_of("0123456789") == std::string::npos)
      defaults[library_.spelled(name)] = value;
  }
  return defaults;
}

SynthesisInput Entity::synthesized(Seconds time) const {
  return vhdl::synthesized(ghdl_, library_, elaboration_.ports, time);
}

}  // namespace eccsim::rtl::vhdl
