// The control logic of a handshake has few states, and the data path has no say in them. So this
// lists the states, from a reset on and under every move of source, sink, clock enable and reset.
// A register that is not constant in a state may hold any value there.
//
// Each move is then held to flushing (Burch and Dill): to make the move and then drain the module
// must give the same results as to drain it first, and then send the move's word alone. By
// induction, any run gives what its words give one at a time, each from a state at rest.
#include "prove/traffic.hpp"

#include <deque>
#include <set>

#include "prove/decide.hpp"
#include "prove/exchange.hpp"
#include "support/error.hpp"

namespace eccsim::prove {
namespace {

constexpr Lit kAnyValue = kTrue + 1;

// Whether every value of the registers that `narrow` allows, `wide` allows too.
bool includes(const Lits& wide, const Lits& narrow) {
  return std::ranges::equal(wide, narrow, [](Lit a, Lit b) { return a == kAnyValue || a == b; });
}

// A wider state is greater than those that it includes, so it comes first.
using StateSet = std::set<Lits, std::greater<>>;

std::vector<Lits> widest_of(const StateSet& states) {
  std::vector<Lits> kept;
  for (const Lits& state : states) {
    if (std::ranges::none_of(kept, [&](const Lits& wide) { return includes(wide, state); }))
      kept.push_back(state);
  }
  return kept;
}

class Explorer {
public:
  Explorer(const Property& property, const dut::Netlist& netlist,
           const std::function<bool()>& give_up)
      : property_(property),
        core_(*property.core),
        give_up_(give_up),
        unjudged_(property.unjudged()),
        base_(circuit_, netlist, core_.interface) {
    Machine any = base_;
    any.forget(Lits(netlist.registers.size(), kAnyValue));
    observed_ = observed_registers(any, unjudged_);
  }

  States run() {
    Machine first = base_;
    first.reset(core_.protocol, core_.steady);
    add(first, {}, 0);
    const std::size_t size = circuit_.size();
    StateSet all;
    StateSet at_rest;
    for (; !open_.empty(); open_.pop_front()) {
      if (give_up_()) throw Error("there was no time for all its states");
      const Node& node = *open_.front();
      if (core_.protocol.packets) all.insert(node.state);
      if (is_at_rest(node.handshake)) at_rest.insert(node.state);
      expand(node);
      circuit_.truncate(size);
    }
    return {widest_of(all), widest_of(at_rest)};
  }

private:
  struct Node {
    Handshake handshake;
    std::size_t offer = 0;  // of the word that the source holds
    Lits state;
    // NOLINTNEXTLINE(modernize-use-nullptr): generated code
    auto operator<=>(const Node&) const = default;
  };

  // A word that a move offers.
  struct Sent {
    Lits word;
    Transfer transfer;
  };

  [[nodiscard]] bool is_at_rest(const Handshake& handshake) const {
    return !handshake.busy() && handshake.may_offer(core_.protocol);
  }

  void add(const Machine& machine, const Handshake& handshake, std::size_t offer) {
    constexpr std::size_t kMostRegisterValues = 50'000'000;
    Node node{handshake, handshake.holds_word(core_.protocol) ? offer : 0, machine.state()};
    for (std::size_t i = 0; i < node.state.size(); ++i)
      node.state[i] = observed_[i] ? std::min(node.state[i], kAnyValue) : kAnyValue;
    const auto [place, is_new] = seen_.insert(std::move(node));
    if (is_new) open_.push_back(&*place);
    if (seen_.size() * observed_.size() > kMostRegisterValues)
      throw Error("its control logic has too many states");
  }

