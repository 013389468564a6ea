// Child processes: tools started from an argument list, and work that may crash or hang.
#pragma once

#include <sys/mman.h>

#include <chrono>
#include <functional>
#include <memory>
#include <new>
#include <string>
#include <vector>

#include "support/files.hpp"

namespace eccsim {

using Seconds = std::chrono::duration<double>;

class Stopwatch {
public:
  [[nodiscard]] Seconds elapsed() const { return std::chrono::steady_clock::now() - start_; }

private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// Keeps the start and the end of a text that may have no bound.
class BoundedLog {
public:
  explicit BoundedLog(std::size_t half) : half_(half) {}
  void append(std::string_view text);
  [[nodiscard]] std::string text() const;

private:
  std::size_t half_;
  std::string head_;
  std::string tail_;
  std::uint64_t dropped_ = 0;
};

struct Outcome {
  int exit_code = -1;  ///< -1 unless the process exited by itself.
  int signal = 0;
  bool killed = false;  ///< We gave up waiting.
  std::string output;   ///< Standard output and error, with the middle cut if long.
  std::string reply;
  bool gave_error = false;  ///< The work threw, and `reply` is the message.

  [[nodiscard]] bool ok() const { return exit_code == 0; }
};

/// Runs a program without a shell. Throws Error if it cannot start, or on Ctrl-C. With
/// `most_reply`, its standard output goes whole into `reply`, and it is killed past that size.
/// With `most_memory`, it cannot allocate more bytes than that. Neither it nor what it
/// starts outlives the call, or this process.
Outcome run_program(const std::vector<std::string>& arguments, const fs::path& folder,
                    Seconds timeout, std::size_t most_reply = 0, std::uint64_t most_memory = 0);

/// A program that runs in the background for as long as this object, and this process, last.
class Daemon {
public:
  /// `input` becomes its standard input, and all that it prints goes to `log`. Throws Error.
  Daemon(const std::vector<std::string>& arguments, const fs::path& folder, int input,
         const fs::path& log);
  ~Daemon();
  Daemon(const Daemon&) = delete;
  Daemon& operator=(const Daemon&) = delete;

private:
  struct State;
  std::unique_ptr<State> state_;
};

/// Where this program lies.
fs::path program_folder();

inline constexpr std::chrono::milliseconds kPollInterval{10};

/// Runs `work` in a forked copy of this process, which must have no other thread, and returns its
/// text as `reply`. Asks `keep_waiting` about once per kPollInterval; false kills the child.
Outcome run_isolated(const std::function<std::string()>& work,
                     const std::function<bool()>& keep_waiting);

/// One T in memory that forked children share with their parent.
template <class T>
std::shared_ptr<T> make_process_shared() {
  void* memory =
      mmap(nullptr, sizeof(T), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  return {new (memory) T(), [](T* value) { munmap(value, sizeof(T)); }};
}

}  // namespace eccsim
