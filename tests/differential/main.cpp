// differential slang|verilog COUNT [SEED]
//
// Draws designs, and runs every input of each under Icarus, which has four states. Where Icarus
// shows an x, no value may be provable, and elsewhere no value but Icarus's. Most designs without
// an x must be proved equal to their table. Many designs share each run of Yosys and of Icarus.
#include <cstdlib>
#include <iostream>

#include "grammar.hpp"
#include "import/netlist/synthesis.hpp"
#include "prove/decide.hpp"
#include "prove/machine.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::differential {
namespace {

using Designs = std::span<const Design>;
using Table = std::vector<std::string>;  // for each input, the outputs' bits from the lowest

constexpr int kInputs = 1 << kInputBits;
constexpr std::size_t kBatch = 25;
constexpr Seconds kToolTime{600};

struct Tally {
  int with_x = 0;
  int without_x = 0;
  int proved = 0;
  int refused = 0;
  int unsound = 0;
};

std::string top_of(Designs designs) {
  std::string modules;
  std::string top = fmt::format("module top(input clk, input [{}:0] a, output [{}:0] y);\n",
                                kInputBits - 1, designs.size() * kOutputBits - 1);
  for (std::size_t i = 0; i < designs.size(); ++i) {
    modules += designs[i].text;
    top += fmt::format("  {} #({}) u{} (clk, a, y[{} +: {}]);\n", designs[i].name,
                       designs[i].parameter, i, i * kOutputBits, kOutputBits);
  }
  return modules + top + "endmodule\n";
}

Table simulate(Designs designs, const fs::path& folder) {
  for (const Design& design : designs) write_file(folder / (design.name + ".hex"), design.rom);
  write_file(
      folder / "bench.sv",
      top_of(designs) + fmt::format(R"(
module bench;
  reg clk = 0; reg [{}:0] a; wire [{}:0] y;
  top top(clk, a, y);
  initial for (int i = 0; i < {}; i++) begin
    #1 a = ~i; #1 a = i; #1 clk = 1; #1 clk = 0; $display("= %b", y);
  end
endmodule
)",
                                    kInputBits - 1, designs.size() * kOutputBits - 1, kInputs));
  const Outcome built = run_program({"iverilog", "-g2012", "bench.sv"}, folder, kToolTime);
  if (!built.ok()) throw Error("iverilog failed:\n{}", built.output);
  Table table;
  const Outcome ran = run_program({"vvp", "a.out"}, folder, kToolTime);
  for (const auto& line : split(ran.output, '\n')) {
    if (line.starts_with("= ")) table.emplace_back(line.rbegin(), line.rend() - 2);
  }
  if (table.size() != kInputs) throw Error("vvp failed:\n{}", abridged(ran.output));
  return table;
}

bool is_defined(char bit) { return bit == '0' || bit == '1'; }

// The netlist's outputs for one input after another, or for any.
class Prover {
public:
  Prover(const dut::Netlist& netlist, const dut::Interface& interface)
      : input_(circuit_.inputs(kInputBits)), output_(settled(netlist, interface)) {}

  /// A claim that is broken whenever output bit `bit` is not `value` at this input.
  Lit differs(int input, std::size_t bit, bool value) {
    Lit wrong = output_[bit] ^ constant(value);
    for (int i = 0; i < kInputBits; ++i)
      wrong = circuit_.and_gate(wrong, input_[i] ^ constant((input >> i & 1) == 0));
    return wrong;
  }

  [[nodiscard]] bool proves(const Lits& wrong) const {
    return prove::decide({&circuit_, {}, wrong}, {}).finished;
  }

  /// For each output bit, its values at this input with 64 choices of the free nets.
  [[nodiscard]] std::vector<std::uint64_t> samples(int input) const {
    Rng rng(1, input);
    std::vector<std::uint64_t> values(circuit_.size());
    for (std::size_t node = 1; node < values.size(); ++node) values[node] = rng.next();
    for (int i = 0; i < kInputBits; ++i)
      values[node_of(input_[i])] = (input >> i & 1) != 0 ? ~0ULL : 0;
    circuit_.evaluate(values);
    std::vector<std::uint64_t> bits;
    for (const Lit lit : output_) bits.push_back(value_of(values, lit));
    return bits;
  }

private:
  // After one edge, for a design with registers.
  Lits settled(const dut::Netlist& netlist, const dut::Interface& interface) {
    prove::Machine machine(circuit_, netlist, interface);
    machine.clock({input_});
    return machine.clock({input_});
  }

  Circuit circuit_;
  Lits input_;
  Lits output_;
};

