// Plays one batch of frames on the pins of a newly powered-up instance.
#pragma once

#include <atomic>
#include <limits>

#include "dut/spool.hpp"
#include "protocol/memory.hpp"
#include "protocol/scoreboard.hpp"
#include "protocol/stream.hpp"
#include "support/process.hpp"

namespace eccsim {

/// Where a worker is. Another process reads it, to place a crash and to notice a hang.
struct alignas(64) Heartbeat {
  std::atomic<bool> busy = false;
  std::atomic<std::uint32_t> stage = 0;
  std::atomic<std::uint32_t> cycle = 0;
  std::atomic<std::uint64_t> turn = 0;   ///< Of the schedule.
  std::atomic<std::uint64_t> frame = 0;  ///< Within the batch.
};

struct Recording {
  const dut::Spool* spool = nullptr;
  std::uint32_t first_cycle = 0;
  std::uint32_t last_cycle = std::numeric_limits<std::uint32_t>::max();  ///< The batch ends here.
};

struct Drive {
  dut::PowerUp power_up = dut::PowerUp::random;
  std::uint64_t seed = 1;
  Heartbeat* heartbeat = nullptr;
  const std::atomic<bool>* stop = nullptr;
  bool fail_fast = false;
  std::size_t enough = std::numeric_limits<std::size_t>::max();  ///< Ends once so many finished.
  Recording recording = {};
  /// For the waveform: the number in its suite of the frame at a position of the batch.
  std::function<std::uint64_t(std::size_t)> number_at = {};
};

/// What is driven.
struct Instance {
  const std::string& name;  ///< In a waveform.
  const dut::Module& module;
  const dut::Interface& interface;
  Protocol protocol;
  Word idle;  ///< The input until the first frame.
  SteadyBits steady;
  const stream::Format* format = nullptr;  ///< Of a stream,
  const memory::Format* memory = nullptr;  ///< or of a memory.
};

/// Starts the frames in order, by the protocol, and tells `board` what comes of them. `heartbeat`
/// and `stop` must be set. Returns the processor time of the frames, without that of building and
/// powering up the model.
Seconds drive_batch(const Instance& instance, std::span<const Frame> frames, Scoreboard& board,
                    const Drive& drive);

}  // namespace eccsim
