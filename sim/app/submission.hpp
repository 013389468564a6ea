// One submission of a class: a folder, judged on its own files alone.
#pragma once

#include "app/check.hpp"

namespace eccsim {

/// Checks each module of the family that builds from `folder`. The result's `error` has a line for
/// each other one. This changes the working folder, so call it in a process of its own.
RunResult check_submission(const fs::path& folder, CheckOptions options);

/// The same for folders whose sources have the same contents, under any names. Empty if there is no
/// source, or one that cannot be read.
std::string digest_of_sources(const fs::path& folder);

}  // namespace eccsim
