// The one place that knows how text files are encoded.
#pragma once

#include <string>
#include <string_view>

namespace eccsim {

/// Drops a byte-order mark, converts UTF-16 and UTF-32 to UTF-8, and ends every line with LF.
/// Bytes of a legacy code page pass through. Throws Error on broken UTF-16 or UTF-32.
std::string decode_text(std::string bytes);

bool is_utf8(std::string_view text);

/// Safe for a terminal, XML and JSON: invalid UTF-8 and control characters other than
/// tab and line feed become U+FFFD.
std::string printable(std::string_view text);

}  // namespace eccsim
