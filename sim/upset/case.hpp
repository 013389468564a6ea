// An unsafe upset, as a report tells it.
#pragma once

#include "support/files.hpp"
#include "upset/examiner.hpp"

namespace eccsim::upset {

/// Plays the dossier's evidence, and writes its waveform to `vcd`. The caller adds the replay.
UpsetCase case_of(const Script& script, Examiner& examiner, const Dossier& dossier,
                  const fs::path& vcd);

}  // namespace eccsim::upset
