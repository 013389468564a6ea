// A streaming code in a report and in a binding.
#include <fmt/ranges.h>

#include "learn/stream/identify.hpp"
#include "plan/stream/family.hpp"
#include "result/json_value.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::stream {
namespace {

std::string basis_name(const Code& code) {
  if (code.basis.empty()) return "conventional";
  const bool is_dual = std::ranges::any_of(standards(), [&](const Standard& each) {
    return each.code.basis == code.basis && each.code.poly == code.poly;
  });
  if (is_dual) return "dual";
  return code.basis[0] == bit(code.symbol - 1) && code.basis.back() == 1 ? "reversed" : "other";
}

std::string frames_line(const Side& side) {
  std::string line =
      fmt::format("takes {} and gives {}", counted(side.in.beats(), "beat"), side.out.beats());
  if (side.in.lanes > 1)
    line += fmt::format(", of {} with the first {}",
                        counted(side.in.lanes, side.symbol_bits == 1 ? "bit" : "symbol"),
                        side.in.low_first ? "lowest" : "highest");
  if (side.out.aligned) line += ", and the parity starts a beat";
  line += fmt::format("; latency {}", side.latency);
  return side.jitter > 0 ? fmt::format("{} to {}", line, side.latency + side.jitter) : line;
}

std::vector<std::string> limits_of(const Fit& fit) {
  const Side& side = fit.side;
  const Timing& timing = side.timing;
  const bool has_valid = side.has_input(Role::valid);
  std::vector<std::string> limits;
  if (timing.gap > 0 && (side.given_gap || fit.level == Fit::Level::right))
    limits.push_back((side.jitter > 0 && !side.given_gap ? "up to " : "") +
                     counted(timing.gap, "idle clock") + " between frames");
  if (fit.level != Fit::Level::right) return limits;
  if (timing.interval > 1)
    limits.push_back(fmt::format("beats at least {} clocks apart", timing.interval));
  if (timing.pushed && side.decodes) limits.emplace_back("later frames to push a result out");
  if (fit.waits_for_ready) limits.emplace_back("a sink that is ready before it sees a beat");
  if (has_valid && !timing.pauses) limits.emplace_back("each frame without a pause");
  if (has_valid && !timing.idle_marks && timing.lead == 0)
    limits.emplace_back("its marks off between beats");
  if (!timing.idle_data) limits.emplace_back("zeros between frames");
  return limits;
}

Json side_json(const Fit& fit) {
  const Side& side = fit.side;
  const bool knows_gap = !side.learns_gap() || fit.level == Fit::Level::right;
  return {{"module", side.name()},
          {"ports", side.map.roles_text()},
          {"frames", frames_line(side)},
          {"needs", limits_of(fit)},
          {"lanes", side.in.lanes},
          {"latency", side.latency},
          {"gap", knows_gap ? Json(side.timing.gap) : Json()}};
}

std::string code_line(const Json& code, const std::string& shape) {
  std::string line = "code: " + shape;
  if (!code.at("name").is_null()) line += ", " + code.at("name").get<std::string>();
  const std::string poly = code.at("poly");
  line += fmt::format("; corrects {}; GF(2^{}) by 0x{}, first root {}, spacing {}",
                      counted(code.at("t"), code.at("symbol") == 1 ? "bit" : "symbol"),
                      word_from(code.at("poly")).bit_width() - 1, poly,
                      code.at("first_root").dump(), code.at("spacing").dump());
  if (code.at("basis") != "conventional")
    line += fmt::format(", {} basis", code.at("basis").get<std::string>());
  if (code.at("shortened") != 0) line += "; shortened by " + code.at("shortened").dump();
  if (!code.at("parity_mask").is_null())
    line += "; the parity is masked with " + abridged(code.at("parity_mask").get<std::string>());
  return line;
}

}  // namespace

std::string title_of(const Code& code) {
  const Standard* standard = standard_of(code);
  return standard == nullptr ? shape_of(code)
                             : fmt::format("{}, {}", shape_of(code), standard->name);
}

