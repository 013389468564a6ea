#include "support/interrupt.hpp"

#include <atomic>
#include <csignal>

#include "support/error.hpp"

namespace eccsim {
namespace {

// A signal handler has no other way to reach the program.
std::atomic<bool> interrupt_flag = false;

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

bool interrupted() { return interrupt_flag; }

void throw_if_interrupted() {
  if (interrupted()) throw Error("interrupted");
}

}  // namespace eccsim
