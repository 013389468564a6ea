// Sound designs, with their ports renamed and reordered. A guess must never fail one.
#include <numeric>

#include "catch.hpp"
#include "families/families.hpp"
#include "learn/crc/catalogue.hpp"
#include "support/text.hpp"
#include "toy_core.hpp"
#include "toy_module.hpp"

namespace eccsim::renaming {
namespace {

enum class Style : std::uint8_t { plain, cryptic, misleading };

// A misleading name has another role's hint inside a word, or beside a hint that outranks it, or
// is vaguer than its port. None plainly claims another role. No two ports of a module share one.
struct Names {
  const char* plain;
  const char* misleading;
};

constexpr Names kClock{"clk clock i_clk aclk", "data_clk wr_clk clk_ecc block_clk"};
constexpr Names kReset{"rst reset rst_i", "data_rst ecc_reset valid_rst"};
constexpr Names kResetLow{"rst_n aresetn rst_ni nreset", "data_rst_n ecc_resetn"};
constexpr Names kValidIn{"valid_i in_valid s_tvalid", "decoder_start wr_stb data_tick burst_en"};
constexpr Names kValidOut{"valid_o out_valid m_tvalid", "data_done rd_stb result_tick"};
constexpr Names kDataIn{"data_i din DataIn s_tdata", "first_word burst token last_word ecc_data"};
constexpr Names kDataOut{"data_o dout DataOut", "result first_out corrected_word restored"};
constexpr Names kCodeIn{"code_i codeword cw_in", "data_i ecc_data burst stored_data"};
constexpr Names kCodeOut{"code_o codeword cw_out", "data_o ecc_out dout result"};
constexpr Names kChecks{"check parity ecc_bits", "ecc_code spare credit code_bits"};
constexpr Names kSingle{"single_err corrected sbe_o", "data_fixed single_data_err terrace"};
constexpr Names kDouble{"double_err uncorrectable dbe_o", "data_fatal data_dbe queue"};
constexpr Names kStatus{"status err_o error_status", "err_code ecc_err outcome"};
constexpr Names kCrcIn{"crc_i crc_in lfsr_q", "present previous rest first_crc"};
constexpr Names kCrcOut{"crc crc_o fcs", "result check_value digest last_crc"};
constexpr Names kClear{"clear clr init", "crc_clr data_init nuclear"};
constexpr Names kLast{"last s_tlast eop", "data_last last_byte elastic"};
constexpr Names kMatch{"match crc_ok good", "crc_correct data_ok smoke"};

struct Wire {
  Names names;
  int width = 1;
};

using Wires = std::vector<Wire>;

constexpr std::size_t kMostWires = 6;
using Values = std::array<std::uint64_t, kMostWires>;

// From inputs to outputs, in the order of the wires. `rising` tells of an edge of the first input.
using Machine = std::function<Values(const Values& in, bool rising)>;

struct Circuit {
  Wires inputs;
  Wires outputs;
  Machine machine;
};

class ReorderedModel final : public dut::Model {
public:
  ReorderedModel(const Circuit& circuit, std::vector<std::size_t> wire_of_pin)
      : inputs_(circuit.inputs.size()),
        machine_(circuit.machine),
        wire_of_pin_(std::move(wire_of_pin)) {}

  void* pin(std::size_t index) override {
    return &(index < inputs_ ? in_ : out_).at(wire_of_pin_.at(index));
  }

  void eval() override {
    const bool high = in_[0] != 0;
    out_ = machine_(in_, high && !high_);
    high_ = high;
  }

private:
  std::size_t inputs_;
  Machine machine_;
  std::vector<std::size_t> wire_of_pin_;
  Values in_{};
  Values out_{};
  bool high_ = false;
};

// Holds the modules of one design, and tells how `check` ends for them.
class Trial {
public:
  Trial(Style style, int seed) : style_(style), rng_(41 + static_cast<int>(style), seed) {}

  void add(const std::string& table, const Circuit& circuit) {
    std::vector<std::size_t> wire_of_pin;
    dut::Module module;
    module.name = table;
    story_ += '\n' + table + ':';
    module.inputs = ports_for(circuit.inputs, wire_of_pin);
    story_ += " ->";
    module.outputs = ports_for(circuit.outputs, wire_of_pin);
    module.make = [=](const dut::Setup&) {
      return std::make_unique<ReorderedModel>(circuit, wire_of_pin);
    };
    modules_[table] = std::make_shared<dut::Module>(std::move(module));
    binding_.tables[table].module = table;
  }

