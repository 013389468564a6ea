#include "import/vhdl/elaboration.hpp"

#include <algorithm>
#include <bit>

#include "import/vhdl/units.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::rtl::vhdl {
namespace {

constexpr std::size_t kMostScalars = 1 << 16;

// A line of the dump is "ghdl_rtik_KIND[, D=1, sloc=3:7;|:] NAME is TEXT", or "NAME: TEXT".
struct Type {
  std::string kind;
  std::string package;  // with its library
  std::string text;
  std::vector<std::pair<std::string, std::string>> fields = {};
};

// A subtype as the dump writes it: "word", "unsigned (7 downto 0)" or "integer range 0 to 5".
struct Subtype {
  explicit Subtype(std::string_view text) {
    const auto words = split(replace_all(replace_all(std::string(text), "(", " "), ")", " "), ' ');
    name = words.at(0);
    for (std::size_t i = 2; i + 1 < words.size() && words[i - 1] != "of"; ++i) {
      if (among(words[i], "to downto")) ranges.push_back({words[i - 1], words[i], words[i + 1]});
    }
  }

  struct Range {
    std::string left;
    std::string direction;
    std::string right;
  };
  std::string name;
  std::vector<Range> ranges;  // the outermost first
};

// Of the port or the field with that name.
Node type_of(Node owner, const char* list, const std::string& name) {
  for (const Node each : owner.list(list)) {
    if (each.name() == name) return each["type"];
  }
  return {};
}

// Each function takes the same type as a node of GHDL's tree, which is null if no names clash.
class Types {
public:
  Type& add(const std::string& name, const Type& type) {
    return by_name_.emplace(name, type)->second;
  }

  [[nodiscard]] bool has_namesakes() const {
    return std::ranges::any_of(by_name_,
                               [&](const auto& entry) { return by_name_.count(entry.first) > 1; });
  }

  [[nodiscard]] std::string whole_name(const std::string& name, Node node) const {
    return type_named(name, node).package + '.' + name;
  }

  // Adds the scalars to the last pin, or for a record that is in no array, a pin for each field.
  void flatten(Subtype subtype, Node node, const std::string& path, bool in_array,
               std::vector<Pin>& pins) const {
    const Type& type = type_named(subtype.name, node);
    if (type.kind.starts_with("subtype") && type.fields.empty()) {
      Subtype base(type.text);
      const std::size_t of = type.text.find(" of ");
      // The ranges of an array's subtype come before those that its user adds.
      if (base.name == subtype.name && of == std::string::npos)
        throw Error("its type {} is not supported", base.name);
      if (type.kind == "subtype_scalar" && !subtype.ranges.empty()) base.ranges.clear();
      base.ranges.insert(base.ranges.end(), subtype.ranges.begin(), subtype.ranges.end());
      if (of == std::string::npos) return flatten(base, node, path, in_array, pins);
      return flatten_array(base.ranges, type.text.substr(of + 4), node, path, pins);
    }
    if (type.kind == "type_array" && type.text.find(',') == std::string::npos)
      return flatten_array(subtype.ranges, type.text.substr(type.text.find(" of ") + 4), node, path,
                           pins);
    const std::string name = pins.back().name;
    for (const auto& [field, text] : type.fields) {
      if (!in_array && !pins.back().scalars.empty()) pins.emplace_back();
      if (!in_array) pins.back().name = fmt::format("{}.{}", name, field);
      flatten(Subtype(text), type_of(base_type(node), "elements_declaration_list", field),
              fmt::format("{}.{}", path, field), in_array, pins);
    }
    if (type.fields.empty()) pins.back().scalars.push_back(scalar_of(subtype, node, path));
  }

private:
  [[nodiscard]] const Type& type_named(const std::string& name, Node node) const {
    const auto [first, end] = by_name_.equal_range(name);
    if (first == end) throw Error("its type {} is not supported", name);
    while (node && node["type_declarator"].name() != name) node = node["parent_type"];
    const std::string package(node["type_declarator"].inside("package_declaration").name());
    const auto meant = std::find_if(first, end, [&](const auto& entry) {
      return entry.second.package.ends_with('.' + package);
    });
    return (meant == end ? first : meant)->second;
  }

  void flatten_array(const std::vector<Subtype::Range>& ranges, const std::string& element_text,
                     Node node, const std::string& path, std::vector<Pin>& pins) const {
    const auto is_number = [](const std::string& text) {
      return text.find_first_not_of("-0123456789") == std::string::npos;
    };
    if (ranges.empty() || !is_number(ranges[0].left))
      throw Error("an array must have one range of numbers");
    Subtype element(element_text);
    element.ranges.insert(element.ranges.end(), ranges.begin() + 1, ranges.end());
    const std::int64_t step = ranges[0].direction == "downto" ? 1 : -1;
    const std::int64_t left = std::stoll(ranges[0].left);
    for (std::int64_t i = std::stoll(ranges[0].right); (left - i) * step >= 0; i += step) {
      if (pins.back().scalars.size() > kMostScalars)
        throw Error("it is past the limit of {} bits", grouped(kMostScalars));
      flatten(element, base_type(node)["element_subtype"], fmt::format("{}({})", path, i), true,
              pins);
    }
  }

