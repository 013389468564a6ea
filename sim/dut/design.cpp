#include "dut/design.hpp"

#include <charconv>

namespace eccsim::dut {

int width_of(const Ports& ports) {
  int width = 0;
  for (const Port& port : ports) width += port.width;
  return width;
}

std::vector<Word> values_of(const Ports& ports, const Word& word) {
  std::vector<Word> values;
  int lowest = 0;
  for (const Port& port : ports) {
    values.push_back(word.slice(lowest, port.width));
    lowest += port.width;
  }
  return values;
}

// A C++ keyword gets a prefix, and an odd character becomes __0 and its code.
std::string rtl_name(std::string_view name) {
  constexpr std::string_view kKeyword = "__SYM__";
  for (const std::string_view prefix : {kKeyword, kPortPrefix}) {
    if (name.starts_with(prefix)) name.remove_prefix(prefix.size());
  }
  std::string plain;
  for (std::size_t i = 0; i < name.size(); ++i) {
    unsigned char code = name[i];
    if (name.substr(i).starts_with("__0") && i + 4 < name.size()) {
      std::from_chars(name.data() + i + 3, name.data() + i + 5, code, 16);
      i += 4;
    }
    plain += static_cast<char>(code);
  }
  return plain;
}

ModulePtr module_from(std::string name, const Blueprint& blueprint) {
  Module module{std::move(name), {}, {}, blueprint.make};
  for (const Blueprint::Pin& pin : blueprint.pins)
    (pin.is_input ? module.inputs : module.outputs).push_back({rtl_name(pin.name), pin.width});
  return std::make_shared<const Module>(std::move(module));
}

Word AffineMap::operator()(const Word& word) const {
  Word sum = offset;
  for (const int i : word.positions()) sum ^= rows.at(i);
  return sum;
}

}  // namespace eccsim::dut
