// `eccsim encode` and `eccsim decode`: single words through the RTL.
#pragma once

#include "app/target.hpp"

namespace eccsim {

struct WordOptions {
  TargetOptions target;
  std::vector<std::string> words;
  std::string flips;  ///< Bit numbers, with commas between them.
  bool explain = false;
  fs::path vcd;
};

/// Each prints what the RTL gives, and returns 1 if the reference disagrees.
int run_encode(const WordOptions& options);
int run_decode(const WordOptions& options);

/// Runs `frames` through `core`, and keeps the outputs. Throws Error on Ctrl-C.
PartResult run_words(const CorePtr& core, const std::vector<Frame>& frames,
                     const fs::path& vcd = {});

}  // namespace eccsim
