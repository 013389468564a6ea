// After m more bits, the register is (register * x^m + bits * x^width) modulo the generator. That
// is one network of XORs. For a last word with empty lanes, the sum is shifted down before it is
// reduced, so the same network serves every length.
#include <fmt/format.h>

#include "generate/generate.hpp"
#include "support/bits.hpp"
#include "support/text.hpp"

namespace eccsim::generate {
namespace {

using dut::Role;

constexpr int kSingle = Writer::kBit;

class CrcWriter {
public:
  CrcWriter(const CrcForm& form, const Style& style)
      : form_(form),
        model_(form.model),
        style_(style),
        out_(style, style.name),
        width_(model_.width),
        bits_(form.data_bits),
        lanes_(!form.is_step && bits_ % 8 == 0 ? bits_ / 8 : 0) {
    for (std::uint64_t power = 1; std::ssize(powers_) < width_ + bits_; power = times_x(power))
      powers_.push_back(power);
  }

  Generated run() {
    const std::string title = form_.name.empty() ? fmt::format("CRC-{}", width_) : form_.name;
    Generated made{
        {}, {}, {fmt::format("width={}", width_), "poly=" + hex(model_.poly, width_)}, {}};
    out_.describe(fmt::format(
        "{}, {} at a time: width={} poly={} init={} refin={} refout={} xorout={}", title,
        counted(bits_, "bit"), width_, hex(model_.poly, width_), hex(model_.init, width_),
        model_.refin, model_.refout, hex(model_.xorout, width_)));
    made.binding.tables["crc"] = {style_.name, {}, form_.is_step ? step() : stream()};
    if (bits_ > 1) made.code.push_back(fmt::format("refin={}", model_.refin));
    if (!form_.is_step)
      append(made.code,
             {"init=" + hex(model_.init, width_), fmt::format("refout={}", model_.refout),
              "xorout=" + hex(model_.xorout, width_)});
    made.files = {out_.file()};
    made.summary =
        fmt::format("{}, {} at a time; XORs of up to four inputs: {}, in {}", title,
                    counted(bits_, "bit"), network_.luts(), counted(network_.levels(), "level"));
    return made;
  }

private:
  [[nodiscard]] std::uint64_t times_x(std::uint64_t value) const {
    return (value << 1 & low_bits(width_)) ^ (value >> (width_ - 1) != 0 ? model_.poly : 0);
  }

  // Output i is the coefficient of x^i, or of x^(width - 1 - i) if `reflected`.
  void reduce(const std::string& name, const Terms& inputs, const std::vector<int>& degrees,
              bool reflected) {
    std::vector<Word> rows(width_);
    for (std::size_t i = 0; i < degrees.size(); ++i) {
      for (const int term : positions_of(powers_[degrees[i]]))
        rows[reflected ? width_ - 1 - term : term].flip(static_cast<int>(i));
    }
    network_ = xor_network(rows, static_cast<int>(inputs.size()), style_.progress);
    const Terms values = out_.add(network_, inputs, "x");
    for (int i = 0; i < width_; ++i) out_.assign(out_.bit(name, i), values[i]);
  }

  // Of a bit of the data, in the word as a polynomial: the first to go in has the highest.
  [[nodiscard]] int degree_of(int bit) const {
    if (model_.refin) return bits_ - 1 - bit;
    return lanes_ > 0 ? bits_ - 8 - bit / 8 * 8 + bit % 8 : bit;
  }

  void reduce_whole_word(const std::string& name, const std::string& state, const std::string& data,
                         bool reflected) {
    Terms inputs = out_.bits(state, width_);
    append(inputs, out_.bits(data, bits_));
    std::vector<int> degrees;
    degrees.reserve(inputs.size());
    for (int i = 0; i < width_; ++i) degrees.push_back(bits_ + (reflected ? width_ - 1 - i : i));
    for (int i = 0; i < bits_; ++i) degrees.push_back(width_ + degree_of(i));
    reduce(name, inputs, degrees, reflected);
  }

  std::vector<learn::Pin> step() {
    const std::uint64_t start = model_.refin ? reflect(model_.init, width_) : model_.init;
    out_.describe(
        fmt::format("Bit {} of data goes in first. Start crc_in at {}, and feed crc_out back. The "
                    "CRC is the last",
                    model_.refin ? 0 : bits_ - 1, hex(start, width_)));
    out_.describe(fmt::format("crc_out{}, XOR {}.",
                              model_.refin != model_.refout ? " with its bits reversed" : "",
                              hex(model_.xorout, width_)));
    out_.input("crc_in", width_);
    out_.input("data", bits_);
    out_.output("crc_out", width_);
    reduce_whole_word("crc_out", "crc_in", "data", model_.refin);
    return {pin("crc_in", Role::remainder), pin("data", Role::data),
            pin("crc_out", Role::remainder)};
  }

