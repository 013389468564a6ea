#include "import/vhdl/synthesis.hpp"

#include <fmt/ranges.h>

#include "import/vhdl/corrections.hpp"
#include "import/vhdl/netlist.hpp"
#include "import/vhdl/trust.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::rtl::vhdl {
namespace {

// Whether translate_off hides this line.
bool is_hidden(const std::string& text, std::size_t line) {
  bool hidden = false;
  for (const std::string& each : split(lowercase(text), '\n')) {
    if (--line == 0) break;
    const auto words = split(trim(each.substr(std::min(each.find("--"), each.size()))), ' ');
    if (among(words.back(), "translate_off synthesis_off")) hidden = true;
    if (among(words.back(), "translate_on synthesis_on")) hidden = false;
  }
  return hidden;
}

class Synthesizer {
public:
  Synthesizer(const Ghdl& ghdl, const Library& library, Seconds time)
      : ghdl_(ghdl), library_(library), time_(time) {}

  SynthesisInput run(const std::vector<Port>& ports) {
    const Syntax syntax(ghdl_.tree_of(library_, folder_.path(), time_));
    const std::vector<Use> uses = constructs_in(syntax);
    const Corrected source = corrected(library_.texts(), uses);
    write_file(folder_.path() / kPackagesFile, source.packages + "package eccsim_end is end;\n");
    Outcome verilog = synthesize(source, false);
    const bool hides = !verilog.ok();
    if (hides) verilog = synthesize(source, true);
    if (!verilog.ok()) refuse(verilog);

    SynthesisInput input;
    input.from_vhdl = true;
    input.staging.module = "eccsim";
    input.staging.scope = "eccsim_top.";
    const bool has_case = verilog.reply.find("endcase") != std::string::npos;
    input.staging.files = {
        {"ghdl.sv", mended(verilog.reply, has_case ? netlist_as("raw-vhdl").reply : "", library_)},
        {"ports.sv", port_wrapper(verilog.reply, ports, library_)}};
    input.assumed = library_.name + ": no index or value leaves its range";
    if (hides) input.unproved.push_back("what translate_off hides in " + library_.name);
    if (!trust_list().has_release(ghdl_.release()))
      input.unproved.push_back(fmt::format("the synthesis of GHDL {} itself (eccsim has tested {})",
                                           ghdl_.version, fmt::join(trust_list().releases, ", ")));
    judge(uses, source.missed, hides, input);
    return input;
  }

private:
  static constexpr const char* kPackagesFile = "corrections.vhd";

  [[nodiscard]] Outcome run_ghdl(const std::vector<std::string>& words) const {
    Outcome outcome =
        run_program(words, folder_.path(), time_ - watch_.elapsed(), kTotalLimit, kYosysMemory);
    if (outcome.killed) throw Error("GHDL did not synthesize it within --time");
    return outcome;
  }

  Outcome synthesize(const Corrected& source, bool pragmas) {
    std::vector<std::string> texts = source.texts;
    for (std::string& text : texts) text = for_synthesis(text, pragmas);
    files_ = write_units(texts, folder_.path());
    return netlist_as("verilog");
  }

  [[nodiscard]] Outcome netlist_as(const std::string& language) const {
    std::vector<std::string> words = ghdl_.command("--synth");
    append(words, {"--no-formal", "--out=" + language, kPackagesFile});
    append(words, files_);
    append(words, {"-e", synthesized_name(library_.entity)});
    return run_ghdl(words);
  }

  [[noreturn]] void refuse(const Outcome& outcome) const {
    const std::string first = split(errors_of(outcome.output, library_), '\n')[0];
    const bool crashed =
        (outcome.output + outcome.reply).find("GHDL Bug occurred") != std::string::npos &&
        (first.empty() || first.starts_with('*'));
    throw Error("GHDL {} cannot synthesize it: {}", ghdl_.version, crashed ? "it crashed" : first);
  }

  void judge(const std::vector<Use>& uses, std::vector<Use> doubted, bool hides,
             SynthesisInput& input) const {
    for (const Use& use : uses) {
      input.constructs[library_.files.at(use.at.file).origin].insert(use.construct);
      if (!trust_list().trusts(use.construct, ghdl_.release())) doubted.push_back(use);
    }
    for (const Use& use : doubted) {
      const Library::File& file = library_.files.at(use.at.file);
      if (hides && is_hidden(file.text, use.at.line)) continue;
      const bool is_wrong = has_correction(use.construct) ||
                            trust_list().entry(use.construct, ghdl_.release()) == TrustList::kWrong;
      input.doubt = fmt::format("{}: GHDL {} {} this construct: {}",
                                Place{file.origin, use.at.line}.text(), ghdl_.version,
                                is_wrong ? "may miscompile" : "is not tested on", use.construct);
      return;
    }
  }

  const Ghdl& ghdl_;
  const Library& library_;
  Seconds time_;
  Stopwatch watch_;
  TempDir folder_;
  std::vector<std::string> files_;
};

}  // namespace

SynthesisInput synthesized(const Ghdl& ghdl, const Library& library, const std::vector<Port>& ports,
                           Seconds time) {
  return Synthesizer(ghdl, library, time).run(ports);
}

}  // namespace eccsim::rtl::vhdl
