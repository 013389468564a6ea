#include "check/probe.hpp"

#include <algorithm>
#include <utility>

#include "check/supervisor.hpp"
#include "support/interrupt.hpp"

namespace eccsim {

void Probe::switch_on(const dut::Module& module, const dut::Interface& interface,
                      dut::PowerUp state) {
  pins_.reset();
  pins_.emplace(module, interface, dut::Setup{.power_up = state});
  clocked_ = static_cast<bool>(interface.controls.clock);
}

void Probe::power_up(const dut::Module& module, const dut::Interface& interface, const Word& word) {
  constexpr int kResetCycles = 4;
  switch_on(module, interface, dut::PowerUp::zeros);
  for (int i = 0; clocked_ && i < 2 * kResetCycles; ++i)
    clock({.word = word, .reset = i < kResetCycles});
}

const dut::Outputs& Probe::clock(const dut::Inputs& inputs) {
  pins_->set(inputs);
  pins_->settle(false, low_);
  low_.ready = pins_->in_ready();
  if (clocked_) pins_->settle(true, high_);
  ++clocks_;
  return low_;
}

// As 64-bit numbers: the count of limbs above `ready` and `done`, then the limbs.
void Probe::keep(const dut::Outputs& outputs) {
  tick();
  const auto add = [&](std::uint64_t number) {
    kept_.append(reinterpret_cast<const char*>(&number), sizeof number);
  };
  add(4 * outputs.word.limbs() + (outputs.ready ? 2 : 0) + (outputs.done ? 1 : 0));
  for (std::size_t i = 0; i < outputs.word.limbs(); ++i) add(outputs.word.limb(i));
}

std::string probe_for_text(const std::function<std::string(Probe&)>& ask) {
  const auto clocks = make_process_shared<std::atomic<std::uint64_t>>();
  std::uint64_t seen = 0;
  long idle_polls = 0;
  const Outcome outcome = run_isolated(
      [&] {
        Probe bench(*clocks);
        return ask(bench) + '.';  // tells a whole answer from a design that called exit(0)
      },
      [&] {
        const std::uint64_t now = *clocks;
        idle_polls = std::exchange(seen, now) == now ? idle_polls + 1 : 0;
        return !interrupted() && idle_polls * kPollInterval < kHangTime;
      });
  throw_if_interrupted();
  if (outcome.gave_error) throw Died({Cause::stopped, outcome.reply});
  if (!outcome.ok() || outcome.reply.empty()) throw Died(death_of(outcome));
  return outcome.reply.substr(0, outcome.reply.size() - 1);
}

std::vector<dut::Outputs> probe(const std::function<void(Probe&)>& ask) {
  const std::string bytes = probe_for_text([&](Probe& bench) {
    ask(bench);
    return bench.kept();
  });
  std::vector<std::uint64_t> numbers(bytes.size() / sizeof(std::uint64_t));
  std::ranges::copy(bytes, reinterpret_cast<char*>(numbers.data()));
  std::vector<dut::Outputs> kept;
  for (std::size_t at = 0; at < numbers.size(); at += 1 + numbers[at] / 4) {
    kept.push_back({.done = (numbers[at] & 1) != 0, .ready = (numbers[at] & 2) != 0});
    for (std::size_t i = numbers[at] / 4; i > 0; --i)
      kept.back().word.set_limb(i - 1, numbers.at(at + i));
  }
  return kept;
}

}  // namespace eccsim
