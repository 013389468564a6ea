#include "import/vhdl/simulation.hpp"

#include <fcntl.h>
#include <sys/socket.h>
#include <sys/un.h>

#include <cstdio>
#include <random>

#include "import/verilog/filter.hpp"
#include "import/vhdl/waveform.hpp"
#include "support/error.hpp"
#include "support/process.hpp"
#include "support/text.hpp"

namespace eccsim::rtl::vhdl {
namespace {

constexpr std::string_view kLevels = "UX01ZWLH-";  // std_ulogic
constexpr char kZero = 2;

// One GHDL that runs the bench.
class Server {
public:
  Server(const Simulator& simulator, bool traces)
      : folder_(open(scratch_.path().c_str(), O_PATH | O_CLOEXEC)) {
    const Descriptor listener(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
    if (!at_address(bind, listener.get()) || listen(listener.get(), SOMAXCONN) != 0)
      throw Error("cannot make a socket for GHDL: {}", system_message());
    std::vector<std::string> command = simulator.command;
    if (traces) command.push_back("--vcd=" + fs::absolute(trace()).string());
    program_.emplace(command, simulator.folder, listener.get(),
                     fs::absolute(scratch_.path() / "log"));
  }

  [[nodiscard]] bool connect_to(int socket) const { return at_address(connect, socket); }
  [[nodiscard]] fs::path trace() const { return scratch_.path() / "trace.vcd"; }
  [[nodiscard]] std::string log() const {
    return read_bytes(scratch_.path() / "log", kSourceLimit);
  }

private:
  // The path of a socket may have only a hundred bytes.
  bool at_address(int (*call)(int, const sockaddr*, socklen_t), int socket) const {
    sockaddr_un address{AF_UNIX, {}};
    fmt::format("/proc/self/fd/{}/socket", folder_.get())
        .copy(&address.sun_path[0], sizeof address.sun_path - 1);
    return call(socket, reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0;
  }

  TempDir scratch_;
  Descriptor folder_;
  std::optional<Daemon> program_;
};

struct Shared {
  dut::Module module;
  Simulator simulator;
  Server server{simulator, false};
};

class GhdlModel final : public dut::Model {
public:
  GhdlModel(std::shared_ptr<const Shared> shared, dut::Setup setup)
      : shared_(std::move(shared)),
        setup_(std::move(setup)),
        socket_(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
    const dut::Module& module = shared_->module;
    for (const dut::Ports* ports : {&module.inputs, &module.outputs}) {
      for (const dut::Port& port : *ports) values_.emplace_back(port.width / 64 + 1);
    }
    unknowns_ = values_;
    // Where a register holds U, the learner sees what one would power up with.
    std::mt19937_64 draw(setup_.seed);
    for (int i = width_of(module.outputs); i > 0; --i) {
      stand_ins_.push_back(setup_.power_up == dut::PowerUp::random
                               ? draw() % 2 == 1
                               : setup_.power_up == dut::PowerUp::ones);
    }
    if (setup_.trace) {
      tracing_.emplace(shared_->simulator, true);
      waveform_.emplace(module, tracing_->trace());
    }
    if (!server().connect_to(socket_.get())) halt();
  }

  void* pin(std::size_t index) override { return values_.at(index).data(); }
  void* unknown(std::size_t index) override { return unknowns_.at(index).data(); }
  void count_assertions() override { counts_assertions_ = true; }

  void eval() override {
    std::string request;
    const dut::Ports& inputs = shared_->module.inputs;
    for (std::size_t p = 0; p < inputs.size(); ++p) {
      for (int i = 0; i < inputs[p].width; ++i)
        request.push_back(static_cast<char>(kZero + (values_[p][i / 64] >> i % 64 & 1)));
    }
    request.push_back(kZero);
    if (request == request_) return;
    request_ = std::move(request);
    if (!socket_.write(request_)) halt();
    read_reply();
    read_outputs();
  }

  void dump(std::uint64_t /*time*/) override {
    std::string levels = request_.substr(0, request_.size() - 1) + reply_;
    for (char& level : levels) level = kLevels.at(level);
    setup_.trace(waveform_->changes(levels));
  }

private:
  [[nodiscard]] const Server& server() const { return tracing_ ? *tracing_ : shared_->server; }

  void read_reply() {
    const std::size_t size = stand_ins_.size();
    std::array<char, 1 << 12> buffer;  // NOLINT(*-member-init): recv fills it
    std::size_t mark = std::string::npos;
    while (mark == std::string::npos || received_.size() <= mark + size) {
      const auto count = recv(socket_.get(), buffer.data(), buffer.size(), 0);
      if (count < 0 && errno == EINTR) continue;
      if (count <= 0) halt();
      received_.append(buffer.data(), static_cast<std::size_t>(count));
      mark = received_.find('\0');
      // A design that prints for ever must not fill the memory.
      if (const auto end = received_.rfind('\n', mark);
          received_.size() > kMebibyte && end != std::string::npos) {
        read_printed(received_.substr(0, end));
        received_.erase(0, end + 1);
        mark = received_.find('\0');
      }
    }
    if (mark > 0) read_printed(received_.substr(0, mark));
    reply_.assign(received_, mark + 1, size);
    received_.erase(0, mark + 1 + size);
  }

  // "file:line:column:@time:(assertion error): text"
  void read_printed(const std::string& text) const {
    for (const std::string& line : split(shared_->simulator.reworded(text), '\n')) {
      const std::size_t time = line.find(":@");
      const std::size_t kind = line.find(":(", time);
      const std::size_t end = line.find("): ", kind);
      const std::string severity =
          end == std::string::npos ? "" : line.substr(kind + 2, end - kind - 2);
      if (!severity.ends_with(" error") && !severity.ends_with(" failure")) {
        if (!line.empty()) std::puts(line.c_str());
      } else if (counts_assertions_) {
        throw std::runtime_error(fmt::format("an assertion of the design failed at {}: {}",
                                             line.substr(0, line.rfind(':', time - 1)),
                                             line.substr(end + 3)));
      }
    }
  }

  void read_outputs() {
    const dut::Module& module = shared_->module;
    std::size_t at = 0;
    for (std::size_t p = 0; p < module.outputs.size(); ++p) {
      auto& value = values_[module.inputs.size() + p];
      auto& unknown = unknowns_[module.inputs.size() + p];
      std::fill(value.begin(), value.end(), 0);
      std::fill(unknown.begin(), unknown.end(), 0);
      for (int i = 0; i < module.outputs[p].width; ++i, ++at) {
        const char level = kLevels.at(reply_[at]);
        const bool is_one = level == '1' || level == 'H';
        const bool is_known = is_one || level == '0' || level == 'L';
        if (is_known ? is_one : stand_ins_[at]) value[i / 64] |= std::uint64_t{1} << i % 64;
        if (!is_known) unknown[i / 64] |= std::uint64_t{1} << i % 64;
      }
    }
  }

  [[noreturn]] void halt() const {
    const std::string text =
        shared_->simulator.reworded(received_.empty() ? server().log() : received_);
    std::string cause = "GHDL ended with no message, as it does if the design crashes it";
    for (const std::string& line : split(text, '\n')) {
      if (line.starts_with("simulation ")) cause = "the design ended the simulation";
      if (line.find("--stop-delta") != std::string::npos) cause = "the design does not settle";
      if (const auto at = line.find(":error: "); at != std::string::npos) {
        cause = "the simulation stopped: " + line.substr(at + std::string_view(":error: ").size());
        break;
      }
    }
    throw std::runtime_error(cause);
  }

  std::shared_ptr<const Shared> shared_;
  dut::Setup setup_;
  std::optional<Server> tracing_;  // a trace needs a GHDL of its own
  std::optional<Waveform> waveform_;
  Descriptor socket_;
  std::vector<std::vector<std::uint64_t>> values_;
  std::vector<std::vector<std::uint64_t>> unknowns_;
  std::vector<bool> stand_ins_;
  std::string request_;
  std::string reply_;
  std::string received_;
  bool counts_assertions_ = false;
};

}  // namespace

dut::ModulePtr simulated(dut::Module module, const Simulator& simulator) {
  module.has_unknowns = true;
  const std::shared_ptr<const Shared> shared(new Shared{module, simulator});
  module.make = [shared](const dut::Setup& setup) {
    return std::make_unique<GhdlModel>(shared, setup);
  };
  return std::make_shared<const dut::Module>(std::move(module));
}

}  // namespace eccsim::rtl::vhdl
