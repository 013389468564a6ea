#include "protocol/scoreboard.hpp"

namespace eccsim {

void Scoreboard::compare(std::uint32_t cycle, const dut::Outputs& now) {
  if (check_data_ && oldest().wrong_bits().any())
    flag({Cause::data, finished_, cycle, dut::Outputs(), now});
}

void Scoreboard::flag(Violation violation) {
  if (frames_.empty() || (focus_ && violation.frame != *focus_ && !abandoned_)) return;
  frames_[violation.frame].causes |= mask_of(violation.cause);
  if (!first_) first_ = std::move(violation);
}

void Scoreboard::lose(Violation violation) {
  abandoned_ = violation.frame;
  flag(std::move(violation));
  finished_ = started_;
}

void Scoreboard::undriven(std::uint32_t cycle, std::string message) {
  flag({Cause::data, latest_finished(), cycle});
  if (!first_ || first_->cycle != cycle) return;
  first_->cause = Cause::undriven;
  first_->message = std::move(message);
}

void Scoreboard::stopped(std::uint32_t cycle, std::string message) {
  if (abandoned_) return;
  started_ = std::max<std::size_t>(started_, 1);
  // The end of the simulation is the first thing to fix, whatever went wrong before it.
  first_.reset();
  lose({Cause::stopped, started_ - 1, cycle, dut::Outputs(), dut::Outputs(), std::move(message)});
}

}  // namespace eccsim