  void expand(const Node& node) {
    const dut::Controls& controls = core_.interface.controls;
    Machine machine = base_;
    machine.forget(node.state);
    const Offer& held = property_.offers[node.offer];
    Exchange here(machine, core_, node.handshake, machine.any_word(held.bits),
                  held.transfer == Transfer::answered);
    const Lits idle = machine.any_word(core_.steady);
    // `sent` is the word that the move offers. A command or a reset is left to the contract.
    const auto make = [&](std::size_t offer, bool flushes, const std::optional<Sent>& sent,
                          const auto& move) {
      Machine moved = machine;
      Exchange there(moved, here);
      move(there);
      add(moved, there.handshake(), offer);
      if (flushes) hold_to_flushing(machine, here, moved, there, sent);
    };
    for (const bool ready : controls.out_ready ? std::vector{true, false} : std::vector{true}) {
      make(node.offer, true, {}, [&](Exchange& there) { there.cycle(idle, ready); });
      for (std::size_t i = 0; i < property_.offers.size() && here.may_offer(); ++i) {
        const Sent sent{machine.any_word(property_.offers[i].bits), property_.offers[i].transfer};
        if (sent.transfer == Transfer::command) {
          if (is_at_rest(node.handshake))
            make(0, false, {}, [&](Exchange& there) { there.play(sent.word, sent.transfer); });
          continue;
        }
        make(i, true, sent, [&](Exchange& there) {
          there.offer(sent.word, sent.transfer == Transfer::answered);
          there.cycle(idle, ready);
        });
      }
    }
    if (controls.enable) make(node.offer, true, {}, [](Exchange& there) { there.stall(); });
    if (controls.reset)
      make(0, false, {}, [&](Exchange& there) { there.reset(machine.any_word()); });
  }

  // Most moves are just what draining does next, and then there is nothing to show.
  [[nodiscard]] bool drains(Machine machine, const Exchange& here, const Machine& moved,
                            const Exchange& there, const std::optional<Sent>& sent) const {
    const bool at_rest = is_at_rest(here.handshake());
    if (at_rest != sent.has_value()) return at_rest && !property_.probe;
    Exchange plain(machine, here);
    if (sent) plain.offer(sent->word, sent->transfer == Transfer::answered);
    plain.cycle(plain.quiet_word(), true);
    for (std::size_t i = 0; i < observed_.size(); ++i) {
      if (observed_[i] && machine.state()[i] != moved.state()[i]) return false;
    }
    return plain.handshake() == there.handshake() && plain.results() == there.results();
  }

  void hold_to_flushing(Machine first, const Exchange& here, Machine& moved, Exchange& there,
                        const std::optional<Sent>& sent) {
    // A word from rest is always drained, which shows that it gets through.
    if (drains(first, here, moved, there, sent)) {
      if (sent) there.flush();
      return;
    }
    const std::optional<Lits> waiting = there.waiting();
    Exchange alone(first, here);
    alone.flush();
    if (sent) alone.play(sent->word, sent->transfer);
    there.flush();
    if (property_.probe) {
      const Lits probe = constants_of(*property_.probe, core_.interface.word_width());
      alone.play(probe, Transfer::answered);
      there.play(probe, Transfer::answered);
    }
    Lits wrong;
    const auto compare = [&](const Lits& a, const Lits& b) {
      for (int i = 0; i < std::ssize(a); ++i) {
        if (!unjudged_.test(i) && a[i] != b[i]) wrong.push_back(circuit_.xor_gate(a[i], b[i]));
      }
    };
    for (std::size_t i = 0; i < alone.results().size(); ++i)
      compare(alone.results()[i], there.results().at(i));
    if (waiting) compare(*waiting, there.results().at(0));
    if (!wrong.empty() && !decide({&circuit_, {}, wrong}, {.give_up = give_up_}).finished)
      throw Error("induction does not show that its results are those of one word at a time");
  }

  const Property& property_;
  const Core& core_;
  const std::function<bool()>& give_up_;
  Word unjudged_;
  Circuit circuit_;
  Machine base_;
  std::vector<bool> observed_;
  std::set<Node> seen_;
  std::deque<const Node*> open_;
};

}  // namespace

States prove_traffic(const Property& property, const dut::Netlist& netlist,
                     const std::function<bool()>& give_up) {
  return Explorer(property, netlist, give_up).run();
}

}  // namespace eccsim::prove