void judge(Designs designs, const Table& table, Prover prover, Tally& tally) {
  std::vector<std::vector<std::uint64_t>> samples(kInputs);
  for (int input = 0; input < kInputs; ++input) samples[input] = prover.samples(input);
  for (std::size_t d = 0; d < designs.size(); ++d) {
    Lits whole_table;
    std::string fault;
    for (int cell = 0; cell < kInputs * kOutputBits && fault.empty(); ++cell) {
      const int input = cell / kOutputBits;
      const std::size_t bit = d * kOutputBits + cell % kOutputBits;
      const char seen = table[input][bit];
      if (is_defined(seen)) whole_table.push_back(prover.differs(input, bit, seen == '1'));
      // Only a value that every sample has can be provable.
      const std::uint64_t sample = samples[input][bit];
      const bool value = sample != 0;
      if ((value && sample != ~0ULL) || seen == (value ? '1' : '0')) continue;
      if (prover.proves({prover.differs(input, bit, value)}))
        fault = fmt::format("y[{}] is proved {:d} at a = {}, but Icarus has {}", cell % kOutputBits,
                            value, input, seen);
    }
    if (!fault.empty()) {
      ++tally.unsound;
      std::cout << fmt::format("{}, with P = {}:\n{}\n", fault, designs[d].parameter,
                               designs[d].text);
    } else if (std::ssize(whole_table) < kInputs * kOutputBits) {
      ++tally.with_x;
    } else {
      ++tally.without_x;
      if (prover.proves(whole_table)) ++tally.proved;
    }
  }
}

// One design that is refused, or that crashes Icarus, must not hide the rest of its batch.
void try_designs(const rtl::Yosys& yosys, Designs designs, Tally& tally) {
  const TempDir folder;
  rtl::SynthesisInput input;
  input.staging.module = "top";
  input.staging.files = {{"0.sv", top_of(designs)}};
  for (const Design& design : designs)
    input.data_files[design.name + ".hex"] = folder.path() / (design.name + ".hex");
  const dut::Interface interface {
    .module = "top", .inputs = {{"a", kInputBits}},
    .outputs = {{"y", static_cast<int>(designs.size()) * kOutputBits}}, .controls = {
      .clock = {"clk"}
    }
  };
  Table table;
  dut::Netlist netlist;
  try {
    table = simulate(designs, folder.path());
    netlist = synthesize(yosys, input,
                         {"top", {{"clk"}, interface.inputs[0]}, interface.outputs, {}}, kToolTime);
  } catch (const Error& error) {
    if (designs.size() == 1) {
      ++tally.refused;
      std::cout << "refused: " << error.what() << '\n' << designs[0].text << std::endl;
      return;
    }
    try_designs(yosys, designs.first(designs.size() / 2), tally);
    try_designs(yosys, designs.subspan(designs.size() / 2), tally);
    return;
  }
  judge(designs, table, Prover(netlist, interface), tally);
}

bool run(const std::vector<std::string>& arguments) {
  if (arguments.size() < 2 || !rtl::among(arguments[0], "slang verilog"))
    throw Error("usage: differential slang|verilog COUNT [SEED]");
  const auto count = parse_count(arguments[1], "COUNT", 1, INT32_MAX);
  const auto seed = arguments.size() > 2 ? parse_count(arguments[2], "SEED", 0, UINT64_MAX) : 1;
  const TempDir cache;
  setenv("ECCSIM_CACHE_DIR", cache.path().c_str(), 1);
  rtl::Yosys yosys = rtl::find_yosys();
  if (arguments[0] == "slang" && !yosys.has_slang) throw Error("this Yosys has no slang");
  yosys.has_slang = arguments[0] == "slang";

  Tally tally;
  std::vector<Design> batch;
  for (std::uint64_t i = 0; i < count; ++i) {
    batch.push_back(draw_design(fmt::format("d{}", i), Rng(mix(seed), i), !yosys.has_slang));
    if (batch.size() < kBatch && i + 1 < count) continue;
    try_designs(yosys, batch, tally);
    batch.clear();
  }
  std::cout << fmt::format(
      "Yosys {}, {}: {} wrongly proved; {} with an x; {} without, of which {} proved; {} refused\n",
      yosys.version, arguments[0], tally.unsound, tally.with_x, tally.without_x, tally.proved,
      tally.refused);
  // The rest have a latch, two drivers that agree, or an `if` on an x.
  const auto is_a_share = [&](int part) { return part * 5ULL >= count; };
  return tally.unsound == 0 && is_a_share(tally.with_x) && is_a_share(tally.proved) &&
         tally.proved * 3 >= tally.without_x * 2 && tally.refused * 50ULL <= count;
}

}  // namespace
}  // namespace eccsim::differential

int main(int count, char** words) {
  try {
    return eccsim::differential::run({words + 1, words + count}) ? 0 : 1;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
