#include "plan/crc/calculator.hpp"

#include <fstream>
#include <iostream>

#include "learn/crc/catalogue.hpp"
#include "support/error.hpp"
#include "support/interrupt.hpp"
#include "support/text.hpp"

namespace eccsim {
namespace {

constexpr std::size_t kMostDigits = 16'384;
constexpr std::size_t kMostExplained = 256;

std::string parse_binary(std::string_view text, std::string_view what) {
  std::string digits = lowercase(trim(text));
  if (digits.starts_with("0b")) digits.erase(0, 2);
  std::erase_if(digits, [](char c) { return c == '_' || c == ' '; });
  if (digits.empty() || digits.find_first_not_of("01") != std::string::npos) {
    throw Error("{} must be binary digits, such as 1011, not '{:.40}' (hex goes with --width)",
                what, text);
  }
  if (digits.size() > kMostDigits)
    throw Error("{} is longer than the limit of {} bits", what, grouped(kMostDigits));
  return digits;
}

void print_steps(std::string word, const std::string& generator, const crc::Division& division) {
  if (word.size() > kMostExplained)
    throw Error("--explain shows words of up to {} bits", kMostExplained);
  std::cout << "    " << word << '\n';
  for (const std::size_t at : division.subtracted) {
    std::cout << "xor " << std::string(at, ' ') << generator << '\n';
    const std::size_t end = at + generator.size();
    word = std::string(at + 1, ' ') +
           crc::divide(word.substr(at, generator.size()), generator).remainder + word.substr(end);
    std::cout << "  = " << word << '\n';
  }
  std::cout << "rem " << std::string(word.size() - division.remainder.size(), ' ')
            << division.remainder << '\n';
}

void run_division(const CrcOptions& options) {
  if (options.text || !options.file.empty())
    throw Error("--text and --file need --width or --model");
  if (options.bits.empty()) throw Error("give BITS to divide, or --width with --text or --file");
  const std::string generator = parse_generator(options.poly);
  const std::string bits = parse_binary(options.bits, "BITS");
  const std::string word = options.check ? bits : bits + std::string(generator.size() - 1, '0');
  if (word.size() < generator.size())
    throw Error("a codeword of this generator has at least {} bits", generator.size());
  const crc::Division division = crc::divide(word, generator);
  if (options.explain) print_steps(word, generator, division);
  if (options.check) {
    const bool accepted = division.remainder.find('1') == std::string::npos;
    std::cout << "remainder=" << division.remainder << (accepted ? " accepted\n" : " rejected\n");
  } else {
    std::cout << bits << division.remainder << '\n';
  }
}

void add_file(crc::Register& crc, const fs::path& path) {
  std::ifstream in(path == "-" ? "/dev/stdin" : path, std::ios::binary);
  if (!in) throw Error("cannot read {}: {}", path.string(), system_message());
  for (std::string piece(kMebibyte, '\0'); in;) {
    in.read(piece.data(), static_cast<std::streamsize>(piece.size()));
    throw_if_interrupted();
    if (in.bad()) throw Error("cannot read {}: {}", path.string(), system_message());
    crc.add_bytes({piece.data(), static_cast<std::size_t>(in.gcount())});
  }
}

void run_model(const CrcOptions& options) {
  const crc::Model model = model_of(options);
  crc::Register crc(model);
  if (!options.text && options.file.empty()) throw Error("give the message with --text or --file");
  if (options.text) crc.add_bytes(*options.text);
  if (!options.file.empty()) add_file(crc, options.file);
  std::cout << hex(crc.value(), model.width) << '\n';
}

}  // namespace

std::string parse_generator(std::string_view text) {
  std::string generator = parse_binary(text, "--poly");
  if (generator.size() < 2 || generator[0] != '1')
    throw Error("--poly must start with its leading 1, and have at least two digits");
  return generator;
}

crc::Model model_of(const CrcOptions& options) {
  if (!options.model.empty()) return crc::model_named(options.model).model;
  if (options.poly.empty()) throw Error("--poly or --model is required");
  const std::string generator = options.width.empty() ? parse_generator(options.poly) : "";
  const auto width = static_cast<int>(
      parse_count(generator.empty() ? options.width : std::to_string(generator.size() - 1),
                  "--width, the bits of the CRC,", 1, 64));
  const auto value = [&](const char* flag, const std::string& text) {
    try {
      return parse_hex(text, width);
    } catch (const Error& error) {
      throw Error("{}: {}{}", flag, error.what(),
                  &text == &options.poly ? "; leave out the leading 1" : "");
    }
  };
  return {width,
          generator.empty() ? value("--poly", options.poly)
                            : std::stoull(generator.substr(1), nullptr, 2),
          value("--init", options.init),
          options.refin,
          options.refout,
          value("--xorout", options.xorout)};
}

int run_crc(const CrcOptions& options) {
  if (options.poly.empty() && options.model.empty()) throw Error("--poly or --model is required");
  (options.width.empty() && options.model.empty() ? run_division : run_model)(options);
  return 0;
}

}  // namespace eccsim
