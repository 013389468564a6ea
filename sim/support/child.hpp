// How a child process ends, on its own side and on its parent's.
#pragma once

#include <sys/types.h>

#include "support/process.hpp"

namespace eccsim {

/// For a forked child, which then dies with `parent`. What it prints goes to `output`. The text of
/// `work`, or the message that it throws, goes to `reply`.
[[noreturn]] void work_and_exit(const std::function<std::string()>& work, const Descriptor& output,
                                const Descriptor& reply, pid_t parent);

/// Adds what the `status` of waitpid() tells to an outcome that has its reply.
void note_ending(int status, Outcome& outcome);

/// Waits for a child that was killed.
void reap(pid_t child);

}  // namespace eccsim
