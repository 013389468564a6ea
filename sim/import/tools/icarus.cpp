#include "import/tools/icarus.hpp"

#include <fcntl.h>
#include <fmt/ranges.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "import/vhdl/waveform.hpp"
#include "support/error.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"

namespace eccsim::rtl {
namespace {

constexpr Seconds kCompileTime{20};
constexpr std::string_view kReplyMark = "\neccsim=";

// It reads a line of all the input bits, lets them settle, and prints all the output bits.
constexpr const char* kBench = R"(`timescale 1ns/1ps
module eccsim_bench;
  reg [{0}:0] i, request;
  wire [{1}:0] o;
  {2} {3} dut({4});
  initial begin
    while ($fscanf(32'h8000_0000, "%b", request) == 1) begin
      #1 i = request;
      #1000 $display("\neccsim=%b", o);
      $fflush;
    end
    $finish;
  end
endmodule
)";

std::string bench_for(const Staging& staging, const dut::Module& module) {
  std::vector<std::string> pins;
  for (const auto& [ports, bus] : {std::pair{&module.inputs, 'i'}, {&module.outputs, 'o'}}) {
    int lowest = 0;
    for (const auto& [name, width] : *ports) {
      pins.push_back(fmt::format(".\\{} ({}[{} +: {}])", name, bus, lowest, width));
      lowest += width;
    }
  }
  std::vector<std::string> settings;
  for (const auto& [name, value] : staging.parameters)
    settings.push_back(fmt::format(".{}({})", name, value));
  return fmt::format(fmt::runtime(kBench), width_of(module.inputs) - 1,
                     width_of(module.outputs) - 1, staging.module,
                     settings.empty() ? "" : fmt::format("#({})", fmt::join(settings, ", ")),
                     fmt::join(pins, ", "));
}

struct Compiled {
  dut::Module module;
  TempDir folder;
};

class IcarusModel final : public dut::Model {
public:
  IcarusModel(std::shared_ptr<const Compiled> compiled, dut::Setup setup)
      : compiled_(std::move(compiled)), setup_(std::move(setup)), waveform_(module(), "/dev/null") {
    for (const dut::Ports* ports : {&module().inputs, &module().outputs}) {
      for (const dut::Port& port : *ports) values_.emplace_back(port.width / 64 + 1);
    }
    unknowns_ = values_;
    const fs::path fifo = scratch_.path() / "replies";
    std::array<int, 2> ends{};
    if (mkfifo(fifo.c_str(), 0600) != 0 ||
        socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
      throw Error("cannot connect to Icarus: {}", system_message());
    requests_.reset(ends[0]);
    const Descriptor its_input(ends[1]);
    replies_.reset(open(fifo.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
    program_.emplace(std::vector<std::string>{"vvp", "-n", compiled_->folder.path() / "a.out"},
                     scratch_.path(), its_input.get(), fifo);
    fcntl(replies_.get(), F_SETFL, 0);
  }

  void* pin(std::size_t index) override { return values_.at(index).data(); }
  void* unknown(std::size_t index) override { return unknowns_.at(index).data(); }
  void dump(std::uint64_t /*time*/) override { setup_.trace(waveform_.changes(levels_)); }

  void eval() override {
    levels_.clear();
    const std::size_t inputs = module().inputs.size();
    for (std::size_t p = 0; p < inputs; ++p) {
      for (int i = 0; i < module().inputs[p].width; ++i)
        levels_ += (values_[p][i / 64] >> i % 64 & 1) != 0 ? '1' : '0';
    }
    std::size_t at = levels_.size();
    const std::string reply = ask(std::string(levels_.rbegin(), levels_.rend()) + '\n');
    levels_.append(reply.rbegin(), reply.rend());
    for (std::size_t p = inputs; p < values_.size(); ++p) {
      std::ranges::fill(values_[p], 0);
      std::ranges::fill(unknowns_[p], 0);
      for (int i = 0; i < module().outputs[p - inputs].width; ++i) {
        const char level = levels_.at(at++);
        if (level != '0') (level == '1' ? values_ : unknowns_)[p][i / 64] |= 1ULL << i % 64;
      }
    }
  }

private:
  [[nodiscard]] const dut::Module& module() const { return compiled_->module; }

  std::string ask(const std::string& request) {
    const std::size_t size = width_of(module().outputs);
    std::string received;
    std::array<char, 1 << 12> buffer{};
    for (bool is_open = requests_.write(request); is_open && received.size() < kMebibyte;) {
      const std::size_t mark = received.find(kReplyMark);
      if (mark != std::string::npos && received.size() > mark + kReplyMark.size() + size)
        return received.substr(mark + kReplyMark.size(), size);
      const auto count = read(replies_.get(), buffer.data(), buffer.size());
      is_open = count > 0 || (count < 0 && errno == EINTR);
      if (count > 0) received.append(buffer.data(), static_cast<std::size_t>(count));
    }
    throw std::runtime_error("the simulation under Icarus ended");
  }

  std::shared_ptr<const Compiled> compiled_;
  dut::Setup setup_;
  vhdl::Waveform waveform_;
  TempDir scratch_;
  Descriptor requests_;
  Descriptor replies_;
  std::optional<Daemon> program_;
  std::vector<std::vector<std::uint64_t>> values_;
  std::vector<std::vector<std::uint64_t>> unknowns_;
  std::string levels_;  // of the inputs and then the outputs, the lowest first
};

}  // namespace

dut::ModulePtr in_four_states(const SynthesisInput& input, const dut::Module& module) {
  if (input.from_vhdl || !input.data_files.empty()) return nullptr;
  const auto compiled = std::make_shared<Compiled>();
  compiled->module = module;
  const fs::path& folder = compiled->folder.path();
  std::vector<std::string> command = {"iverilog", "-g2012", "-s", "eccsim_bench", "bench.sv"};
  write_file(folder / "bench.sv", bench_for(input.staging, module));
  for (const StagedFile& file : input.staging.files) {
    if (file.name.ends_with(".vlt")) continue;
    write_file(folder / file.name, file.text);
    command.push_back(file.name);
  }
  try {
    if (!run_program(command, folder, kCompileTime).ok()) return nullptr;
  } catch (const Error&) {
    throw_if_interrupted();
    return nullptr;
  }
  dut::Module twin = module;
  twin.has_unknowns = true;
  twin.make = [compiled](const dut::Setup& setup) {
    return std::make_unique<IcarusModel>(compiled, setup);
  };
  return std::make_shared<const dut::Module>(std::move(twin));
}

}  // namespace eccsim::rtl