  [[nodiscard]] Scalar scalar_of(const Subtype& subtype, Node node, const std::string& path) const {
    if (subtype.name == "std_ulogic") return {path};
    const Type& type = type_named(subtype.name, node);
    Scalar scalar{path, whole_name(subtype.name, node)};
    if (among(type.kind, "type_b1 type_e8 type_e32")) {
      const auto literals =
          split(replace_all(type.text.substr(1, type.text.size() - 2), ", ", ","), ',');
      const auto position = [&](const std::string& literal) {
        return std::ranges::find(literals, literal) - literals.begin();
      };
      scalar.high = std::ssize(literals) - 1;
      scalar.width = std::max(1, static_cast<int>(std::bit_width(literals.size() - 1)));
      for (const Subtype::Range& range : subtype.ranges) {
        scalar.low = std::min(position(range.left), position(range.right));
        scalar.high = std::min(scalar.high, std::max(position(range.left), position(range.right)));
      }
      return scalar;
    }
    if (type.kind != "integer") throw Error("its type {} is not supported", subtype.name);
    const auto range =
        (subtype.ranges.empty() ? Subtype("range " + type.text) : subtype).ranges.at(0);
    scalar.low = std::stoll(range.left);
    scalar.high = std::stoll(range.right);
    if (scalar.low > scalar.high) std::swap(scalar.low, scalar.high);
    const auto most =
        static_cast<std::uint64_t>(std::max({scalar.high, -scalar.low - 1, std::int64_t{0}}));
    scalar.width = std::max(1, static_cast<int>(std::bit_width(most)) + (scalar.low < 0 ? 1 : 0));
    return scalar;
  }

  std::multimap<std::string, Type> by_name_;
};

// GHDL shows a port without a default at its type's leftmost value: U, 0, false or the left bound.
std::optional<Word> preset_of(const Pin& pin, const std::string& value) {
  const Scalar& scalar = pin.scalars[0];
  if (value == "true") return 1;
  if (!value.empty() && value.find_first_not_of("0123456789") == std::string::npos) {
    const std::int64_t number = std::stoll(value);
    return number == scalar.low ? std::nullopt : std::optional<Word>(number);
  }
  Word word;
  int bits = 0;
  for (const char digit : value) {
    if (digit == '0' || digit == '1') word = word << 1 | (digit == '1' ? 1 : 0), ++bits;
  }
  const bool is_bits =
      value.find_first_not_of("01'\"(), ") == std::string::npos && bits == pin.width();
  return is_bits && (scalar.type.empty() || word.any()) ? std::optional(word) : std::nullopt;
}

const char* library_of(const std::string& package, const std::string& file_line) {
  if (file_line.starts_with("filename: eccsim")) return "work.";
  return among(package, "standard textio env") ? "std." : "ieee.";
}

Type type_from(const std::string& kind, const std::string& package, const std::string& name,
               const std::string& rest) {
  Type type{kind, package, rest.starts_with(" is ") ? rest.substr(4) : ""};
  // A numeric type has just its range, as "-8 to 7".
  if (kind == "subtype_scalar" && type.text.find_first_of("-0123456789") == 0)
    type.kind = type.text.find('.') == std::string::npos && name != "time" ? "integer" : "real";
  return type;
}

Port port_from(const std::string& name, const std::string& text, const std::string& value,
               const Types& types, Node node) {
  try {
    const Subtype subtype(text);
    Port port{name,
              types.whole_name(subtype.name, node) + text.substr(subtype.name.size()),
              {{name, {}, {}}}};
    types.flatten(subtype, node, "", false, port.pins);
    std::erase_if(port.pins, [](const Pin& pin) { return pin.scalars.empty(); });
    if (port.pins.size() == 1) port.pins[0].preset = preset_of(port.pins[0], value);
    return port;
  } catch (const Error& error) {
    throw Error("the port {} cannot be driven or read: {}", name, error.what());
  }
}

}  // namespace

int Pin::width() const {
  int sum = 0;
  for (const Scalar& scalar : scalars) sum += scalar.width;
  return sum;
}

std::optional<Elaboration> read_elaboration(const std::string& dump,
                                            const std::function<Node()>& entity_declaration) {
  constexpr std::string_view kPrefix = "ghdl_rtik_";
  Types types;
  Type* last = nullptr;
  std::string package;
  std::optional<Elaboration> entity;
  Node declaration;
  for (const std::string& whole : split(dump, '\n')) {
    const std::string line(trim(whole));
    if (line.starts_with("filename: ") && package.find('.') == std::string::npos)
      package.insert(0, library_of(package, line));
    if (!line.starts_with(kPrefix)) continue;
    const std::string kind = line.substr(kPrefix.size(), line.find_first_of(",:") - kPrefix.size());
    // The generics and ports of the top come first in it.
    if (entity && !among(kind, "generic port") && whole.find(kPrefix) < 2) break;
    const std::size_t start = std::min(line.find(": "), line.find("; ")) + 2;
    const std::string name = line.substr(start, line.find_first_of(" :", start) - start);
    const std::string rest = line.substr(std::min(start + name.size(), line.size()));
    const std::size_t equals = std::min(rest.find(" :="), rest.size());
    const std::string value = rest.substr(std::min(equals + 4, rest.size()));
    if (kind == "package") package = name;
    if (kind == "entity") entity.emplace();
    if (kind == "entity" && types.has_namesakes()) declaration = entity_declaration();
    if (kind == "element" && last != nullptr) last->fields.emplace_back(name, rest.substr(2));
    if (kind.starts_with("type") || kind.starts_with("subtype"))
      last = &types.add(name, type_from(kind, package, name, rest));
    if (entity && kind == "generic") entity->generics[name] = value;
    if (entity && kind == "port")
      entity->ports.push_back(port_from(name, rest.substr(2, equals - 2), value, types,
                                        type_of(declaration, "port_chain", name)));
  }
  return entity;
}

}  // namespace eccsim::rtl::vhdl
