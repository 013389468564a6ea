// The text of one module, in any of three languages. Expressions are text in that language.
#pragma once

#include <optional>
#include <string>

#include "generate/network.hpp"

namespace eccsim::generate {

enum class Language : std::uint8_t { sv, verilog, vhdl };

using Terms = std::vector<std::string>;

struct File {
  std::string name;
  std::string text;
};

/// What all generated modules share.
struct Style {
  std::string name;
  Language language = Language::sv;
  std::string command;
  Progress progress = {};
};

/// Throws Error unless it can name a module in the language.
void check_name(const std::string& name, Language language);

class Writer {
public:
  /// A width of 0 is a single bit that is no vector.
  static constexpr int kBit = 0;

  Writer(const Style& style, std::string module);

  void describe(const std::string& line);  ///< In the header.
  void comment(const std::string& line);

  void input(const std::string& name, int width, const std::string& remark = "");
  void output(const std::string& name, int width, const std::string& remark = "");
  void wire(const std::string& name, int width);
  void assign(const std::string& target, const std::string& value);
  /// Both. Returns the name.
  std::string let(const std::string& name, int width, const std::string& value);

  /// A register, which takes `value` at each rising edge of `clock` at which `enable` is on, unless
  /// that is empty. With `reset`, an active-low name and a value, it is reset at an edge too.
  struct Flop {
    std::string name;
    int width = kBit;
    std::string value;
    std::string enable = {};
    std::optional<std::pair<std::string, std::string>> reset = {};
  };
  void declare(const Flop& flop);
  void clocked(const std::string& clock, const Flop& flop);

  /// Makes each gate a wire named by `prefix` and its number, and returns the outputs' values.
  Terms add(const Network& network, const Terms& inputs, const std::string& prefix);

  /// `result` is `word` shifted down, or `up`, by a byte for each lane past the last that `keep`
  /// has.
  void shift_by_empty_lanes(const std::string& result, const std::string& word, int width,
                            const std::string& keep, int lanes, bool up);

  [[nodiscard]] std::string bit(const std::string& name, int index) const;
  [[nodiscard]] Terms bits(const std::string& name, int width) const;
  [[nodiscard]] std::string slice(const std::string& name, int lowest, int width) const;
  [[nodiscard]] std::string constant(const Word& value, int width) const;
  [[nodiscard]] std::string inverse(const std::string& term, bool inverted = true) const;
  [[nodiscard]] std::string any(const Terms& terms) const {
    return joined(terms, "|", "or", false);
  }
  [[nodiscard]] std::string all(const Terms& terms) const {
    return joined(terms, "&", "and", true);
  }
  [[nodiscard]] std::string sum(const Terms& terms) const {
    return joined(terms, "^", "xor", false);
  }
  /// The first is the highest.
  [[nodiscard]] std::string concatenation(const Terms& terms) const;
  /// These two may only be the whole value of an assignment.
  [[nodiscard]] std::string choice(const std::string& select, const std::string& on,
                                   const std::string& off) const;
  [[nodiscard]] std::string equals(const std::string& a, const std::string& b) const;

  [[nodiscard]] File file() const;

private:
  [[nodiscard]] bool is_vhdl() const { return language_ == Language::vhdl; }
  [[nodiscard]] std::string remark_of(const std::string& text) const;
  [[nodiscard]] std::string type_of(int width, bool is_register = false) const;
  [[nodiscard]] std::string joined(const Terms& terms, const char* sign, const char* word,
                                   bool if_none) const;
  void port(const std::string& name, int width, bool is_input, const std::string& remark);

  Language language_;
  std::string module_;
  std::string header_;
  std::vector<std::pair<std::string, std::string>> ports_;  // with their remarks
  std::string declarations_;                                // of VHDL, which wants them first
  std::string body_;
};

}  // namespace eccsim::generate
