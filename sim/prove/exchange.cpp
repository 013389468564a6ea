#include "prove/exchange.hpp"

#include "support/error.hpp"

namespace eccsim::prove {

Exchange::Exchange(Machine& machine, const Core& core, Handshake handshake, Lits word,
                   bool answered)
    : machine_(&machine),
      core_(&core),
      handshake_(std::move(handshake)),
      word_(std::move(word)),
      answered_(answered) {}

Exchange::Exchange(Machine& machine, Exchange other) : Exchange(std::move(other)) {
  machine_ = &machine;
}

Lits Exchange::quiet_word() const {
  return constants_of(core_->steady.value, core_->interface.word_width());
}

bool Exchange::value_of(Lit lit, const dut::Control& pin) const {
  if (lit > kTrue)
    throw Error("{} of {} depends on the data, or on a register without a reset", pin.name,
                core_->name);
  return lit == kTrue;
}

bool Exchange::may_offer() {
  const Protocol& protocol = core_->protocol;
  if (!protocol.strict) return handshake_.may_offer(protocol);
  machine_->settle({quiet_word()}, false);
  return handshake_.may_offer(protocol, machine_->done() == kTrue);
}

void Exchange::offer(Lits word, bool answered) {
  word_ = std::move(word);
  answered_ = answered;
  is_new_ = true;
}

void Exchange::cycle(const Lits& idle, bool ready) {
  const Protocol& protocol = core_->protocol;
  const dut::Controls& controls = core_->interface.controls;
  const bool valid = std::exchange(is_new_, false) || handshake_.offering();
  machine_->settle({.word = valid || handshake_.holds_word(protocol) ? word_ : idle,
                    .start = constant(valid),
                    .ready = constant(ready)},
                   false);
  const Handshake::Events events = handshake_.step(
      protocol, {valid, answered_, valid && value_of(machine_->in_ready(), controls.in_ready),
                 value_of(machine_->done(), controls.done), ready});
  if (events.fault)
    throw Error("{} of {} may {}", controls.done.name, core_->name,
                events.fault == Cause::hold ? "fall before its result is taken" : "come unasked");
  waiting_.reset();
  if (events.delivered) results_.push_back(machine_->result());
  if (events.shown && !events.delivered) waiting_ = machine_->result();
  machine_->take_edge();
}

void Exchange::stall() {
  Drive drive = any_drive(*machine_);
  drive.word = handshake_.holds_word(core_->protocol) ? word_ : machine_->any_word(core_->steady);
  if (handshake_.offering()) drive.start = kTrue;
  drive.reset = drive.enable = kFalse;
  machine_->settle(drive, false);
  machine_->take_edge();
}

void Exchange::reset(const Lits& word) {
  Drive drive = any_drive(*machine_);
  drive.word = word;
  drive.reset = kTrue;
  machine_->settle(drive, false);
  machine_->take_edge();
  handshake_ = Handshake::after_reset(core_->protocol);
}

void Exchange::flush() {
  const Protocol& protocol = core_->protocol;
  const Lits quiet = quiet_word();
  for (int waited = 0; is_new_ || handshake_.busy() || !handshake_.may_offer(protocol); ++waited) {
    const std::size_t before = results_.size();
    if (waited > protocol.max_latency + kRestEdges)
      throw Error("{} may not answer within {} cycles", core_->name, protocol.max_latency);
    cycle(quiet, true);
    if (results_.size() > before) waited = 0;
  }
}

Lits Exchange::play(const Lits& word, Transfer transfer) {
  if (transfer == Transfer::reset) {
    reset(word);
    return {};
  }
  flush();
  for (int i = 0; transfer == Transfer::command && i < core_->protocol.min_latency; ++i)
    cycle(quiet_word(), true);
  if (transfer >= Transfer::pause) {
    cycle(word, true);
    return {};
  }
  offer(word, transfer == Transfer::answered);
  flush();
  return transfer == Transfer::answered ? results_.back() : Lits();
}

}  // namespace eccsim::prove
