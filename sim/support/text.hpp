// Numbers and words as people type and read them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "reference/word.hpp"

namespace eccsim {

std::string_view trim(std::string_view text);
std::string lowercase(std::string_view text);
std::vector<std::string> split(std::string_view text, char separator);
std::string replace_all(std::string text, std::string_view from, std::string_view to);

/// Whether `text` has any of `pieces`, which have spaces between them. It allocates nothing.
bool mentions_any(const std::string& text, std::string_view pieces);

inline void append(std::vector<std::string>& words, const std::vector<std::string>& more) {
  words.insert(words.end(), more.begin(), more.end());
}

/// Keeps at most `limit` bytes, with "[...]" for the middle and no UTF-8 character split. Most come
/// from the end, as a tool's message follows a path of any length.
std::string abridged(std::string_view text, std::size_t limit = 400);

inline constexpr int kAnyWidth = 1 << 20;

/// Takes `abcdef`, `0xABCDEF` and `24'hAB_CDEF`. Throws Error if it needs over `width` bits.
Word parse_word(std::string_view text, int width);

/// The same, for at most 64 bits.
std::uint64_t parse_hex(std::string_view text, int width);

/// A whole decimal number (or 0x hex) in [min, max]. Throws Error that names `what`.
std::uint64_t parse_count(std::string_view text, std::string_view what, std::uint64_t min,
                          std::uint64_t max);

/// A number such as 0.02 or 1e-9, in [min, max]. Throws Error that names `what`.
double parse_real(std::string_view text, std::string_view what, double min, double max);

/// Upper-case hex, padded to `width` bits.
std::string hex(const Word& value, int width);

/// 1234567 as "1,234,567".
std::string grouped(std::uint64_t value);

/// "1 flip", "2 flips".
std::string counted(std::uint64_t count, std::string_view noun);

/// "a, b, c", with "..." for all past the first eight.
std::string first_few(std::vector<std::string> names);

/// "bit 5", "bits 0, 9, 41".
std::string bit_list(const Word& mask);

/// A command as a POSIX shell would need it typed.
std::string shell_line(std::span<const std::string> arguments);

}  // namespace eccsim