  void reduce_kept_lanes() {
    const int total = width_ + bits_;
    // The bits of a byte stay in their order, so a reflected model has the highest degree lowest.
    const bool reflected = model_.refin;
    out_.comment(reflected ? "The kept bytes as a polynomial, with the highest degree in bit 0."
                           : "The kept bytes as a polynomial, with the first bit highest.");
    out_.wire("message", bits_);
    for (int lane = 0; lane < lanes_; ++lane) {
      out_.assign(out_.slice("message", reflected ? 8 * lane : bits_ - 8 - 8 * lane, 8),
                  out_.choice(out_.bit("s_tkeep", lane), out_.slice("s_tdata", 8 * lane, 8),
                              out_.constant(0, 8)));
    }
    if (reflected) {
      out_.wire("head", width_);
      for (int i = 0; i < width_; ++i)
        out_.assign(out_.bit("head", i), out_.bit("start", width_ - 1 - i));
    }
    const auto raised = [&](const std::string& word, int by) {
      const std::string zeros = out_.constant(0, by);
      return out_.concatenation(reflected ? Terms{zeros, word} : Terms{word, zeros});
    };
    out_.let("total", total,
             out_.sum({raised(reflected ? "head" : "start", bits_), raised("message", width_)}));
    out_.comment("Each empty lane takes a byte off its degree.");
    out_.shift_by_empty_lanes("aligned", "total", total, "s_tkeep", lanes_, reflected);
    out_.comment("That, modulo the generator.");
    Terms inputs = out_.bits("aligned", total);
    if (reflected) std::ranges::reverse(inputs);
    std::vector<int> degrees(total);
    for (int i = 0; i < total; ++i) degrees[i] = i;
    reduce("state_d", inputs, degrees, false);
  }

  // The register, once a message and its own CRC have gone in.
  [[nodiscard]] std::uint64_t residue() const {
    std::uint64_t sum = model_.refout ? reflect(model_.xorout, width_) : model_.xorout;
    for (int i = 0; i < width_; ++i) sum = times_x(sum);
    return sum;
  }

  void add_results() {
    out_.comment("The register holds the result until the sink takes it.");
    out_.assign("m_tvalid", "valid_q");
    for (int i = 0; i < width_; ++i) {
      const int place = form_.swaps_result ? width_ - 8 - i / 8 * 8 + i % 8 : i;
      out_.assign(out_.bit("m_crc", place),
                  out_.inverse(out_.bit("state_q", model_.refout ? width_ - 1 - i : i),
                               (model_.xorout >> i & 1) != 0));
    }
    out_.assign("m_match", out_.equals("state_q", out_.constant(residue(), width_)));
  }

  std::vector<learn::Pin> stream() {
    const bool keeps = lanes_ > 1;
    out_.describe(
        lanes_ > 0
            ? "A packet comes in over AXI-Stream, with its first byte in the lowest lane."
            : fmt::format("A packet comes in over AXI-Stream; bit {} of each word goes in first.",
                          model_.refin ? 0 : bits_ - 1));
    out_.describe(
        "Its result is offered one clock after its last word, and the next packet may start at "
        "once.");
    for (const char* name : {"aclk", "aresetn", "s_tvalid"}) out_.input(name, kSingle);
    out_.output("s_tready", kSingle);
    out_.input("s_tdata", bits_);
    if (keeps) out_.input("s_tkeep", lanes_, "ones from lane 0 up");
    out_.input("s_tlast", kSingle);
    out_.output("m_tvalid", kSingle);
    out_.input("m_tready", kSingle);
    out_.output("m_crc", width_, "of the whole packet");
    out_.output("m_match", kSingle, "the packet ends in the CRC of what came before");
    const auto reset_to = [&](bool value) {
      return std::pair<std::string, std::string>("aresetn", out_.constant(value ? 1 : 0, kSingle));
    };
    const std::vector<Writer::Flop> flops = {
        {"state_q", width_, "state_d", "takes"},
        {"first_q", kSingle, "s_tlast", "takes", reset_to(true)},
        {"valid_q", kSingle, out_.all({"s_tvalid", "s_tlast"}), "ready", reset_to(false)}};
    for (const Writer::Flop& flop : flops) out_.declare(flop);
    out_.wire("state_d", width_);
    out_.let("ready", kSingle, out_.any({"m_tready", out_.inverse("valid_q")}));
    out_.assign("s_tready", "ready");
    out_.let("takes", kSingle, out_.all({"s_tvalid", "ready"}));
    out_.let("start", width_,
             out_.choice("first_q", out_.constant(model_.init, width_), "state_q"));
    if (keeps) reduce_kept_lanes();
    if (!keeps) reduce_whole_word("state_d", "start", "s_tdata", false);
    for (const Writer::Flop& flop : flops) out_.clocked("aclk", flop);
    add_results();
    std::vector<learn::Pin> pins = {
        pin("aclk", Role::clock),      pin("aresetn", Role::reset, true),
        pin("s_tvalid", Role::valid),  pin("s_tready", Role::ready),
        pin("s_tdata", Role::data),    pin("s_tlast", Role::last),
        pin("m_tvalid", Role::valid),  pin("m_tready", Role::ready),
        pin("m_crc", Role::remainder), pin("m_match", Role::match)};
    if (keeps) pins.push_back(pin("s_tkeep", Role::bytes));
    return pins;
  }

  const CrcForm& form_;
  const crc::Model& model_;
  const Style& style_;
  Writer out_;
  int width_;
  int bits_;
  int lanes_;                          // 0 unless it takes bytes over a stream
  std::vector<std::uint64_t> powers_;  // of x, modulo the generator
  Network network_;
};

}  // namespace

Generated crc_module(const CrcForm& form, const Style& style) {
  return CrcWriter(form, style).run();
}

}  // namespace eccsim::generate
