#include "result/codes.hpp"

#include <fmt/format.h>

#include "support/text.hpp"

namespace eccsim {

std::string CrcCard::title() const {
  return name.value_or(fmt::format("CRC-{} {}", width, hex(poly, width)));
}

std::string CrcCard::parameters() const {
  const auto text = [&](const auto& value) { return value ? hex(*value, width) : "-"; };
  return fmt::format("width={} poly={} init={} refin={} refout={} xorout={}", width,
                     hex(poly, width), text(init), refin, refout, text(xorout));
}

std::string CrcCard::command() const {
  std::string text = fmt::format("eccsim crc --width {} --poly 0x{}", width, hex(poly, width));
  if (init) text += " --init 0x" + hex(*init, width);
  if (refin) text += " --refin";
  if (refout) text += " --refout";
  if (xorout) text += " --xorout 0x" + hex(*xorout, width);
  return text + " --text 123456789";
}

}  // namespace eccsim
