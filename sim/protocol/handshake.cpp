#include "protocol/handshake.hpp"

namespace eccsim {

// Start/done counts its rest from an edge: that of the reset, or the one that brought `done`.
Handshake Handshake::after_reset(const Protocol& protocol) {
  Handshake fresh;
  fresh.rest_ = protocol.kind == Protocol::Kind::start_done ? kRestEdges - 1 : kRestEdges;
  return fresh;
}

bool Handshake::may_offer(const Protocol& protocol, bool done) const {
  if (offering_ || rest_ > 0) return false;
  return protocol.kind == Protocol::Kind::valid_ready || owed_ == 0 || (protocol.strict && done);
}

Handshake::Events Handshake::step(const Protocol& protocol, const Pins& pins) {
  const bool start_done = protocol.kind == Protocol::Kind::start_done;
  Events events{.taken = pins.valid && pins.in_ready};
  // A result is owed from the first offer, as a module may raise `ready` only when it has finished.
  const int earlier = owed_;
  if (pins.valid && !offering_ && pins.answered) ++owed_;
  offering_ = pins.valid && !pins.in_ready;
  rest_ = std::max(0, rest_ - 1);

  bool shown = pins.done;
  if (!protocol.announced) {
    if (events.taken && pins.answered) due_in_.push_back(protocol.min_latency);
    shown = !due_in_.empty() && due_in_.front() == 0;
    if (shown) due_in_.erase(due_in_.begin());
    for (int& cycles : due_in_) --cycles;
  }
  events.shown = shown && (start_done ? earlier : owed_) > 0;
  if (shown && !events.shown) events.fault = Cause::stray_done;
  if (waiting_ && !shown) events.fault = Cause::hold;
  waiting_ = events.shown && protocol.announced && protocol.result_waits && !pins.out_ready;
  events.delivered = events.shown && !waiting_;
  if (events.delivered) --owed_;
  if (events.delivered && protocol.holds_input()) rest_ = kRestEdges - 2;
  return events;
}

}  // namespace eccsim