Card card_of(const Design& design) {
  const Contract& contract = *design.contract;
  const Code& code = contract.code();
  const Standard* standard = standard_of(code);
  const auto order = static_cast<int>(std::bit_floor(code.poly) - 1);
  const Json value = {{"n", code.n},
                      {"k", code.k},
                      {"t", contract.codec().t()},
                      {"symbol", code.symbol},
                      {"poly", hex(code.poly, 0)},
                      {"first_root", code.first_root},
                      {"spacing", code.spacing},
                      {"name", standard == nullptr ? Json() : Json(standard->name)},
                      {"basis", basis_name(code)},
                      {"shortened", order / std::gcd(code.spacing, order) - code.n},
                      {"parity_mask", contract.mask().empty()
                                          ? Json()
                                          : Json(hex(word_of(contract.mask(), code.symbol),
                                                     contract.length() - contract.data_bits()))},
                      {"encoder", design.encoder ? side_json(*design.encoder) : Json()},
                      {"decoder", design.decoder ? side_json(*design.decoder) : Json()}};
  return card_from(value.dump());
}

Card card_from(const std::string& json) {
  const Json code = Json::parse(json);
  const std::string shape = shape_of({code.at("n"), code.at("k"), code.at("symbol")});
  std::vector<std::string> lines;
  for (const char* job : {"encoder", "decoder"}) {
    const Json& side = code.at(job);
    if (side.is_null()) continue;
    const std::vector<std::string> needs = side.at("needs");
    lines.push_back(fmt::format("{} ({}): {}", side.at("module").get<std::string>(), job,
                                side.at("ports").get<std::string>()));
    lines.push_back(fmt::format("  {}{}{}", side.at("frames").get<std::string>(),
                                needs.empty() ? "" : "; needs ", fmt::join(needs, ", and ")));
  }
  lines.push_back(code_line(code, shape));
  return {.key = kCardKey,
          .json = json_text(code),
          .heading = "The code",
          .lines = lines,
          .shape = shape,
          .promise = "corrects " + code.at("t").dump(),
          .identity = code.dump(),
          .findings = {lines.back()}};
}

std::string code_text(const Contract& contract) {
  const Code& code = contract.code();
  const auto text = [&](const Symbols& symbols) {
    return symbols.empty()
               ? "-"
               : hex(word_of(symbols, code.symbol), static_cast<int>(symbols.size()) * code.symbol);
  };
  return fmt::format("n={} k={} symbol={} poly={} first_root={} spacing={} basis={} parity_mask={}",
                     code.n, code.k, code.symbol, hex(code.poly, 0), code.first_root, code.spacing,
                     text(code.basis), text(contract.mask()));
}

Code code_from(const std::string& text) {
  std::map<std::string, std::string> items;
  for (const std::string& item : split(text, ' '))
    items[item.substr(0, item.find('='))] = item.substr(item.find('=') + 1);
  const auto number = [&](const std::string& key, int most) {
    return static_cast<int>(
        parse_count(items[key], key + " in the binding's stream_code", 0, most));
  };
  Code code{number("n", kLongestFrame),          number("k", kLongestFrame),
            number("symbol", galois::kMostBits), 0,
            number("first_root", kLongestFrame), number("spacing", kLongestFrame)};
  code.poly = static_cast<std::uint32_t>(parse_hex(items["poly"], galois::kMostBits + 1));
  if (items["basis"].size() > 1)
    code.basis =
        symbols_of(parse_word(items["basis"], code.symbol * code.symbol), code.symbol, code.symbol);
  if (code.n * code.symbol > kLongestFrame)
    throw Error("the binding's stream_code is past the limit of 65,535 bits in a frame");
  try {
    if (Codec(code).t() == 0) throw std::invalid_argument("it corrects no error");
  } catch (const std::invalid_argument& why) {
    throw Error("the binding's stream_code is no code: {}", why.what());
  }
  return code;
}

}  // namespace eccsim::stream
