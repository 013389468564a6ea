#include "learn/crc/catalogue.hpp"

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
    {"CRC-3/ROHC", {3, 0x3, 0x7, true, true, 0}, 0x6, ""},
    {"CRC-4/G-704", {4, 0x3, 0, true, true, 0}, 0x7, "CRC-4/ITU"},
    {"CRC-4/INTERLAKEN", {4, 0x3, 0xF, false, false, 0xF}, 0xB, ""},
    {"CRC-5/EPC-C1G2", {5, 0x9, 0x9, false, false, 0}, 0, "CRC-5/EPC"},
    {"CRC-5/G-704", {5, 0x15, 0, true, true, 0}, 0x7, ""},
    {"CRC-5/USB", {5, 0x5, 0x1F, true, true, 0x1F}, 0x19, ""},
    {"CRC-6/CDMA2000-A", {6, 0x27, 0x3F, false, false, 0}, 0xD, ""},
    {"CRC-6/CDMA2000-B", {6, 0x7, 0x3F, false, false, 0}, 0x3B, ""},
    {"CRC-6/DARC", {6, 0x19, 0, true, true, 0}, 0x26, ""},
    {"CRC-6/G-704", {6, 0x3, 0, true, true, 0}, 0x6, "CRC-6/ITU"},
    {"CRC-6/GSM", {6, 0x2F, 0, false, false, 0x3F}, 0x13, ""},
    {"CRC-7/MMC", {7, 0x9, 0, false, false, 0}, 0x75, "CRC-7"},
    {"CRC-7/ROHC", {7, 0x4F, 0x7F, true, true, 0}, 0x53, ""},
    {"CRC-7/UMTS", {7, 0x45, 0, false, false, 0}, 0x61, ""},
    {"CRC-8/AUTOSAR", {8, 0x2F, 0xFF, false, false, 0xFF}, 0xDF, ""},
    {"CRC-8/BLUETOOTH", {8, 0xA7, 0, true, true, 0}, 0x26, ""},
    {"CRC-8/CDMA2000", {8, 0x9B, 0xFF, false, false, 0}, 0xDA, ""},
    {"CRC-8/DARC", {8, 0x39, 0, true, true, 0}, 0x15, ""},
    {"CRC-8/DVB-S2", {8, 0xD5, 0, false, false, 0}, 0xBC, ""},
    {"CRC-8/GSM-A", {8, 0x1D, 0, false, false, 0}, 0x37, ""},
    {"CRC-8/GSM-B", {8, 0x49, 0, false, false, 0xFF}, 0x94, ""},
    {"CRC-8/HITAG", {8, 0x1D, 0xFF, false, false, 0}, 0xB4, ""},
    {"CRC-8/I-432-1", {8, 0x7, 0, false, false, 0x55}, 0xA1, "CRC-8/ITU"},
    {"CRC-8/I-CODE", {8, 0x1D, 0xFD, false, false, 0}, 0x7E, ""},
    {"CRC-8/LTE", {8, 0x9B, 0, false, false, 0}, 0xEA, ""},
    {"CRC-8/MAXIM-DOW", {8, 0x31, 0, true, true, 0}, 0xA1, "CRC-8/MAXIM DOW-CRC"},
    {"CRC-8/MIFARE-MAD", {8, 0x1D, 0xC7, false, false, 0}, 0x99, ""},
    {"CRC-8/NRSC-5", {8, 0x31, 0xFF, false, false, 0}, 0xF7, ""},
    {"CRC-8/OPENSAFETY", {8, 0x2F, 0, false, false, 0}, 0x3E, ""},
    {"CRC-8/ROHC", {8, 0x7, 0xFF, true, true, 0}, 0xD0, ""},
    {"CRC-8/SAE-J1850", {8, 0x1D, 0xFF, false, false, 0xFF}, 0x4B, ""},
    {"CRC-8/SMBUS", {8, 0x7, 0, false, false, 0}, 0xF4, "CRC-8 SMBUS"},
    {"CRC-8/TECH-3250", {8, 0x1D, 0xFF, true, true, 0}, 0x97, ""},
    {"CRC-8/WCDMA", {8, 0x9B, 0, true, true, 0}, 0x25, ""},
    {"CRC-10/ATM", {10, 0x233, 0, false, false, 0}, 0x199, "CRC-10"},
    {"CRC-10/CDMA2000", {10, 0x3D9, 0x3FF, false, false, 0}, 0x233, ""},
    {"CRC-10/GSM", {10, 0x175, 0, false, false, 0x3FF}, 0x12A, ""},
    {"CRC-11/FLEXRAY", {11, 0x385, 0x1A, false, false, 0}, 0x5A3, "CRC-11"},
    {"CRC-11/UMTS", {11, 0x307, 0, false, false, 0}, 0x61, ""},
    {"CRC-12/CDMA2000", {12, 0xF13, 0xFFF, false, false, 0}, 0xD4D, ""},
    {"CRC-12/DECT", {12, 0x80F, 0, false, false, 0}, 0xF5B, ""},
    {"CRC-12/GSM", {12, 0xD31, 0, false, false, 0xFFF}, 0xB34, ""},
    {"CRC-12/UMTS", {12, 0x80F, 0, false, true, 0}, 0xDAF, "CRC-12/3GPP"},
    {"CRC-13/BBC", {13, 0x1CF5, 0, false, false, 0}, 0x4FA, ""},
    {"CRC-14/DARC", {14, 0x805, 0, true, true, 0}, 0x82D, ""},
    {"CRC-14/GSM", {14, 0x202D, 0, false, false, 0x3FFF}, 0x30AE, ""},
    {"CRC-15/CAN", {15, 0x4599, 0, false, false, 0}, 0x59E, "CRC-15 CAN"},
    {"CRC-15/MPT1327", {15, 0x6815, 0, false, false, 0x1}, 0x2566, ""},
    {"CRC-16/ARC", {16, 0x8005, 0, true, true, 0}, 0xBB3D, "CRC-16 ARC CRC-IBM"},
    {"CRC-16/CDMA2000", {16, 0xC867, 0xFFFF, false, false, 0}, 0x4C06, ""},
    {"CRC-16/CMS", {16, 0x8005, 0xFFFF, false, false, 0}, 0xAEE7, ""},
    {"CRC-16/DDS-110", {16, 0x8005, 0x800D, false, false, 0}, 0x9ECF, ""},
    {"CRC-16/DECT-R", {16, 0x589, 0, false, false, 0x1}, 0x7E, ""},
    {"CRC-16/DECT-X", {16, 0x589, 0, false, false, 0}, 0x7F, ""},
    {"CRC-16/DNP", {16, 0x3D65, 0, true, true, 0xFFFF}, 0xEA82, ""},
    {"CRC-16/EN-13757", {16, 0x3D65, 0, false, false, 0xFFFF}, 0xC2B7, ""},
    {"CRC-16/GENIBUS", {16, 0x1021, 0xFFFF, false, false, 0xFFFF}, 0xD64E, "CRC-16/EPC"},
    {"CRC-16/GSM", {16, 0x1021, 0, false, false, 0xFFFF}, 0xCE3C, ""},
    {"CRC-16/IBM-3740",
     {16, 0x1021, 0xFFFF, false, false, 0},
     0x29B1,
     "CRC-16/CCITT-FALSE CRC-16/AUTOSAR CCITT-FALSE"},
    {"CRC-16/IBM-SDLC",
     {16, 0x1021, 0xFFFF, true, true, 0xFFFF},
     0x906E,
     "CRC-16/X-25 X-25 CRC-16/ISO-HDLC"},
    {"CRC-16/ISO-IEC-14443-3-A", {16, 0x1021, 0xC6C6, true, true, 0}, 0xBF05, ""},
    {"CRC-16/KERMIT", {16, 0x1021, 0, true, true, 0}, 0x2189, "KERMIT CRC-16/CCITT CRC-CCITT"},
    {"CRC-16/LJ1200", {16, 0x6F63, 0, false, false, 0}, 0xBDF4, ""},
    {"CRC-16/M17", {16, 0x5935, 0xFFFF, false, false, 0}, 0x772B, ""},
    {"CRC-16/MAXIM-DOW", {16, 0x8005, 0, true, true, 0xFFFF}, 0x44C2, ""},
    {"CRC-16/MCRF4XX", {16, 0x1021, 0xFFFF, true, true, 0}, 0x6F91, ""},
    {"CRC-16/MODBUS", {16, 0x8005, 0xFFFF, true, true, 0}, 0x4B37, "MODBUS"},
    {"CRC-16/NRSC-5", {16, 0x80B, 0xFFFF, true, true, 0}, 0xA066, ""},
    {"CRC-16/OPENSAFETY-A", {16, 0x5935, 0, false, false, 0}, 0x5D38, ""},
    {"CRC-16/OPENSAFETY-B", {16, 0x755B, 0, false, false, 0}, 0x20FE, ""},
    {"CRC-16/PROFIBUS", {16, 0x1DCF, 0xFFFF, false, false, 0xFFFF}, 0xA819, ""},
    {"CRC-16/RIELLO", {16, 0x1021, 0xB2AA, true, true, 0}, 0x63D0, ""},
    {"CRC-16/SPI-FUJITSU", {16, 0x1021, 0x1D0F, false, false, 0}, 0xE5CC, ""},
    {"CRC-16/T10-DIF", {16, 0x8BB7, 0, false, false, 0}, 0xD0DB, ""},
    {"CRC-16/TELEDISK", {16, 0xA097, 0, false, false, 0}, 0xFB3, ""},
    {"CRC-16/TMS37157", {16, 0x1021, 0x89EC, true, true, 0}, 0x26B1, ""},
    {"CRC-16/UMTS", {16, 0x8005, 0, false, false, 0}, 0xFEE8, "CRC-16/BUYPASS"},
    {"CRC-16/USB", {16, 0x8005, 0xFFFF, true, true, 0xFFFF}, 0xB4C8, ""},
    {"CRC-16/XMODEM", {16, 0x1021, 0, false, false, 0}, 0x31C3, "XMODEM ZMODEM CRC-16/LTE"},
    {"CRC-17/CAN-FD", {17, 0x1685B, 0, false, false, 0}, 0x4F03, ""},
    {"CRC-21/CAN-FD", {21, 0x102899, 0, false, false, 0}, 0xED841, ""},
    {"CRC-24/BLE", {24, 0x65B, 0x555555, true, true, 0}, 0xC25A56, ""},
    {"CRC-24/FLEXRAY-A", {24, 0x5D6DCB, 0xFEDCBA, false, false, 0}, 0x7979BD, ""},
    {"CRC-24/FLEXRAY-B", {24, 0x5D6DCB, 0xABCDEF, false, false, 0}, 0x1F23B8, ""},
    {"CRC-24/INTERLAKEN", {24, 0x328B63, 0xFFFFFF, false, false, 0xFFFFFF}, 0xB4F3E6, ""},
    {"CRC-24/LTE-A", {24, 0x864CFB, 0, false, false, 0}, 0xCDE703, ""},
    {"CRC-24/LTE-B", {24, 0x800063, 0, false, false, 0}, 0x23EF52, ""},
    {"CRC-24/OPENPGP", {24, 0x864CFB, 0xB704CE, false, false, 0}, 0x21CF02, "CRC-24"},
    {"CRC-24/OS-9", {24, 0x800063, 0xFFFFFF, false, false, 0xFFFFFF}, 0x200FA5, ""},
    {"CRC-30/CDMA", {30, 0x2030B9C7, 0x3FFFFFFF, false, false, 0x3FFFFFFF}, 0x4C34ABF, ""},
    {"CRC-31/PHILIPS", {31, 0x4C11DB7, 0x7FFFFFFF, false, false, 0x7FFFFFFF}, 0xCE9E46C, ""},
    {"CRC-32/AIXM", {32, 0x814141AB, 0, false, false, 0}, 0x3010BF7F, ""},
    {"CRC-32/AUTOSAR", {32, 0xF4ACFB13, 0xFFFFFFFF, true, true, 0xFFFFFFFF}, 0x1697D06A, ""},
    {"CRC-32/BASE91-D", {32, 0xA833982B, 0xFFFFFFFF, true, true, 0xFFFFFFFF}, 0x87315576, ""},
    {"CRC-32/BZIP2",
     {32, 0x4C11DB7, 0xFFFFFFFF, false, false, 0xFFFFFFFF},
     0xFC891918,
     "CRC-32/AAL5"},
    {"CRC-32/CD-ROM-EDC", {32, 0x8001801B, 0, true, true, 0}, 0x6EC2EDC4, ""},
    {"CRC-32/CKSUM",
     {32, 0x4C11DB7, 0, false, false, 0xFFFFFFFF},
     0x765E7680,
     "CRC-32/POSIX CKSUM"},
    {"CRC-32/ISCSI",
     {32, 0x1EDC6F41, 0xFFFFFFFF, true, true, 0xFFFFFFFF},
     0xE3069283,
     "CRC-32C CRC-32/CASTAGNOLI CRC-32/NVME"},
    {"CRC-32/ISO-HDLC",
     {32, 0x4C11DB7, 0xFFFFFFFF, true, true, 0xFFFFFFFF},
     0xCBF43926,
     "CRC-32 CRC-32/ETHERNET ETHERNET PKZIP"},
    {"CRC-32/JAMCRC", {32, 0x4C11DB7, 0xFFFFFFFF, true, true, 0}, 0x340BC6D9, "JAMCRC"},
    {"CRC-32/MEF", {32, 0x741B8CD7, 0xFFFFFFFF, true, true, 0}, 0xD2C22F51, ""},
    {"CRC-32/MPEG-2", {32, 0x4C11DB7, 0xFFFFFFFF, false, false, 0}, 0x376E6E7, "MPEG-2"},
    {"CRC-32/XFER", {32, 0xAF, 0, false, false, 0}, 0xBD0BE338, ""},
    {"CRC-40/GSM", {40, 0x4820009, 0, false, false, 0xFFFFFFFFFF}, 0xD4164FC646, ""},
    {"CRC-64/ECMA-182", {64, 0x42F0E1EBA9EA3693, 0, false, false, 0}, 0x6C40DF5F0B497347, "CRC-64"},
    {"CRC-64/GO-ISO",
     {64, 0x1B, 0xFFFFFFFFFFFFFFFF, true, true, 0xFFFFFFFFFFFFFFFF},
     0xB90956C775A41001,
     ""},
    {"CRC-64/MS",
     {64, 0x259C84CBA6426349, 0xFFFFFFFFFFFFFFFF, true, true, 0},
     0x75D4B74F024ECEEA,
     ""},
    {"CRC-64/NVME",
     {64, 0xAD93D23594C93659, 0xFFFFFFFFFFFFFFFF, true, true, 0xFFFFFFFFFFFFFFFF},
     0xAE8B14860A799888,
     ""},
    {"CRC-64/REDIS", {64, 0xAD93D23594C935A9, 0, true, true, 0}, 0xE9C6D914C4B8D9CA, ""},
    {"CRC-64/WE",
     {64, 0x42F0E1EBA9EA3693, 0xFFFFFFFFFFFFFFFF, false, false, 0xFFFFFFFFFFFFFFFF},
     0x62EC59E3F1A4F00A,
     ""},
    {"CRC-64/XZ",
     {64, 0x42F0E1EBA9EA3693, 0xFFFFFFFFFFFFFFFF, true, true, 0xFFFFFFFFFFFFFFFF},
     0x995DC9BBDF1939FA,
     "CRC-64/GO-ECMA"},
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
