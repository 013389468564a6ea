#include "cores/crc/catalogue.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <map>
#include <numeric>

#include "support/error.hpp"
#include "support/text.hpp"

namespace eccsim::crc {
namespace {

// Names and parameters are those of the catalogue of CRC RevEng.
// name, {width, poly, init, refin, refout, xorout}, check, aliases
constexpr auto kCatalogue = std::to_array<Named>({
    {"CRC-3/GSM", {3, 0x3, 0, false, false, 0x7}, 0x4, ""},
    {"CRC-4/G-704", {4, 0x3, 0, true, true, 0}, 0x7, "CRC-4/ITU"},
    {"CRC-5/USB", {5, 0x5, 0x1F, true, true, 0x1F}, 0x19, ""},
    {"CRC-5/EPC-C1G2", {5, 0x9, 0x9, false, false, 0}, 0, "CRC-5/EPC"},
    {"CRC-6/G-704", {6, 0x3, 0, true, true, 0}, 0x6, "CRC-6/ITU"},
    {"CRC-7/MMC", {7, 0x9, 0, false, false, 0}, 0x75, "CRC-7"},
    {"CRC-8/SMBUS", {8, 0x7, 0, false, false, 0}, 0xF4, "CRC-8 SMBUS"},
    {"CRC-8/AUTOSAR", {8, 0x2F, 0xFF, false, false, 0xFF}, 0xDF, ""},
    {"CRC-8/MAXIM-DOW", {8, 0x31, 0, true, true, 0}, 0xA1, "CRC-8/MAXIM DOW-CRC"},
    {"CRC-8/SAE-J1850", {8, 0x1D, 0xFF, false, false, 0xFF}, 0x4B, ""},
    {"CRC-8/I-432-1", {8, 0x7, 0, false, false, 0x55}, 0xA1, "CRC-8/ITU"},
    {"CRC-10/ATM", {10, 0x233, 0, false, false, 0}, 0x199, "CRC-10"},
    {"CRC-11/FLEXRAY", {11, 0x385, 0x1A, false, false, 0}, 0x5A3, "CRC-11"},
    {"CRC-12/UMTS", {12, 0x80F, 0, false, true, 0}, 0xDAF, "CRC-12/3GPP"},
    {"CRC-15/CAN", {15, 0x4599, 0, false, false, 0}, 0x59E, "CRC-15 CAN"},
    {"CRC-16/ARC", {16, 0x8005, 0, true, true, 0}, 0xBB3D, "CRC-16 ARC CRC-IBM"},
    {"CRC-16/XMODEM", {16, 0x1021, 0, false, false, 0}, 0x31C3, "XMODEM ZMODEM CRC-16/LTE"},
    {"CRC-16/IBM-3740",
     {16, 0x1021, 0xFFFF, false, false, 0},
     0x29B1,
     "CRC-16/CCITT-FALSE CRC-16/AUTOSAR CCITT-FALSE"},
    {"CRC-16/KERMIT", {16, 0x1021, 0, true, true, 0}, 0x2189, "KERMIT CRC-16/CCITT CRC-CCITT"},
    {"CRC-16/IBM-SDLC",
     {16, 0x1021, 0xFFFF, true, true, 0xFFFF},
     0x906E,
     "CRC-16/X-25 X-25 CRC-16/ISO-HDLC"},
    {"CRC-16/MODBUS", {16, 0x8005, 0xFFFF, true, true, 0}, 0x4B37, "MODBUS"},
    {"CRC-16/USB", {16, 0x8005, 0xFFFF, true, true, 0xFFFF}, 0xB4C8, ""},
    {"CRC-16/UMTS", {16, 0x8005, 0, false, false, 0}, 0xFEE8, "CRC-16/BUYPASS"},
    {"CRC-16/MCRF4XX", {16, 0x1021, 0xFFFF, true, true, 0}, 0x6F91, ""},
    {"CRC-16/GENIBUS", {16, 0x1021, 0xFFFF, false, false, 0xFFFF}, 0xD64E, "CRC-16/EPC"},
    {"CRC-16/T10-DIF", {16, 0x8BB7, 0, false, false, 0}, 0xD0DB, ""},
    {"CRC-16/DNP", {16, 0x3D65, 0, true, true, 0xFFFF}, 0xEA82, ""},
    {"CRC-16/RIELLO", {16, 0x1021, 0xB2AA, true, true, 0}, 0x63D0, ""},
    {"CRC-17/CAN-FD", {17, 0x1685B, 0, false, false, 0}, 0x4F03, ""},
    {"CRC-21/CAN-FD", {21, 0x102899, 0, false, false, 0}, 0xED841, ""},
    {"CRC-24/BLE", {24, 0x65B, 0x555555, true, true, 0}, 0xC25A56, ""},
    {"CRC-24/LTE-A", {24, 0x864CFB, 0, false, false, 0}, 0xCDE703, ""},
    {"CRC-24/INTERLAKEN", {24, 0x328B63, 0xFFFFFF, false, false, 0xFFFFFF}, 0xB4F3E6, ""},
    {"CRC-24/OPENPGP", {24, 0x864CFB, 0xB704CE, false, false, 0}, 0x21CF02, "CRC-24"},
    {"CRC-32/ISO-HDLC",
     {32, 0x4C11DB7, 0xFFFFFFFF, true, true, 0xFFFFFFFF},
     0xCBF43926,
     "CRC-32 CRC-32/ETHERNET ETHERNET PKZIP"},
    {"CRC-32/ISCSI",
     {32, 0x1EDC6F41, 0xFFFFFFFF, true, true, 0xFFFFFFFF},
     0xE3069283,
     "CRC-32C CRC-32/CASTAGNOLI CRC-32/NVME"},
    {"CRC-32/BZIP2",
     {32, 0x4C11DB7, 0xFFFFFFFF, false, false, 0xFFFFFFFF},
     0xFC891918,
     "CRC-32/AAL5"},
    {"CRC-32/MPEG-2", {32, 0x4C11DB7, 0xFFFFFFFF, false, false, 0}, 0x376E6E7, "MPEG-2"},
    {"CRC-32/CKSUM",
     {32, 0x4C11DB7, 0, false, false, 0xFFFFFFFF},
     0x765E7680,
     "CRC-32/POSIX CKSUM"},
    {"CRC-32/JAMCRC", {32, 0x4C11DB7, 0xFFFFFFFF, true, true, 0}, 0x340BC6D9, "JAMCRC"},
    {"CRC-32/AUTOSAR", {32, 0xF4ACFB13, 0xFFFFFFFF, true, true, 0xFFFFFFFF}, 0x1697D06A, ""},
    {"CRC-64/ECMA-182", {64, 0x42F0E1EBA9EA3693, 0, false, false, 0}, 0x6C40DF5F0B497347, "CRC-64"},
    {"CRC-64/XZ",
     {64, 0x42F0E1EBA9EA3693, 0xFFFFFFFFFFFFFFFF, true, true, 0xFFFFFFFFFFFFFFFF},
     0x995DC9BBDF1939FA,
     "CRC-64/GO-ECMA"},
    {"CRC-64/NVME",
     {64, 0xAD93D23594C93659, 0xFFFFFFFFFFFFFFFF, true, true, 0xFFFFFFFFFFFFFFFF},
     0xAE8B14860A799888,
     ""},
});

std::string bare_name(std::string_view name) {
  std::string letters = lowercase(name);
  std::erase_if(letters, [](unsigned char c) { return std::isalnum(c) == 0; });
  return letters;
}

// The edits that make `typed` some part of `name`, and then how much of it is left over.
std::pair<std::size_t, std::size_t> name_distance(const std::string& typed,
                                                  const std::string& name) {
  std::vector<std::size_t> row(name.size() + 1);
  for (const char letter : typed) {
    std::size_t diagonal = row[0]++;
    for (std::size_t i = 0; i < name.size(); ++i)
      diagonal = std::exchange(row[i + 1], std::min({row[i] + 1, row[i + 1] + 1,
                                                     diagonal + (name[i] == letter ? 0 : 1)}));
  }
  return {std::ranges::min(row), name.size()};
}

}  // namespace

std::span<const Named> catalogue() { return kCatalogue; }

const Named& model_named(std::string_view name) {
  constexpr std::size_t kLongestName = 40;
  constexpr std::size_t kSuggestions = 3;
  const std::string typed = bare_name(name.substr(0, kLongestName));
  std::multimap<std::pair<std::size_t, std::size_t>, std::string> by_distance;
  for (const Named& entry : kCatalogue) {
    auto nearest = name_distance(typed, bare_name(entry.name));
    for (const std::string& alias : split(entry.name + std::string(" ") + entry.aliases, ' ')) {
      if (alias.empty()) continue;
      if (bare_name(alias) == typed) return entry;
      nearest = std::min(nearest, name_distance(typed, bare_name(alias)));
    }
    by_distance.emplace(nearest, entry.name);
  }
  std::vector<std::string> names;
  for (auto entry = by_distance.begin(); names.size() < kSuggestions; ++entry)
    names.push_back(entry->second);
  throw Error("there is no CRC named '{:.40}'; the nearest are {}. `eccsim list` shows all", name,
              fmt::join(names, ", "));
}

const Named* name_of(const Model& model) {
  const auto* const found = std::ranges::find(kCatalogue, model, &Named::model);
  return found == kCatalogue.end() ? nullptr : found;
}

}  // namespace eccsim::crc
