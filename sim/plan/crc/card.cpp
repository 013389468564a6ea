#include "plan/crc/card.hpp"

#include <fmt/ranges.h>

#include "result/json_value.hpp"
#include "support/text.hpp"

namespace eccsim::crc {
namespace {

// The `eccsim crc` command that computes the same.
std::string command_of(const Summary& crc) {
  const auto& [width, poly, init, refin, refout, xorout] = crc.model;
  std::string text = fmt::format("eccsim crc --width {} --poly 0x{}", width, hex(poly, width));
  if (crc.whole) text += " --init 0x" + hex(init, width);
  if (refin) text += " --refin";
  if (refout) text += " --refout";
  if (crc.whole) text += " --xorout 0x" + hex(xorout, width);
  return text + " --text 123456789";
}

}  // namespace

std::string Summary::title() const {
  return name.value_or(fmt::format("CRC-{} {}", model.width, hex(model.poly, model.width)));
}

std::string Summary::parameters() const {
  const auto text = [&](std::uint64_t value) { return whole ? hex(value, model.width) : "-"; };
  return fmt::format("width={} poly={} init={} refin={} refout={} xorout={}", model.width,
                     hex(model.poly, model.width), text(model.init), model.refin, model.refout,
                     text(model.xorout));
}

Card card_of(const Summary& crc) {
  const Model& model = crc.model;
  const auto in_hex = [&](std::uint64_t value) {
    return crc.whole ? Json(hex(value, model.width)) : Json();
  };
  const Json value = {{"name", or_null(crc.name)},
                      {"width", model.width},
                      {"poly", hex(model.poly, model.width)},
                      {"init", in_hex(model.init)},
                      {"xorout", in_hex(model.xorout)},
                      {"refin", model.refin},
                      {"refout", model.refout},
                      {"byte_order", or_null(crc.byte_order)},
                      {"data_bits", crc.data_bits},
                      {"module", crc.module},
                      {"ports", crc.lines},
                      {"command", command_of(crc)}};
  std::vector<std::string> lines = crc.lines;
  lines.push_back(fmt::format("model: {}{}", crc.name ? *crc.name + "  " : "", crc.parameters()));
  lines.push_back((crc.whole ? "the same: " : "the same, from the state 0: ") + command_of(crc));
  return {.key = kCardKey,
          .json = json_text(value),
          .heading = "The CRC",
          .lines = lines,
          .shape = crc.title(),
          .identity = fmt::format("{} {}", crc.parameters(), crc.lines)};
}

Card card_from(const std::string& json) {
  const Json value = Json::parse(json);
  const auto number = [&](const char* key) {
    return value.at(key).is_null() ? 0 : word_from(value.at(key)).narrow();
  };
  const auto text = [&](const char* key) {
    return value.at(key).is_null() ? std::nullopt : std::optional(value.at(key).get<std::string>());
  };
  return card_of({.model = {value.at("width"), number("poly"), number("init"), value.at("refin"),
                            value.at("refout"), number("xorout")},
                  .whole = !value.at("init").is_null(),
                  .name = text("name"),
                  .module = value.at("module"),
                  .lines = value.at("ports"),
                  .data_bits = value.at("data_bits"),
                  .byte_order = text("byte_order")});
}

}  // namespace eccsim::crc
