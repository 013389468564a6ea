#pragma once

namespace eccsim {

/// From now on Ctrl-C, SIGTERM and SIGHUP only set a flag, so that reports can be finished.
/// A closed output pipe no longer ends the program either.
void catch_interrupts();

bool interrupted();

/// Throws Error once the flag is set.
void throw_if_interrupted();

}  // namespace eccsim
