#include "import/netlist/rtlil.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "import/verilog/tokens.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::rtl::rtlil {
namespace {

using Words = std::vector<std::string>;

// "5" has 32 bits. "4'01x1" lists its bits, and "4'x" is short for all x.
Signal constant_from(const std::string& word) {
  Signal bits;
  const std::size_t quote = word.find('\'');
  if (quote == std::string::npos) {
    const long long value = std::stoll(word);
    for (int i = 0; i < 32; ++i) bits.push_back({.index = static_cast<int>(value >> i & 1)});
    return bits;
  }
  for (std::size_t i = word.size() - 1; i > quote && word[i] != 's'; --i)
    bits.push_back({.index = word[i] == '0' || word[i] == '1' ? word[i] - '0' : Bit::kX});
  const bool pads_with_x = !bits.empty() && bits.back().index == Bit::kX;
  bits.resize(std::stoul(word), {.index = pads_with_x ? Bit::kX : 0});
  return bits;
}

// The number after `keyword`, as in "wire width 4 \a".
int number_after(const Words& words, const char* keyword, int otherwise) {
  const auto found = std::ranges::find(words, keyword);
  return found == words.end() ? otherwise : std::stoi(found[1]);
}

class Reader {
public:
  void read_line(std::string_view line) {
    const Words words = split(line, ' ');
    const std::string& keyword = words[0];
    std::size_t at = 1;
    if (keyword == "attribute") {
      if (words.at(1) == "\\src") source_ = split(line, '"').at(1);
      if (words[1] == "\\init") initial_ = constant_from(words.at(2));
      return;
    }
    if (keyword == "wire") {
      add_wire(words);
    } else if (keyword == "memory") {
      module.memories[words.back()] = {number_after(words, "width", 1),
                                       number_after(words, "size", 0),
                                       number_after(words, "offset", 0)};
    } else if (keyword == "cell") {
      module.cells.push_back(
          {.type = words.at(1) == "$_BUF_" ? kConnection : words[1], .source = source_});
      in_cell_ = true;
    } else if (keyword == "parameter") {
      if (in_cell_) module.cells.back().parameters[words.end()[-2].substr(1)] = words.back();
    } else if (keyword == "connect" && in_cell_) {
      module.cells.back().ports[words.at(1).substr(1)] = signal_at(words, ++at);
    } else if (keyword == "connect") {
      const Signal target = signal_at(words, at);
      module.cells.push_back({kConnection, {}, {{"Y", target}, {"A", signal_at(words, at)}}});
    } else if (keyword == "end") {
      ended = !std::exchange(in_cell_, false);
    } else {
      throw Error("Yosys left a {} in it", keyword);
    }
    source_.clear();
    initial_.clear();
  }

  Module module;
  bool ended = false;

private:
  void add_wire(const Words& words) {
    Wire wire{.name = words.back(),
              .width = number_after(words, "width", 1),
              .source = source_,
              .initial = initial_};
    for (const std::string& word : words) {
      if (among(word, "input output inout")) wire.direction = word == "input" ? word : "output";
      if (word == "signed") wire.is_signed = true;
    }
    numbers_[wire.name] = static_cast<int>(module.wires.size());
    module.wires.push_back(wire);
  }

  // Moves `at` past it.
  Signal signal_at(const Words& words, std::size_t& at) const {
    const std::string& word = words.at(at++);
    Signal bits;
    if (word == "{") {
      std::vector<Signal> parts;
      while (words.at(at) != "}") parts.push_back(signal_at(words, at));
      for (++at; !parts.empty(); parts.pop_back())
        bits.insert(bits.end(), parts.back().begin(), parts.back().end());
      return bits;
    }
    if (word[0] != '\\' && word[0] != '$') return constant_from(word);
    const int wire = numbers_.at(word);
    if (at == words.size() || words[at][0] != '[') return module.bits_of(wire);
    const Words range = split(words[at++].substr(1), ':');
    for (int i = std::stoi(range.back()), last = std::stoi(range[0]); i <= last; ++i)
      bits.push_back({wire, i});
    return bits;
  }

  std::unordered_map<std::string, int> numbers_;
  std::string source_;
  Signal initial_;
  bool in_cell_ = false;
};

std::string digits_of(const Signal& bits, std::size_t begin, std::size_t end) {
  std::string text = std::to_string(end - begin) + '\'';
  while (end > begin) text += "01x"[bits[--end].index];
  return text;
}

std::string text_of(const Module& module, const Signal& bits) {
  std::string text = "{";
  for (std::size_t end = bits.size(), begin = 0; end > 0; end = begin) {
    const Bit top = bits[end - 1];
    const bool constant = top.wire == Bit::kConstant;
    for (begin = end - 1; begin > 0 && bits[begin - 1].wire == top.wire; --begin) {
      if (!constant && bits[begin - 1].index != bits[begin].index - 1) break;
    }
    text += constant ? ' ' + digits_of(bits, begin, end)
                     : fmt::format(" {} [{}:{}]", module.wires[top.wire].name, top.index,
                                   bits[begin].index);
  }
  return text + " }";
}

}  // namespace

std::string Cell::memory() const {
  const auto found = parameters.find("MEMID");
  if (found == parameters.end()) return {};
  return replace_all(found->second.substr(1, found->second.size() - 2), "\\\\", "\\");
}

Signal Module::bits_of(int wire) const {
  Signal bits(wires.at(wire).width);
  for (int i = 0; i < std::ssize(bits); ++i) bits[i] = {wire, i};
  return bits;
}

Module read(std::string_view text, const std::string& name) {
  const std::string header = "\nmodule \\" + name.substr(name.starts_with('\\') ? 1 : 0) + '\n';
  std::size_t at = text.find(header);
  if (at == std::string_view::npos) throw Error("Yosys gave no module {}", name);
  Reader reader;
  for (at += header.size(); !reader.ended;) {
    const std::size_t end = text.find('\n', at);
    if (end == std::string_view::npos) throw Error("Yosys gave only a part of {}", name);
    const std::string_view line = trim(text.substr(at, end - at));
    if (!line.empty()) reader.read_line(line);
    at = end + 1;
  }
  return std::move(reader.module);
}

std::string write(const Module& module) {
  std::string text = "module \\top\n";
  int number = 0;
  for (const Wire& wire : module.wires) {
    if (!wire.initial.empty())
      text += fmt::format("attribute \\init {}\n", digits_of(wire.initial, 0, wire.initial.size()));
    text += fmt::format(
        "wire width {} {} {}\n", wire.width,
        wire.direction.empty() ? "" : fmt::format("{} {}", wire.direction, ++number), wire.name);
  }
  for (const auto& [name, memory] : module.memories) {
    text += fmt::format("memory width {} size {} offset {} {}\n", memory.width, memory.size,
                        memory.offset, name);
  }
  for (const Cell& cell : module.cells) {
    if (cell.type == kConnection) {
      text += fmt::format("connect {} {}\n", text_of(module, cell.ports.at("Y")),
                          text_of(module, cell.ports.at("A")));
      continue;
    }
    text += fmt::format("cell {} $c{}\n", cell.type, ++number);
    for (const auto& [name, value] : cell.parameters)
      text += fmt::format("parameter \\{} {}\n", name, value);
    for (const auto& [name, bits] : cell.ports)
      text += fmt::format("connect \\{} {}\n", name, text_of(module, bits));
    text += "end\n";
  }
  return text + "end\n";
}

}  // namespace eccsim::rtl::rtlil