  int exit_code(const char* family) {
    try {
      const auto learned = family_named(family).plan(
          {.modules = [this](std::string_view name) { return modules_.at(std::string(name)); },
           .user_rtl = true,
           .binding = binding_});
      if (!learned) throw Error("{}", learned.refusal().reason);
      const Plan& plan = *learned;
      Settings settings;
      settings.frames = 200;
      const RunResult run = run_quietly(plan.suites, settings);
      if (run.verdict() == Verdict::pass) return 0;
      tell_failure(plan, run);
      return run.verdict() == Verdict::fail && !plan.doubt_about(run) ? 1 : 2;
    } catch (const Error& error) {
      story_ += fmt::format("\n{}", error.what());
      return 2;
    }
  }

  [[nodiscard]] const std::string& story() const { return story_; }

private:
  dut::Ports ports_for(const Wires& wires, std::vector<std::size_t>& wire_of_pin) {
    std::vector<std::size_t> order(wires.size());
    std::iota(order.begin(), order.end(), 0);
    shuffle(order, rng_);
    dut::Ports ports;
    for (const std::size_t i : order) {
      const Wire& wire = wires[i];
      ports.push_back({name_for(wire.names, wire_of_pin.size()), wire.width});
      wire_of_pin.push_back(i);
      story_ += fmt::format(" {}({})", ports.back().name, split(wire.names.plain, ' ').front());
    }
    return ports;
  }

  std::string name_for(const Names& names, std::size_t pin) {
    constexpr std::string_view kLetters = "adfgjkmpqsuvxyzQX";
    const bool plain = style_ == Style::plain || (mixed_ && rng_.below(2) == 0);
    if (!plain && style_ == Style::cryptic)
      return fmt::format("{}{}", kLetters[rng_.below(kLetters.size())], pin);
    const auto choices = split(plain ? names.plain : names.misleading, ' ');
    return choices[rng_.below(choices.size())];
  }

  void tell_failure(const Plan& plan, const RunResult& run) {
    for (const std::string& line : plan.card ? plan.card().lines : std::vector<std::string>())
      story_ += '\n' + line;
    for (const SuiteResult& suite : run.suites) {
      for (const auto& part : suite.parts) {
        if (!part.first_failure) continue;
        story_ += '\n' + part.first_failure->message;
        return;
      }
    }
  }

  Style style_;
  Rng rng_;
  bool mixed_ = rng_.below(2) == 0;  // about half of the ports keep a plain name
  std::map<std::string, dut::ModulePtr> modules_;
  learn::Binding binding_;
  std::string story_;  // each port and what it really is, then what went wrong
};

// Puts a clock, a reset and a valid before the inputs, and a valid after the outputs.
Circuit pipelined(Circuit circuit, int latency, bool reset_low) {
  circuit.inputs.insert(circuit.inputs.begin(),
                        {{kClock}, {reset_low ? kResetLow : kReset}, {kValidIn}});
  circuit.machine = [reset_low, logic = circuit.machine, valid = circuit.outputs.size(),
                     stages = std::vector<Values>(latency)](const Values& in, bool rising) mutable {
    if (rising) {
      std::shift_left(stages.begin(), stages.end(), 1);
      stages.back() = logic({in[3], in[4]}, false);
      stages.back().at(valid) = in[2];
      if (in[1] == (reset_low ? 0 : 1)) std::ranges::fill(stages, Values{});
    }
    return stages.front();
  };
  circuit.outputs.push_back({kValidOut});
  return circuit;
}

// A SECDED code whose columns have odd weights.
struct Hsiao {
  explicit Hsiao(Rng& rng) : k(rng.between(8, 16)), r(k <= 11 ? 5 : 6) {
    for (std::uint64_t column = 1; column < bit(r); ++column) {
      if (std::popcount(column) > 1 && std::popcount(column) % 2 == 1) columns.push_back(column);
    }
    shuffle(columns, rng);
    columns.resize(k);
  }

  [[nodiscard]] std::uint64_t checks(std::uint64_t data) const {
    std::uint64_t sum = 0;
    for (; data != 0; data &= data - 1) sum ^= columns[std::countr_zero(data)];
    return sum;
  }

  [[nodiscard]] Circuit encoder(bool apart) const {
    return {{{kDataIn, k}},
            {apart ? Wire{kChecks, r} : Wire{kCodeOut, k + r}},
            [*this, apart](const Values& in, bool /*rising*/) {
              return Values{apart ? checks(in[0]) : in[0] | checks(in[0]) << k};
            }};
  }

