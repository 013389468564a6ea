#include "support/interrupt.hpp"

#include <atomic>
#include <csignal>
#include <utility>

namespace eccsim {
namespace {

// A signal handler has no other way to reach the program.
std::atomic<bool> interrupt_flag = false;

// A deadline must reach all the places that a signal does.
const Deadline* innermost = nullptr;

const std::string* deadline_passed() {
  return innermost == nullptr ? nullptr : innermost->passed();
}

void on_interrupt(int /*signal*/) { interrupt_flag = true; }

}  // namespace

void catch_interrupts() {
  struct sigaction action {};
  action.sa_handler = on_interrupt;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  if (std::signal(SIGHUP, SIG_IGN) != SIG_IGN) sigaction(SIGHUP, &action, nullptr);  // keep nohup
  std::signal(SIGPIPE, SIG_IGN);
}

bool interrupted() { return interrupt_flag || deadline_passed() != nullptr; }

std::string why_interrupted() {
  const std::string* message = interrupt_flag ? nullptr : deadline_passed();
  return message != nullptr ? *message : "interrupted";
}

void throw_if_interrupted() {
  if (interrupted()) throw Interruption("{}", why_interrupted());
}

Deadline::Deadline(std::chrono::duration<double> time, std::string message)
    : time_(time), message_(std::move(message)), outer_(std::exchange(innermost, this)) {}

Deadline::~Deadline() { innermost = outer_; }

const std::string* Deadline::passed() const {
  if (const std::string* outer = outer_ == nullptr ? nullptr : outer_->passed()) return outer;
  const bool is_over = time_.count() != 0 && std::chrono::steady_clock::now() - start_ > time_;
  return is_over ? &message_ : nullptr;
}

}  // namespace eccsim
