#include "trial.hpp"

#include <bit>

#include "dut/pins.hpp"
#include "import/user_design.hpp"
#include "support/error.hpp"
#include "support/rng.hpp"
#include "support/text.hpp"

namespace eccsim::constructs {
namespace {

constexpr Seconds kToolTime{600};
constexpr int kResultBits = kDigestBits * kModes.size();

// The edges of 3, 4, 5, 8, 31, 32, 34 and 40 bits, with and without a sign.
constexpr std::array<std::int64_t, 32> kEdges = {0,
                                                 1,
                                                 2,
                                                 3,
                                                 4,
                                                 5,
                                                 7,
                                                 8,
                                                 11,
                                                 15,
                                                 16,
                                                 17,
                                                 31,
                                                 32,
                                                 255,
                                                 256,
                                                 33,
                                                 -1,
                                                 -2,
                                                 -3,
                                                 -4,
                                                 -5,
                                                 -8,
                                                 -9,
                                                 -16,
                                                 -17,
                                                 -7300,
                                                 0x7FFFFFFF,
                                                 -0x80000000LL,
                                                 1LL << 32,
                                                 -(1LL << 33),
                                                 -(1LL << 39)};

// Each run starts from power-up. Some hold `a` at an edge while `b` takes them all; the rest are
// random.
constexpr std::size_t kRuns = kEdges.size() + 6;
constexpr std::size_t kSteps = kEdges.size();

Word input_at(std::size_t run, std::size_t step) {
  // The simulation powers up with inputs of 0, which reset some cases.
  if (run >= kEdges.size()) return step == 0 ? Word() : Rng(run, step).word(2 * kOperandBits);
  const auto edge = [](std::size_t i) {
    return Word(static_cast<std::uint64_t>(kEdges.at(i))) & Word::ones(kOperandBits);
  };
  return edge(run) | edge(step) << kOperandBits;
}

// All the runs at once, one in each bit. What the netlist leaves free is random.
class Gates {
public:
  explicit Gates(const dut::Netlist& netlist) : netlist_(netlist), values_(netlist.nets) {
    Rng rng(1, 0);
    for (std::uint64_t& value : values_) value = rng.next();
    for (const auto& flop : netlist.registers) {
      if (flop.initial) values_[flop.q] = *flop.initial ? ~0ULL : 0;
    }
  }

  void clock(std::size_t step) {
    for (std::size_t run = 0; run < kRuns; ++run) {
      const Word input = input_at(run, step);
      for (int i = 0; i < 2 * kOperandBits; ++i) {
        auto& value = values_[netlist_.inputs.at(i < kOperandBits ? "a" : "b")[i % kOperandBits]];
        value = (value & ~(1ULL << run)) | (input.test(i) ? 1ULL << run : 0);
      }
    }
    settle();
    const std::vector<std::uint64_t> before = values_;
    for (const auto& flop : netlist_.registers) values_[flop.q] = before[flop.d];
    if (!netlist_.registers.empty()) settle();
  }

  [[nodiscard]] bool output(int bit, std::size_t run) const {
    return (values_[outputs_[bit]] >> run & 1) != 0;
  }

private:
  void settle() {
    for (const auto& gate : netlist_.gates) {
      std::uint64_t sum = 0;
      for (unsigned row = 0; row < 1U << gate.count; ++row) {
        if ((gate.table >> row & 1) == 0) continue;
        std::uint64_t term = ~0ULL;
        for (int i = 0; i < gate.count; ++i)
          term &= values_[gate.inputs[i]] ^ ((row >> i & 1) != 0 ? 0 : ~0ULL);
        sum |= term;
      }
      values_[gate.output] = sum;
    }
  }