  [[nodiscard]] Circuit decoder(bool apart, bool numbered) const {
    return {
        apart ? Wires{{kDataIn, k}, {kChecks, r}} : Wires{{kCodeIn, k + r}},
        numbered ? Wires{{kDataOut, k}, {kStatus, 2}} : Wires{{kDataOut, k}, {kSingle}, {kDouble}},
        [*this, apart, numbered](const Values& in, bool /*rising*/) {
          std::uint64_t data = in[0] & low_bits(k);
          const std::uint64_t syndrome = checks(data) ^ (apart ? in[1] : in[0] >> k);
          for (int i = 0; i < k; ++i) data ^= syndrome == columns[i] ? bit(i) : 0;
          const std::uint64_t once = std::popcount(syndrome) % 2;
          const std::uint64_t twice = syndrome != 0 && once == 0 ? 1 : 0;
          return numbered ? Values{data, once | twice << 1} : Values{data, once, twice};
        }};
  }

  int k;
  int r;
  std::vector<std::uint64_t> columns;
};

// The low three bits of the seed choose the form.
void add_block_code(Trial& trial, int seed) {
  Rng rng(45, seed);
  const Hsiao code(rng);
  const bool apart = (seed & 1) != 0;
  Circuit encoder = code.encoder(apart);
  Circuit decoder = code.decoder(apart, (seed & 2) != 0);
  if ((seed & 4) != 0) {
    const bool reset_low = rng.below(2) == 0;
    encoder = pipelined(encoder, 1, reset_low);
    decoder = pipelined(decoder, rng.between(1, 2), reset_low);
  }
  trial.add("encoder", encoder);
  trial.add("decoder", decoder);
}

Circuit crc_step(const crc::Model& model, int bits) {
  return {{{kCrcIn, model.width}, {kDataIn, bits}},
          {{kCrcOut, model.width}},
          [=](const Values& in, bool /*rising*/) {
            crc::Register next({.width = model.width, .poly = model.poly, .init = in[0]});
            next.add_word(in[1], bits);
            return Values{next.value()};
          }};
}

// A clear drops the word beside it, and the word after a last one starts a message.
Circuit crc_accumulator(const crc::Model& model, bool reset_low, bool has_clear, bool has_last,
                        bool has_match) {
  Circuit circuit{{{kClock}, {reset_low ? kResetLow : kReset}, {kValidIn}, {kDataIn, 8}},
                  {{kCrcOut, model.width}},
                  {}};
  if (has_clear) circuit.inputs.push_back({kClear});
  if (has_last) circuit.inputs.push_back({kLast});
  if (has_match) circuit.outputs.push_back({kMatch});
  const crc::Register initial(model);
  crc::Register intact = initial;
  intact.add_word(initial.value(), model.width);
  circuit.machine = [=, state = initial, ended = false](const Values& in, bool rising) mutable {
    if (rising && (in[1] == (reset_low ? 0 : 1) || (has_clear && in[4] != 0))) {
      state = initial;
    } else if (rising && in[2] != 0) {
      if (ended) state = initial;
      state.add_word(in[3], 8);
      ended = has_last && in[has_clear ? 5 : 4] != 0;
    }
    return Values{state.value(), state.value() == intact.value() ? 1U : 0U};
  };
  return circuit;
}

// The low four bits of the seed choose the form.
void add_crc(Trial& trial, int seed) {
  constexpr std::array kModels = {"CRC-32", "CRC-16/MODBUS", "CRC-16/XMODEM", "CRC-16/IBM-3740"};
  Rng rng(46, seed);
  const crc::Model& model = crc::model_named(kModels.at(rng.below(kModels.size()))).model;
  const bool odd = (seed & 1) != 0;
  trial.add("crc", (seed & 8) != 0 ? crc_step(model, odd ? 24 : 8)
                                   : crc_accumulator(model, rng.below(2) == 0, odd, (seed & 2) != 0,
                                                     (seed & 4) != 0));
}

void check_renamed(const char* family, void (*add_design)(Trial&, int seed), int seeds) {
  for (const Style style : {Style::plain, Style::cryptic, Style::misleading}) {
    int passed = 0;
    std::string others;
    for (int seed = 0; seed < seeds; ++seed) {
      Trial trial(style, seed);
      add_design(trial, seed);
      const int exit_code = trial.exit_code(family);
      CAPTURE(style, seed);
      INFO(trial.story());
      CHECK(exit_code != 1);
      CHECK((exit_code == 0 || style != Style::plain));
      passed += exit_code == 0 ? 1 : 0;
      if (exit_code != 0) others += trial.story() + '\n';
    }
    CAPTURE(style);
    INFO(others);
    CHECK(2 * passed > seeds);
  }
}

TEST_CASE("no names or order of ports fail a sound block code", "[renaming]") {
  check_renamed("block", add_block_code, 16);
}

TEST_CASE("no names or order of ports fail a sound CRC", "[renaming]") {
  check_renamed("crc", add_crc, 12);
}

}  // namespace
}  // namespace eccsim::renaming
