#include "generate/request.hpp"

#include "dut/design.hpp"
#include "learn/crc/catalogue.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::generate {
namespace {

using Items = std::map<std::string, std::string>;

// The first of these settings that the binding has, as its items of the form key=value.
Items items_of(const learn::Binding& given, std::initializer_list<const char*> keys) {
  Items items;
  for (const char* key : keys) {
    for (const std::string& item :
         items.empty() ? split(given.setting(key), ' ') : std::vector<std::string>()) {
      if (!item.empty()) items[item.substr(0, item.find('='))] = item.substr(item.find('=') + 1);
    }
  }
  return items;
}

linear::Code matrix_in(Items items, const learn::Binding& given) {
  const std::string expect = given.setting("expect");
  if (!given.setting("lanes").empty() || !given.setting("adjacent").empty() ||
      (given.settings.contains("symbol") && given.setting("symbol") != "1") ||
      (!expect.empty() && expect != "sec" && expect != "secded" && expect != "1,1" &&
       expect != "1,2"))
    throw Error(
        "only a decoder that corrects one flip in one code word is generated, and the binding "
        "promises another");
  const auto length =
      static_cast<int>(parse_count(items["n"], "n in the binding's code", 2, dut::kWidestWord));
  std::vector<Word> rows(parse_count(items["k"], "k in the binding's code", 1, length - 1));
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (!items.contains(fmt::format("row{}", i))) throw Error("the binding's code lacks row{}", i);
    rows[i] = parse_word(items[fmt::format("row{}", i)], length);
  }
  linear::Code code(rows, length, parse_word(items["offset"], length));
  if (code.collision()) throw Error("two payloads have the same codeword in the binding's code");
  return code;
}

// A step shows no initial value, so only a step can be made from it.
CrcForm model_in(Items items, const Flags& flags) {
  const auto width =
      static_cast<int>(parse_count(items["width"], "width in the binding's CRC", 1, 64));
  const auto number = [&](const char* key) {
    return items[key] == "-" ? 0 : parse_hex(items[key], width);
  };
  const bool is_whole = items["init"] != "-";
  if (!is_whole && flags.form == "stream")
    throw Error("the binding is that of a step, and has no initial value for a stream");
  return {.model = {width, number("poly"), number("init"), items["refin"] == "true",
                    items["refout"] == "true", number("xorout")},
          .is_step = !is_whole,
          .swaps_result = items["result"] == "swapped" && width % 8 == 0};
}

void refuse_flag(bool is_given, const char* flag, const char* what) {
  if (is_given) throw Error("{} does not go with {}", flag, what);
}

// It gives the same RTL again, wherever that goes.
std::string command_of(const Flags& flags) {
  std::vector<std::string> words = {"eccsim", "generate"};
  const auto add = [&](const char* flag, const std::string& value, const char* usual = "") {
    if (value != usual) append(words, {flag, value});
  };
  const CrcOptions& crc = flags.polynomial;
  if (!flags.kind.empty()) words.push_back(flags.kind);
  add("--binding", flags.binding.filename());
  add("--model", crc.model);
  add("--width", crc.width);
  add("--poly", crc.poly);
  add("--init", crc.init, "0");
  add("--xorout", crc.xorout, "0");
  for (const auto& [flag, on] :
       {std::pair{"--refin", crc.refin}, {"--refout", crc.refout}, {"--invert", flags.invert}}) {
    if (on) words.emplace_back(flag);
  }
  add("--data-bits", flags.data_bits ? std::to_string(*flags.data_bits) : "");
  add("--latency", flags.latency ? std::to_string(*flags.latency) : "");
  add("--form", flags.form);
  add("--name", flags.name);
  add("--language", flags.language, "sv");
  return shell_line(words);
}

}  // namespace

std::vector<std::string> Request::file_names() const {
  std::vector<std::string> names;
  for (const char* suffix : code ? std::vector{"_enc", "_dec"} : std::vector{""})
    names.push_back(Writer(style, style.name + suffix).file().name);
  names.push_back(style.name + ".toml");
  return names;
}

Generated Request::run(Progress progress) const {
  Style shown = style;
  shown.progress = std::move(progress);
  return code ? secded(*code, latency, shown) : crc_module(form, shown);
}

Request request_of(const Flags& flags, const learn::Binding& given) {
  if (flags.kind.empty() == flags.binding.empty())
    throw Error("give just one of secded, crc and --binding FILE");
  const Language language = flags.language == "sv"
                                ? Language::sv
                                : (flags.language == "vhdl" ? Language::vhdl : Language::verilog);
  Request request{.style = {flags.name, language, command_of(flags)},
                  .latency = flags.latency.value_or(0)};
  const Items matrix =
      items_of(given, {"generator", "learned_generator", "stored_code", "learned_stored_code"});
  const Items model = items_of(given, {"model", "learned_model"});
  if (!flags.binding.empty() && matrix.empty() && model.empty())
    throw Error(
        "{} has no matrix of a block code and no model of a CRC; `eccsim check --save-binding` "
        "writes those",
        flags.binding.string());
  if (!flags.kind.empty() && !flags.data_bits)
    throw Error("generate {} needs --data-bits", flags.kind);
  const CrcOptions& crc = flags.polynomial;
  refuse_flag(
      flags.kind != "crc" && (!crc.model.empty() || !crc.poly.empty() || !crc.width.empty()),
      "a CRC's model", flags.kind.empty() ? "--binding" : "secded");
  refuse_flag(flags.kind != "secded" && flags.invert, "--invert",
              flags.kind.empty() ? "--binding" : "crc");
  if (flags.kind == "secded" || !matrix.empty()) {
    refuse_flag(!flags.form.empty(), "--form", "a block code");
    refuse_flag(flags.kind.empty() && flags.data_bits, "--data-bits",
                "the binding of a block code");
    check_name(flags.name + "_enc", language);
    request.code =
        matrix.empty() ? hsiao_code(*flags.data_bits, flags.invert) : matrix_in(matrix, given);
    return request;
  }
  refuse_flag(flags.latency.has_value(), "--latency", "a CRC");
  if (flags.data_bits > kMostCrcBits)
    throw Error("--data-bits must be from 1 to {} for a CRC", grouped(kMostCrcBits));
  check_name(flags.name, language);
  request.form = model.empty() ? CrcForm{model_of(crc)} : model_in(model, flags);
  if (request.form.model.poly % 2 == 0)
    throw Error("the polynomial must be odd; a factor x only adds a bit that is always 0");
  const crc::Named* named = request.form.is_step ? nullptr : crc::name_of(request.form.model);
  if (named != nullptr) request.form.name = named->name;
  request.form.is_step = request.form.is_step || flags.form == "step";
  request.form.data_bits = flags.data_bits.value_or(request.form.data_bits);
  return request;
}

}  // namespace eccsim::generate