  const dut::Netlist& netlist_;
  const std::vector<dut::Netlist::Net>& outputs_ = netlist_.outputs.at("y");
  std::vector<std::uint64_t> values_;
};

void compare(const dut::Module& module, const dut::Netlist& netlist, std::span<Result> results) {
  const dut::Interface interface {
    "top", {{"a", kOperandBits}, {"b", kOperandBits}}, module.outputs, {
      .clock = { "clk" }
    }
  };
  std::list<dut::Pins> runs;
  while (runs.size() < kRuns) runs.emplace_back(module, interface, dut::Setup());
  Gates gates(netlist);
  for (std::size_t step = 0; step < kSteps; ++step) {
    gates.clock(step);
    std::size_t run = 0;
    for (dut::Pins& pins : runs) {
      const Word input = input_at(run, step);
      dut::Outputs got;
      pins.set({input});
      pins.settle(false, got);
      if (!netlist.registers.empty()) pins.settle(true, got);
      // Only a register may be unknown, until it has been set, as it has by the end of a run of
      // edges.
      const Word unknown =
          step + 1 < kSteps || run >= kEdges.size() ? pins.unknowns().word : Word();
      for (int bit = 0; bit < module.outputs[0].width; ++bit) {
        if (unknown.test(bit) || got.word.test(bit) == gates.output(bit, run)) continue;
        Result& result = results[bit / kResultBits];
        const char mode = kModes[bit % kResultBits / kDigestBits];
        if (result.wrong.empty())
          result.example = fmt::format("run {}, step {}, a={} b={}", run, step,
                                       hex(input.slice(0, kOperandBits), kOperandBits),
                                       hex(input >> kOperandBits, kOperandBits));
        if (result.wrong.find(mode) == std::string::npos) result.wrong += mode;
      }
      ++run;
    }
  }
}

class Refused : public Error {
public:
  using Error::Error;
};

}  // namespace

Trial::Trial(fs::path helpers)
    : helpers_(std::move(helpers)), ghdl_(rtl::vhdl::find_ghdl({})), yosys_(rtl::find_yosys()) {}

void Trial::copy_table(const fs::path& folder) const {
  fs::copy(helpers_.parent_path() / "table.txt", folder);
}

std::string Trial::modes_taken(Case one) const {
  const TempDir folder;
  copy_table(folder.path());
  const auto is_taken = [&](const std::string& modes) {
    one.modes = modes;
    write_file(folder.path() / "case.vhd", one.entity("c"));
    std::vector<std::string> words = ghdl_.command("--synth");
    append(words, {"--out=verilog", helpers_, "case.vhd", "-e", "c"});
    return run_program(words, folder.path(), kToolTime).ok();
  };
  std::string all = one.modes;
  if (is_taken(all)) return all;
  std::erase_if(all,
                [&, alone = all.size() == 1](char mode) { return alone || !is_taken({mode}); });
  return all;
}

std::vector<Result> Trial::run_together(std::span<const Case> cases) const {
  const TempDir folder;
  copy_table(folder.path());
  const auto path_of = [&](std::size_t i) { return folder.path() / fmt::format("c{}.vhd", i); };
  std::string top = fmt::format(
      "library ieee; use ieee.std_logic_1164.all; use work.helpers.all;\n"
      "entity top is port (clk : in std_logic; a, b : in word; y : out std_logic_vector({} downto "
      "0)); end;\n"
      "architecture test of top is begin\n",
      cases.size() * kResultBits - 1);
  for (std::size_t i = 0; i < cases.size(); ++i) {
    write_file(path_of(i), cases[i].entity(fmt::format("c{}", i)));
    top += fmt::format("  u{0} : entity work.c{0} port map (clk, a, b, y({1} downto {2}));\n", i,
                       (i + 1) * kResultBits - 1, i * kResultBits);
  }
  write_file(folder.path() / "top.vhd", top + "end;\n");
  rtl::UserDesign design({{folder.path(), helpers_}, {}, {}, {}});
  design.add("top");
  design.build([](const std::string&) {});
  rtl::SynthesisInput input;
  dut::Netlist netlist;
  try {
    input = design.sources("top", kToolTime);
    netlist = synthesize(yosys_, input, *design.module("top"), kToolTime);
  } catch (const Error& error) {
    throw Refused("{}", error.what());
  }
  std::vector<Result> results(cases.size());
  for (std::size_t i = 0; i < cases.size(); ++i) results[i].uses = input.constructs[path_of(i)];
  compare(*design.module("top"), netlist, results);
  return results;
}

// One case that is refused must not hide the rest.
std::vector<Result> Trial::run(std::span<const Case> cases) const {
  try {
    return run_together(cases);
  } catch (const Refused& error) {
    if (cases.size() == 1) return {{.refusal = error.what()}};
  } catch (const std::runtime_error& error) {
    if (cases.size() == 1) return {{.refusal = std::string("not simulated: ") + error.what()}};
  }
  std::vector<Result> results = run(cases.first(cases.size() / 2));
  for (Result& each : run(cases.subspan(cases.size() / 2))) results.push_back(std::move(each));
  return results;
}

}  // namespace eccsim::constructs
