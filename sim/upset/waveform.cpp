#include "upset/waveform.hpp"

#include <fmt/ranges.h>

#include "result/upsets.hpp"
#include "support/text.hpp"

namespace eccsim::upset {
namespace {

struct Signal {
  std::string name;
  std::function<std::string(const dut::Step&)> digits;  ///< The highest bit first.
  std::string shown = {};
};

std::string digits_of(const Word& word, int width, const std::optional<Word>& known = {}) {
  std::string digits;
  for (int i = width; i-- > 0;)
    digits += known && !known->test(i) ? 'x' : "01"[word.test(i) ? 1 : 0];
  return digits;
}

int cycle_of(const dut::Step& step) {
  return static_cast<int>((step.time + dut::kClockPeriod / 2) / dut::kClockPeriod);
}

std::vector<Signal> pins_of(const dut::Interface& pins) {
  std::vector<Signal> signals;
  const auto add_control = [&](const std::string& prefix, const dut::Control& pin, auto active) {
    if (pin)
      signals.push_back({prefix + pin.name, [=](const dut::Step& step) {
                           return pin.level(active(step)) ? "1" : "0";
                         }});
  };
  const auto& [clock, reset, start, enable, done, in_ready, out_ready] = pins.controls;
  add_control("", clock, [](const dut::Step& s) { return s.clk; });
  add_control("", reset, [](const dut::Step& s) { return s.inputs.reset; });
  add_control("", enable, [](const dut::Step& s) { return s.inputs.enable; });
  add_control("", start, [](const dut::Step& s) { return s.inputs.start; });
  add_control("", in_ready, [](const dut::Step& s) { return s.got.ready; });
  add_control("", out_ready, [](const dut::Step& s) { return s.inputs.ready; });
  add_control("", done, [](const dut::Step& s) { return s.got.done; });
  add_control("expected_", done, [](const dut::Step& s) { return s.expected.done; });
  int at = 0;
  for (const dut::Port& port : pins.inputs) {
    signals.push_back({port.name, [=](const dut::Step& s) {
                         return digits_of(s.inputs.word >> at, port.width);
                       }});
    at += port.width;
  }
  at = 0;
  for (const dut::Port& port : pins.outputs) {
    signals.push_back(
        {port.name, [=](const dut::Step& s) { return digits_of(s.got.word >> at, port.width); }});
    signals.push_back({"expected_" + port.name, [=](const dut::Step& s) {
                         return digits_of(s.expected.word >> at, port.width, s.matters >> at);
                       }});
    at += port.width;
  }
  return signals;
}

// The flip-flop of each bit of each register, by name and index. A word of a memory is a register.
std::map<std::string, std::map<std::uint64_t, int>> words_of(const Script& script) {
  std::map<std::string, std::map<std::uint64_t, int>> words;
  for (const Inventory::Register& each : script.inventory.registers) {
    for (const std::size_t flop : each.flops) {
      const std::string& name = script.netlist.registers[flop].name;
      const bool is_indexed = name.ends_with(']');
      words[is_indexed ? name.substr(0, name.rfind('[')) : name]
           [is_indexed ? bit_order(name).back() : 0] = static_cast<int>(flop);
    }
  }
  return words;
}

// Bits that are no flip-flops show as x.
std::vector<Signal> registers_of(const Script& script, const std::vector<Word>& states) {
  const auto words = words_of(script);
  std::vector<Signal> signals;
  signals.reserve(words.size());
  for (const auto& [name, own] : words) {
    signals.push_back({name, [&states, bits = own](const dut::Step& step) {
                         std::string digits(bits.rbegin()->first + 1, 'x');
                         for (const auto& [index, flop] : bits)
                           digits.rbegin()[static_cast<std::ptrdiff_t>(index)] =
                               states[cycle_of(step)].test(flop) ? '1' : '0';
                         return digits;
                       }});
  }
  return signals;
}

}  // namespace

RegisterTrace trace_of_register(const Script& script, const std::vector<dut::Step>& steps,
                                const std::vector<Word>& undisturbed,
                                const std::vector<Word>& upset, std::size_t flop) {
  for (const auto& [name, bits] : words_of(script)) {
    const auto is_flop = [&](const auto& entry) { return entry.second == static_cast<int>(flop); };
    if (std::ranges::none_of(bits, is_flop)) continue;
    const auto value_in = [&, &own = bits](const Word& state) {
      Word value;
      for (const auto& [index, place] : own) {
        if (state.test(place)) value |= Word::unit(static_cast<int>(index));
      }
      return value;
    };
    RegisterTrace trace{name, static_cast<int>(bits.rbegin()->first) + 1};
    for (const dut::Step& step : steps) {
      trace.undisturbed.push_back(value_in(undisturbed[cycle_of(step)]));
      trace.upset.push_back(value_in(upset[cycle_of(step)]));
    }
    return trace;
  }
  throw std::logic_error("the flip-flop is in no register");
}

void write_waveform(const fs::path& path, const Script& script, const std::vector<dut::Step>& steps,
                    const std::vector<Word>& states, int at) {
  constexpr int kIntegerBits = 32;
  std::vector<Signal> signals = {
      {"cycle",
       [&](const dut::Step& step) {
         return digits_of(static_cast<std::uint32_t>(cycle_of(step) - script.origin()),
                          kIntegerBits);
       }},
      {"upset", [&](const dut::Step& step) { return cycle_of(step) == at ? "1" : "0"; }}};
  std::ranges::move(pins_of(script.interface()), std::back_inserter(signals));
  const std::size_t pins = signals.size();
  std::ranges::move(registers_of(script, states), std::back_inserter(signals));

  const auto spaceless = [](const std::string& name) { return replace_all(name, " ", "_"); };
  std::string text =
      fmt::format("$version eccsim $end\n$timescale 1ns $end\n$scope module {} $end\n",
                  spaceless(script.interface().module));
  for (std::size_t i = 0; i < signals.size(); ++i) {
    const std::size_t width = signals[i].digits(steps[0]).size();
    if (i == pins) text += "$scope module registers $end\n";
    text += fmt::format("$var {} {} s{} {}{} $end\n", i == 0 ? "integer" : "wire", width, i,
                        spaceless(signals[i].name),
                        i > 0 && width > 1 ? fmt::format(" [{}:0]", width - 1) : "");
  }
  text += "$upscope $end\n$upscope $end\n$enddefinitions $end\n";
  for (const dut::Step& step : steps) {
    text += fmt::format("#{}\n", step.time);
    for (std::size_t i = 0; i < signals.size(); ++i) {
      const std::string digits = signals[i].digits(step);
      if (std::exchange(signals[i].shown, digits) == digits) continue;
      text += digits.size() > 1 ? fmt::format("b{} s{}\n", digits, i)
                                : fmt::format("{}s{}\n", digits, i);
    }
  }
  write_file(path, text + fmt::format("#{}\n", steps.back().time + dut::kClockPeriod / 2));
}

}  // namespace eccsim::upset
