// How work is ended from outside: by a signal, or by a deadline.
#pragma once

#include <chrono>
#include <string>

#include "support/error.hpp"

namespace eccsim {

/// From now on Ctrl-C, SIGTERM and SIGHUP only set a flag, so that reports can be finished.
/// A closed output pipe no longer ends the program either.
void catch_interrupts();

/// Whether that flag is set, or a Deadline has passed.
bool interrupted();

/// "interrupted", or the message of that deadline.
std::string why_interrupted();

struct Interruption : Error {
  using Error::Error;
};

/// Throws that as an Interruption, once the work is interrupted.
void throw_if_interrupted();

/// While it lasts, work is interrupted once `time` has gone by, unless that is 0. Deadlines nest.
/// Make and end one only while there is no other thread.
class Deadline {
public:
  Deadline(std::chrono::duration<double> time, std::string message);
  ~Deadline();
  Deadline(const Deadline&) = delete;
  Deadline& operator=(const Deadline&) = delete;

  /// The message of the outermost deadline that has passed, from this one outward. Null if none
  /// has.
  [[nodiscard]] const std::string* passed() const;

private:
  std::chrono::duration<double> time_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::string message_;
  const Deadline* outer_;
};

}  // namespace eccsim
