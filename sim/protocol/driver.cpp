#include "protocol/harness.hpp"
#include "support/error.hpp"

namespace eccsim {

Seconds drive_batch(const Instance& instance, std::span<const Frame> frames, Scoreboard& board,
                    const Drive& drive) {
  drive.heartbeat->frame = 0;
  drive.heartbeat->cycle = 0;
  const Protocol& protocol = instance.protocol;
  try {
    if (protocol.fixed()) return drive_pipeline(instance, frames, board, drive);
    if (protocol.kind == Protocol::Kind::stream)
      return stream::drive(instance, frames, board, drive);
    if (protocol.kind == Protocol::Kind::memory)
      return memory::drive(instance, frames, board, drive);
    if (protocol.kind == Protocol::Kind::start_done && !protocol.packets)
      return drive_start_done(instance, frames, board, drive);
    return drive_handshake(instance, frames, board, drive);
  } catch (const Error&) {
    throw;  // ours, not the design's
  } catch (const std::runtime_error& halt) {
    board.stopped(drive.heartbeat->cycle, halt.what());
    return {};
  }
}

}  // namespace eccsim
