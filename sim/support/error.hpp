#pragma once

#include <fmt/format.h>

#include <stdexcept>
#include <utility>

namespace eccsim {

/// Wrong usage, bad input or a build error: exit code 2. The message names the cause.
class Error : public std::runtime_error {
public:
  template <class... Args>
  explicit Error(fmt::format_string<Args...> format, Args&&... args)
      : std::runtime_error(fmt::format(format, std::forward<Args>(args)...)) {}
};

}  // namespace eccsim
